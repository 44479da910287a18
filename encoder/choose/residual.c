#include "encoder/choose/residual.h"

#include "encoder/choose/levels.h"

/* The four 4x4 transforms of a unit, or its one 8x8. */
static void transform_unit(const Toolkit *kit, TransformSize size, const uint8_t *source,
                           ptrdiff_t source_stride, const uint8_t *prediction, ptrdiff_t prediction_stride,
                           int16_t *coeffs)
{
    if (size == TRANSFORM_8) {
        kit->dct.forward8(source, source_stride, prediction, prediction_stride, coeffs);
        return;
    }
    for (int i = 0; i < 4; i++)
        kit->dct.forward4(source + 4 * (z_row(i) * source_stride + z_column(i)), source_stride,
                          prediction + 4 * (z_row(i) * prediction_stride + z_column(i)), prediction_stride,
                          coeffs + 16 * i);
}

/* The squared errors of two units, `first` being even. */
static void measure_pair(const Toolkit *kit, const StrataPicture *source, const StrataPicture *prediction,
                         int first, int errors[TILE_UNITS])
{
    int plane = unit_plane(first);
    kit->compare.pair_sse(
        &(CellPair){{unit_samples(source, first), unit_samples(source, first + 1)}, source->stride[plane]},
        &(CellPair){{unit_samples(prediction, first), unit_samples(prediction, first + 1)},
                    prediction->stride[plane]},
        &errors[first]);
}

ALWAYS_INLINE ResidualCost estimate_units(const Coder *coder, const StrataPicture *source,
                                          const StrataPicture *prediction, int first, int end)
{
    const Toolkit *kit = coder->slice.kit;
    const PlanePrices *prices = unit_prices(coder, first);
    TransformSize size =
        slice_transform_mode(&coder->slice) == TRANSFORM_MODE_4X4 ? TRANSFORM_4 : TRANSFORM_8;
    int errors[TILE_UNITS], plane = unit_plane(first);
    for (int unit = first; unit < end; unit += 2)
        measure_pair(kit, source, prediction, unit, errors);
    ResidualCost total = {0};
    for (int unit = first; unit < end; unit++) {
        Cost dropped = (Cost)errors[unit] << SAMPLE_COST_SHIFT, sent = dropped;
        if (errors[unit] > prices->quiet) {
            alignas(32) int16_t coeffs[UNIT_SAMPLES];
            transform_unit(kit, size, unit_samples(source, unit), source->stride[plane],
                           unit_samples(prediction, unit), prediction->stride[plane], coeffs);
            int cost = kit->quantize.estimate(coeffs, &prices->quantizer, prices->entry);
            sent = (prices->step_squared * cost >> 8) + prices->lambda; /* a bit for its flag */
        }
        total.dropped += dropped;
        total.sent += sent < dropped ? sent : dropped;
    }
    return (ResidualCost){weighted(prices, total.dropped), weighted(prices, total.sent)};
}

ResidualCost estimate_tile(const Coder *coder, int x, int y, Planes planes, const StrataPicture *prediction)
{
    StrataPicture source = view_at(&coder->source, x, y);
    ResidualCost total = {0};
    if (planes & PLANES_LUMA)
        total = estimate_units(coder, &source, prediction, 0, LUMA_UNITS);
    if (planes & PLANES_CHROMA)
        total = residual_sum(total, estimate_units(coder, &source, prediction, LUMA_UNITS, TILE_UNITS));
    Cost sent = total.sent + cost_of_bits(coder, BIT);
    return (ResidualCost){total.dropped, sent < total.dropped ? sent : total.dropped};
}

Cost prediction_error(const Coder *coder, Area area, Planes planes, const StrataPicture *prediction)
{
    StrataPicture source = view_at(&coder->source, area.x, area.y);
    Cost total = 0;
    for (int plane = !(planes & PLANES_LUMA); plane < (planes & PLANES_CHROMA ? 3 : 1); plane++) {
        int shift = plane > 0;
        Cost error = coder->slice.kit->compare.sse(source.plane[plane], source.stride[plane],
                                                   prediction->plane[plane], prediction->stride[plane],
                                                   area.width >> shift, area.height >> shift);
        total += weighted(&coder->prices[shift], error << SAMPLE_COST_SHIFT);
    }
    return total;
}

