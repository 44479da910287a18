#include "dsp/interpolate.h"

#include "dsp/flow.h"
#include "dsp/sample.h"
#include "util/cpu.h"

#include <string.h>

#if !DEEP
/* sinc under a Kaiser window (beta 3.5), rounded so that each row keeps its sum. */
const int8_t luma_filters[LUMA_PHASES][LUMA_TAPS] = {
    {0, 0, 0, 64, 0, 0, 0, 0},       {-1, 3, -6, 62, 8, -3, 1, 0},     {-1, 4, -10, 57, 18, -6, 3, -1},
    {-2, 5, -11, 50, 29, -9, 3, -1}, {-1, 4, -11, 40, 40, -11, 4, -1}, {-1, 3, -9, 29, 50, -11, 5, -2},
    {-1, 3, -6, 18, 57, -10, 4, -1}, {0, 1, -3, 8, 62, -6, 3, -1},
};

/* Least squares up to 0.8 of the Nyquist frequency, for a signal with a correlation of 0.8; rounded to the
 * whole numbers that keep the error least. From format 2 on, motion takes these. */
const int8_t motion_filters[LUMA_PHASES][LUMA_TAPS] = {
    {0, 0, 0, 64, 0, 0, 0, 0},        {-1, 3, -6, 62, 8, -3, 1, 0},     {-1, 4, -10, 57, 19, -7, 3, -1},
    {-1, 4, -11, 49, 30, -10, 4, -1}, {-1, 4, -11, 40, 40, -11, 4, -1}, {-1, 4, -10, 30, 49, -11, 4, -1},
    {-1, 3, -7, 19, 57, -10, 4, -1},  {0, 1, -3, 8, 62, -6, 3, -1},
};

/* The cubic convolution kernel with a = -1/2, rounded likewise. */
const int8_t chroma_filters[CHROMA_PHASES][CHROMA_TAPS] = {
    {0, 64, 0, 0},    {-2, 64, 2, 0},   {-3, 62, 6, -1},  {-4, 59, 10, -1},
    {-4, 55, 14, -1}, {-5, 51, 20, -2}, {-5, 47, 25, -3}, {-4, 41, 30, -3},
    {-4, 36, 36, -4}, {-3, 30, 41, -4}, {-3, 25, 47, -5}, {-2, 20, 51, -5},
    {-1, 14, 55, -4}, {-1, 10, 59, -4}, {-1, 6, 62, -3},  {0, 2, 64, -2},
};

void grid_filter_init(GridFilter *filter, int phase)
{
    bool mirrored = phase > GRID_PHASES / 2;
    /* The mirror image of a whole-sample phase has its centre one tap earlier. */
    int last = GRID_TAPS - 1 - (phase % LUMA_PHASES == 0);
    for (int place = 0; place < CELL; place++)
        for (int tap = 0; tap < GRID_TAPS; tap++)
            filter->pairs[tap / 2][place][tap % 2] =
                (int16_t)(!mirrored     ? grid_taps[phase][place][tap]
                          : tap <= last ? grid_taps[GRID_PHASES - phase][CELL - 1 - place][last - tap]
                                        : 0);
}
#endif

/* The filtered value, times 64, at a fraction past `in` along `step`, which counts bytes. */
ALWAYS_INLINE int filter_at(const uint8_t *in, ptrdiff_t step, const int8_t *taps, int count)
{
    int sum = 0;
    for (int i = 0; i < count; i++)
        sum += taps[i] * get_sample(in + (i + 1 - count / 2) * step, 0);
    return sum;
}

ALWAYS_INLINE void filter_both_ways(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
                                    ptrdiff_t in_stride, int width, int height, const int8_t *across,
                                    const int8_t *down, int count)
{
    int16_t rows[MAX_BLOCK + LUMA_TAPS][MAX_BLOCK];
    for (int y = 0; y < height + count - 1; y++) {
        const uint8_t *row = in + (y + 1 - count / 2) * in_stride;
        for (int x = 0; x < width; x++)
            rows[y][x] =
                (int16_t)in_8_bit_units(filter_at(row + x * SAMPLE_SIZE, SAMPLE_SIZE, across, count));
        int first = y + 1 - count;
        for (int x = 0; first >= 0 && x < width; x++) {
            int sum = 0;
            for (int i = 0; i < count; i++)
                sum += down[i] * rows[first + i][x];
            set_clipped(out + first * out_stride, x, round_shift(sum, 2 * FILTER_BITS - EXTRA_BITS));
        }
    }
}

