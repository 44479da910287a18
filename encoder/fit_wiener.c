#include "encoder/fit_wiener.h"
#include "layers/filter/wiener.h"

#include <stdlib.h>

enum {
    PATCHES_PER_CELL = CELL / 2,
    FADING = 6,       /* earlier statistics loses one part in this many with each frame */
    SLIGHT_GAIN = 16, /* one part in this many of the error */
    FINE_BITS = 4,    /* of a weight while solving */
};

void fitter_begin(WienerFitter *fitter, const Slice *slice, const WienerStats *earlier, int patches)
{
    static const WienerStats none;
    WienerStats *stats = fitter->stats = slice->own->stats;
    memset(fitter->pending_count, 0, sizeof fitter->pending_count);
    /* Odd, so that the patches taken do not line up with the blocks. */
    fitter->spacing = slice->cell_stride * (slice->height / CELL) * PATCHES_PER_CELL / patches | 1;
    *stats = earlier ? *earlier : none;
    for (int filter_class = 0; filter_class < WIENER_CLASSES; filter_class++)
        for (int i = 0; i <= WIENER_TAPS; i++)
            for (int j = 0; j <= i; j++)
                stats->correlations[filter_class].sum[i][j] -=
                    stats->correlations[filter_class].sum[i][j] / FADING;
    stats->share += (1 << 16) / fitter->spacing - stats->share / FADING;
}

static void flush(WienerFitter *fitter, const SliceEncoder *coder, int filter_class)
{
    const Slice *slice = &coder->slice;
    int plane = filter_class >= WIENER_LUMA_CLASSES;
    slice->kit->filter.correlate(fitter->pending[filter_class], fitter->pending_count[filter_class],
                                 slice->recon.stride[plane], coder->source.stride[plane], wiener_clip(slice),
                                 &fitter->stats->correlations[filter_class]);
    fitter->pending_count[filter_class] = 0;
}

static void add_cell_row(WienerFitter *fitter, SliceEncoder *coder, int plane, int y)
{
    Slice *slice = &coder->slice;
    const uint8_t *classes = wiener_classify(slice, plane, y);
    int patches = (slice->cell_stride >> shift_x(&slice->recon, plane)) * PATCHES_PER_CELL;
    for (int i = (y / CELL * 11 + (int)(slice->frame->number % 1024) * 7) % fitter->spacing; i < patches;
         i += fitter->spacing) {
        int cell = i / PATCHES_PER_CELL, filter_class = classes[cell], line = y + i % PATCHES_PER_CELL * 2;
        fitter->pending[filter_class][fitter->pending_count[filter_class]++] =
            (Patch){image_at(&slice->recon, plane, cell * CELL, line),
                    image_at(&coder->source, plane, cell * CELL, line)};
        if (fitter->pending_count[filter_class] == WIENER_BATCH)
            flush(fitter, coder, filter_class);
    }
}

void fitter_add_rows(WienerFitter *fitter, SliceEncoder *coder, int top, int bottom)
{
    for (int plane = 0; plane < plane_count(&coder->source); plane++)
        for (int y = top >> shift_y(&coder->source, plane); y < bottom >> shift_y(&coder->source, plane);
             y += CELL)
            add_cell_row(fitter, coder, plane, y);
}

/* The normal equations A w = b of one class, with w in 2^-WIENER_WEIGHT_BITS. */
typedef struct Equations {
    int64_t a[WIENER_TAPS][WIENER_TAPS], b[WIENER_TAPS];
} Equations;

static void set_up(Equations *equations, const Correlations *correlations)
{
    for (int i = 0; i < WIENER_TAPS; i++) {
        for (int j = 0; j <= i; j++)
            equations->a[i][j] = equations->a[j][i] = correlations->sum[i][j];
        equations->a[i][i] += 16;
        equations->b[i] = correlations->sum[WIENER_TAPS][i] * (1 << WIENER_WEIGHT_BITS);
    }
}

/* What equation `row` lacks, with weights that have `shift` more bits. */
static int64_t shortfall(const Equations *equations, const int *weights, int row, int shift)
{
    int64_t rest = equations->b[row] * (1 << shift);
    for (int j = 0; j < WIENER_TAPS; j++)
        rest -= equations->a[row][j] * weights[j];
    return rest;
}

