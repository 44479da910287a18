#include "transcoder/core/axis.h"

#include "layers/scale/scaler.h"
#include "util/planes.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

enum {
    USUAL_CELL_BLOCKS = 16, /* longer cells are slower, so they are taken only to avoid a large crop */
    USUAL_CROP_PERCENT = 3,
    CROP_UNIT = 4, /* keeps the fields of chroma in their places */
    WEIGHT_ONE = 1 << RESAMPLE_SHIFT,
    /* Every method repeats itself after this many inputs, and reaches no further than that beyond them. */
    PROBED_PERIOD = 192,
    PROBED_REACH = 64,
    PROBED_SPAN = PROBED_PERIOD + 2 * PROBED_REACH,
    PROBE_LENGTH = 3 * PROBED_PERIOD,
    PROBE_ZERO = 2 * WEIGHT_ONE,
    PROBE_LOBES = 4,
};

AxisRatio ratio_of_factor(int factor)
{
    return (AxisRatio){factor_large(factor), factor_small(factor), 0};
}

static AxisRatio nearest_ratio(int from, int to, int most)
{
    AxisRatio best = {1, most, 0};
    for (int large = 1; large <= most; large++)
        for (int small = 1; small <= most; small++) {
            AxisRatio ratio = {large, small, 0};
            int length = scaled_by(ratio, from);
            if (length >= to && length < scaled_by(best, from))
                best = ratio;
        }
    return best;
}

AxisRatio ratio_between(int from, int to)
{
    AxisRatio ratio = nearest_ratio(from, to, USUAL_CELL_BLOCKS);
    if (100 * abs(scaled_by(ratio, from) - to) > USUAL_CROP_PERCENT * to)
        ratio = nearest_ratio(from, to, MAX_CELL_BLOCKS);
    ratio.cropped = max_int(scaled_by(ratio, from) - to, 0) / 2 / CROP_UNIT * CROP_UNIT;
    return ratio;
}

/* A field's line lies a quarter of its spacing above or below the middle of the two frame lines that it
 * stands for, in the output as in the input. This is what that moves an output by, in inputs. */
static double field_shift(double ratio, Lines lines)
{
    return lines == LINES_FRAME ? 0 : (lines == LINES_TOP ? -0.25 : 0.25) * (ratio - 1);
}

/* 1 + 2 cos(a) + 2 cos(2 a) and so on, `count` terms. */
static double dirichlet(int count, double angle)
{
    double below = sin(angle / 2);
    return fabs(below) < 1e-9 ? 2 * count - 1 : sin((count - 0.5) * angle) / below;
}

double merge_weight(int inputs, int outputs, Lines lines, int of, int at)
{
    double ratio = (double)inputs / outputs;
    double output = ((of + 0.5) * ratio + field_shift(ratio, lines)) * M_PI / inputs,
           input = (at + 0.5) * M_PI / inputs;
    int kept = min_int(inputs, outputs);
    return (dirichlet(kept, output - input) + dirichlet(kept, output + input)) / (2 * inputs);
}

/* One period of an axis: `outputs` rows of `span` weights, which start `reach` before its `inputs`. */
typedef struct Response {
    int inputs, outputs, reach, span;
    int *weights;
} Response;

static bool response_alloc(Response *response, int inputs, int outputs, int reach)
{
    *response = (Response){inputs, outputs, reach, inputs + 2 * reach, NULL};
    return (response->weights = calloc((size_t)outputs * (size_t)response->span, sizeof(int)));
}

static bool respond_by_merge(Response *response, const AxisPlan *plan)
{
    if (!response_alloc(response, BLOCK_SIDE * plan->ratio.large, BLOCK_SIDE * plan->ratio.small, 0))
        return false;
    for (int of = 0; of < response->outputs; of++)
        for (int at = 0; at < response->span; at++)
            response->weights[of * response->span + at] = (int)lround(
                WEIGHT_ONE * merge_weight(response->inputs, response->outputs, plan->lines, of, at));
    return true;
}

static double sinc(double x)
{
    return x == 0 ? 1 : sin(M_PI * x) / (M_PI * x);
}

/* A row for each input, with an impulse there. For a field it is moved, by a Lanczos filter. */
static void fill_probes(uint16_t *probes, double shift)
{
    for (int row = 0; row < PROBED_SPAN; row++)
        for (int x = 0; x < PROBE_LENGTH; x++) {
            double distance = x + shift - (PROBED_PERIOD - PROBED_REACH + row);
            double value = fabs(distance) < PROBE_LOBES ? sinc(distance) * sinc(distance / PROBE_LOBES) : 0;
            probes[row * PROBE_LENGTH + x] = (uint16_t)(PROBE_ZERO + lround(WEIGHT_ONE * value));
        }
}

