#include "experiments/report/axis.h"

#include <math.h>

static const double margin = 0.04; /* of the range, at each end */

enum {
    MOST_STEPS = 8,
};

static void add_tick(Axis *axis, double value)
{
    if (value >= axis->low && value <= axis->high && axis->tick_count < AXIS_MAX_TICKS)
        axis->ticks[axis->tick_count++] = value == 0 ? 0 : value; /* never -0 */
}

/* The step is 1, 2 or 5 times a power of ten. */
static void add_even_ticks(Axis *axis)
{
    double least = (axis->high - axis->low) / MOST_STEPS, power = pow(10, floor(log10(least)));
    double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    for (int i = 0; i <= MOST_STEPS; i++)
        add_tick(axis, (ceil(axis->low / step) + i) * step);
}

static void add_logarithmic_ticks(Axis *axis)
{
    double decades = log10(axis->high / axis->low);
    int stride = (int)ceil(decades / MOST_STEPS);
    for (int exponent = (int)floor(log10(axis->low)); exponent <= log10(axis->high); exponent += stride) {
        double power = pow(10, exponent);
        add_tick(axis, power);
        if (decades < 3)
            add_tick(axis, 2 * power);
        if (decades < 1.3)
            add_tick(axis, 3 * power);
        if (decades < 3)
            add_tick(axis, 5 * power);
    }
}

Axis axis_make(double least, double most, bool logarithmic)
{
    double low = logarithmic ? log10(least) : least, high = logarithmic ? log10(most) : most;
    double room = high - low > 1e-9 * fabs(high) ? margin * (high - low) : logarithmic ? 0.1 : 0.5;
    return logarithmic ? axis_between(pow(10, low - room), pow(10, high + room), true)
                       : axis_between(low - room, high + room, false);
}

Axis axis_between(double low, double high, bool logarithmic)
{
    Axis axis = {.logarithmic = logarithmic, .low = low, .high = high};
    if (logarithmic && axis.high > 5 * axis.low)
        add_logarithmic_ticks(&axis);
    else
        add_even_ticks(&axis);
    return axis;
}

double axis_place(const Axis *axis, double value)
{
    return axis->logarithmic ? log(value / axis->low) / log(axis->high / axis->low)
                             : (value - axis->low) / (axis->high - axis->low);
}

void axis_thin_out(Axis *axis)
{
    int first = 0, kept = 0;
    for (int i = 0; i < axis->tick_count; i++)
        first = axis->ticks[i] == 0 ? i % 2 : first;
    for (int i = first; i < axis->tick_count; i += 2)
        axis->ticks[kept++] = axis->ticks[i];
    axis->tick_count = kept;
}
