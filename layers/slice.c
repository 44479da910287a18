#include "layers/slice.h"

#include "layers/scale/method.h"

#include <assert.h>
#include <stdlib.h>

static void describe_base(Slice *slice)
{
    const StreamHeader *stream = slice->stream;
    int below = slice->layer - 1;
    StrataImage shape = header_layer_shape(stream, below);
    bool smaller = header_steps_down(stream, below);
    slice->base_shift = smaller && stream->ratio[below] == RATIO_2;
    slice->base_thirds = smaller && stream->ratio[below] == RATIO_3_2;
    slice->base_truncated = smaller && method_truncates(stream->method[below]);
    slice->base_cell_stride = round_up(shape.width, MB_SIZE) / CELL;
    slice->base_cell_rows = round_up(shape.height, MB_SIZE) / CELL;
}

static size_t line_size(const Slice *slice)
{
    return (size_t)(slice->width + MAX_BLOCK) << (slice->extra_bits > 0);
}

/* A line of each plane, then the filter's classes and the strips. */
static size_t row_memory_size(const Slice *slice)
{
    return 3 * line_size(slice) + 2 * (size_t)slice->cell_stride;
}

bool slice_alloc(Slice *slice, const Toolkit *kit, const StreamHeader *stream, int layer)
{
    static const int chroma_units[] = {
        [STRATA_CHROMA_420] = 2, [STRATA_CHROMA_422] = 4, [STRATA_CHROMA_444] = 8};
    StrataImage shape = header_layer_shape(stream, layer);
    shape.width = round_up(shape.width, MB_SIZE);
    shape.height = round_up(shape.height, MB_SIZE);
    *slice = (Slice){
        .kit = kit,
        .stream = stream,
        .layer = layer,
        .width = shape.width,
        .height = shape.height,
        .cell_stride = shape.width / CELL,
        .superblock_log2 = stream->superblock_log2,
        .superblock_columns = ((shape.width - 1) >> stream->superblock_log2) + 1,
        .superblock_rows = ((shape.height - 1) >> stream->superblock_log2) + 1,
        .planes = plane_count(&shape) > 1 ? PLANES_ALL : PLANES_LUMA,
        .unit_count = LUMA_UNITS + chroma_units[shape.chroma],
        .motion_filters = stream->version > 1 ? motion_filters : luma_filters,
        .on_grid = (stream->tools & TOOL_GRID_FILTERS) && header_steps_down(stream, layer) &&
                   stream->ratio[layer] == RATIO_2 && method_merges(stream->method[layer]),
        .extra_bits = shape.depth - 8,
    };
    slice->line_memory = calloc((size_t)slice->superblock_rows + 1, row_memory_size(slice));
    if (!slice->line_memory)
        return false;
    if (layer)
        describe_base(slice);
    if ((stream->tools & TOOL_WIENER) && !buffer_alloc(&slice->unfiltered, shape, 32))
        return false;
    return !slice_upsamples(slice) || stream->inter_layer == INTER_LAYER_OFF ||
           buffer_alloc(&slice->upscaled, shape, 0);
}

void slice_free(Slice *slice)
{
    buffer_free(&slice->unfiltered);
    buffer_free(&slice->upscaled);
    free(slice->line_memory);
    slice->line_memory = NULL;
}

void references_release(References *references)
{
    for (int i = 0; i < MAX_REFS; i++)
        frame_release(references->ref[i]);
    frame_release(references->context_source);
    *references = (References){0};
}

void slice_start_frame(Slice *slice, Frame *frame, const References *references)
{
    slice->frame = frame;
    bool refreshed = frame_refreshes(frame, slice->layer);
    slice->references = refreshed ? (References){0} : *references;
    slice->ref_count = refreshed ? 0 : frame->links.ref_count;
    slice->own = &frame->layer[slice->layer];
    slice->base = frame_has_base(frame, slice->layer) ? slice->own - 1 : NULL;
    slice->recon = slice->unfiltered.memory ? slice->unfiltered.view : slice->own->picture.view;
    slice->predictors = predictor_sets(slice->stream->extensions.predictors, slice->base);
    slice->own->shown.type = (char)frame_type(frame, slice->layer);
    if (slice->references.context_source)
        progress_wait(&slice->references.context_source->layer[slice->layer].progress, PROGRESS_DONE);
}

