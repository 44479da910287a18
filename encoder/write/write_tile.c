#include "encoder/write/write.h"

#include <stdlib.h>

ALWAYS_INLINE void write_scanned(Writer *writer, const Scan *scan, CoefficientContexts *contexts,
                                 TransformSize size, const int16_t *levels)
{
    int16_t length = 0;
    for (int i = 0; i < transform_samples(size); i++) {
        int16_t needed = (int16_t)(scan->length[i] & -(levels[i] != 0));
        length = (int16_t)(needed > length ? needed : length);
    }
    int last = length - 1;
    write_last(writer, contexts, size, last);

    Crowd crowd;
    crowd_clear(&crowd, size);
    for (int i = last; i >= 0; i--) {
        ScanStep step = scan->step[i];
        int level = levels[step.position], near = crowd.at[step.crowd];
        if (i < last)
            write_bit(writer, nonzero_context(contexts, step, near), level);
        if (!level)
            continue;
        write_magnitude(writer, contexts, step, near, i == last, abs(level));
        write_plain(writer, level < 0, 1);
        crowd_add(&crowd, step, abs(level));
    }
}

static void write_levels(Writer *writer, const Slice *slice, const TileContexts *near, int unit,
                         TransformSize size, const int16_t *levels)
{
    /* A local copy lets the compiler see that the writer stays the same throughout. */
    Writer local = *writer;
    write_scanned(&local, &slice->kit->scan[size], coefficient_contexts(near->all, near->kind, unit, size),
                  size, levels);
    *writer = local;
}

void write_unit_flags(Writer *writer, const TileContexts *near, const Tile *tile, int unit)
{
    unsigned coded = tile->coded[unit];
    write_bit(writer, unit_context(near, tile, unit), coded);
    if (!coded)
        return;
    TransformSize size = tile->transform[unit];
    for (TransformSize from = TRANSFORM_8;
         near->mode == TRANSFORM_MODE_ADAPTIVE && from >= size && from > smallest_transform(unit); from--)
        write_bit(writer, transform_split_context(near, unit, from), from > size);
    for (int i = 0, count = blocks_per_unit(size); i < count; i++)
        if (i < count - 1 || coded != 1U << i)
            write_bit(writer, small_block_context(near, unit, size, coded, i), coded >> i & 1);
}

void write_tile(Writer *writer, Slice *slice, const Block *block, int x, int y, const Tile *tile)
{
    if (tile_flag_is_sent(block)) {
        write_bit(writer, tile_flag_context(slice, block, x, y), tile_is_coded(tile));
        if (!tile_is_coded(tile))
            return;
    }
    TileContexts near = tile_contexts(slice, block, x, y);
    bool whole = tile_is_one_transform(tile);
    if (tile_allows_16(slice, block))
        write_bit(writer, near.transform_16, whole);
    if (whole)
        write_levels(writer, slice, &near, 0, TRANSFORM_16, tile->levels);
    for (int unit = whole ? LUMA_UNITS : 0; unit < TILE_UNITS; unit++) {
        write_unit_flags(writer, &near, tile, unit);
        for (unsigned left = tile->coded[unit]; left; left &= left - 1) {
            TransformSize size = tile->transform[unit];
            write_levels(writer, slice, &near, unit, size,
                         &tile->levels[unit * UNIT_SAMPLES + __builtin_ctz(left) * transform_samples(size)]);
        }
    }
}
