#include "layers/predict/band.h"
#include "layers/predict/texture.h"

/* How much of a small difference is put down to the base's quantiser, in 32768ths; fitted to real video.
 * Where the base sent a level, its value is near the truth. Where it sent none, it only says that the truth
 * is not far off. Of chroma's levels no record is kept, so its DC counts as sent. */
static const Shrink luma_curve = {.share = {29 << 10, 13 << 10}},
                    format_1_curve = {.share = {28 << 10, 9 << 10}};
static const Shrink thirds_curve = {.share = {28 << 10, 15 << 10}}; /* whose frequencies match only roughly */
static const Shrink chroma_curve = {.sent = 1, .share = {23 << 10, 12 << 10}};

/* 9/16 of the base's step. */
static int16_t knee_of(const Cell *base)
{
    return (int16_t)(quantizer_step(base->qp) * 9 >> (STEP_FRACTION_BITS + 4));
}

/* A macroblock of luma over the 8x8 that merge made of it. */
static void correct_merged(const Toolkit *kit, const uint8_t *base, ptrdiff_t base_stride, Shrink curve,
                           uint8_t *samples, ptrdiff_t stride)
{
    alignas(32) int16_t target[UNIT_SAMPLES], low[UNIT_SAMPLES];
    kit->dct.forward8(base, base_stride, kit->dct.mid_grey, 0, target);
    kit->dct.low_band(samples, stride, low);
    kit->quantize.shrink(target, low, UNIT_SAMPLES, curve);
    kit->dct.add_low_band(low, samples, stride);
}

/* A unit over the 4x4 that truncation made of it. Chroma goes this way under every method: a macroblock has
 * only 8x8 of it, and it is smooth enough for the methods to agree. */
static void correct_truncated(const Toolkit *kit, const uint8_t *base, ptrdiff_t base_stride, Shrink curve,
                              uint8_t *samples, ptrdiff_t stride)
{
    alignas(32) int16_t target[16], low[16], whole[UNIT_SAMPLES];
    kit->dct.forward4(base, base_stride, kit->dct.mid_grey, 0, target);
    kit->dct.forward8(samples, stride, kit->dct.mid_grey, 0, whole);
    for (int y = 0; y < 4; y++)
        memcpy(&low[4 * y], &whole[CELL * y], 4 * sizeof *low);
    /* Half the size has half the coefficients' gain. */
    for (int i = 0; i < 16; i++)
        target[i] = (int16_t)(2 * target[i]);
    curve.knee = (int16_t)(2 * curve.knee);
    kit->quantize.shrink(target, low, 16, curve);
    memset(whole, 0, sizeof whole);
    for (int y = 0; y < 4; y++)
        memcpy(&whole[CELL * y], &low[4 * y], 4 * sizeof *low);
    kit->dct.inverse_add[TRANSFORM_8](whole, samples, stride);
}

/* A unit over a quality layer, whose band is the whole spectrum. */
static void correct_same_size(const Toolkit *kit, const uint8_t *base, ptrdiff_t base_stride, Shrink curve,
                              uint8_t *samples, ptrdiff_t stride)
{
    static const int16_t zero[UNIT_SAMPLES];
    alignas(32) int16_t excess[UNIT_SAMPLES];
    kit->dct.forward8(samples, stride, base, base_stride, excess);
    kit->quantize.shrink(zero, excess, UNIT_SAMPLES, curve);
    kit->dct.inverse_add[TRANSFORM_8](excess, samples, stride);
}

/* The frequencies of a 4x4, from those of its cell. */
static uint64_t frequencies_at_4x4(uint64_t sent)
{
    uint64_t small = 0;
    for (int i = 0; i < 16; i++)
        small |= (uint64_t)((sent >> (i / 4 * 2 * CELL + i % 4 * 2) & 0x0303) != 0) << i;
    return small;
}

static void correct_luma(const Slice *slice, Area area, const StrataImage *prediction)
{
    const StrataImage *base = &slice->base->picture.view;
    int shift = slice->base_shift, span = shift && !slice->base_truncated ? MB_SIZE : CELL;
    for (int y = 0; y < area.height; y += span) {
        for (int x = 0; x < area.width; x += span) {
            const Cell *cell = base_cell_at(slice, area.x + x, area.y + y);
            if (!cell_luma_cbf(cell))
                continue;
            uint64_t sent = cell->transform_side ? slice->base->sent[cell - slice->base->cells] : 0;
            Shrink curve = slice->stream->version > 1 ? luma_curve : format_1_curve;
            curve.sent = slice->base_truncated ? frequencies_at_4x4(sent) : sent;
            curve.knee = knee_of(cell);
            (slice->base_truncated ? correct_truncated
             : shift               ? correct_merged
                                   : correct_same_size)(
                slice->kit, image_at(base, 0, (area.x + x) >> shift, (area.y + y) >> shift), base->stride[0],
                curve, image_at(prediction, 0, x, y), prediction->stride[0]);
        }
    }
}

