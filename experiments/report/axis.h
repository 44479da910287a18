/* The range of an axis, and round numbers along it. */
#ifndef EXPERIMENTS_REPORT_AXIS_H
#define EXPERIMENTS_REPORT_AXIS_H

#include <stdbool.h>

#define AXIS_MAX_TICKS 16

typedef struct Axis {
    bool logarithmic;
    double low, high;
    double ticks[AXIS_MAX_TICKS];
    int tick_count;
} Axis;

/* A little beyond data from `least` to `most`, which may be equal. On a logarithmic axis they are above 0. */
Axis axis_make(double least, double most, bool logarithmic);

/* From exactly `low` to `high`, which is greater. */
Axis axis_between(double low, double high, bool logarithmic);

/* Drops every other tick, but not one at zero. */
void axis_thin_out(Axis *axis);

/* From 0 at the low end to 1 at the high one. */
double axis_place(const Axis *axis, double value);

#endif