static int unit_flag_bits(const TileContexts *near, const Tile *tile, int unit)
{
    Writer counter = {0};
    write_unit_flags(&counter, near, tile, unit);
    return counter.bits;
}

/* Quantises a unit in blocks of one size, and puts that in the tile if it saves more than `*best`. */
static void try_unit_size(const Coder *coder, const TileContexts *near, TransformSize size,
                          const int16_t *coeffs, Tile *tile, int unit, Cost *best)
{
    const PlanePrices *prices = unit_prices(coder, unit);
    CoefficientContexts *contexts = coefficient_contexts(near->all, near->kind, unit, size);
    alignas(32) int16_t levels[UNIT_SAMPLES];
    int count = transform_samples(size);
    unsigned coded = 0;
    Cost saving = 0, small_flag = size < TRANSFORM_8 ? prices->lambda : 0;
    for (int i = 0; i < blocks_per_unit(size); i++) {
        Cost gain = choose_levels(coder, prices, contexts, size, coeffs + i * count, levels + i * count);
        coded |= (unsigned)(gain > small_flag) << i;
        saving += gain > small_flag ? gain : 0;
    }
    if (!coded)
        return;

    uint16_t old_coded = tile->coded[unit];
    uint8_t old_size = tile->transform[unit];
    tile->coded[unit] = (uint16_t)coded;
    tile->transform[unit] = (uint8_t)size;
    saving = weighted(prices, saving) - cost_of_bits(coder, unit_flag_bits(near, tile, unit));
    if (saving > *best) {
        *best = saving;
        memcpy(&tile->levels[unit * UNIT_SAMPLES], levels, sizeof levels);
    } else {
        tile->coded[unit] = old_coded;
        tile->transform[unit] = old_size;
    }
}

static Cost uncoded_saving(const Coder *coder, const TileContexts *near, const Tile *tile, int unit)
{
    return -cost_of_bits(coder, bit_cost(unit_context(near, tile, unit), false));
}

Cost choose_unit_residual(const Coder *coder, const TileContexts *near, const StrataPicture *source,
                          const StrataPicture *prediction, Tile *tile, int unit)
{
    int plane = unit_plane(unit);
    Cost best = uncoded_saving(coder, near, tile, unit);
    int largest = near->mode == TRANSFORM_MODE_4X4 ? TRANSFORM_4 : TRANSFORM_8;
    int smallest = near->mode == TRANSFORM_MODE_8X8 ? TRANSFORM_8 : TRANSFORM_4;
    for (int size = largest; size >= smallest; size--) {
        alignas(32) int16_t coeffs[UNIT_SAMPLES];
        transform_unit(coder->slice.kit, (TransformSize)size, unit_samples(source, unit),
                       source->stride[plane], unit_samples(prediction, unit), prediction->stride[plane],
                       coeffs);
        try_unit_size(coder, near, (TransformSize)size, coeffs, tile, unit, &best);
    }
    return best;
}

/* Every size comes from one chain of merges, without going back to the samples. */
static Cost choose_adaptive_luma(const Coder *coder, const Block *block, const TileContexts *near,
                                 const StrataPicture *source, const StrataPicture *prediction, Tile *tile)
{
    alignas(32) int16_t coeffs[TRANSFORM_SIZES][MAX_COEFFS], levels[MAX_COEFFS];
    coder->slice.kit->dct.forward_all(source->plane[0], source->stride[0], prediction->plane[0],
                                      prediction->stride[0], coeffs);
    Cost total = 0;
    for (int unit = 0; unit < LUMA_UNITS; unit++) {
        Cost best = uncoded_saving(coder, near, tile, unit);
        for (int size = TRANSFORM_8; size >= TRANSFORM_2; size--) {
            try_unit_size(coder, near, (TransformSize)size, &coeffs[size][unit * UNIT_SAMPLES], tile, unit,
                          &best);
            /* 2x2 hardly ever wins where 4x4 has not. */
            if (size == TRANSFORM_4 && !(tile->coded[unit] && tile->transform[unit] == TRANSFORM_4))
                break;
        }
        total += best;
    }
    if (!tile_allows_16(&coder->slice, block))
        return total;

    total -= cost_of_bits(coder, bit_cost(near->transform_16, false));
    Cost whole =
        choose_levels(coder, &coder->prices[0], coefficient_contexts(near->all, near->kind, 0, TRANSFORM_16),
                      TRANSFORM_16, coeffs[TRANSFORM_16], levels);
    Cost flag = cost_of_bits(coder, bit_cost(near->transform_16, true));
    if (whole <= 0 || whole - flag <= total)
        return total;
    memcpy(tile->levels, levels, sizeof levels);
    memset(tile->coded, 0, LUMA_UNITS * sizeof tile->coded[0]);
    tile->coded[0] = 1;
    tile->transform[0] = TRANSFORM_16;
    return whole - flag;
}

