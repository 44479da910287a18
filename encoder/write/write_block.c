#include "encoder/write/write.h"

#include "layers/predict/affine.h"

#include <assert.h>
#include <stdlib.h>

void write_intra_mode(Writer *writer, Slice *slice, const Block *block, const uint8_t mpm[MPM_COUNT],
                      int mode)
{
    int index = MPM_COUNT, rank = mode;
    for (int i = 0; i < MPM_COUNT; i++) {
        index = mpm[i] == mode ? i : index;
        rank -= mpm[i] < mode;
    }
    write_flag(writer, "mpm_flag", &slice->contexts.mpm_flag[block->partition != PARTITION_WHOLE],
               index < MPM_COUNT);
    if (index < MPM_COUNT) {
        write_index(writer, "mpm_index", slice->contexts.mpm_index, index, MPM_COUNT - 1);
        return;
    }
    write_bypass(writer, rank, REMAINING_MODE_BITS);
    end_element(writer, "remaining_mode", rank);
}

static void write_intra(Writer *writer, Slice *slice, const Block *block)
{
    write_flag(writer, "intra_quarters", &slice->contexts.intra_quarters,
               block->partition != PARTITION_WHOLE);
    for (int i = 0; i < part_count(block); i++) {
        uint8_t mpm[MPM_COUNT];
        intra_most_probable_modes(slice, part_area(block, i), mpm);
        write_intra_mode(writer, slice, block, mpm, block->part[i].intra_mode);
    }
    if (slice->planes & PLANES_CHROMA)
        write_index(writer, "chroma_mode", slice->contexts.chroma_mode, block->chroma_mode, CHROMA_MODES - 1);
}

void write_difference(Writer *writer, const char *name, Context *contexts, int difference)
{
    int magnitude = abs(difference), length = magnitude ? floor_log2((uint32_t)magnitude) + 1 : 0;
    write_unary(writer, contexts, min_int(length, VECTOR_SIZE_BINS), VECTOR_SIZE_BINS);
    for (int i = VECTOR_SIZE_BINS; i <= length && i < MAX_DIFFERENCE_BITS; i++)
        write_bypass(writer, i < length, 1);
    if (length)
        write_bypass(writer, magnitude << 1 | (difference < 0), length);
    end_element(writer, name, difference);
}

static void write_slope(Writer *writer, Contexts *contexts, int size, const Part *part)
{
    write_flag(writer, "affine", &contexts->affine[size], part->affine);
    if (!part->affine)
        return;
    const int16_t *difference = part->slope_difference;
    bool changes = difference[0] | difference[1] | difference[2] | difference[3];
    write_flag(writer, "slope_changes", &contexts->slope_changes[size], changes);
    for (int i = 0; changes && i < SLOPE_TERMS; i++)
        write_difference(writer, "slope", contexts->slope_size, difference[i]);
}

static void write_vectors(Writer *writer, Slice *slice, const Block *block, Area area, const Part *part)
{
    const Motion *motion = &part->motion;
    bool uses_base = motion_uses_base(motion);
    int vectors = motion_vector_count(motion);
    if (slice->base)
        write_flag(writer, "uses_base", &slice->contexts.uses_base[area.width > CELL], uses_base);
    if (may_bi_predict(slice, uses_base))
        write_flag(writer, "bi_predicted", &slice->contexts.bi_predicted[uses_base][area.width > CELL],
                   motion->ref[1] != REF_NONE);
    for (int i = 0; i < vectors; i++) {
        Vector difference = part->difference[i];
        write_index(writer, "ref", ref_contexts(slice, vectors == 2, i), motion->ref[i],
                    slice_ref_count(slice) - 1);
        write_flag(writer, "mvp_index", &slice->contexts.mvp_index, part->mvp_index[i]);
        write_difference(writer, "mvd_x", vector_contexts(slice, false, 0), difference.x);
        write_difference(writer, "mvd_y", vector_contexts(slice, true, difference.x), difference.y);
    }
    if (may_send_slope(slice, area, motion))
        write_slope(writer, &slice->contexts, block->size_log2 - MB_LOG2, part);
}

static void write_part(Writer *writer, Slice *slice, const BlockContexts *near, const Block *block, int index)
{
    const Part *part = &block->part[index];
    bool skipped = block_is_skipped(block);
    if (!slice_ref_count(slice))
        return;
    if (!skipped)
        write_flag(writer, "merged", merged_context(slice, near, block, index), part->merge != NOT_MERGED);
    if (part->merge == NOT_MERGED)
        write_vectors(writer, slice, block, part_area(block, index), part);
    else
        write_index(writer, "merge_index", merge_contexts(slice, near, block, skipped), part->merge,
                    MERGE_CANDIDATES - 1);
}

static void write_inter(Writer *writer, Slice *slice, const BlockContexts *near, const Block *block)
{
    bool skipped = block_is_skipped(block);
    if (!skipped && slice_ref_count(slice))
        write_index(writer, "partition", near->partition, (int)block->partition, last_partition(block));
    for (int i = 0; i < part_count(block); i++)
        write_part(writer, slice, near, block, i);
    for (unsigned left = slice->predictors.signalled; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        write_flag(writer, "predictor_flag", &slice->contexts.predictor_flag[index][skipped],
                   block->predictors >> index & 1);
    }
    if (!block_is_one_merge(block))
        write_flag(writer, "has_residual", near->has_residual, block->has_residual);
}

void write_block(Writer *writer, Slice *slice, const BlockContexts *near, const Block *block)
{
    assert(!(block->predictors & ~slice->predictors.signalled));
    if (!slice_is_intra_only(slice)) {
        write_flag(writer, "skip", near->skip, block_is_skipped(block));
        if (!block_is_skipped(block) && block->size_log2 == MB_LOG2)
            write_flag(writer, "intra", near->intra, block->intra);
    }
    if (block->intra)
        write_intra(writer, slice, block);
    else
        write_inter(writer, slice, near, block);
}

/* The encoder counts far more than it writes. Flattened, these two are compiled for counting alone. */

__attribute__((flatten)) int count_part(Slice *slice, const BlockContexts *near, const Block *block,
                                        int index)
{
    Writer counter = {0};
    write_part(&counter, slice, near, block, index);
    return counter.bits;
}

__attribute__((flatten)) int count_block(Slice *slice, const BlockContexts *near, const Block *block)
{
    Writer counter = {0};
    write_block(&counter, slice, near, block);
    return counter.bits;
}
