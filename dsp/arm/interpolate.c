#include "dsp/interpolate.h"

#include "dsp/arm/samples.h"

ALWAYS_INLINE int16x8_t load_taps(const int8_t *taps, int count)
{
    return vmovl_s8(vget_low_s8(vreinterpretq_s8_u8(load_bytes(taps, count))));
}

/* Filters lines of samples. The sums of 8-bit ones fit 16 bits. */
ALWAYS_INLINE int16x8_t filter_lines(const int16x8_t *lines, int16x8_t taps, int count, int shift)
{
    if (DEEP)
        return wide_narrow(weigh(lines, taps, count), shift);
    int16x8_t sum = vmulq_laneq_s16(lines[0], taps, 0);
    sum = vmlaq_laneq_s16(sum, lines[1], taps, 1);
    sum = vmlaq_laneq_s16(sum, lines[2], taps, 2);
    sum = vmlaq_laneq_s16(sum, lines[3], taps, 3);
    if (count > 4) {
        sum = vmlaq_laneq_s16(sum, lines[4], taps, 4);
        sum = vmlaq_laneq_s16(sum, lines[5], taps, 5);
        sum = vmlaq_laneq_s16(sum, lines[6], taps, 6);
        sum = vmlaq_laneq_s16(sum, lines[7], taps, 7);
    }
    return shift ? vrshlq_s16(sum, vdupq_n_s16((int16_t)-shift)) : sum;
}

/* Every run of eight in two lines that follow each other. */
typedef struct Runs {
    int16x8_t from[LANES + 1];
} Runs;

ALWAYS_INLINE Runs runs_of(int16x8_t a, int16x8_t b)
{
    return (Runs){{a, vextq_s16(a, b, 1), vextq_s16(a, b, 2), vextq_s16(a, b, 3), vextq_s16(a, b, 4),
                   vextq_s16(a, b, 5), vextq_s16(a, b, 6), vextq_s16(a, b, 7), b}};
}

ALWAYS_INLINE int16x8_t filter_across(const uint8_t *in, int16x8_t taps, int count, int shift)
{
    in -= (count / 2 - 1) * SAMPLE_SIZE;
    Runs runs = runs_of(load_line(in), load_line(in + LINE_BYTES));
    return filter_lines(runs.from, taps, count, shift);
}

/* One strip of a block: `width` is 4 or 8. */
typedef struct Strip {
    uint8_t *out;
    const uint8_t *in;
    ptrdiff_t out_stride, in_stride;
    int width, height;
} Strip;

ALWAYS_INLINE void strip_across(Strip strip, int16x8_t taps, int count)
{
    for (int y = 0; y < strip.height; y++)
        store_samples(strip.out + y * strip.out_stride,
                      filter_across(strip.in + y * strip.in_stride, taps, count, FILTER_BITS), strip.width);
}

/* `across` is NULL if the lines are taken as they are. Two rows at a time halve the moves of the window. */
ALWAYS_INLINE void strip_down(Strip strip, const int16x8_t *across, int16x8_t down, int count)
{
    int16x8_t window[LUMA_TAPS + 1];
    const uint8_t *in = strip.in - (count / 2 - 1) * strip.in_stride;
    UNROLLED
    for (int i = 0; i < count - 1; i++, in += strip.in_stride)
        window[i] = across ? filter_across(in, *across, count, EXTRA_BITS) : load_line(in);
    for (int y = 0; y < strip.height; y += 2) {
        UNROLLED
        for (int i = 0; i < 2; i++, in += strip.in_stride) {
            window[count - 1 + i] = across ? filter_across(in, *across, count, EXTRA_BITS) : load_line(in);
            int16x8_t line = across
                                 ? wide_narrow(weigh(&window[i], down, count), 2 * FILTER_BITS - EXTRA_BITS)
                                 : filter_lines(&window[i], down, count, FILTER_BITS);
            store_samples(strip.out + (y + i) * strip.out_stride, line, strip.width);
        }
        UNROLLED
        for (int i = 0; i < count - 1; i++)
            window[i] = window[i + 2];
    }
}

