#include "layers/predict/band.h"

/* Subtracting this turns a residual transform into the transform of the samples. */
static const uint8_t mid_grey[TILE] = {128, 128, 128, 128, 128, 128, 128, 128,
                                       128, 128, 128, 128, 128, 128, 128, 128};

static Shrink shrink_curve(Band band, const Cell *base, int plane)
{
    /* The knee in 16ths of the base's step, the gains in 16ths; by whether the base has a residual here. */
    const uint8_t curves[BAND_COUNT - 1][2][3] = {
        {{12, 3, 12}, {6, 4, 13}},
        {{4, 9, 15}, {4, 10, 16}},
    };
    bool coded = plane ? base->flags & CELL_CHROMA_CODED : base->transform_side;
    const uint8_t *curve = curves[band - 1][coded];
    return (Shrink){.knee = (int16_t)(quantizer_step(base->qp) * curve[0] >> (STEP_FRACTION_BITS + 4)),
                    .near_gain = clamp_int16(curve[1] << 11),
                    .far_gain = clamp_int16(curve[2] << 11)};
}

/* A tile of luma over the 8x8 that merge made of it. */
static void correct_merged(const Toolkit *kit, const uint8_t *base, ptrdiff_t base_stride, Shrink curve,
                           uint8_t *samples, ptrdiff_t stride)
{
    alignas(32) int16_t wanted[UNIT_SAMPLES], low[UNIT_SAMPLES];
    kit->dct.forward8(base, base_stride, mid_grey, 0, wanted);
    kit->dct.low_band(samples, stride, low);
    if (kit->quantize.shrink(wanted, low, UNIT_SAMPLES, curve))
        kit->dct.add_low_band(low, samples, stride);
}

/* A unit over the 4x4 that truncation made of it. Chroma goes this way under every method: a tile has only
 * 8x8 of it, and it is smooth enough for the methods to agree. */
static void correct_truncated(const Toolkit *kit, const uint8_t *base, ptrdiff_t base_stride, Shrink curve,
                              uint8_t *samples, ptrdiff_t stride)
{
    alignas(32) int16_t wanted[16], low[16], whole[UNIT_SAMPLES];
    kit->dct.forward4(base, base_stride, mid_grey, 0, wanted);
    kit->dct.forward8(samples, stride, mid_grey, 0, whole);
    for (int y = 0; y < 4; y++)
        memcpy(&low[4 * y], &whole[CELL * y], 4 * sizeof *low);
    /* Half the size has half the coefficients' gain. */
    for (int i = 0; i < 16; i++)
        wanted[i] = (int16_t)(2 * wanted[i]);
    curve.knee = (int16_t)(2 * curve.knee);
    if (!kit->quantize.shrink(wanted, low, 16, curve))
        return;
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
    if (kit->quantize.shrink(zero, excess, UNIT_SAMPLES, curve))
        kit->dct.inverse_add[TRANSFORM_8](excess, samples, stride);
}

static void correct_plane(const Slice *slice, Area area, Band band, int plane,
                          const StrataPicture *prediction)
{
    const StrataPicture *base = &slice->base->picture.view;
    int shift = plane > 0, base_shift = shift + slice->base_shift;
    bool merged = !plane && slice->base_shift && !slice->base_truncated;
    int span = merged || plane ? TILE : CELL;
    for (int y = 0; y < area.height; y += span) {
        for (int x = 0; x < area.width; x += span) {
            const uint8_t *below =
                sample_at(base, plane, (area.x + x) >> base_shift, (area.y + y) >> base_shift);
            uint8_t *samples = sample_at(prediction, plane, x >> shift, y >> shift);
            Shrink curve = shrink_curve(band, base_cell_at(slice, area.x + x, area.y + y), plane);
            (merged              ? correct_merged
             : slice->base_shift ? correct_truncated
                                 : correct_same_size)(slice->kit, below, base->stride[plane], curve, samples,
                                                      prediction->stride[plane]);
        }
    }
}

void correct_band(const Slice *slice, Area area, Band band, Planes planes, const StrataPicture *prediction)
{
    for (int plane = !(planes & PLANES_LUMA); plane < (planes & PLANES_CHROMA ? 3 : 1); plane++)
        correct_plane(slice, area, band, plane, prediction);
}
