#include "experiments/report/plot.h"

#include "experiments/report/axis.h"
#include "experiments/report/lettering.h"
#include "experiments/report/pen.h"

#include <math.h>
#include <string.h>

enum {
    TRACE_MARKS = 6,
};

static const double edge = 8, line_height = 13, title_height = 24, frame_height = 190, bar_pitch = 14;
static const double grid_grey = 0.88, frame_grey = 0.35;

typedef struct Frame {
    double left, top, right, bottom;
    Axis x, y;
} Frame;

static double place_x(const Frame *frame, double x)
{
    return frame->left + (frame->right - frame->left) * axis_place(&frame->x, x);
}

static double place_y(const Frame *frame, double y)
{
    return frame->bottom - (frame->bottom - frame->top) * axis_place(&frame->y, y);
}

static void find_extent(const Chart *chart, ChartPoint *least, ChartPoint *most)
{
    *least = *most = chart->series.item[0].item[0];
    for (int i = 0; i < chart->series.count; i++)
        for (int j = 0; j < chart->series.item[i].count; j++) {
            ChartPoint point = chart->series.item[i].item[j];
            *least = (ChartPoint){fmin(least->x, point.x), fmin(least->y, point.y)};
            *most = (ChartPoint){fmax(most->x, point.x), fmax(most->y, point.y)};
        }
}

/* Returns the y below it. */
static double draw_x_axis(cairo_t *cairo, const Frame *frame, const char *label)
{
    for (int i = 0; i < frame->x.tick_count; i++) {
        double x = place_x(frame, frame->x.ticks[i]);
        pen_rule(cairo, x, frame->top, x, frame->bottom, grid_grey);
        pen_number(cairo, frame->x.ticks[i], x, frame->bottom + 9, ALIGN_CENTRE);
    }
    pen_rule(cairo, frame->left, frame->bottom, frame->right, frame->bottom, frame_grey);
    pen_text(cairo, label, (frame->left + frame->right) / 2, frame->bottom + 9 + line_height, ALIGN_CENTRE,
             frame->right - frame->left);
    return frame->bottom + 9 + 1.5 * line_height;
}

static void draw_y_axis(cairo_t *cairo, const Frame *frame, const char *label)
{
    for (int i = 0; i < frame->y.tick_count; i++) {
        double y = place_y(frame, frame->y.ticks[i]);
        pen_rule(cairo, frame->left, y, frame->right, y, grid_grey);
        pen_number(cairo, frame->y.ticks[i], frame->left - 4, y, ALIGN_RIGHT);
    }
    pen_rule(cairo, frame->left, frame->top, frame->left, frame->bottom, frame_grey);
    cairo_save(cairo);
    cairo_rotate(cairo, -M_PI / 2);
    pen_text(cairo, label, -(frame->top + frame->bottom) / 2, edge + 2, ALIGN_CENTRE, frame_height);
    cairo_restore(cairo);
}

/* A trace has only a few marks, and each trace has them at other places. */
static void draw_series(cairo_t *cairo, const Frame *frame, const Series *series, bool is_trace)
{
    int stride = is_trace ? (series->count + TRACE_MARKS - 1) / TRACE_MARKS : 1;
    pen_style(cairo, series->style);
    for (int i = 0; i < series->count; i++)
        cairo_line_to(cairo, place_x(frame, series->item[i].x), place_y(frame, series->item[i].y));
    cairo_stroke(cairo);
    for (int i = series->style * (1 + stride / 7) % stride; i < series->count; i += stride)
        pen_mark(cairo, series->style, place_x(frame, series->item[i].x), place_y(frame, series->item[i].y));
}

static double widest_name(cairo_t *cairo, const Chart *chart)
{
    double widest = 0;
    for (int i = 0; i < chart->series.count; i++)
        widest = fmax(widest, lettering_width(cairo, chart->series.item[i].name));
    return widest;
}

