/* The transcoder's macroblock kernels in AVX2. Prediction waits for memory, so a row a register will do. */
#include "dsp/macroblock.h"

#include "dsp/dct/basis.h"
#include "dsp/x86/lanes.h"

/* A row after the step across. The mean of two means is too high by one where either was rounded up and they
 * differ in their last bit, so `odd` keeps where this one was. */
typedef struct Row {
    __m128i mean, odd;
} Row;

ALWAYS_INLINE __m128i load_row(const uint8_t *from, int width)
{
    return width == 16 ? load16(from) : load8(from);
}

ALWAYS_INLINE Row step_across(const uint8_t *from, int width, int mode)
{
    __m128i left = load_row(from, width), right = mode & HALF_ACROSS ? load_row(from + 1, width) : left;
    return (Row){mode & HALF_ACROSS ? _mm_avg_epu8(left, right) : left, _mm_xor_si128(left, right)};
}

/* `above` is the row at `from`, and moves down by one. */
ALWAYS_INLINE __m128i next_row(Row *above, const uint8_t *from, ptrdiff_t stride, int width, int mode)
{
    if (!(mode & HALF_DOWN))
        return step_across(from, width, mode).mean;
    Row top = *above, bottom = *above = step_across(from + stride, width, mode);
    __m128i excess = _mm_and_si128(_mm_or_si128(top.odd, bottom.odd), _mm_xor_si128(top.mean, bottom.mean));
    return _mm_sub_epi8(_mm_avg_epu8(top.mean, bottom.mean), _mm_and_si128(excess, _mm_set1_epi8(1)));
}

ALWAYS_INLINE void predict_by(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t stride,
                              int width, int height, int mode)
{
    Row above = step_across(from, width, mode);
    do {
        UNROLLED
        for (int i = 0; i < 4; i++, to += to_stride, from += stride) {
            __m128i row = next_row(&above, from, stride, width, mode);
            if (mode & AVERAGED)
                row = _mm_avg_epu8(row, load_row(to, width));
            if (width == 16)
                store16(to, row);
            else
                _mm_storeu_si64(to, row);
        }
    } while (height -= 4);
}

ALWAYS_INLINE void predict(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t stride, int width,
                           int height, int mode)
{
    UNROLLED
    for (int known = 0; known < 2 * AVERAGED; known++)
        if (mode == known)
            predict_by(to, to_stride, from, stride, width, height, known);
}

static void predict16(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t stride, int height,
                      int mode)
{
    predict(to, to_stride, from, stride, 16, height, mode);
}

static void predict8(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t stride, int height,
                     int mode)
{
    predict(to, to_stride, from, stride, 8, height, mode);
}

ALWAYS_INLINE int sad_by(const uint8_t *source, ptrdiff_t source_stride, const uint8_t *from,
                         ptrdiff_t stride, int height, int mode)
{
    Row above = step_across(from, 16, mode);
    __m128i sum = _mm_setzero_si128();
    do {
        UNROLLED
        for (int i = 0; i < 4; i++, source += source_stride, from += stride)
            sum = _mm_add_epi32(sum, _mm_sad_epu8(next_row(&above, from, stride, 16, mode), load16(source)));
    } while (height -= 4);
    return _mm_cvtsi128_si32(_mm_add_epi32(sum, _mm_unpackhi_epi64(sum, sum)));
}

static int sad(const uint8_t *source, ptrdiff_t source_stride, const uint8_t *from, ptrdiff_t stride,
               int height, int mode)
{
    UNROLLED
    for (int known = 1; known < AVERAGED; known++)
        if (mode == known)
            return sad_by(source, source_stride, from, stride, height, known);
    return sad_by(source, source_stride, from, stride, height, 0);
}

static int combing(const uint8_t *a, ptrdiff_t a_stride, const uint8_t *b, ptrdiff_t b_stride)
{
    __m256i rows[16], sum = _mm256_setzero_si256();
    UNROLLED
    for (int y = 0; y < 16; y++)
        rows[y] = _mm256_sub_epi16(widen(load16(a + y * a_stride)), widen(load16(b + y * b_stride)));
    UNROLLED
    for (int y = 0; y < 14; y++)
        sum =
            _mm256_add_epi16(sum, _mm256_sub_epi16(_mm256_abs_epi16(_mm256_sub_epi16(rows[y], rows[y + 1])),
                                                   _mm256_abs_epi16(_mm256_sub_epi16(rows[y], rows[y + 2]))));
    return sum32(_mm256_madd_epi16(sum, _mm256_set1_epi16(1)));
}

static uint64_t reaching(const CoeffBlock *block, int16_t threshold)
{
    uint64_t found = 0;
    UNROLLED
    for (int half = 0; half < 2; half++) {
        __m256i reached[2];
        UNROLLED
        for (int i = 0; i < 2; i++) {
            __m256i size = _mm256_abs_epi16(load32(&block->at[32 * half + 16 * i]));
            reached[i] = _mm256_cmpeq_epi16(_mm256_max_epu16(size, _mm256_set1_epi16(threshold)), size);
        }
        __m256i bytes = _mm256_permute4x64_epi64(_mm256_packs_epi16(reached[0], reached[1]), 0xD8);
        found |= (uint64_t)(uint32_t)_mm256_movemask_epi8(bytes) << 32 * half;
    }
    return found;
}

void macroblock_kernels_init_avx2(MacroblockKernels *kernels)
{
    *kernels = (MacroblockKernels){predict16, predict8, sad, combing, reaching};
}
