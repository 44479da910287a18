#include "dsp/quantize.h"

#include "dsp/sizes.h"
#include "util/arith.h"
#include "util/cpu.h"

#include <stdlib.h>

Quantizer quantizer_for(int qp)
{
    int mantissa = quantizer_step(qp < 0 ? qp : qp % 6);
    return (Quantizer){.step = quantizer_step(qp),
                       .inverse = ((1 << (16 + STEP_FRACTION_BITS)) + mantissa / 2) / mantissa,
                       .shift = max_int(qp, 0) / 6};
}

static int16_t with_sign_of(int magnitude, int value)
{
    return (int16_t)(value < 0 ? -magnitude : value ? magnitude : 0);
}

int quantize_c(const int16_t *coeffs, int count, const Quantizer *quantizer, int rounding,
               const int16_t *lengths, int16_t *levels)
{
    int length = 0;
    for (int i = 0; i < count; i++) {
        int level = (abs(coeffs[i]) + rounding) * quantizer->inverse >> (16 + quantizer->shift);
        levels[i] = with_sign_of(level, coeffs[i]);
        length = max_int(length, levels[i] ? lengths[i] : 0);
    }
    return length;
}

void dequantize_c(const int16_t *levels, int count, Dequantizer by, int16_t *coeffs)
{
    for (int i = 0; i < count; i++) {
        uint32_t product = (uint32_t)abs(levels[i]) * (uint32_t)by.step + (1 << (STEP_FRACTION_BITS - 1));
        coeffs[i] =
            with_sign_of(min_int((int)(product >> STEP_FRACTION_BITS) + by.bias, INT16_MAX), levels[i]);
    }
}

static int estimate(const int16_t *coeffs, const Quantizer *quantizer, const int16_t *prices)
{
    int cost = 0, most = 4095 >> estimate_headroom(quantizer);
    for (int i = 0; i < UNIT_SAMPLES; i++) {
        int x = round_shift(min_int(abs(coeffs[i]), most) * quantizer->inverse >> (11 + quantizer->shift), 1);
        int small = min_int(x, 127);
        int sent = prices[i] +
                   min_int(ESTIMATE_STEEP_SLOPE * small, ESTIMATE_FLAT_START + (x >> ESTIMATE_FLAT_SHIFT));
        cost += min_int(small * small, sent);
    }
    return cost;
}

static void shrink(const int16_t *base, int16_t *low, int count, Shrink curve)
{
    for (int i = 0; i < count; i++) {
        int difference = clamp_int16(base[i] - low[i]), near = clamp_int(difference, -curve.knee, curve.knee);
        low[i] = (int16_t)(difference - round_shift(near * curve.share[curve.sent >> i & 1], 15));
    }
}

static uint64_t nonzero(const int16_t *levels)
{
    uint64_t bits = 0;
    for (int i = 0; i < UNIT_SAMPLES; i++)
        bits |= (uint64_t)(levels[i] != 0) << i;
    return bits;
}

void quantize_kernels_init(QuantizeKernels *kernels, StrataCpu cpu)
{
    *kernels = (QuantizeKernels){.quantize = quantize_c,
                                 .dequantize = dequantize_c,
                                 .estimate = estimate,
                                 .shrink = shrink,
                                 .nonzero = nonzero};
    if (cpu_use_avx2(cpu)) {
#ifdef __x86_64__
        quantize_kernels_avx2(kernels);
#endif
    }
    if (cpu_use_neon(cpu)) {
#ifdef __aarch64__
        quantize_kernels_neon(kernels);
#endif
    }
}
