/* What a chart shows. */
#ifndef EXPERIMENTS_REPORT_CHART_H
#define EXPERIMENTS_REPORT_CHART_H

#include "experiments/data/table.h"

typedef enum ChartType {
    CHART_CURVES, /* marked points, joined */
    CHART_TRACES, /* thin lines, for a value per frame */
    CHART_BARS,   /* each series is one bar, as long as its first y */
} ChartType;

typedef struct ChartPoint {
    double x, y;
} ChartPoint;

typedef struct Series {
    const char *name;
    int style;          /* chooses the colour, the mark and the dashes */
    const char *figure; /* of a bar, as its table has it; with TABLE_MARK the bar is hollow */
    ChartPoint *item;
    int count;
} Series;

/* Of an axis. If the two are equal, it fits the data. */
typedef struct ChartRange {
    double low, high;
} ChartRange;

typedef struct Chart {
    ChartType type;
    const char *title, *x_label, *y_label; /* a bar's length has the x label */
    bool log_x, log_y;
    ChartRange x_range, y_range;
    const char *note; /* at the foot; may be NULL */
    struct {
        Series *item;
        int count;
    } series;
} Chart;

/* A series of two columns, in order of x. Rows without both numbers are passed over, and so is a series of
 * none. */
void chart_add(Chart *chart, const char *name, int style, const Table *table, const char *x, const char *y);

/* One for each different text in the column `by`, styled by its place in `styles`. */
void chart_add_each(Chart *chart, const Table *table, const char *by, Strings styles, const char *x,
                    const char *y);

/* A bar for each row. */
void chart_add_bars(Chart *chart, const Table *table, const char *name, const char *value);

#endif
