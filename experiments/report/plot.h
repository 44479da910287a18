/* The layout of a chart. Lengths are in points, and suit one column of a paper when scaled by two thirds. */
#ifndef EXPERIMENTS_REPORT_PLOT_H
#define EXPERIMENTS_REPORT_PLOT_H

#include "experiments/report/chart.h"

#include <cairo.h>

#define PLOT_WIDTH 360.0

/* Returns the height that it took. The chart has a series. */
double plot_draw(cairo_t *cairo, const Chart *chart);

#endif
