#include "layers/scale/filter.h"

#include "layers/arith.h"
#include "layers/picture.h"

enum {
    MARGIN = FILTER_MAX_TAPS / 2, /* of mirrored samples around a row */
    CHUNK = 64,                   /* outputs summed at once, in a loop that compilers vectorise */
};

static int padded_length(int length)
{
    return round_up(length, 2 * BLOCK_SIDE);
}

size_t halving_scratch_count(int width, int height)
{
    /* The plane's fine samples, eight filtered rows, and one row with its margins and room to sort it. */
    return (size_t)(padded_length(width) + 2 * MARGIN) * (size_t)(padded_length(height) + BLOCK_SIDE + 2);
}

static int16_t tap_for(const Filter *filter, int output, int tap)
{
    return filter->taps[output % 2 ? filter->count - 1 - tap : tap];
}

/* out[x] is the sum over the taps of lines[tap][x] times the weight. Successive x are outputs `first`,
 * `first` + `step`, and so on. */
static void weigh_lines(const Filter *filter, const int16_t *const *lines, int first, int step, int length,
                        int16_t *out)
{
    for (int start = 0; start < length; start += CHUNK) {
        int sums[CHUNK] = {0}, count = min_int(CHUNK, length - start);
        for (int tap = 0; tap < filter->count; tap++) {
            const int16_t *line = lines[tap] + start;
            int16_t even = tap_for(filter, first, tap), odd = tap_for(filter, first + step, tap);
            for (int x = 0; x < count; x += 2) {
                sums[x] += line[x] * even;
                sums[x + 1] += line[x + 1] * odd;
            }
        }
        for (int x = 0; x < count; x++)
            out[start + x] = clamp_int16(round_shift(sums[x], FILTER_SHIFT));
    }
}

static void to_fine_samples(const BlockPlane *plane, int16_t *samples, int stride)
{
    if (!plane->blocks) {
        for (int y = 0; y < plane->height; y++)
            for (int x = 0; x < plane->width; x++)
                samples[y * stride + x] =
                    (int16_t)((plane->pixels[y * plane->stride + x] - 128) * (1 << FINE_FRACTION_BITS));
        return;
    }
    for (int y = 0; y < blocks_over(plane->height); y++)
        for (int x = 0; x < blocks_over(plane->width); x++)
            plane->kernels->inverse_fine(block_plane_at(plane, x, y), &samples[(y * stride + x) * BLOCK_SIDE],
                                         stride);
}

/* Halves a row that has room for its margins. Sorted into even and odd samples, each tap reads a plain run.
 */
static void halve_row(const Filter *filter, int16_t *row, int width, int16_t *sorted, int16_t *out)
{
    int padded = padded_length(width), run = padded / 2 + MARGIN;
    for (int x = -MARGIN; x < 0; x++)
        row[x] = row[mirror_index(x, width)];
    for (int x = width; x < padded + MARGIN; x++)
        row[x] = row[mirror_index(x, width)];
    for (int x = 0; x < run; x++) {
        sorted[x] = row[2 * x - MARGIN];
        sorted[run + x] = row[2 * x + 1 - MARGIN];
    }
    const int16_t *lines[FILTER_MAX_TAPS];
    for (int tap = 0; tap < filter->count; tap++) {
        int x = MARGIN + 1 - filter->count / 2 + tap;
        lines[tap] = &sorted[x % 2 * run + x / 2];
    }
    weigh_lines(filter, lines, 0, 1, padded / 2, out);
}

void filter_halve(const Filter *filter, const Halving *halving)
{
    const BlockPlane *from = halving->from, *to = halving->to;
    int stride = padded_length(from->width) + 2 * MARGIN;
    int16_t *row = halving->scratch + MARGIN, *sorted = halving->scratch + stride;
    int16_t *strip = sorted + stride, *samples = strip + BLOCK_SIDE * stride;
    to_fine_samples(from, samples, stride);

    for (int top = 0; top < to->height; top += BLOCK_SIDE) {
        for (int y = top; y < top + BLOCK_SIDE; y++) {
            const int16_t *lines[FILTER_MAX_TAPS];
            for (int tap = 0; tap < filter->count; tap++)
                lines[tap] =
                    &samples[mirror_index(2 * y + 1 - filter->count / 2 + tap, from->height) * stride];
            weigh_lines(filter, lines, y, 0, round_up(from->width, 2), row);
            halve_row(filter, row, from->width, sorted, &strip[(y - top) * stride]);
        }
        for (int x = 0; x < blocks_over(to->width); x++)
            to->kernels->forward_fine(&strip[x * BLOCK_SIDE], stride,
                                      block_plane_at(to, x, top / BLOCK_SIDE));
    }
}

void filter_shrink(const Filter *filter, const Line *line)
{
    double *restrict out = line->out;
    for (int i = 0; i < line->small_length; i++)
        out[i] = 0;
    for (int tap = 0; tap < filter->count / 2; tap++) {
        const double *left = line->in + 1 - filter->count / 2 + tap,
                     *right = line->in + filter->count / 2 - tap;
        double weight = (double)filter->taps[tap] / (1 << FILTER_SHIFT);
        for (ptrdiff_t i = 0; i < line->small_length; i++)
            out[i] += (left[2 * i] + right[2 * i]) * weight;
    }
}

/* The transpose of filter_shrink, doubled: every other tap serves the even outputs, the rest the odd ones. */
void filter_enlarge(const Filter *filter, const Line *line)
{
    double *restrict out = line->out;
    for (int i = 0; i < 2 * line->small_length; i++)
        out[i] = 0;
    for (int tap = 0; tap < filter->count; tap++) {
        int offset = 1 - filter->count / 2 + tap, phase = offset & 1;
        const double *in = line->in - (offset - phase) / 2;
        double weight = 2.0 * filter->taps[tap] / (1 << FILTER_SHIFT);
        for (ptrdiff_t i = 0; i < line->small_length; i++)
            out[2 * i + phase] += in[i] * weight;
    }
}
