/* PSNR and bits against the frame, with a line for each layer. */
#include "viewer/draw/parts.h"

#include "os/text.h"
#include "util/arith.h"

#include <inttypes.h>

enum {
    LABEL_WIDTH = 32,
    READING_WIDTH = 52,
    AXIS_HEIGHT = 16,
    BAND_HEIGHT = 4,
    TICK_SPACING = 16, /* at least */
};

typedef struct Measure {
    const char *title;
    /* On the chart's scale; not a number if it is unknown. */
    double (*value)(const FrameStats *stats, int layer);
    /* Of a value on that scale. */
    void (*label)(double value, bool precise, char *text, size_t size);
} Measure;

typedef struct Chart {
    Ui *ui;
    const Measure *measure;
    Rect plot;
    double low, high, tick;
} Chart;

static bool is_repeated(const FrameStats *stats, int layer)
{
    return stats->repeated >> layer & 1;
}

static double psnr_of(const FrameStats *stats, int layer)
{
    return stats->measured && !is_repeated(stats, layer) ? stats->psnr[layer] : NAN;
}

static void label_psnr(double value, bool precise, char *text, size_t size)
{
    text_append(text, size, "%.*f", precise, value);
}

/* A key frame takes a hundred times the bits of its neighbours, so the scale is logarithmic. */
static double log_bits_of(const FrameStats *stats, int layer)
{
    return stats->bytes[layer] && !(stats->left_out >> layer & 1) ? log10(8.0 * stats->bytes[layer]) : NAN;
}

static void label_bits(double value, bool precise, char *text, size_t size)
{
    static const char *const units[] = {"", "k", "M", "G"};
    int thousands = clamp_int((int)(value / 3), 0, COUNT_OF(units) - 1);
    double bits = pow(10, value - 3 * thousands);
    text_append(text, size, "%.*f%s", precise && thousands && bits < 100, bits, units[thousands]);
}

/* The smallest of 1, 2, 5, 10, 20... that is at least `least`. */
static double round_step(double least)
{
    double decade = pow(10, floor(log10(fmax(least, 1))));
    return least <= decade       ? decade
           : least <= 2 * decade ? 2 * decade
           : least <= 5 * decade ? 5 * decade
                                 : 10 * decade;
}

/* False if there is no value. */
static bool find_range(Chart *chart)
{
    const Scene *scene = chart->ui->scene;
    double low = INFINITY, high = -INFINITY;
    for (int i = 0; i < scene->charted; i++)
        for (int layer = 0; layer < scene->main.info->layer_count; layer++) {
            double value = chart->measure->value(&scene->frame_stats[i], layer);
            low = fmin(low, value);
            high = fmax(high, value);
        }
    if (low > high)
        return false;
    double margin = (high - low) / 20 + 0.01;
    chart->low = low - margin;
    chart->high = high + margin;
    chart->tick = round_step((chart->high - chart->low) * TICK_SPACING / chart->plot.height);
    /* One tick gives no scale, so the range grows at the nearer end until it has two. */
    double first = ceil(chart->low / chart->tick), last = floor(chart->high / chart->tick);
    while (last <= first) {
        if (chart->low - (first - 1) * chart->tick < (last + 1) * chart->tick - chart->high)
            chart->low = --first * chart->tick;
        else
            chart->high = ++last * chart->tick;
    }
    return true;
}

static double x_of(const Chart *chart, int64_t index)
{
    return chart->plot.x + chart->plot.width * ((double)index + 0.5) / chart->ui->scene->charted;
}

static double y_of(const Chart *chart, double value)
{
    return rect_bottom(chart->plot) - chart->plot.height * (value - chart->low) / (chart->high - chart->low);
}

static void draw_axes(const Chart *chart)
{
    Canvas *canvas = chart->ui->canvas;
    const Scene *scene = chart->ui->scene;
    Rect plot = chart->plot;
    for (int i = (int)ceil(chart->low / chart->tick); i * chart->tick <= chart->high; i++) {
        char label[16] = "";
        double y = y_of(chart, i * chart->tick);
        chart->measure->label(i * chart->tick, false, label, sizeof label);
        canvas_fill(canvas, (Rect){plot.x, y, plot.width, 1}, COLOR_RULE);
        canvas_text(canvas, (Rect){plot.x - LABEL_WIDTH, y, LABEL_WIDTH - 5, 0},
                    FONT(TEXT_TINY, COLOR_QUIET, ALIGN_RIGHT), "%s", label);
    }
    int64_t every = (int64_t)round_step(scene->charted * 52 / plot.width);
    for (int64_t i = (every - scene->first_charted % every) % every; i < scene->charted; i += every)
        canvas_text(canvas, (Rect){x_of(chart, i) - 26, rect_bottom(plot) + 2, 52, AXIS_HEIGHT},
                    FONT(TEXT_TINY, COLOR_QUIET, ALIGN_CENTRE), "%" PRId64, scene->first_charted + i);
    for (int i = 0; i < scene->charted; i++)
        if (scene->frame_stats[i].concealed)
            canvas_fill(canvas, (Rect){x_of(chart, i) - 1, rect_bottom(plot) - 3, 2, 4}, COLOR_LOST);
}

