/* Every filter here runs on two columns of eight samples, one in each lane: the halves of 16 luma samples,
 * the upper and lower halves of a narrow block, or Cb and Cr.
 *
 * A filtered word holds WORD_FRACTION_BITS below the level of a sample. */
#include "dsp/interpolate.h"

#include "dsp/x86/samples.h"

#include <string.h>

enum {
    WORD_FRACTION_BITS = FILTER_BITS - EXTRA_BITS,
};

typedef struct Columns {
    uint8_t *out[2];
    const uint8_t *in[2];
    ptrdiff_t out_stride, in_stride;
    int height;
} Columns;

/* What the two columns are, which decides the loads and stores. */
typedef enum Shape {
    ADJACENT,
    APART,
    APART_NARROW, /* four samples wide */
} Shape;

ALWAYS_INLINE void store_row(const Columns *columns, int y, __m256i words, Shape shape)
{
    uint8_t *low = columns->out[0] + y * columns->out_stride,
            *high = columns->out[1] + y * columns->out_stride;
    if (shape == ADJACENT) {
        store_words(low, words, true);
        return;
    }
    if (DEEP) {
        if (shape == APART)
            store_word_runs(low, high, words);
        else
            store_runs(low, high, clip_words(words));
        return;
    }
    __m128i bytes = to_bytes(words);
    if (shape == APART) {
        _mm_storeu_si64(low, bytes);
        _mm_storeu_si64(high, _mm_unpackhi_epi64(bytes, bytes));
    } else {
        _mm_storeu_si32(low, bytes);
        _mm_storeu_si32(high, _mm_unpackhi_epi64(bytes, bytes));
    }
}

/* Sixteen bytes of each column. */
ALWAYS_INLINE __m256i load_row(const Columns *columns, int y, int x, Shape shape)
{
    ptrdiff_t offset = y * columns->in_stride + x * SAMPLE_SIZE;
    if (DEEP && shape == ADJACENT)
        return load32(columns->in[0] + offset);
    return load_lanes(columns->in[0] + offset, columns->in[1] + offset);
}

/* Spreads each two taps over a register, as words or as bytes. */
ALWAYS_INLINE void pair_taps(const int8_t *taps, int count, bool words, __m256i pairs[LUMA_TAPS / 2])
{
    for (int i = 0; i < count / 2; i++) {
        __m128i pair = _mm_loadu_si16(taps + 2 * i);
        pairs[i] = words ? _mm256_cvtepi8_epi16(_mm_broadcastw_epi16(pair)) : _mm256_broadcastw_epi16(pair);
    }
}

#if DEEP

/* The bits that do not fit a word are rounded off if this is the `first_of_two` passes, and else cut off: the
 * result is then rounded once. */
ALWAYS_INLINE __m256i filter_across(const Columns *columns, int y, const __m256i *pairs, int count,
                                    Shape shape, bool first_of_two)
{
    __m256i even = _mm256_set1_epi32(first_of_two << (EXTRA_BITS - 1)), odd = even;
    for (int i = 0; i < count / 2; i++) {
        even = add_products(even, load_row(columns, y, 2 * i + 1 - count / 2, shape), pairs[i]);
        odd = add_products(odd, load_row(columns, y, 2 * i + 2 - count / 2, shape),
                           pairs[i + (count == GRID_TAPS ? count / 2 : 0)]);
    }
    return _mm256_blend_epi16(_mm256_srli_epi32(even, EXTRA_BITS), _mm256_slli_epi32(odd, 16 - EXTRA_BITS),
                              0xAA);
}

#else

