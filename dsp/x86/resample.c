/* Scaling by a matrix in AVX2. Both passes keep the sums of 8x8 outputs in eight registers, a row to each. */
#include "dsp/resample.h"

#include "dsp/dct/basis.h"
#include "dsp/x86/lanes.h"

ALWAYS_INLINE void start_sums(__m256i sums[RESAMPLE_GROUP], int shift)
{
    UNROLLED
    for (int y = 0; y < RESAMPLE_GROUP; y++)
        sums[y] = _mm256_set1_epi32(1 << (shift - 1));
}

/* To the sum of each row, the products of `each` with that row's pair of words. */
ALWAYS_INLINE void add_pairs(__m256i sums[RESAMPLE_GROUP], __m256i each, const int16_t *pairs, int step)
{
    UNROLLED
    for (int y = 0; y < RESAMPLE_GROUP; y++)
        sums[y] = _mm256_add_epi32(
            sums[y], _mm256_madd_epi16(each, _mm256_broadcastd_epi32(_mm_loadu_si32(&pairs[y * step]))));
}

/* Two rows of words, one in each lane. */
ALWAYS_INLINE __m256i narrow_rows(const __m256i sums[2], int shift)
{
    return _mm256_permute4x64_epi64(
        _mm256_packs_epi32(_mm256_srai_epi32(sums[0], shift), _mm256_srai_epi32(sums[1], shift)), 0xD8);
}

static void down(const ResampleAxis *axis, int group, const uint8_t *pixels, ptrdiff_t stride, int width,
                 int16_t *strip)
{
    const int shift = RESAMPLE_SHIFT - RESAMPLE_FRACTION_BITS, pairs = axis->pairs;
    const WeightPair *weights = &axis->weights[group * pairs];
    pixels += axis->first[group] * stride;
    for (int x = 0; x < width; x += RESAMPLE_GROUP) {
        __m256i sums[RESAMPLE_GROUP];
        start_sums(sums, shift);
        const uint8_t *in = pixels + x;
        for (int pair = 0; pair < pairs; pair++, in += 2 * stride)
            add_pairs(sums, widen(_mm_unpacklo_epi8(load8(in), load8(in + stride))),
                      (const int16_t *)&weights[pair], 2);
        UNROLLED
        for (int y = 0; y < RESAMPLE_GROUP; y += 2) {
            __m256i rows = narrow_rows(&sums[y], shift);
            store16(&strip[y * width + x], low_lane(rows));
            store16(&strip[(y + 1) * width + x], high_lane(rows));
        }
    }
}

static void across(const ResampleAxis *axis, const int16_t *strip, int width, uint8_t *pixels,
                   ptrdiff_t stride)
{
    const int shift = RESAMPLE_SHIFT + RESAMPLE_FRACTION_BITS, pairs = axis->pairs;
    const WeightPair *weights = axis->weights;
    for (int group = 0; group < axis->groups; group++, pixels += RESAMPLE_GROUP) {
        __m256i sums[RESAMPLE_GROUP];
        start_sums(sums, shift);
        const int16_t *in = &strip[axis->first[group]];
        for (int pair = 0; pair < pairs; pair++, in += 2)
            add_pairs(sums, load32(weights++), in, width);
        UNROLLED
        for (int y = 0; y < RESAMPLE_GROUP; y += 2) {
            __m256i rows = narrow_rows(&sums[y], shift);
            store_runs(&pixels[y * stride], &pixels[(y + 1) * stride], _mm256_packus_epi16(rows, rows));
        }
    }
}

void resample_kernels_init_avx2(ResampleKernels *kernels)
{
    *kernels = (ResampleKernels){down, across};
}