/* The change in squared error that these weights bring, times 2^(2 WIENER_WEIGHT_BITS). */
static int64_t error_change(const Equations *equations, const int *weights)
{
    int64_t change = 0;
    for (int i = 0; i < WIENER_TAPS; i++)
        change -= weights[i] * (equations->b[i] + shortfall(equations, weights, i, 0));
    return change;
}

static int change_bits(int change)
{
    return 2 * floor_log2((uint32_t)abs(change) + 1) + 1 + (change != 0);
}

/* Gauss-Seidel from the old weights, then whole steps that also count the bits. All in integers, so that
 * every machine finds the same. */
static void solve(const Equations *equations, const int *old, int64_t bit_price, int *weights)
{
    const int limit = WIENER_MAX_WEIGHT << FINE_BITS;
    for (int i = 0; i < WIENER_TAPS; i++)
        weights[i] = old[i] * (1 << FINE_BITS);
    for (int sweep = 0, moved = 1; sweep < 12 && moved; sweep++) {
        moved = 0;
        for (int i = 0; i < WIENER_TAPS; i++) {
            int64_t step = shortfall(equations, weights, i, FINE_BITS) / equations->a[i][i];
            weights[i] = step > 2 * limit    ? limit
                         : step < -2 * limit ? -limit
                                             : clamp_int(weights[i] + (int)step, -limit, limit);
            moved |= step != 0;
        }
    }
    for (int i = 0; i < WIENER_TAPS; i++)
        weights[i] = round_shift(weights[i], FINE_BITS);

    for (int sweep = 0, moved = 1; sweep < 4 && moved; sweep++) {
        moved = 0;
        for (int i = 0; i < WIENER_TAPS; i++) {
            int64_t rest = shortfall(equations, weights, i, 0), least = 0;
            const int from = weights[i], steps[3] = {-1, 1, old[i] - from};
            for (int j = 0; j < 3; j++) {
                int step = steps[j], to = from + step;
                int64_t cost = step * (step * equations->a[i][i] - 2 * rest) +
                               bit_price * (change_bits(to - old[i]) - change_bits(from - old[i]));
                if (cost < least && abs(to) <= WIENER_MAX_WEIGHT) {
                    least = cost;
                    weights[i] = to;
                    moved = 1;
                }
            }
        }
    }
}

/* Returns what the new weights gain over the old, bits included. */
static int64_t fit_class(const Correlations *correlations, int64_t bit_price, bool uncoded, int8_t *weights)
{
    Equations equations;
    int old[WIENER_TAPS], fitted[WIENER_TAPS];
    set_up(&equations, correlations);
    for (int i = 0; i < WIENER_TAPS; i++)
        old[i] = weights[i];
    solve(&equations, old, bit_price, fitted);
    /* Filtering the same samples again and again wears them down, and takes much of the time of decoding. So
     * a slight gain is none. */
    if (uncoded &&
        -error_change(&equations, fitted) <
            (correlations->sum[WIENER_TAPS][WIENER_TAPS] << 2 * WIENER_WEIGHT_BITS) / SLIGHT_GAIN) {
        memset(weights, 0, WIENER_TAPS);
        return 0;
    }
    int64_t gain = error_change(&equations, old) - error_change(&equations, fitted);
    for (int i = 0; i < WIENER_TAPS; i++)
        gain -= bit_price * change_bits(fitted[i] - old[i]);
    for (int i = 0; gain > 0 && i < WIENER_TAPS; i++)
        weights[i] = (int8_t)fitted[i];
    return gain > 0 ? gain : 0;
}

Wiener fitter_solve(WienerFitter *fitter, const SliceEncoder *coder, const Wiener *from, Cost bit_price)
{
    int64_t price =
                (bit_price << (2 * WIENER_WEIGHT_BITS - coder->sample_cost_shift)) * fitter->stats->share >>
                16,
            gain = 0;
    Wiener fitted = *from;
    for (int filter_class = 0; filter_class < WIENER_CLASSES; filter_class++) {
        flush(fitter, coder, filter_class);
        int weight = coder->prices[filter_class >= WIENER_LUMA_CLASSES].weight;
        gain += fit_class(&fitter->stats->correlations[filter_class], (price << WEIGHT_BITS) / weight,
                          wiener_class_is_uncoded(filter_class), fitted.weights[filter_class]);
    }
    return gain > price * WIENER_CLASSES ? fitted : *from;
}