ALWAYS_INLINE __m256i filter_across(const Columns *columns, int y, const __m256i *pairs, int count,
                                    Shape shape, bool first_of_two)
{
    (void)first_of_two; /* every bit fits */
    __m256i row = load_row(columns, y, 1 - count / 2, shape);
    __m256i neighbours =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8));
    __m256i sum = _mm256_setzero_si256();
    for (int i = 0; i < count / 2; i++) {
        if (2 * i == LUMA_TAPS)
            row = load_row(columns, y, 1 - count / 2 + LUMA_TAPS, shape);
        __m256i picked = _mm256_shuffle_epi8(
            row, _mm256_add_epi8(neighbours, _mm256_set1_epi8((char)(2 * i % LUMA_TAPS))));
        sum = _mm256_add_epi16(sum, _mm256_maddubs_epi16(picked, pairs[i]));
    }
    return sum;
}

#endif

ALWAYS_INLINE __m256i round_filtered(__m256i sum)
{
    return shift_rounding(sum, WORD_FRACTION_BITS);
}

ALWAYS_INLINE void only_across(const Columns *columns, const int8_t *across, int count, Shape shape)
{
    __m256i pairs[LUMA_TAPS / 2];
    pair_taps(across, count, DEEP, pairs);
    for (int y = 0; y < columns->height; y++)
        store_row(columns, y, round_filtered(filter_across(columns, y, pairs, count, shape, false)), shape);
}

ALWAYS_INLINE void bytes_down(const Columns *columns, const int8_t *down, int count, Shape shape)
{
    __m256i pairs[LUMA_TAPS / 2], window[LUMA_TAPS - 1], last = load_row(columns, 1 - count / 2, 0, shape);
    pair_taps(down, count, false, pairs);
    for (int i = 1; i < count - 1; i++) {
        __m256i row = load_row(columns, i + 1 - count / 2, 0, shape);
        window[i] = _mm256_unpacklo_epi8(last, row);
        last = row;
    }
    for (int y = 0; y < columns->height; y++) {
        __m256i row = load_row(columns, y + count / 2, 0, shape), sum = _mm256_setzero_si256();
        for (int i = 0; i < count - 2; i++)
            window[i] = window[i + 1];
        window[count - 2] = _mm256_unpacklo_epi8(last, row);
        last = row;
        for (int i = 0; i < count / 2; i++)
            sum = _mm256_add_epi16(sum, _mm256_maddubs_epi16(window[2 * i], pairs[i]));
        store_row(columns, y, round_filtered(sum), shape);
    }
}

/* Without a filter `across`, the samples must be deep. */
ALWAYS_INLINE __m256i first_pass(const Columns *columns, int y, bool across, const __m256i *pairs, int count,
                                 Shape shape)
{
    return across ? filter_across(columns, y, pairs, count, shape, true)
                  : _mm256_slli_epi16(load_row(columns, y, 0, shape), WORD_FRACTION_BITS);
}

ALWAYS_INLINE void two_passes(const Columns *columns, const int8_t *across, const int8_t *down, int count,
                              Shape shape)
{
    /* Each row, filtered across and interleaved with the next. */
    __m256i low[MAX_BLOCK + LUMA_TAPS], high[MAX_BLOCK + LUMA_TAPS], pairs[LUMA_TAPS / 2];
    int origin = 1 - count / 2;
    if (across)
        pair_taps(across, count, DEEP, pairs);
    __m256i last = first_pass(columns, origin, across, pairs, count, shape);
    for (int y = 0; y < columns->height + count - 2; y++) {
        __m256i row = first_pass(columns, origin + y + 1, across, pairs, count, shape);
        low[y] = _mm256_unpacklo_epi16(last, row);
        high[y] = _mm256_unpackhi_epi16(last, row);
        last = row;
    }
    pair_taps(down, count, true, pairs);
    for (int y = 0; y < columns->height; y++) {
        __m256i left = _mm256_setzero_si256(), right = left;
        for (int i = 0; i < count / 2; i++) {
            left = add_products(left, low[y + 2 * i], pairs[i]);
            right = add_products(right, high[y + 2 * i], pairs[i]);
        }
        store_row(columns, y, round_filtered(wide_narrow((WideSums){left, right}, FILTER_BITS)), shape);
    }
}

/* One column of cells, with an even row in one lane and the next row in the other. `down` has `count / 2`
 * pairs of taps, and a grid filter has as many again for each further two rows of a cell. */