ALWAYS_INLINE void interpolate(uint8_t *restrict out, ptrdiff_t out_stride, const uint8_t *in,
                               ptrdiff_t in_stride, int width, int height, const int8_t *across,
                               const int8_t *down, int count)
{
    if (across && down) {
        filter_both_ways(out, out_stride, in, in_stride, width, height, across, down, count);
        return;
    }
    const int8_t *taps = across ? across : down;
    ptrdiff_t step = across ? SAMPLE_SIZE : in_stride;
    for (int y = 0; y < height; y++, out += out_stride, in += in_stride) {
        if (!taps)
            memcpy(out, in, (size_t)width * SAMPLE_SIZE);
        for (int x = 0; taps && x < width; x++)
            set_clipped(out, x, round_shift(filter_at(in + x * SAMPLE_SIZE, step, taps, count), FILTER_BITS));
    }
}

static void luma(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width,
                 int height, const int8_t *across, const int8_t *down)
{
    interpolate(out, out_stride, in, in_stride, width, height, across, down, LUMA_TAPS);
}

static void luma_on_grid(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride,
                         int width, int height, const GridFilter *across, const GridFilter *down)
{
    int16_t rows[MAX_BLOCK + GRID_TAPS][MAX_BLOCK];
    in -= (GRID_TAPS / 2 - 1) * (in_stride + SAMPLE_SIZE);
    for (int y = 0; y < height + GRID_TAPS - 1; y++, in += in_stride) {
        for (int x = 0; x < width; x++) {
            int sum = 0;
            for (int i = 0; i < GRID_TAPS; i++)
                sum += across->pairs[i / 2][x % CELL][i % 2] * get_sample(in, x + i);
            rows[y][x] = (int16_t)in_8_bit_units(sum);
        }
        int first = y + 1 - GRID_TAPS;
        for (int x = 0; first >= 0 && x < width; x++) {
            int sum = 0;
            for (int i = 0; i < GRID_TAPS; i++)
                sum += down->pairs[i / 2][first % CELL][i % 2] * rows[first + i][x];
            set_clipped(out + first * out_stride, x, round_shift(sum, 2 * FILTER_BITS - EXTRA_BITS));
        }
    }
}

static void chroma(uint8_t *const out[2], ptrdiff_t out_stride, const uint8_t *const in[2],
                   ptrdiff_t in_stride, int width, int height, const int8_t *across, const int8_t *down)
{
    for (int i = 0; i < 2; i++)
        interpolate(out[i], out_stride, in[i], in_stride, width, height, across, down, CHROMA_TAPS);
}

static void average(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                    const uint8_t *b, ptrdiff_t b_stride, int width, int height)
{
    for (int y = 0; y < height; y++, out += out_stride, a += a_stride, b += b_stride)
        for (int x = 0; x < width; x++) {
            int first = get_sample(a, x), second = get_sample(b, x);
            set_sample(out, x, (first + second) >> 1 | ((first ^ second) & 1));
        }
}

/* Output `index` of a doubled line lies a quarter before or after input sample index / 2. */
ALWAYS_INLINE int doubled_at(const uint8_t *in, ptrdiff_t step, int odd)
{
    int sum = odd ? filter_at(in, step, luma_filters[2], LUMA_TAPS)
                  : filter_at(in - step, step, luma_filters[6], LUMA_TAPS);
    return round_shift(sum, FILTER_BITS);
}

static void upscale_row(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width)
{
    for (int row = 0; row < 2; row++, out += out_stride) {
        for (int start = 0; start < width; start += CELL) {
            Sample samples[CELL + LUMA_TAPS];
            uint8_t *line = (uint8_t *)samples;
            for (int x = 0; x < CELL + LUMA_TAPS; x++)
                set_clipped(line, x,
                            doubled_at(in + (start + x - LUMA_TAPS / 2) * SAMPLE_SIZE, in_stride, row));
            for (int x = 0; x < 2 * CELL; x++)
                set_clipped(out, 2 * start + x,
                            doubled_at(line + (LUMA_TAPS / 2 + x / 2) * SAMPLE_SIZE, SAMPLE_SIZE, x % 2));
        }
    }
}

static Flow flow_of_block(const int16_t *sum, const int16_t *difference)
{
    FlowSums sums = {0};
    for (int row = 0; row < FLOW_BLOCK * FLOW_STRIDE; row += FLOW_STRIDE) {
        for (int i = row; i < row + FLOW_BLOCK; i++) {
            int x = in_8_bit_units(sum[i + 1] - sum[i - 1]), d = in_8_bit_units(difference[i]),
                y = in_8_bit_units(sum[i + FLOW_STRIDE] - sum[i - FLOW_STRIDE]);
            sums = (FlowSums){sums.xx + x * x, sums.xy + x * y, sums.yy + y * y,
                              sums.xd + x * d, sums.yd + y * d, sums.dd + d * d};
        }
    }
    return flow_solve(sums);
}