/* Any method's weights are what the scaler makes of impulses. */
static bool respond_by_probing(Response *response, const AxisPlan *plan)
{
    AxisRatio ratio = plan->ratio;
    ScaleSettings settings = {.factor_x = ratio.small > 1 ? SCALE_3_2 : ratio.large, .factor_y = 1};
    memcpy(settings.methods, plan->methods, sizeof settings.methods);
    int length = scaled_by(ratio, PROBE_LENGTH);
    uint16_t *probes = malloc(2 * sizeof *probes * PROBED_SPAN * PROBE_LENGTH);
    Scaler *scaler = NULL;
    bool made = response_alloc(response, PROBED_PERIOD, length / 3, PROBED_REACH) && probes &&
                scaler_create(&settings, &scaler, NULL) == STRATA_OK;
    if (made) {
        uint16_t *answers = probes + PROBED_SPAN * PROBE_LENGTH;
        fill_probes(probes, field_shift((double)ratio.large / ratio.small, plan->lines));
        made = scaler_run(scaler, &(SamplePlane){probes, PROBE_LENGTH, PROBED_SPAN, 16, PROBE_LENGTH},
                          &(SamplePlane){answers, length, PROBED_SPAN, 16, length}, NULL) == STRATA_OK;
        for (int i = 0; made && i < response->outputs * PROBED_SPAN; i++)
            response->weights[i] =
                answers[i % PROBED_SPAN * length + response->outputs + i / PROBED_SPAN] - PROBE_ZERO;
    }
    scaler_destroy(scaler);
    free(probes);
    return made;
}

/* What rounding has left over goes to the largest weight, so that a flat picture stays flat. */
static void keep_brightness(const Response *response)
{
    for (int of = 0; of < response->outputs; of++) {
        int *row = &response->weights[of * response->span], sum = 0, largest = 0;
        for (int at = 0; at < response->span; at++) {
            sum += row[at];
            largest = row[at] > row[largest] ? at : largest;
        }
        row[largest] += WEIGHT_ONE - sum;
    }
}

/* One weight of an output, and the visible input that it is for. */
typedef struct Tap {
    int input, weight;
} Tap;

static Tap tap_of(const Response *response, const AxisPlan *plan, int output, int at)
{
    int place = mirror_index(output, plan->outputs) + plan->ratio.cropped;
    int input = place / response->outputs * response->inputs - response->reach + at;
    return (Tap){mirror_index(input, plan->inputs),
                 response->weights[place % response->outputs * response->span + at]};
}

static void find_windows(ResampleAxis *axis, const Response *response, const AxisPlan *plan)
{
    for (int group = 0; group < axis->groups; group++) {
        int first = INT_MAX, last = 0;
        for (int output = group * RESAMPLE_GROUP; output < (group + 1) * RESAMPLE_GROUP; output++)
            for (int at = 0; at < response->span; at++) {
                Tap tap = tap_of(response, plan, output, at);
                first = tap.weight ? min_int(first, tap.input) : first;
                last = tap.weight ? max_int(last, tap.input) : last;
            }
        axis->first[group] = first / 2 * 2;
        axis->pairs = max_int(axis->pairs, last / 2 - first / 2 + 1);
    }
    for (int group = 0; group < axis->groups; group++)
        axis->first[group] = min_int(axis->first[group], round_up(plan->inputs, 2) - 2 * axis->pairs);
}

static void fill_weights(const ResampleAxis *axis, const Response *response, const AxisPlan *plan)
{
    for (int output = 0; output < plan->padded; output++)
        for (int at = 0, group = output / RESAMPLE_GROUP; at < response->span; at++) {
            Tap tap = tap_of(response, plan, output, at);
            if (!tap.weight)
                continue;
            int index = tap.input - axis->first[group];
            int16_t *weight =
                &axis->weights[group * axis->pairs + index / 2].of[output % RESAMPLE_GROUP][index % 2];
            *weight = clamp_int16(*weight + tap.weight);
        }
}

bool resample_axis_alloc(ResampleAxis *axis, const AxisPlan *plan)
{
    assert(plan->padded % RESAMPLE_GROUP == 0);
    *axis = (ResampleAxis){.groups = plan->padded / RESAMPLE_GROUP, .pairs = 1};
    Response response;
    if ((plan->methods ? respond_by_probing : respond_by_merge)(&response, plan) &&
        (axis->first = calloc((size_t)axis->groups, sizeof *axis->first))) {
        keep_brightness(&response);
        find_windows(axis, &response, plan);
        axis->weights = calloc((size_t)axis->groups * (size_t)axis->pairs, sizeof *axis->weights);
        if (axis->weights)
            fill_weights(axis, &response, plan);
    }
    free(response.weights);
    return axis->weights;
}

void resample_axis_free(ResampleAxis *axis)
{
    free(axis->first);
    free(axis->weights);
}