ALWAYS_INLINE void two_rows_at_once(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
                                    ptrdiff_t in_stride, int height, const __m256i *across,
                                    const __m256i *down, int count)
{
    const Columns rows = {{out, out + out_stride}, {in, in + in_stride}, out_stride, in_stride, height};
    WideSums pairs[(MAX_BLOCK + GRID_TAPS) / 2];
    __m256i last = filter_across(&rows, 1 - count / 2, across, count, APART, true);
    for (int i = 0; i < (height + count) / 2 - 1; i++) {
        __m256i next = filter_across(&rows, 2 * i + 3 - count / 2, across, count, APART, true);
        pairs[i] = interleave(last, _mm256_permute2x128_si256(last, next, 0x21));
        last = next;
    }
    for (int y = 0; y < height; y += 2) {
        const __m256i *taps = down + (count == GRID_TAPS ? (y & (CELL - 1)) * (GRID_TAPS / 4) : 0);
        WideSums sums = wide_splat(0);
        for (int i = 0; i < count / 2; i++)
            sums = (WideSums){add_products(sums.low, pairs[y / 2 + i].low, taps[i]),
                              add_products(sums.high, pairs[y / 2 + i].high, taps[i])};
        store_row(&rows, y, round_filtered(wide_narrow(sums, FILTER_BITS)), APART);
    }
}

ALWAYS_INLINE void interpolate(Columns columns, const int8_t *across, const int8_t *down, int count,
                               Shape shape)
{
    if (across && down)
        two_passes(&columns, across, down, count, shape);
    else if (across)
        only_across(&columns, across, count, shape);
    else if (DEEP)
        two_passes(&columns, NULL, down, count, shape);
    else
        bytes_down(&columns, down, count, shape);
}

/* `width` and `run` count bytes. `run` is a constant, so each memcpy is one load and one store. */
ALWAYS_INLINE void copy_runs(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride,
                             int width, int height, int run)
{
    for (int x = 0; x < width; x += run)
        for (int y = 0; y < height; y++)
            memcpy(out + y * out_stride + x, in + y * in_stride + x, (size_t)run);
}

static void copy(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width,
                 int height)
{
    width *= SAMPLE_SIZE;
    if (width % 32 == 0)
        copy_runs(out, out_stride, in, in_stride, width, height, 32);
    else if (width % 16 == 0)
        copy_runs(out, out_stride, in, in_stride, width, height, 16);
    else if (width % 8 == 0)
        copy_runs(out, out_stride, in, in_stride, width, height, 8);
    else
        copy_runs(out, out_stride, in, in_stride, width, height, 4);
}

static void luma(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width,
                 int height, const int8_t *across, const int8_t *down)
{
    if (!across && !down) {
        copy(out, out_stride, in, in_stride, width, height);
    } else if (width == CELL && height == CELL && across && down) {
        __m256i first[LUMA_TAPS / 2], second[LUMA_TAPS / 2];
        pair_taps(across, LUMA_TAPS, DEEP, first);
        pair_taps(down, LUMA_TAPS, true, second);
        two_rows_at_once(out, out_stride, in, in_stride, CELL, first, second, LUMA_TAPS);
    } else if (width == 8) {
        int half = height / 2;
        Columns halves = {
            {out, out + half * out_stride}, {in, in + half * in_stride}, out_stride, in_stride, half};
        interpolate(halves, across, down, LUMA_TAPS, APART);
    } else {
        const int half = 8 * SAMPLE_SIZE;
        for (int x = 0; x < width * SAMPLE_SIZE; x += 2 * half) {
            Columns halves = {
                {out + x, out + x + half}, {in + x, in + x + half}, out_stride, in_stride, height};
            interpolate(halves, across, down, LUMA_TAPS, ADJACENT);
        }
    }
}

