#include "dsp/quantize.h"

#include "dsp/x86/lanes.h"

static int quantize(const int16_t *coeffs, int count, const Quantizer *quantizer, int rounding,
                    const int16_t *lengths, int16_t *levels)
{
    if (count < 16)
        return quantize_c(coeffs, count, quantizer, rounding, lengths, levels);
    const __m256i inverse = splat16(quantizer->inverse), offset = splat16(rounding);
    const __m128i shift = _mm_cvtsi32_si128(quantizer->shift);
    __m256i longest = _mm256_setzero_si256();
    for (int i = 0; i < count; i += 16) {
        __m256i values = load32(coeffs + i);
        __m256i sizes = _mm256_srl_epi16(
            _mm256_mulhi_epu16(_mm256_add_epi16(_mm256_abs_epi16(values), offset), inverse), shift);
        __m256i signed_levels = _mm256_sign_epi16(sizes, values);
        store32(levels + i, signed_levels);
        longest = _mm256_max_epi16(longest,
                                   _mm256_sign_epi16(load32(lengths + i), _mm256_abs_epi16(signed_levels)));
    }
    /* There is an instruction for the least of eight words, but none for the greatest. */
    __m128i complement =
        _mm_xor_si128(_mm_max_epi16(low_lane(longest), high_lane(longest)), _mm_set1_epi16(-1));
    return ~_mm_cvtsi128_si32(_mm_minpos_epu16(complement)) & UINT16_MAX;
}

static void dequantize(const int16_t *levels, int count, Dequantizer by, int16_t *coeffs)
{
    if (count < 16) {
        dequantize_c(levels, count, by, coeffs);
        return;
    }
    const __m256i whole = splat16(by.step >> STEP_FRACTION_BITS);
    const __m256i fraction =
        splat16((by.step & ((1 << STEP_FRACTION_BITS) - 1)) << (15 - STEP_FRACTION_BITS));
    for (int i = 0; i < count; i += 16) {
        __m256i values = load32(levels + i), sizes = _mm256_abs_epi16(values);
        __m256i overflow = _mm256_cmpgt_epi16(_mm256_mulhi_epu16(sizes, whole), _mm256_setzero_si256());
        __m256i product = _mm256_adds_epu16(_mm256_or_si256(_mm256_mullo_epi16(sizes, whole), overflow),
                                            _mm256_mulhrs_epi16(sizes, fraction));
        product = _mm256_adds_epu16(product, splat16(by.bias));
        store32(coeffs + i, _mm256_sign_epi16(_mm256_min_epu16(product, splat16(INT16_MAX)), values));
    }
}

ALWAYS_INLINE int estimate_with(const int16_t *coeffs, const Quantizer *quantizer, const int16_t *prices,
                                int headroom)
{
    const __m256i inverse = splat16(quantizer->inverse << (2 - headroom));
    const __m128i shift = _mm_cvtsi32_si128(quantizer->shift);
    __m256i cost = _mm256_setzero_si256();
    for (int i = 0; i < 64; i += 16) {
        __m256i values = load32(coeffs + i);
        __m256i sizes = _mm256_slli_epi16(
            _mm256_min_epu16(_mm256_abs_epi16(values), splat16(4095 >> headroom)), 3 + headroom);
        __m256i x = _mm256_avg_epu16(_mm256_srl_epi16(_mm256_mulhi_epu16(sizes, inverse), shift),
                                     _mm256_setzero_si256());
        __m256i small = _mm256_min_epi16(x, splat16(127));
        __m256i steep = _mm256_mullo_epi16(small, splat16(ESTIMATE_STEEP_SLOPE));
        __m256i flat =
            _mm256_add_epi16(_mm256_srli_epi16(x, ESTIMATE_FLAT_SHIFT), splat16(ESTIMATE_FLAT_START));
        __m256i sent = _mm256_add_epi16(load32(prices + i), _mm256_min_epi16(steep, flat));
        cost = add_products(cost, _mm256_min_epi16(_mm256_mullo_epi16(small, small), sent), splat16(1));
    }
    return sum32(cost);
}

static int estimate(const int16_t *coeffs, const Quantizer *quantizer, const int16_t *prices)
{
    int headroom = estimate_headroom(quantizer);
    /* Each call is compiled with its own constants. */
    return headroom ? estimate_with(coeffs, quantizer, prices, headroom)
                    : estimate_with(coeffs, quantizer, prices, 0);
}

static void shrink(const int16_t *base, int16_t *low, int count, Shrink curve)
{
    const __m256i bits =
        _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, INT16_MIN);
    for (int i = 0; i < count; i += 16) {
        __m256i sent = _mm256_cmpeq_epi16(_mm256_and_si256(splat16((uint16_t)(curve.sent >> i)), bits), bits);
        __m256i share = _mm256_blendv_epi8(splat16(curve.share[0]), splat16(curve.share[1]), sent);
        __m256i difference = _mm256_subs_epi16(load32(base + i), load32(low + i));
        __m256i near =
            _mm256_max_epi16(_mm256_min_epi16(difference, splat16(curve.knee)), splat16(-curve.knee));
        store32(low + i, _mm256_sub_epi16(difference, _mm256_mulhrs_epi16(near, share)));
    }
}

static uint64_t nonzero(const int16_t *levels)
{
    uint64_t zeros = 0;
    for (int i = 0; i < 64; i += 32) {
        __m256i bytes =
            _mm256_permute4x64_epi64(_mm256_packs_epi16(load32(levels + i), load32(levels + i + 16)), 0xD8);
        zeros |= (uint64_t)(uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_setzero_si256()))
                 << i;
    }
    return ~zeros;
}

void quantize_kernels_avx2(QuantizeKernels *kernels)
{
    *kernels = (QuantizeKernels){.quantize = quantize,
                                 .dequantize = dequantize,
                                 .estimate = estimate,
                                 .shrink = shrink,
                                 .nonzero = nonzero};
}
