/* Scaling by a matrix in AVX2. Both passes keep the sums of 8x8 outputs in eight registers, a row to each. */
#include "dsp/resample.h"

#include "dsp/dct/basis.h"
#include "dsp/x86/lanes.h"

/* The sum of row y is over the products of `count` of `each` with as many pairs of words, the first at
 * `y * row_step` and then `pair_step` apart. Gives two rows to a register, as packing leaves them. */
ALWAYS_INLINE void multiply(const PairRow *each, const int16_t *pairs, int count, int row_step, int pair_step,
                            int shift, __m256i rows[RESAMPLE_GROUP / 2])
{
    __m256i sums[RESAMPLE_GROUP];
    UNROLLED
    for (int y = 0; y < RESAMPLE_GROUP; y++)
        sums[y] = _mm256_set1_epi32(1 << (shift - 1));
    do {
        __m256i factor = load32(each++);
        UNROLLED
        for (int y = 0; y < RESAMPLE_GROUP; y++)
            sums[y] = _mm256_add_epi32(
                sums[y],
                _mm256_madd_epi16(factor, _mm256_broadcastd_epi32(_mm_loadu_si32(&pairs[y * row_step]))));
        pairs += pair_step;
    } while (--count);
    UNROLLED
    for (int y = 0; y < RESAMPLE_GROUP; y += 2)
        rows[y / 2] =
            _mm256_packs_epi32(_mm256_srai_epi32(sums[y], shift), _mm256_srai_epi32(sums[y + 1], shift));
}

static void across(const ResampleAxis *axis, const int16_t *pixels, int stride, const PairColumns *to,
                   int line)
{
    for (int group = 0; group < axis->groups; group++) {
        __m256i rows[RESAMPLE_GROUP / 2];
        multiply(&axis->weights[group * axis->pairs], &pixels[axis->first[group]], axis->pairs, stride, 2,
                 RESAMPLE_SHIFT - RESAMPLE_FRACTION_BITS, rows);
        PairRow *out = &to->rows[group * to->pairs + line / 2];
        UNROLLED
        for (int i = 0; i < RESAMPLE_GROUP / 2; i++)
            store32(&out[i], _mm256_unpacklo_epi16(rows[i], _mm256_unpackhi_epi64(rows[i], rows[i])));
    }
}

static void down(const ResampleAxis *axis, int group, const PairColumns *from, uint8_t *pixels,
                 ptrdiff_t stride)
{
    const int16_t *weights = (const int16_t *)&axis->weights[group * axis->pairs];
    const PairRow *lines = &from->rows[axis->first[group] / 2];
    for (int columns = 0; columns < from->groups; columns++, lines += from->pairs, pixels += RESAMPLE_GROUP) {
        __m256i rows[RESAMPLE_GROUP / 2];
        multiply(lines, weights, axis->pairs, 2, 2 * RESAMPLE_GROUP, RESAMPLE_SHIFT + RESAMPLE_FRACTION_BITS,
                 rows);
        UNROLLED
        for (int i = 0; i < RESAMPLE_GROUP / 2; i++) {
            __m256i words = _mm256_permute4x64_epi64(rows[i], 0xD8);
            store_runs(&pixels[2 * i * stride], &pixels[(2 * i + 1) * stride],
                       _mm256_packus_epi16(words, words));
        }
    }
}

void resample_kernels_init_avx2(ResampleKernels *kernels)
{
    *kernels = (ResampleKernels){across, down};
}