/* Goes through a block in strips like its first. */
ALWAYS_INLINE void filter_block(Strip strip, int width, const int8_t *across, const int8_t *down, int count)
{
    int16x8_t first = load_taps(across ? across : down, count);
    for (int x = 0; x < width; x += LANES, strip.out += LINE_BYTES, strip.in += LINE_BYTES) {
        if (across && down)
            strip_down(strip, &first, load_taps(down, count), count);
        else if (down)
            strip_down(strip, NULL, first, count);
        else
            strip_across(strip, first, count);
    }
}

ALWAYS_INLINE uint8x16_t mean_to_odd(uint8x16_t a, uint8x16_t b)
{
    if (!DEEP)
        return vorrq_u8(vhaddq_u8(a, b), vandq_u8(veorq_u8(a, b), vdupq_n_u8(1)));
    uint16x8_t first = vreinterpretq_u16_u8(a), second = vreinterpretq_u16_u8(b);
    return vreinterpretq_u8_u16(
        vorrq_u16(vhaddq_u16(first, second), vandq_u16(veorq_u16(first, second), vdupq_n_u16(1))));
}

/* Copies `a` if `b` is NULL. A row is `bytes` long, and taken `step` at a time. */
ALWAYS_INLINE void mix_in_steps(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                                const uint8_t *b, ptrdiff_t b_stride, int bytes, int height, int step)
{
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < bytes; x += step) {
            uint8x16_t mixed = load_bytes(a + y * a_stride + x, step);
            if (b)
                mixed = mean_to_odd(mixed, load_bytes(b + y * b_stride + x, step));
            store_bytes(out + y * out_stride + x, mixed, step);
        }
    }
}

ALWAYS_INLINE void mix(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                       const uint8_t *b, ptrdiff_t b_stride, int width, int height)
{
    int bytes = width * SAMPLE_SIZE;
    if (bytes % 16 == 0)
        mix_in_steps(out, out_stride, a, a_stride, b, b_stride, bytes, height, 16);
    else if (bytes % 8 == 0)
        mix_in_steps(out, out_stride, a, a_stride, b, b_stride, bytes, height, 8);
    else
        mix_in_steps(out, out_stride, a, a_stride, b, b_stride, bytes, height, 4);
}

static void copy(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width,
                 int height)
{
    mix(out, out_stride, in, in_stride, NULL, 0, width, height);
}

static void average(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                    const uint8_t *b, ptrdiff_t b_stride, int width, int height)
{
    mix(out, out_stride, a, a_stride, b, b_stride, width, height);
}

static void luma(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width,
                 int height, const int8_t *across, const int8_t *down)
{
    if (across || down)
        filter_block((Strip){out, in, out_stride, in_stride, LANES, height}, width, across, down, LUMA_TAPS);
    else
        copy(out, out_stride, in, in_stride, width, height);
}

ALWAYS_INLINE int16x8_t grid_across(const uint8_t *in, const int16x8_t taps[GRID_TAPS])
{
    int16x8_t middle = load_line(in + LINE_BYTES);
    const Runs runs[2] = {runs_of(load_line(in), middle), runs_of(middle, load_line(in + 2 * LINE_BYTES))};
    int16x8_t sum = vdupq_n_s16(0);
    Wide wide = {vdupq_n_s32(0), vdupq_n_s32(0)};
    UNROLLED
    for (int i = 0; i < GRID_TAPS; i++) {
        int16x8_t run = runs[i / LANES].from[i % LANES];
        sum = vmlaq_s16(sum, run, taps[i]);
        wide = (Wide){vmlal_s16(wide.low, vget_low_s16(run), vget_low_s16(taps[i])),
                      vmlal_high_s16(wide.high, run, taps[i])};
    }
    return DEEP ? wide_narrow(wide, EXTRA_BITS) : sum;
}

