/* The kernels of dsp/interpolate.h that refine a prediction: affine motion's nudge, overlap and optical flow.
 */
#include "dsp/flow.h"
#include "dsp/interpolate.h"
#include "dsp/x86/samples.h"

#include <string.h>

static void nudge(uint8_t *samples, ptrdiff_t stride, const int centre[2], const int8_t slope[SLOPE_TERMS])
{
    const __m256i across = _mm256_setr_epi16(-7, -5, -3, -1, 1, 3, 5, 7, -7, -5, -3, -1, 1, 3, 5, 7),
                  down = _mm256_set_m128i(_mm_set1_epi16(3 - CELL), _mm_set1_epi16(1 - CELL));
    const __m256i left = _mm256_broadcastsi128_si256(
                      _mm_setr_epi8(0, 1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13)),
                  right = _mm256_broadcastsi128_si256(
                      _mm_setr_epi8(2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 14, 15));
    __m256i vector[2], rows = load_word_runs(samples, samples + stride),
                       above = _mm256_permute2x128_si256(rows, rows, 0x00);
    for (int i = 0; i < 2; i++)
        vector[i] = _mm256_add_epi16(splat16(2 * centre[i]),
                                     _mm256_add_epi16(_mm256_mullo_epi16(across, splat16(slope[2 * i])),
                                                      _mm256_mullo_epi16(down, splat16(slope[2 * i + 1]))));
    for (int y = 0; y < CELL; y += 2, samples += 2 * stride) {
        __m256i next = y + 2 < CELL ? load_word_runs(samples + 2 * stride, samples + 3 * stride)
                                    : _mm256_permute2x128_si256(rows, rows, 0x11);
        __m256i below = _mm256_permute2x128_si256(rows, next, 0x21);
        WideSums change =
            wide_add(wide_splat(1 << (SLOPE_FRACTION_BITS + 1)),
                     _mm256_sub_epi16(_mm256_shuffle_epi8(rows, right), _mm256_shuffle_epi8(rows, left)),
                     _mm256_sub_epi16(below, above), interleave(vector[0], vector[1]));
        store_word_runs(samples, samples + stride,
                        _mm256_add_epi16(rows, wide_narrow(change, SLOPE_FRACTION_BITS + 2)));
        for (int i = 0; i < 2; i++)
            vector[i] = _mm256_add_epi16(vector[i], splat16(4 * slope[2 * i + 1]));
        above = below;
        rows = next;
    }
}

static void lean(uint8_t *samples, ptrdiff_t stride, const uint8_t *other, const int16_t shares[CELL],
                 bool by_column)
{
    const __m256i all = _mm256_slli_epi16(_mm256_broadcastsi128_si256(load16(shares)), 15 - PULL_BITS),
                  most = splat16(MAX_PULL << EXTRA_BITS), least = splat16(-(MAX_PULL << EXTRA_BITS));
    __m256i rows = _mm256_set_m128i(_mm_set1_epi16(0x0302), _mm_set1_epi16(0x0100));
    for (int y = 0; y < CELL;
         y += 2, samples += 2 * stride, rows = _mm256_add_epi8(rows, _mm256_set1_epi8(4))) {
        __m256i own = load_word_runs(samples, samples + stride);
        __m256i pull = _mm256_sub_epi16(load_words(other + y * CELL * SAMPLE_SIZE, true), own);
        pull = _mm256_mulhrs_epi16(_mm256_min_epi16(_mm256_max_epi16(pull, least), most),
                                   by_column ? all : _mm256_shuffle_epi8(all, rows));
        store_word_runs(samples, samples + stride, _mm256_add_epi16(own, pull));
    }
}

/* The difference of the words `step` after and before. */
ALWAYS_INLINE __m256i gradient(const int16_t *words, int step)
{
    return _mm256_sub_epi16(load32(words + step), load32(words - step));
}

ALWAYS_INLINE __m256i in_8_bits(__m256i words)
{
    return DEEP ? shift_rounding(words, EXTRA_BITS) : words;
}

/* The flows of four blocks side by side, in the order of their interleaved gradients. */
ALWAYS_INLINE WideSums flows_of_row(const int16_t *sum, const int16_t *difference, int width)
{
    __m256i xx = _mm256_setzero_si256(), xy = xx, yy = xx, xd = xx, yd = xx, dd = xx;
    for (int row = 0; row < FLOW_BLOCK * FLOW_STRIDE; row += FLOW_STRIDE) {
        __m256i x = in_8_bits(gradient(sum + row, 1)), y = in_8_bits(gradient(sum + row, FLOW_STRIDE)),
                d = in_8_bits(load32(difference + row));
        xx = add_products(xx, x, x);
        xy = add_products(xy, x, y);
        yy = add_products(yy, y, y);
        xd = add_products(xd, x, d);
        yd = add_products(yd, y, d);
        dd = add_products(dd, d, d);
    }
    int sums[3][8], flows[4] = {0};
    store32(sums[0], _mm256_hadd_epi32(xx, xy));
    store32(sums[1], _mm256_hadd_epi32(yy, xd));
    store32(sums[2], _mm256_hadd_epi32(yd, dd));
    for (int block = 0; block < width / FLOW_BLOCK; block++) {
        int i = block / 2 * 4 + block % 2;
        Flow flow = flow_solve(
            (FlowSums){sums[0][i], sums[0][i + 2], sums[1][i], sums[1][i + 2], sums[2][i], sums[2][i + 2]});
        memcpy(&flows[block], &flow, sizeof flow);
    }
    return (WideSums){_mm256_set_m128i(_mm_set1_epi32(flows[2]), _mm_set1_epi32(flows[0])),
                      _mm256_set_m128i(_mm_set1_epi32(flows[3]), _mm_set1_epi32(flows[1]))};
}

static void average_along_flow(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                               const uint8_t *b, ptrdiff_t b_stride, int width, int height)
{
    FlowTile tile;
    int16_t *sum = tile.sum + FLOW_ORIGIN, *difference = tile.difference + FLOW_ORIGIN;
    bool wide = width == FLOW_TILE;
    for (int y = 0; y < height; y++) {
        __m256i first = load_words(a + y * a_stride, wide), second = load_words(b + y * b_stride, wide);
        store32(sum + y * FLOW_STRIDE, _mm256_add_epi16(second, first));
        store32(difference + y * FLOW_STRIDE, _mm256_sub_epi16(second, first));
    }
    flow_add_border(sum, width, height);
    flow_add_border(difference, width, height);
    const __m256i own_weights =
        _mm256_set1_epi32(-(1 << 16) + (1 << (FLOW_SHIFT - 1))); /* of the sum; -1 of its bit 1 */
    for (int top = 0; top < height; top += FLOW_BLOCK) {
        WideSums flows = flows_of_row(sum, difference, width);
        for (int y = top; y < top + FLOW_BLOCK; y++, sum += FLOW_STRIDE, difference += FLOW_STRIDE) {
            __m256i own = load32(sum), bit = _mm256_and_si256(_mm256_srli_epi16(own, 1), splat16(1));
            WideSums total =
                wide_add(wide_splat(1 << (FLOW_SHIFT - 1)), own, bit, (WideSums){own_weights, own_weights});
            total = wide_add(total, gradient(difference, 1), gradient(difference, FLOW_STRIDE), flows);
            store_words(out + y * out_stride, wide_narrow(total, FLOW_SHIFT), wide);
        }
    }
}

void BUILD_NAME(refine_kernels_avx2)(InterpolateKernels *kernels)
{
    kernels->nudge = nudge;
    kernels->lean = lean;
    kernels->average_along_flow = average_along_flow;
}
