#include "experiments/report/chart.h"

#include <math.h>
#include <stdlib.h>

static int by_x(const void *a, const void *b)
{
    double first = ((const ChartPoint *)a)->x, second = ((const ChartPoint *)b)->x;
    return (first > second) - (first < second);
}

static bool can_show(double value, bool logarithmic)
{
    return logarithmic ? value > 0 : !isnan(value);
}

void chart_add(Chart *chart, const char *name, int style, const Table *table, const char *x, const char *y)
{
    Series series = {.name = name, .style = style};
    for (int row = 0; row < table->rows.count; row++) {
        ChartPoint point = {table_number(table, row, x), table_number(table, row, y)};
        if (can_show(point.x, chart->log_x) && can_show(point.y, chart->log_y))
            LIST_ADD(table->arena, &series, point);
    }
    if (!series.count)
        return;
    qsort(series.item, (size_t)series.count, sizeof *series.item, by_x);
    LIST_ADD(table->arena, &chart->series, series);
}

void chart_add_each(Chart *chart, const Table *table, const char *by, Strings styles, const char *x,
                    const char *y)
{
    Strings names = table_distinct(table, by);
    for (int i = 0; i < names.count; i++) {
        Table rows = table_where(table, by, names.item[i]);
        int style = strings_find(styles, names.item[i]);
        chart_add(chart, names.item[i], style >= 0 ? style : i, &rows, x, y);
    }
}

void chart_add_bars(Chart *chart, const Table *table, const char *name, const char *value)
{
    for (int row = 0; row < table->rows.count; row++) {
        Series bar = {table_text(table, row, name), .figure = table_text(table, row, value)};
        char *end;
        double length = strtod(bar.figure, &end);
        LIST_ADD(table->arena, &bar, (ChartPoint){length, length});
        if (bar.count && end != bar.figure)
            LIST_ADD(table->arena, &chart->series, bar);
    }
}