static void luma_on_grid(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride,
                         int width, int height, const GridFilter *across, const GridFilter *down)
{
    int16x8_t taps[GRID_TAPS], rows[MAX_BLOCK + GRID_TAPS];
    for (int i = 0; i < GRID_TAPS; i++)
        taps[i] = vld2q_s16(across->pairs[i / 2][0]).val[i % 2];
    in -= (GRID_TAPS / 2 - 1) * (in_stride + SAMPLE_SIZE);
    for (int x = 0; x < width * SAMPLE_SIZE; x += LINE_BYTES) {
        for (int y = 0; y < height + GRID_TAPS - 1; y++) {
            rows[y] = grid_across(in + y * in_stride + x, taps);
            int first = y + 1 - GRID_TAPS;
            if (first < 0)
                continue;
            Wide sum = {vdupq_n_s32(0), vdupq_n_s32(0)};
            UNROLLED
            for (int i = 0; i < GRID_TAPS; i += 2)
                sum = wide_add(sum,
                               weigh(&rows[first + i], load_weights(down->pairs[i / 2][first % CELL], 2), 2));
            store_line(out + first * out_stride + x, wide_narrow(sum, 2 * FILTER_BITS - EXTRA_BITS));
        }
    }
}

static void chroma(uint8_t *const out[2], ptrdiff_t out_stride, const uint8_t *const in[2],
                   ptrdiff_t in_stride, int width, int height, const int8_t *across, const int8_t *down)
{
    for (int i = 0; i < 2; i++) {
        if (!across && !down)
            copy(out[i], out_stride, in[i], in_stride, width, height);
        else if (width == 4)
            filter_block((Strip){out[i], in[i], out_stride, in_stride, 4, height}, 4, across, down,
                         CHROMA_TAPS);
        else
            filter_block((Strip){out[i], in[i], out_stride, in_stride, LANES, height}, width, across, down,
                         CHROMA_TAPS);
    }
}

static void lean(uint8_t *samples, ptrdiff_t stride, const uint8_t *other, const int16_t shares[CELL],
                 bool by_column)
{
    for (int y = 0; y < CELL; y++, samples += stride, other += LINE_BYTES) {
        int16x8_t pull = limit_lanes(load_difference(other, samples), MAX_PULL << EXTRA_BITS);
        pull = vmulq_s16(pull, by_column ? vld1q_s16(shares) : vdupq_n_s16(shares[y]));
        store_line(samples, vrsraq_n_s16(load_line(samples), pull, PULL_BITS));
    }
}

/* Eight samples of the two rows that lie a quarter above and below the one at `in`. */
ALWAYS_INLINE void double_down(const uint8_t *in, ptrdiff_t stride, const int16x8_t taps[2],
                               int16x8_t rows[2])
{
    int16x8_t lines[LUMA_TAPS + 1];
    UNROLLED
    for (int i = 0; i <= LUMA_TAPS; i++)
        lines[i] = load_line(in + (i - LUMA_TAPS / 2) * stride);
    UNROLLED
    for (int row = 0; row < 2; row++)
        rows[row] = clip_line(filter_lines(&lines[row], taps[row], LUMA_TAPS, FILTER_BITS));
}

static void upscale_row(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width)
{
    const int16x8_t taps[2] = {load_taps(luma_filters[6], LUMA_TAPS), load_taps(luma_filters[2], LUMA_TAPS)};
    int16x8_t left[2], right[2];
    in -= LUMA_TAPS / 2 * SAMPLE_SIZE;
    double_down(in, in_stride, taps, left);
    for (int x = 0; x < width * SAMPLE_SIZE; x += LINE_BYTES) {
        double_down(in + x + LINE_BYTES, in_stride, taps, right);
        UNROLLED
        for (int row = 0; row < 2; row++) {
            Runs runs = runs_of(left[row], right[row]);
            int16x8_t even = filter_lines(&runs.from[0], taps[0], LUMA_TAPS, FILTER_BITS);
            int16x8_t odd = filter_lines(&runs.from[1], taps[1], LUMA_TAPS, FILTER_BITS);
            store_line(out + row * out_stride + 2 * x, vzip1q_s16(even, odd));
            store_line(out + row * out_stride + 2 * x + LINE_BYTES, vzip2q_s16(even, odd));
            left[row] = right[row];
        }
    }
}

void BUILD_NAME(interpolate_kernels_neon)(InterpolateKernels *kernels)
{
    kernels->luma = luma;
    kernels->luma_on_grid = luma_on_grid;
    kernels->chroma = chroma;
    kernels->average = average;
    kernels->lean = lean;
    kernels->upscale_row = upscale_row;
}
