#include "encoder/fit_wiener.h"

#include <stdlib.h>

enum {
    PATCHES_PER_CELL = CELL / 2,
    FADING = 4,       /* earlier evidence loses one part in this many with each frame */
    SLIGHT_GAIN = 64, /* one part in this many of the error */
    FINE_BITS = 4,    /* of a weight while solving */
};

void survey_begin(WienerSurvey *survey, const Slice *slice, const WienerEvidence *earlier, int patches)
{
    static const WienerEvidence none;
    WienerEvidence *evidence = survey->evidence = slice->own->evidence;
    memset(survey->pending_count, 0, sizeof survey->pending_count);
    survey->surveyed_rows = 0;
    /* Odd, so that the patches taken do not line up with the blocks. */
    survey->spacing = slice->cell_stride * (slice->height / CELL) * PATCHES_PER_CELL / patches | 1;
    *evidence = earlier ? *earlier : none;
    for (int kind = 0; kind < WIENER_KINDS; kind++)
        for (int i = 0; i <= WIENER_TAPS; i++)
            for (int j = 0; j <= i; j++)
                evidence->correlations[kind].sum[i][j] -= evidence->correlations[kind].sum[i][j] / FADING;
    evidence->share += (1 << 16) / survey->spacing - evidence->share / FADING;
}

static void flush(WienerSurvey *survey, const Coder *coder, int kind)
{
    const Slice *slice = &coder->slice;
    int plane = kind >= WIENER_LUMA_KINDS;
    slice->kit->filter.correlate(survey->pending[kind], survey->pending_count[kind],
                                 slice->canvas.stride[plane], coder->source.stride[plane],
                                 wiener_reach(slice->filter_qp), &survey->evidence->correlations[kind]);
    survey->pending_count[kind] = 0;
}

static void survey_cell_row(WienerSurvey *survey, Coder *coder, int plane, int y)
{
    Slice *slice = &coder->slice;
    const uint8_t *kinds = wiener_sort_cells(slice, plane, y);
    int patches = (slice->cell_stride >> (plane > 0)) * PATCHES_PER_CELL;
    for (int i = (y / CELL * 11 + (int)(slice->frame->number % 1024) * 7) % survey->spacing; i < patches;
         i += survey->spacing) {
        int cell = i / PATCHES_PER_CELL, kind = kinds[cell], line = y + i % PATCHES_PER_CELL * 2;
        survey->pending[kind][survey->pending_count[kind]++] =
            (Patch){sample_at(&slice->canvas, plane, cell * CELL, line),
                    sample_at(&coder->source, plane, cell * CELL, line)};
        if (survey->pending_count[kind] == WIENER_BATCH)
            flush(survey, coder, kind);
    }
}

void survey_rows(WienerSurvey *survey, Coder *coder, int bottom)
{
    for (int plane = 0; plane < 3; plane++)
        for (int y = survey->surveyed_rows >> (plane > 0); y < bottom >> (plane > 0); y += CELL)
            survey_cell_row(survey, coder, plane, y);
    survey->surveyed_rows = bottom;
}

/* The normal equations A w = b of one kind, with w in 2^-WIENER_WEIGHT_BITS. */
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
static int64_t fit_kind(const Correlations *correlations, int64_t bit_price, bool stale, int8_t *weights)
{
    Equations equations;
    int old[WIENER_TAPS], fitted[WIENER_TAPS];
    set_up(&equations, correlations);
    for (int i = 0; i < WIENER_TAPS; i++)
        old[i] = weights[i];
    solve(&equations, old, bit_price, fitted);
    /* Filtering the same samples again and again wears them down, so a slight gain is none. */
    if (stale && -error_change(&equations, fitted) <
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

Wiener survey_fit(WienerSurvey *survey, const Coder *coder, const Wiener *from, Cost bit_price)
{
    int64_t price =
                (bit_price << (2 * WIENER_WEIGHT_BITS - SAMPLE_COST_SHIFT)) * survey->evidence->share >> 16,
            gain = 0;
    Wiener fitted = *from;
    for (int kind = 0; kind < WIENER_KINDS; kind++) {
        flush(survey, coder, kind);
        int weight = coder->prices[kind >= WIENER_LUMA_KINDS].weight;
        gain += fit_kind(&survey->evidence->correlations[kind], (price << WEIGHT_BITS) / weight,
                         wiener_kind_is_stale(kind), fitted.weights[kind]);
    }
    return gain > price * WIENER_KINDS ? fitted : *from;
}
