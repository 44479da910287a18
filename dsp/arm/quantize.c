#include "dsp/quantize.h"

#include "dsp/arm/lanes.h"
#include "dsp/sizes.h"

static const uint16_t lane_bits[LANES] = {1, 2, 4, 8, 16, 32, 64, 128};

ALWAYS_INLINE uint16x8_t magnitudes(int16x8_t line)
{
    return vreinterpretq_u16_s16(vabsq_s16(line));
}

ALWAYS_INLINE int16x8_t with_signs_of(uint16x8_t magnitude, int16x8_t line)
{
    return vmulq_s16(vreinterpretq_s16_u16(magnitude), limit_lanes(line, 1));
}

/* (line * factor + offset) >> shift, by way of 32 bits. */
ALWAYS_INLINE uint16x8_t scale(uint16x8_t line, int factor, int offset, int shift)
{
    uint32x4_t start = vdupq_n_u32((uint32_t)offset);
    uint32x4_t low = vmlaq_n_u32(start, vmovl_u16(vget_low_u16(line)), (uint32_t)factor);
    uint32x4_t high = vmlaq_n_u32(start, vmovl_high_u16(line), (uint32_t)factor);
    int32x4_t by = vdupq_n_s32(-shift);
    return vqmovn_high_u32(vqmovn_u32(vshlq_u32(low, by)), vshlq_u32(high, by));
}

static int quantize(const int16_t *coeffs, int count, const Quantizer *quantizer, int rounding,
                    const int16_t *lengths, int16_t *levels)
{
    if (count < LANES)
        return quantize_c(coeffs, count, quantizer, rounding, lengths, levels);
    int16x8_t longest = vdupq_n_s16(0);
    for (int i = 0; i < count; i += LANES) {
        int16x8_t line = vld1q_s16(coeffs + i);
        line = with_signs_of(
            scale(magnitudes(line), quantizer->inverse, rounding * quantizer->inverse, 16 + quantizer->shift),
            line);
        vst1q_s16(levels + i, line);
        longest = vmaxq_s16(longest,
                            vandq_s16(vld1q_s16(lengths + i), vreinterpretq_s16_u16(vtstq_s16(line, line))));
    }
    return vmaxvq_s16(longest);
}

static void dequantize(const int16_t *levels, int count, Dequantizer by, int16_t *coeffs)
{
    if (count < LANES) {
        dequantize_c(levels, count, by, coeffs);
        return;
    }
    for (int i = 0; i < count; i += LANES) {
        int16x8_t line = vld1q_s16(levels + i);
        uint16x8_t scaled = scale(magnitudes(line), by.step, (2 * by.bias + 1) << (STEP_FRACTION_BITS - 1),
                                  STEP_FRACTION_BITS);
        vst1q_s16(coeffs + i, with_signs_of(vminq_u16(scaled, vdupq_n_u16(INT16_MAX)), line));
    }
}

static int estimate(const int16_t *coeffs, const Quantizer *quantizer, const int16_t *prices)
{
    const uint16x8_t most = vdupq_n_u16((uint16_t)(4095 >> estimate_headroom(quantizer)));
    const int shift = 12 + quantizer->shift;
    uint32x4_t costs = vdupq_n_u32(0);
    for (int i = 0; i < UNIT_SAMPLES; i += LANES) {
        uint16x8_t x = scale(vminq_u16(magnitudes(vld1q_s16(coeffs + i)), most), quantizer->inverse,
                             1 << (shift - 1), shift);
        uint16x8_t small = vminq_u16(x, vdupq_n_u16(127));
        uint16x8_t slopes = vminq_u16(vmulq_n_u16(small, ESTIMATE_STEEP_SLOPE),
                                      vsraq_n_u16(vdupq_n_u16(ESTIMATE_FLAT_START), x, ESTIMATE_FLAT_SHIFT));
        uint16x8_t sent = vaddq_u16(vreinterpretq_u16_s16(vld1q_s16(prices + i)), slopes);
        costs = vpadalq_u16(costs, vminq_u16(vmulq_u16(small, small), sent));
    }
    return (int)vaddvq_u32(costs);
}

static void shrink(const int16_t *base, int16_t *low, int count, Shrink curve)
{
    for (int i = 0; i < count; i += LANES) {
        uint16x8_t sent = vtstq_u16(vdupq_n_u16((uint16_t)(curve.sent >> i)), vld1q_u16(lane_bits));
        int16x8_t shares = vbslq_s16(sent, vdupq_n_s16(curve.share[1]), vdupq_n_s16(curve.share[0]));
        int16x8_t difference = vqsubq_s16(vld1q_s16(base + i), vld1q_s16(low + i));
        vst1q_s16(low + i, vsubq_s16(difference, vqrdmulhq_s16(limit_lanes(difference, curve.knee), shares)));
    }
}

static uint64_t nonzero(const int16_t *levels)
{
    uint64_t bits = 0;
    for (int i = 0; i < UNIT_SAMPLES; i += LANES) {
        int16x8_t line = vld1q_s16(levels + i);
        bits |= (uint64_t)vaddvq_u16(vandq_u16(vtstq_s16(line, line), vld1q_u16(lane_bits))) << i;
    }
    return bits;
}

void quantize_kernels_neon(QuantizeKernels *kernels)
{
    kernels->quantize = quantize;
    kernels->dequantize = dequantize;
    kernels->estimate = estimate;
    kernels->shrink = shrink;
    kernels->nonzero = nonzero;
}