static void luma_on_grid(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride,
                         int width, int height, const GridFilter *across, const GridFilter *down)
{
    __m256i by_column[2][GRID_TAPS / 2], by_row[CELL / 2][GRID_TAPS / 2];
    for (int i = 0; i < GRID_TAPS / 2; i++) {
        __m256i words = load32(across->pairs[i]);
        /* Deep samples are filtered at the even places and at the odd ones, and others all at once. */
        for (int odd = 0; odd <= DEEP; odd++)
            by_column[odd][i] = DEEP ? _mm256_permutevar8x32_epi32(
                                           words, _mm256_add_epi32(_mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6),
                                                                   _mm256_set1_epi32(odd)))
                                     : _mm256_permute4x64_epi64(_mm256_packs_epi16(words, words), 0x88);
        for (int y = 0; y < CELL; y += 2)
            by_row[y / 2][i] = _mm256_permutevar8x32_epi32(
                load32(down->pairs[i]), _mm256_set_m128i(_mm_set1_epi32(y + 1), _mm_set1_epi32(y)));
    }
    for (int x = 0; x < width * SAMPLE_SIZE; x += CELL * SAMPLE_SIZE)
        two_rows_at_once(out + x, out_stride, in + x, in_stride, height, (const __m256i *)by_column,
                         (const __m256i *)by_row, GRID_TAPS);
}

static void chroma(uint8_t *const out[2], ptrdiff_t out_stride, const uint8_t *const in[2],
                   ptrdiff_t in_stride, int width, int height, const int8_t *across, const int8_t *down)
{
    if (!across && !down) {
        for (int i = 0; i < 2; i++)
            copy(out[i], out_stride, in[i], in_stride, width, height);
        return;
    }
    for (int x = 0; x < width * SAMPLE_SIZE; x += 8 * SAMPLE_SIZE) {
        Columns planes = {{out[0] + x, out[1] + x}, {in[0] + x, in[1] + x}, out_stride, in_stride, height};
        if (width == 4)
            interpolate(planes, across, down, CHROMA_TAPS, APART_NARROW);
        else
            interpolate(planes, across, down, CHROMA_TAPS, APART);
    }
}

ALWAYS_INLINE __m256i load_run(const uint8_t *from, int run)
{
    return run == 32 ? load32(from)
                     : _mm256_castsi128_si256(run == 16  ? load16(from)
                                              : run == 8 ? load8(from)
                                                         : _mm_loadu_si32(from));
}

ALWAYS_INLINE __m256i odd_mean(__m256i a, __m256i b)
{
    __m256i half = _mm256_and_si256(_mm256_xor_si256(a, b), DEEP ? splat16(1) : _mm256_set1_epi8(1));
    __m256i floor =
        DEEP ? _mm256_srli_epi16(_mm256_add_epi16(a, b), 1) : _mm256_sub_epi8(_mm256_avg_epu8(a, b), half);
    return _mm256_or_si256(floor, half);
}

/* `width` and `run` count bytes. */
ALWAYS_INLINE void average_runs(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                                const uint8_t *b, ptrdiff_t b_stride, int width, int height, int run)
{
    for (int x = 0; x < width; x += run) {
        for (int y = 0; y < height; y++) {
            __m256i mean = odd_mean(load_run(a + y * a_stride + x, run), load_run(b + y * b_stride + x, run));
            __m128i first_half = low_lane(mean);
            if (run == 32)
                store32(out + y * out_stride + x, mean);
            else
                memcpy(out + y * out_stride + x, &first_half, (size_t)run);
        }
    }
}

static void average(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                    const uint8_t *b, ptrdiff_t b_stride, int width, int height)
{
    width *= SAMPLE_SIZE;
    if (width % 32 == 0)
        average_runs(out, out_stride, a, a_stride, b, b_stride, width, height, 32);
    else if (width % 16 == 0)
        average_runs(out, out_stride, a, a_stride, b, b_stride, width, height, 16);
    else if (width % 8 == 0)
        average_runs(out, out_stride, a, a_stride, b, b_stride, width, height, 8);
    else
        average_runs(out, out_stride, a, a_stride, b, b_stride, width, height, 4);
}