static bool is_switched(const Scene *scene)
{
    for (int i = 0; i < scene->charted; i++)
        if (scene->frame_stats[i].left_out)
            return true;
    return false;
}

/* A band along the frames in which the layer arrived. */
static void draw_arrivals(Ui *ui, Rect band, int layer)
{
    const Scene *scene = ui->scene;
    double width = band.width / scene->charted;
    for (int i = 0, start = 0; i <= scene->charted; i++) {
        if (i < scene->charted && scene->frame_stats[i].type &&
            !(scene->frame_stats[i].left_out >> layer & 1))
            continue;
        canvas_fill(ui->canvas, (Rect){band.x + start * width, band.y, (i - start) * width, band.height - 1},
                    layer_color(layer));
        start = i + 1;
    }
}

/* A frame whose value is unknown breaks the line, but not one that the layer passes over. */
static void draw_series(const Chart *chart, int layer)
{
    Canvas *canvas = chart->ui->canvas;
    const Scene *scene = chart->ui->scene;
    double scale = canvas->size.scale;
    Raster raster = raster_begin(canvas, rect_inset(chart->plot, -2, -2));
    Point last = {NAN, NAN};
    for (int i = 0; i < scene->charted; i++) {
        if (is_repeated(&scene->frame_stats[i], layer))
            continue;
        Point next = {x_of(chart, i) * scale,
                      y_of(chart, chart->measure->value(&scene->frame_stats[i], layer)) * scale};
        Point from = isnan(last.y) ? (Point){next.x - 1, next.y} : last;
        for (int pass = 0; pass < 2 && !isnan(next.y); pass++) /* half a pixel apart, for some weight */
            raster_line(&raster, (Point){from.x, from.y - pass / 2.0}, (Point){next.x, next.y - pass / 2.0},
                        layer_color(layer));
        last = next;
    }
    raster_end(canvas);
}

/* The values go at the right of the title's line, if there is room. */
static void draw_cursor(const Chart *chart, Rect line)
{
    Canvas *canvas = chart->ui->canvas;
    const Scene *scene = chart->ui->scene;
    int64_t index = scene->frame - scene->first_charted;
    if (index < 0 || index >= scene->charted)
        return;
    double x = x_of(chart, index);
    bool roomy = line.width >= scene->main.info->layer_count * READING_WIDTH;
    canvas_fill(canvas, (Rect){x - 0.5, chart->plot.y, 1, chart->plot.height}, COLOR_QUIET);
    for (int layer = scene->main.info->layer_count - 1; layer >= 0; layer--) {
        char label[16] = "";
        double value = chart->measure->value(&scene->frame_stats[index], layer);
        if (isnan(value))
            continue;
        canvas_dot(canvas, (Point){x, y_of(chart, value)}, 3, layer_color(layer));
        if (!roomy)
            continue;
        Rect cell = cut_right(&line, READING_WIDTH);
        chart->measure->label(value, true, label, sizeof label);
        canvas_dot(canvas, rect_centre(cut_left(&cell, 14)), 3, layer_color(layer));
        canvas_text(canvas, cell, FONT(TEXT_SMALL, COLOR_TEXT), "%s", label);
    }
}

static void draw_chart(Ui *ui, Rect area, const Measure *measure, const char *if_empty)
{
    Rect title = cut_top(&area, 26);
    cut_left(&title, canvas_text(ui->canvas, title, FONT(TEXT_SMALL, COLOR_QUIET, .bold = true), "%s",
                                 measure->title));
    cut_top(&area, 4);
    cut_left(&area, LABEL_WIDTH);
    cut_bottom(&area, AXIS_HEIGHT);
    for (int layer = is_switched(ui->scene) ? ui->scene->main.info->layer_count - 1 : -1; layer >= 0; layer--)
        draw_arrivals(ui, cut_top(&area, BAND_HEIGHT), layer);
    Chart chart = {.ui = ui, .measure = measure, .plot = area};
    widget_frames(ui, area, ui->scene->first_charted, ui->scene->charted);
    if (!find_range(&chart)) {
        canvas_text(ui->canvas, area, FONT(TEXT_SMALL, COLOR_QUIET, ALIGN_CENTRE), "%s", if_empty);
        return;
    }
    draw_axes(&chart);
    for (int layer = 0; layer < ui->scene->main.info->layer_count; layer++)
        draw_series(&chart, layer);
    draw_cursor(&chart, title);
}

void draw_charts(Ui *ui, Rect area)
{
    static const Measure psnr = {"PSNR Y, dB", psnr_of, label_psnr},
                         bits = {"Bits per frame", log_bits_of, label_bits};
    double width = area.width / 2 - 1.5 * MARGIN;
    draw_chart(ui, cut_left(&area, width), &psnr,
               ui->scene->has_source ? "" : "Drop the source here, or use --reference");
    cut_left(&area, 1.5 * MARGIN);
    draw_chart(ui, cut_left(&area, width), &bits, "");
}