/* Below the frame, where it hides nothing, in as many columns as fit. Returns the y below it. */
static double draw_legend(cairo_t *cairo, const Chart *chart, double top)
{
    const double sample = 28, gap = 4, room = PLOT_WIDTH - 2 * edge;
    double pitch = fmin(sample + 4 * gap + widest_name(cairo, chart), room);
    int columns = (int)fmin(room / pitch, chart->series.count),
        rows = (chart->series.count + columns - 1) / columns;
    for (int i = 0; i < chart->series.count; i++) {
        const Series *series = &chart->series.item[i];
        int column = i % columns, row = i / columns;
        double x = (PLOT_WIDTH - columns * pitch) / 2 + column * pitch, y = top + (row + 0.5) * line_height;
        pen_style(cairo, series->style);
        cairo_move_to(cairo, x, y);
        cairo_line_to(cairo, x + sample, y);
        cairo_stroke(cairo);
        pen_mark(cairo, series->style, x + sample / 2, y);
        pen_text(cairo, series->name, x + sample + gap, y, ALIGN_LEFT, pitch - sample - gap);
    }
    return top + rows * line_height;
}

static Axis axis_of(ChartRange range, double least, double most, bool logarithmic)
{
    return range.low < range.high ? axis_between(range.low, range.high, logarithmic)
                                  : axis_make(least, most, logarithmic);
}

static double draw_lines(cairo_t *cairo, const Chart *chart)
{
    ChartPoint least, most;
    find_extent(chart, &least, &most);
    Frame frame = {54,
                   title_height,
                   PLOT_WIDTH - 2 * edge,
                   title_height + frame_height,
                   axis_of(chart->x_range, least.x, most.x, chart->log_x),
                   axis_of(chart->y_range, least.y, most.y, chart->log_y)};
    double bottom = draw_x_axis(cairo, &frame, chart->x_label);
    draw_y_axis(cairo, &frame, chart->y_label);
    cairo_save(cairo);
    cairo_rectangle(cairo, frame.left, frame.top, frame.right - frame.left, frame_height);
    cairo_clip(cairo);
    for (int i = 0; i < chart->series.count; i++)
        draw_series(cairo, &frame, &chart->series.item[i], chart->type == CHART_TRACES);
    cairo_restore(cairo);
    return draw_legend(cairo, chart, bottom + 4);
}

static double draw_bars(cairo_t *cairo, const Chart *chart)
{
    const double value_width = 40;
    ChartPoint least, most;
    find_extent(chart, &least, &most);
    double names = fmin(widest_name(cairo, chart), 0.45 * PLOT_WIDTH);
    Frame frame = {edge + names + 6, title_height, PLOT_WIDTH - edge - value_width,
                   title_height + bar_pitch * chart->series.count,
                   .x = axis_make(fmin(least.y, 0), fmax(most.y, 0), false)};
    if (frame.x.tick_count > 5) /* the frame is narrow */
        axis_thin_out(&frame.x);
    double bottom = draw_x_axis(cairo, &frame, chart->x_label), zero = place_x(&frame, 0);
    for (int i = 0; i < chart->series.count; i++) {
        const Series *series = &chart->series.item[i];
        double y = frame.top + (i + 0.5) * bar_pitch, value = series->item[0].y;
        pen_style(cairo, series->style);
        cairo_rectangle(cairo, zero, y - 0.35 * bar_pitch, place_x(&frame, value) - zero, 0.7 * bar_pitch);
        pen_fill(cairo, strstr(series->figure, TABLE_MARK));
        pen_text(cairo, series->name, edge + names, y, ALIGN_RIGHT, names);
        pen_figure(cairo, series->figure, PLOT_WIDTH - edge, y, ALIGN_RIGHT);
    }
    pen_rule(cairo, zero, frame.top, zero, frame.bottom, frame_grey);
    return bottom;
}

double plot_draw(cairo_t *cairo, const Chart *chart)
{
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_paint(cairo);
    pen_font(cairo, true);
    pen_text(cairo, chart->title, PLOT_WIDTH / 2, title_height / 2, ALIGN_CENTRE, PLOT_WIDTH - 2 * edge);
    pen_font(cairo, false);
    double bottom = chart->type == CHART_BARS ? draw_bars(cairo, chart) : draw_lines(cairo, chart);
    if (!chart->note)
        return bottom + edge;
    pen_text(cairo, chart->note, edge, bottom + line_height / 2, ALIGN_LEFT, PLOT_WIDTH - 2 * edge);
    return bottom + line_height + edge;
}