/* A register of samples, each filtered along `step` from `in` on. */
ALWAYS_INLINE __m256i filter_run(const uint8_t *in, ptrdiff_t step, const __m256i pairs[LUMA_TAPS / 2])
{
    if (DEEP) {
        WideSums sums = wide_splat(0);
        for (int i = 0; i < LUMA_TAPS / 2; i++)
            sums = wide_add(sums, load32(in + 2 * i * step), load32(in + (2 * i + 1) * step),
                            (WideSums){pairs[i], pairs[i]});
        return clip_words(round_filtered(wide_narrow(sums, EXTRA_BITS)));
    }
    __m256i low = _mm256_setzero_si256(), high = low;
    for (int i = 0; i < LUMA_TAPS / 2; i++) {
        __m256i first = load32(in + 2 * i * step), second = load32(in + (2 * i + 1) * step);
        low = _mm256_add_epi16(low, _mm256_maddubs_epi16(_mm256_unpacklo_epi8(first, second), pairs[i]));
        high = _mm256_add_epi16(high, _mm256_maddubs_epi16(_mm256_unpackhi_epi8(first, second), pairs[i]));
    }
    return _mm256_packus_epi16(round_filtered(low), round_filtered(high));
}

/* Sixteen samples, each filtered across from `line` on. */
ALWAYS_INLINE __m256i filter_line(const Sample *line, const __m256i pairs[LUMA_TAPS / 2])
{
    const Sample *centre = line + LUMA_TAPS / 2 - 1;
    Columns halves = {.in = {(const uint8_t *)centre, (const uint8_t *)(centre + 8)}};
    return round_filtered(filter_across(&halves, 0, pairs, LUMA_TAPS, ADJACENT, false));
}

/* Stores the words of `even` and `odd` by turns: all of them, or those of the low lanes. */
ALWAYS_INLINE void store_doubled(uint8_t *to, __m256i even, __m256i odd, bool wide)
{
    if (DEEP) {
        WideSums doubled = interleave(even, odd);
        store_words(to, _mm256_permute2x128_si256(doubled.low, doubled.high, 0x20), true);
        if (wide)
            store_words(to + 32, _mm256_permute2x128_si256(doubled.low, doubled.high, 0x31), true);
        return;
    }
    const __m256i by_turns =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15));
    __m256i doubled = _mm256_shuffle_epi8(_mm256_packus_epi16(even, odd), by_turns);
    if (wide)
        store32(to, doubled);
    else
        store16(to, low_lane(doubled));
}

static void upscale_row(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width)
{
    enum {
        CHUNK = 368,
        REACH = LUMA_TAPS / 2
    };
    __m256i quarter[2][LUMA_TAPS / 2];
    pair_taps(luma_filters[6], LUMA_TAPS, DEEP, quarter[0]);
    pair_taps(luma_filters[2], LUMA_TAPS, DEEP, quarter[1]);
    for (int start = 0; start < width; start += CHUNK) {
        int count = min_int(CHUNK, width - start);
        Sample lines[2][CHUNK + 64];
        for (int row = 0; row < 2; row++)
            for (int x = 0; x < count + LUMA_TAPS; x += 32 / SAMPLE_SIZE)
                store32(&lines[row][x],
                        filter_run(in + (row - REACH) * in_stride + (start + x - REACH) * SAMPLE_SIZE,
                                   in_stride, quarter[row]));
        for (int row = 0; row < 2; row++)
            for (int x = 0; x < count; x += 16)
                store_doubled(out + row * out_stride + 2 * (start + x) * SAMPLE_SIZE,
                              filter_line(&lines[row][x], quarter[0]),
                              filter_line(&lines[row][x + 1], quarter[1]), x + 16 <= count);
    }
}

void BUILD_NAME(interpolate_kernels_avx2)(InterpolateKernels *kernels)
{
    kernels->luma = luma;
    kernels->luma_on_grid = luma_on_grid;
    kernels->chroma = chroma;
    kernels->average = average;
    kernels->upscale_row = upscale_row;
}
