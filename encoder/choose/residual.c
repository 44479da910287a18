#include "encoder/choose/residual.h"

#include "encoder/choose/transform.h"

/* For a luma unit under transform skip. */
static int estimate_untransformed(const SliceEncoder *coder, const StrataImage *source,
                                  const StrataImage *prediction, int unit)
{
    const Toolkit *kit = coder->slice.kit;
    alignas(32) int16_t coeffs[UNIT_SAMPLES];
    kit->dct.subtract(unit_samples(source, unit), source->stride[0], unit_samples(prediction, unit),
                      prediction->stride[0], CELL, coeffs);
    for (int i = 0; i < UNIT_SAMPLES; i++)
        coeffs[i] = (int16_t)(coeffs[i] * (1 << COEFF_FRACTION_BITS) >> coder->slice.extra_bits);
    return kit->quantize.estimate(
        coeffs, &coder->prices[0].quantizer,
        entry_prices(coder, TRANSFORM_8, (BasisPair){BASIS_IDENTITY, BASIS_IDENTITY}));
}

ALWAYS_INLINE ResidualCost estimate_units(const SliceEncoder *coder, const StrataImage *source,
                                          const StrataImage *prediction, int first, int end)
{
    const Toolkit *kit = coder->slice.kit;
    const PlanePrices *prices = unit_prices(coder, first);
    TransformSize size =
        slice_transform_mode(&coder->slice) == TRANSFORM_MODE_4X4 ? TRANSFORM_4 : TRANSFORM_8;
    int errors[MAX_MB_UNITS];
    for (int unit = first; unit < end; unit += 2)
        measure_units(kit, source, prediction, unit, errors);
    ResidualCost total = {0};
    for (int unit = first; unit < end; unit++) {
        Cost dropped = (Cost)errors[unit] << coder->sample_cost_shift, sent = dropped;
        if (errors[unit] > prices->quiet) {
            alignas(32) int16_t coeffs[UNIT_SAMPLES];
            transform_unit(&coder->slice, size, source, prediction, unit, coeffs);
            int cost =
                kit->quantize.estimate(coeffs, &prices->quantizer, entry_prices(coder, size, (BasisPair){0}));
            if (coder->screen && !first && slice_has_bases(&coder->slice))
                cost = min_int(cost, estimate_untransformed(coder, source, prediction, unit));
            /* 29/32, since later frames gain from a residual too. */
            sent = (prices->step_squared * cost * 29 >> 13) + prices->lambda; /* a bit for its flag */
        }
        total.dropped += dropped;
        total.sent += sent < dropped ? sent : dropped;
    }
    return (ResidualCost){weighted(prices, total.dropped), weighted(prices, total.sent)};
}

ResidualCost estimate_macroblock(const SliceEncoder *coder, int x, int y, Planes planes,
                                 const StrataImage *prediction)
{
    StrataImage source = view_at(&coder->source, x, y);
    ResidualCost total = {0};
    if (planes & PLANES_LUMA)
        total = estimate_units(coder, &source, prediction, 0, LUMA_UNITS);
    if (planes & PLANES_CHROMA)
        total = residual_sum(total,
                             estimate_units(coder, &source, prediction, LUMA_UNITS, coder->slice.unit_count));
    Cost sent = total.sent + cost_of_bits(coder, BIT);
    return (ResidualCost){total.dropped, sent < total.dropped ? sent : total.dropped};
}

Cost prediction_error(const SliceEncoder *coder, Area area, Planes planes, const StrataImage *prediction)
{
    StrataImage source = view_at(&coder->source, area.x, area.y);
    Cost total = 0;
    for (int plane = first_plane(planes); plane < end_plane(planes); plane++) {

        Cost error = coder->slice.kit->compare.sse(
            source.plane[plane], source.stride[plane], prediction->plane[plane], prediction->stride[plane],
            area.width >> shift_x(&source, plane), area.height >> shift_y(&source, plane));
        total += weighted(&coder->prices[plane > 0], error << coder->sample_cost_shift);
    }
    return total;
}

static Cost choose_inter_units(SliceEncoder *coder, const Block *block, int x, int y,
                               const StrataImage *prediction, MbResidual *mb)
{
    MbContexts near = mb_contexts(&coder->slice, block, x, y);
    StrataImage source = view_at(&coder->source, x, y);
    const MbChoice choice = {coder, &near, &source, prediction, mb};
    mb->qp = coder->prices[0].qp;
    memset(mb->coded, 0, sizeof mb->coded);
    memset(mb->transform, TRANSFORM_8, sizeof mb->transform);
    int errors[MAX_MB_UNITS] = {0}, unit = 0;
    for (int first = 0; first < coder->slice.unit_count; first += 2)
        measure_units(coder->slice.kit, &source, prediction, first, errors);
    Cost saving = 0;
    if (near.mode == TRANSFORM_MODE_ADAPTIVE &&
        (int64_t)errors[0] + errors[1] + errors[2] + errors[3] > coder->prices[0].quiet) {
        saving = choose_luma_residual(&choice, block);
        unit = LUMA_UNITS;
    }
    for (; unit < coder->slice.unit_count; unit++)
        saving += errors[unit] > unit_prices(coder, unit)->quiet ? choose_unit_residual(&choice, unit)
                                                                 : uncoded_saving(&choice, unit);
    return saving;
}

static Cost choose_macroblock(SliceEncoder *coder, const Block *block, int x, int y,
                              const StrataImage *prediction, MbResidual *mb)
{
    Slice *slice = &coder->slice;
    Cost saving = choose_inter_units(coder, block, x, y, prediction, mb);
    if (!mb_flag_is_sent(block))
        return saving;
    const Context *flag = mb_flag_context(slice, block, x, y);
    Cost empty = -cost_of_bits(coder, bit_cost(flag, false));
    saving -= cost_of_bits(coder, bit_cost(flag, true));
    if (saving > empty && mb_is_coded(mb))
        return saving;
    memset(mb->coded, 0, sizeof mb->coded);
    return empty;
}

Cost choose_block_residual(SliceEncoder *coder, const Block *block, const StrataImage *prediction,
                           MbResidual *mbs)
{
    int size = 1 << block->size_log2;
    Cost saving = 0;
    for (int y = 0; y < size; y += MB_SIZE) {
        for (int x = 0; x < size; x += MB_SIZE, mbs++) {
            StrataImage here = view_at(prediction, x, y);
            const PlanePrices *common = use_prices_at(coder, block->x + x, block->y + y);
            Cost own = choose_macroblock(coder, block, block->x + x, block->y + y, &here, mbs);
            saving += exchange(own, coder->prices, common);
            coder->prices = common;
            slice_note_residual(&coder->slice, block->x + x, block->y + y, mbs);
        }
    }
    return saving;
}