void slice_start_packet(Slice *slice)
{
    assert(slice->header.qp >= header_min_qp(slice->stream) && slice->header.qp <= MAX_QP);
    const Frame *source = slice->references.context_source;
    if (source)
        slice->contexts = source->layer[slice->layer].contexts;
    else
        contexts_reset(
            &slice->contexts, slice->stream->version,
            initial_set(is_dependent(slice, 0, 0), frame_refreshes(slice->frame, slice->layer), slice->base));
    slice->qp = slice->header.qp;
}

void slice_start_row(Slice *slice, int row)
{
    size_t line = line_size(slice), size = row_memory_size(slice);
    uint8_t *above = slice->line_memory + (size_t)row * size, *own = above + size;
    for (size_t plane = 0; plane < 3; plane++) {
        slice->line_above[plane] = above + plane * line;
        slice->last_line[plane] = own + plane * line;
    }
    slice->filter_classes = own + 3 * line;
    slice->upscaled_strips = slice->filter_classes + slice->cell_stride;
    memset(slice->upscaled_strips, 0, (size_t)slice->cell_stride);
}

void slice_start_superblock(Slice *slice, int x)
{
    slice->groups_with_qp = 0;
    if (slice_switches_band(slice))
        slice_switch_band(slice, true);
    /* So that a row does not depend on how the one above ends. */
    if (!x)
        slice->qp = slice->header.qp;
}

int slice_take_qp(Slice *slice, int x, int y, int delta)
{
    int group = qp_group(x, y);
    if (slice_needs_qp(slice, x, y)) {
        slice->group_qp[group] = clamp_int(slice->qp + delta, header_min_qp(slice->stream), MAX_QP);
        slice->groups_with_qp |= 1U << group;
    }
    if (slice->header.qp_deltas)
        slice->qp = slice->group_qp[group];
    return slice->qp;
}

Wiener slice_inherited_filter(const Slice *slice)
{
    const Frame *source = slice->references.context_source;
    return source ? source->layer[slice->layer].filter : (Wiener){0};
}

/* The rank of a sample's cell in the Z order of its superblock. */
static int z_rank(const Slice *slice, int x, int y)
{
    static const uint8_t spread[MAX_BLOCK / CELL] = {0, 1, 4, 5, 16, 17, 20, 21};
    int mask = (1 << slice->superblock_log2) - 1;
    return spread[(x & mask) / CELL] + 2 * spread[(y & mask) / CELL];
}

bool slice_precedes(const Slice *slice, int x, int y, Area from)
{
    if (x < 0 || y < 0 || x >= slice->width || y >= slice->height)
        return false;
    int there = superblock_index(slice, x, y), here = superblock_index(slice, from.x, from.y);
    if (there == here)
        return z_rank(slice, x, y) < z_rank(slice, from.x, from.y);
    return there < here && there >= slice->header.first_superblock;
}

void slice_note_motion(Slice *slice, Area area, const Motion *motion)
{
    const Motion copy = *motion;
    Cell *row = cell_at(slice, area.x, area.y);
    for (int y = 0; y < area.height; y += CELL, row += slice->cell_stride)
        for (int i = 0; i < area.width / CELL; i++)
            row[i].motion = copy;
}

void slice_note_intra_mode(Slice *slice, Area area, int mode)
{
    for (int y = area.y; y < area.y + area.height; y += CELL) {
        for (int x = area.x; x < area.x + area.width; x += CELL) {
            cell_at(slice, x, y)->motion = MOTION_NONE;
            cell_at(slice, x, y)->intra_mode = (uint8_t)mode;
        }
    }
}