Cost choose_luma_residual(const Coder *coder, const Block *block, const TileContexts *near,
                          const StrataPicture *source, const StrataPicture *prediction, Tile *tile)
{
    if (near->mode == TRANSFORM_MODE_ADAPTIVE)
        return choose_adaptive_luma(coder, block, near, source, prediction, tile);
    Cost saving = 0;
    for (int unit = 0; unit < LUMA_UNITS; unit++)
        saving += choose_unit_residual(coder, near, source, prediction, tile, unit);
    return saving;
}

static Cost choose_inter_units(Coder *coder, const Block *block, int x, int y,
                               const StrataPicture *prediction, Tile *tile)
{
    TileContexts near = tile_contexts(&coder->slice, block, x, y);
    StrataPicture source = view_at(&coder->source, x, y);
    memset(tile->coded, 0, sizeof tile->coded);
    memset(tile->transform, TRANSFORM_8, sizeof tile->transform);
    int errors[TILE_UNITS], unit = 0;
    for (int first = 0; first < TILE_UNITS; first += 2)
        measure_pair(coder->slice.kit, &source, prediction, first, errors);
    Cost saving = 0;
    if (near.mode == TRANSFORM_MODE_ADAPTIVE &&
        errors[0] + errors[1] + errors[2] + errors[3] > coder->prices[0].quiet) {
        saving = choose_adaptive_luma(coder, block, &near, &source, prediction, tile);
        unit = LUMA_UNITS;
    }
    for (; unit < TILE_UNITS; unit++)
        saving += errors[unit] > unit_prices(coder, unit)->quiet
                      ? choose_unit_residual(coder, &near, &source, prediction, tile, unit)
                      : uncoded_saving(coder, &near, tile, unit);
    return saving;
}

ResidualCost exact_tile_cost(Coder *coder, int x, int y, const StrataPicture *prediction)
{
    Tile tile;
    Cost dropped = prediction_error(coder, (Area){x, y, TILE, TILE}, PLANES_ALL, prediction);
    Cost saving =
        choose_inter_units(coder, &(Block){.x = x, .y = y, .size_log2 = TILE_LOG2}, x, y, prediction, &tile);
    saving += cost_of_bits(
        coder, BIT); /* the flags look dearer than they will be, since no neighbour is coded yet */
    return (ResidualCost){dropped, saving > 0 && tile_is_coded(&tile) ? dropped - saving : dropped};
}

static Cost choose_tile(Coder *coder, const Block *block, int x, int y, const StrataPicture *prediction,
                        Tile *tile)
{
    Slice *slice = &coder->slice;
    Cost saving = choose_inter_units(coder, block, x, y, prediction, tile);
    if (!tile_flag_is_sent(block))
        return saving;
    const Context *flag = tile_flag_context(slice, block, x, y);
    Cost empty = -cost_of_bits(coder, bit_cost(flag, false));
    saving -= cost_of_bits(coder, bit_cost(flag, true));
    if (saving > empty && tile_is_coded(tile))
        return saving;
    memset(tile->coded, 0, sizeof tile->coded);
    return empty;
}

Cost choose_block_residual(Coder *coder, const Block *block, const StrataPicture *prediction, Tile *tiles)
{
    int size = 1 << block->size_log2;
    Cost saving = 0;
    for (int y = 0; y < size; y += TILE) {
        for (int x = 0; x < size; x += TILE, tiles++) {
            StrataPicture here = view_at(prediction, x, y);
            saving += choose_tile(coder, block, block->x + x, block->y + y, &here, tiles);
            slice_note_tile(&coder->slice, block->x + x, block->y + y, tiles);
        }
    }
    return saving;
}