static void correct_chroma(const Slice *slice, Area area, const StrataImage *prediction)
{
    const StrataImage *base = &slice->base->picture.view;
    int across = shift_x(base, 1), down = shift_y(base, 1), shift = slice->base_shift;
    for (int y = 0; y < area.height; y += CELL << down) {
        for (int x = 0; x < area.width; x += CELL << across) {
            const Cell *cell = base_cell_at(slice, area.x + x, area.y + y);
            if (!cell_chroma_cbf(cell))
                continue;
            Shrink curve = chroma_curve;
            curve.knee = knee_of(cell);
            for (int plane = 1; plane < 3; plane++)
                (shift ? correct_truncated : correct_same_size)(
                    slice->kit,
                    image_at(base, plane, (area.x + x) >> (across + shift), (area.y + y) >> (down + shift)),
                    base->stride[plane], curve, image_at(prediction, plane, x >> across, y >> down),
                    prediction->stride[plane]);
        }
    }
}

/* ---- The 3:2 step ----
 *
 * There the band is the low 16x16 of a 24x24, which lies across blocks whose predictions are not all known
 * yet. So the layer below is scaled up, and each unit is compared with it at the frequencies that the band
 * holds. */

static void correct_thirds_unit(const Toolkit *kit, const uint8_t *texture, ptrdiff_t texture_stride,
                                Shrink curve, uint8_t *samples, ptrdiff_t stride)
{
    /* In 16ths; fitted to real video. The band ends at 5 1/3, and the upsampler fades before that. */
    static const int16_t within[CELL] = {16, 16, 16, 13, 9, 0, 0, 0}, zero[UNIT_SAMPLES];
    alignas(32) int16_t excess[UNIT_SAMPLES];
    kit->dct.forward8(samples, stride, texture, texture_stride, excess);
    kit->quantize.shrink(zero, excess, UNIT_SAMPLES, curve);
    for (int v = 0; v < CELL; v++)
        for (int u = 0; u < CELL; u++)
            excess[v * CELL + u] = (int16_t)round_shift(excess[v * CELL + u] * within[u] * within[v], 8);
    kit->dct.inverse_add[TRANSFORM_8](excess, samples, stride);
}

/* The frequencies of a unit that those of a cell below fall on, which are two thirds of theirs. */
static uint64_t frequencies_at_thirds(uint64_t sent)
{
    static const int above[CELL] = {0, 1, 1, 2, 3, 3, 4, 5};
    uint64_t mapped = 0;
    for (; sent; sent &= sent - 1)
        mapped |= 1ULL << (above[__builtin_ctzll(sent) / CELL] * CELL + above[__builtin_ctzll(sent) % CELL]);
    return mapped;
}

static void correct_thirds(const Slice *slice, Area area, int plane, const StrataImage *prediction)
{
    int across = shift_x(prediction, plane), down = shift_y(prediction, plane);
    for (int y = 0; y < area.height; y += CELL << down) {
        for (int x = 0; x < area.width; x += CELL << across) {
            const Cell *cell = base_cell_at(slice, area.x + x, area.y + y);
            if (!(plane ? cell_chroma_cbf(cell) : cell_luma_cbf(cell)))
                continue;
            Shrink curve = plane ? chroma_curve : thirds_curve;
            curve.knee = (int16_t)(knee_of(cell) * 3 / 2); /* the gain of the larger size */
            if (!plane && cell->transform_side)
                curve.sent = frequencies_at_thirds(slice->base->sent[cell - slice->base->cells]);
            StrataImage texture = texture_at(slice, (Area){area.x + x, area.y + y, CELL, CELL});
            correct_thirds_unit(slice->kit, texture.plane[plane], texture.stride[plane], curve,
                                image_at(prediction, plane, x >> across, y >> down),
                                prediction->stride[plane]);
        }
    }
}

void correct_band(const Slice *slice, Area area, Planes planes, const StrataImage *prediction)
{
    if (slice->base_thirds) {
        for (int plane = first_plane(planes); plane < end_plane(planes); plane++)
            correct_thirds(slice, area, plane, prediction);
        return;
    }
    if (planes & PLANES_LUMA)
        correct_luma(slice, area, prediction);
    if (planes & PLANES_CHROMA)
        correct_chroma(slice, area, prediction);
}

const Predictor band_predictor = {
    .name = "band",
    .needs_base = true,
    .costly = true,
    .predict = correct_band,
};