static uint8_t block_flags(const Block *block)
{
    if (block->intra)
        return 0;
    int flags =
        (block_is_skipped(block) ? CELL_SKIPPED : 0) | (block->partition != PARTITION_WHOLE ? CELL_PARTITIONED
                                                        : !block->part[0].merge             ? CELL_FIRST_MERGE
                                                                                            : 0);
    for (int i = 0; i < part_count(block); i++)
        flags |= block->part[i].merge == NOT_MERGED ? CELL_SENT_VECTOR : 0;
    return (uint8_t)flags;
}

void slice_note_block(Slice *slice, const Block *block)
{
    assert(block->size_log2 >= MB_LOG2 && block->size_log2 <= slice->superblock_log2);
    assert((block->x | block->y) % (1 << block->size_log2) == 0);
    assert(!block->intra || (block->size_log2 == MB_LOG2 && block->has_residual && !block->predictors));
    const Cell noted = {
        .size_log2 = (uint8_t)block->size_log2,
        .qp = (int8_t)slice->qp,
        .flags = block_flags(block),
    };
    const size_t start = offsetof(Cell, size_log2);
    int count = (1 << block->size_log2) / CELL;
    Cell *row = cell_at(slice, block->x, block->y);
    for (int y = 0; y < count; y++, row += slice->cell_stride)
        for (int x = 0; x < count; x++)
            memcpy((char *)&row[x] + start, (const char *)&noted + start, sizeof noted - start);
}

/* Where the levels of a transform of another size lie in the spectrum of an 8x8. */
static uint64_t frequencies_at_8x8(const Toolkit *kit, const int16_t *levels, TransformSize size)
{
    static const uint64_t patch[TRANSFORM_SIZES] = {0x0F0F0F0F, 0x0303, 1, 1};
    int log2 = 1 + (int)size, count = transform_samples(size);
    uint64_t sent = 0;
    for (int start = 0; start < count; start += UNIT_SAMPLES) {
        uint64_t left = count < UNIT_SAMPLES ? 0 : kit->quantize.nonzero(levels + start);
        for (int i = 0; count < UNIT_SAMPLES && i < count; i++)
            left |= (uint64_t)(levels[i] != 0) << i;
        for (; left; left &= left - 1) {
            int i = start + __builtin_ctzll(left);
            sent |= patch[size] << (((i >> log2) * CELL >> log2) * CELL +
                                    ((i & ((1 << log2) - 1)) * CELL >> log2));
        }
    }
    return sent;
}

static uint64_t unit_frequencies(const Toolkit *kit, const MbResidual *mb, int unit)
{
    const int16_t *levels = &mb->levels[unit * UNIT_SAMPLES];
    TransformSize size = mb->transform[unit];
    uint64_t sent = 0;
    for (unsigned left = mb->coded[unit]; left; left &= left - 1)
        sent |= size == TRANSFORM_8
                    ? kit->quantize.nonzero(levels)
                    : frequencies_at_8x8(kit, levels + __builtin_ctz(left) * transform_samples(size), size);
    return sent;
}

void slice_note_residual(Slice *slice, int x, int y, const MbResidual *mb)
{
    int flags = (mb_is_coded(mb) ? CELL_MB_CODED : 0) | (mb_has_chroma(mb) ? CELL_CHROMA_CODED : 0);
    bool whole = mb_is_one_transform(mb), serves_above = slice->layer + 1 < slice->frame->layer_count;
    uint64_t sent = 0;
    for (int unit = 0; unit < LUMA_UNITS; unit++) {
        int index = cell_index(slice, x + unit % 2 * CELL, y + unit / 2 * CELL);
        Cell *cell = &slice->own->cells[index];
        cell->transform_side = (uint8_t)(whole             ? MB_SIZE
                                         : mb->coded[unit] ? transform_side(mb->transform[unit])
                                                           : 0);
        cell->flags = (uint8_t)((cell->flags & ~(CELL_MB_CODED | CELL_CHROMA_CODED)) | flags);
        if (flags)
            cell->qp = (int8_t)mb->qp;
        if (!serves_above)
            continue;
        if (!whole || !unit)
            sent = unit_frequencies(slice->kit, mb, unit);
        slice->own->sent[index] = sent;
        cell->level_count = (uint8_t)__builtin_popcountll(sent);
    }
}
