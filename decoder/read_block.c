#include "decoder/read.h"

#include "layers/predict/candidates.h"
#include "layers/predict/intra.h"

#include <math.h>

void reader_charge(Reader *reader, BitsFor purpose)
{
    if (!reader->accounting)
        return;
    double read = 8.0 * (double)reader->coder.position - log2(reader->coder.range);
    reader->bits[purpose] += read - reader->charged;
    reader->charged = read;
}

static int read_intra_mode(Reader *reader, const Block *block, Area area)
{
    Contexts *contexts = &reader->slice->contexts;
    uint8_t mpm[MPM_COUNT];
    intra_most_probable_modes(reader->slice, area, mpm);
    if (read_flag(&reader->coder, "mpm_flag", &contexts->mpm_flag[block->partition != PARTITION_WHOLE]))
        return mpm[read_index(&reader->coder, "mpm_index", contexts->mpm_index, MPM_COUNT - 1)];
    int rank =
        end_element(&reader->coder, "remaining_mode", read_bypass(&reader->coder, REMAINING_MODE_BITS));
    for (int mode = 0;; mode++)
        if (!memchr(mpm, mode, MPM_COUNT) && rank-- == 0)
            return mode;
}

static void read_intra(Reader *reader, Block *block)
{
    Contexts *contexts = &reader->slice->contexts;
    block->has_residual = true;
    block->partition = read_flag(&reader->coder, "intra_quarters", &contexts->intra_quarters)
                           ? PARTITION_QUARTERS
                           : PARTITION_WHOLE;
    for (int i = 0; i < part_count(block); i++) {
        Area area = part_area(block, i);
        block->part[i] = (Part){.motion = MOTION_NONE,
                                .merge = NOT_MERGED,
                                .intra_mode = (uint8_t)read_intra_mode(reader, block, area)};
        slice_note_intra_mode(reader->slice, area, block->part[i].intra_mode);
    }
    if (reader->slice->planes & PLANES_CHROMA)
        block->chroma_mode =
            (uint8_t)read_index(&reader->coder, "chroma_mode", contexts->chroma_mode, CHROMA_MODES - 1);
}

int read_difference(RangeDecoder *coder, Context *contexts)
{
    int length = read_unary(coder, contexts, VECTOR_SIZE_BINS);
    while (length >= VECTOR_SIZE_BINS && length < MAX_DIFFERENCE_BITS && read_bypass(coder, 1))
        length++;
    if (!length)
        return 0;
    int magnitude = 1 << (length - 1) | read_bypass(coder, length - 1);
    return read_bypass(coder, 1) ? -magnitude : magnitude;
}

static void read_slope(RangeDecoder *coder, Contexts *contexts, int size, Part *part)
{
    part->affine = read_flag(coder, "affine", &contexts->affine[size]);
    bool changes = part->affine && read_flag(coder, "slope_changes", &contexts->slope_changes[size]);
    for (int i = 0; changes && i < SLOPE_TERMS; i++)
        part->slope_difference[i] =
            (int16_t)end_element(coder, "slope", read_difference(coder, contexts->slope_size));
}

static void read_vectors(Reader *reader, const Block *block, Area area, Part *part)
{
    Motion *motion = &part->motion;
    Slice *slice = reader->slice;
    RangeDecoder *coder = &reader->coder;
    bool uses_base =
        slice->base && read_flag(coder, "uses_base", &slice->contexts.uses_base[area.width > CELL]);
    bool two = may_bi_predict(slice, uses_base) &&
               read_flag(coder, "bi_predicted", &slice->contexts.bi_predicted[uses_base][area.width > CELL]);
    int vectors = 1 + two - uses_base, unit = 1 << slice->header.vector_shift;
    *motion = MOTION_NONE;
    if (uses_base)
        motion->ref[vectors] = REF_BASE;

    Candidates candidates;
    if (vectors)
        find_candidates(slice, area, PREDICTING_CANDIDATES, &candidates);
    for (int i = 0; i < vectors; i++) {
        Vector predictors[2];
        motion->ref[i] = (int16_t)read_index(coder, "ref", ref_contexts(slice, vectors == 2, i),
                                             slice_ref_count(slice) - 1);
        find_vector_predictors(slice, &candidates, motion->ref[i], predictors);
        Vector predictor = predictors[read_flag(coder, "mvp_index", &slice->contexts.mvp_index)];
        int x = end_element(coder, "mvd_x", read_difference(coder, vector_contexts(slice, false, 0)));
        int y = end_element(coder, "mvd_y", read_difference(coder, vector_contexts(slice, true, x)));
        motion->vector[i] = make_vector(predictor.x + x * unit, predictor.y + y * unit);
    }
    if (may_send_slope(slice, area, motion))
        read_slope(coder, &slice->contexts, block->size_log2 - MB_LOG2, part);
    if (part->affine)
        add_slope(slice, &candidates, block->size_log2, part);
}

static void read_part(Reader *reader, const BlockContexts *near, Block *block, int index, bool skipped)
{
    Slice *slice = reader->slice;
    Area area = part_area(block, index);
    Part *part = &block->part[index];
    /* Without references there is only the layer below, and nothing to say. */
    if (!slice_ref_count(slice))
        part->merge = 0;
    else if (skipped || read_flag(&reader->coder, "merged", merged_context(slice, near, block, index)))
        part->merge = (int8_t)read_index(&reader->coder, "merge_index",
                                         merge_contexts(slice, near, block, skipped), MERGE_CANDIDATES - 1);
    else
        part->merge = NOT_MERGED;

    if (part->merge == NOT_MERGED) {
        read_vectors(reader, block, area, part);
    } else {
        Candidates candidates;
        find_candidates(slice, area, part->merge + 1, &candidates);
        part->motion = candidates.motion[part->merge];
    }
    note_part_motion(slice, area, part);
}

static void read_inter(Reader *reader, const BlockContexts *near, Block *block, bool skipped)
{
    Slice *slice = reader->slice;
    if (!skipped && slice_ref_count(slice))
        block->partition =
            (Partition)read_index(&reader->coder, "partition", near->partition, last_partition(block));
    reader_charge(reader, BITS_FOR_MODE);
    for (int i = 0; i < part_count(block); i++)
        read_part(reader, near, block, i, skipped);
    reader_charge(reader, BITS_FOR_MOTION);
    for (unsigned left = slice->predictors.signalled; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        block->predictors |= (uint8_t)(read_flag(&reader->coder, "predictor_flag",
                                                 &slice->contexts.predictor_flag[index][skipped])
                                       << index);
    }
    block->has_residual = !skipped && (block_is_one_merge(block) ||
                                       read_flag(&reader->coder, "has_residual", near->has_residual));
}

void read_block(Reader *reader, Block *block)
{
    Slice *slice = reader->slice;
    BlockContexts near = block_contexts(slice, block->x, block->y, block->size_log2);
    bool intra_only = slice_is_intra_only(slice);
    bool skipped = !intra_only && read_flag(&reader->coder, "skip", near.skip);
    block->intra = intra_only || (!skipped && block->size_log2 == MB_LOG2 &&
                                  read_flag(&reader->coder, "intra", near.intra));
    if (block->intra)
        read_intra(reader, block);
    else
        read_inter(reader, &near, block, skipped);
    reader_charge(reader, BITS_FOR_MODE);
    slice_note_block(slice, block);
}