static void average_along_flow(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                               const uint8_t *b, ptrdiff_t b_stride, int width, int height)
{
    FlowTile tile = {0};
    int16_t *sum = tile.sum + FLOW_ORIGIN, *difference = tile.difference + FLOW_ORIGIN;
    for (int y = 0; y < height; y++, a += a_stride, b += b_stride) {
        for (int x = 0; x < width; x++) {
            sum[y * FLOW_STRIDE + x] = (int16_t)(get_sample(b, x) + get_sample(a, x));
            difference[y * FLOW_STRIDE + x] = (int16_t)(get_sample(b, x) - get_sample(a, x));
        }
    }
    flow_add_border(sum, width, height);
    flow_add_border(difference, width, height);
    Flow flows[FLOW_TILE / FLOW_BLOCK] = {0};
    for (int y = 0; y < height; y++, sum += FLOW_STRIDE, difference += FLOW_STRIDE, out += out_stride) {
        for (int x = 0; y % FLOW_BLOCK == 0 && x < width; x += FLOW_BLOCK)
            flows[x / FLOW_BLOCK] = flow_of_block(sum + x, difference + x);
        for (int x = 0; x < width; x++) {
            Flow flow = flows[x / FLOW_BLOCK];
            int moved = flow.x * (difference[x + 1] - difference[x - 1]) +
                        flow.y * (difference[x + FLOW_STRIDE] - difference[x - FLOW_STRIDE]);
            /* Halves go to the odd neighbour, as in `average`. */
            set_clipped(out, x,
                        round_shift((sum[x] << (FLOW_SHIFT - 1)) + moved - (sum[x] >> 1 & 1), FLOW_SHIFT));
        }
    }
}

static void nudge(uint8_t *samples, ptrdiff_t stride, const int centre[2], const int8_t slope[SLOPE_TERMS])
{
    int16_t cell[CELL + 2][CELL + 2];
    for (int y = -1; y <= CELL; y++)
        for (int x = -1; x <= CELL; x++)
            cell[y + 1][x + 1] =
                (int16_t)get_sample(samples + clamp_int(y, 0, CELL - 1) * stride, clamp_int(x, 0, CELL - 1));
    for (int y = 0; y < CELL; y++, samples += stride) {
        for (int x = 0; x < CELL; x++) {
            /* Both the vector and the gradients come out twice as large as they are. */
            int across = 2 * x + 1 - CELL, down = 2 * y + 1 - CELL;
            int change =
                (2 * centre[0] + slope[0] * across + slope[1] * down) *
                    (cell[y + 1][x + 2] - cell[y + 1][x]) +
                (2 * centre[1] + slope[2] * across + slope[3] * down) * (cell[y + 2][x + 1] - cell[y][x + 1]);
            set_clipped(samples, x, cell[y + 1][x + 1] + round_shift(change, SLOPE_FRACTION_BITS + 2));
        }
    }
}

/* The result lies between the two samples, so it needs no clipping. */
static void lean(uint8_t *samples, ptrdiff_t stride, const uint8_t *other, const int16_t shares[CELL],
                 bool by_column)
{
    const int most = MAX_PULL << EXTRA_BITS;
    for (int y = 0; y < CELL; y++, samples += stride) {
        for (int x = 0; x < CELL; x++) {
            int pull = clamp_int(get_sample(other, y * CELL + x) - get_sample(samples, x), -most, most);
            set_sample(samples, x,
                       get_sample(samples, x) + round_shift(pull * shares[by_column ? x : y], PULL_BITS));
        }
    }
}

static void rescale(uint8_t *samples, ptrdiff_t stride, int width, int height, int scale, int offset)
{
    int grey = (SAMPLE_GREY << SCALE_BITS) + offset * (1 << (SCALE_BITS - OFFSET_BITS + EXTRA_BITS));
    for (int y = 0; y < height; y++, samples += stride)
        for (int x = 0; x < width; x++)
            set_clipped(samples, x,
                        round_shift((get_sample(samples, x) - SAMPLE_GREY) * scale + grey, SCALE_BITS));
}

void BUILD_NAME(interpolate_kernels_init)(InterpolateKernels *kernels, StrataCpu cpu)
{
    *kernels = (InterpolateKernels){.luma = luma,
                                    .luma_on_grid = luma_on_grid,
                                    .chroma = chroma,
                                    .average = average,
                                    .average_along_flow = average_along_flow,
                                    .nudge = nudge,
                                    .lean = lean,
                                    .rescale = rescale,
                                    .upscale_row = upscale_row};
    if (cpu_use_avx2(cpu)) {
#ifdef __x86_64__
        BUILD_NAME(interpolate_kernels_avx2)(kernels);
        BUILD_NAME(refine_kernels_avx2)(kernels);
#endif
    }
    if (cpu_use_neon(cpu)) {
#ifdef __aarch64__
        BUILD_NAME(interpolate_kernels_neon)(kernels);
#endif
    }
}
