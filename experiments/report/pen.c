#include "experiments/report/pen.h"

#include "util/arith.h"

#include "experiments/report/lettering.h"
#include <math.h>
#include <stdio.h>

void pen_font(cairo_t *cairo, bool bold)
{
    /* Without hinting, a text is as wide on every surface. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, PEN_FONT_SIZE);
}

void pen_text(cairo_t *cairo, const char *text, double x, double y, double align, double room)
{
    double width = lettering_width(cairo, text), scale = width > room ? room / width : 1;
    cairo_save(cairo);
    cairo_set_source_rgb(cairo, 0.1, 0.1, 0.1);
    cairo_set_font_size(cairo, PEN_FONT_SIZE * scale);
    cairo_move_to(cairo, x - align * width * scale, y + 0.36 * PEN_FONT_SIZE * scale);
    lettering_show(cairo, text);
    cairo_new_path(cairo);
    cairo_restore(cairo);
}

void pen_figure(cairo_t *cairo, const char *figure, double x, double y, double align)
{
    char text[64];
    bool negative = *figure == '-';
    snprintf(text, sizeof text, "%s%s", negative ? "\u2212" : "", figure + negative);
    pen_text(cairo, text, x, y, align, INFINITY);
}

void pen_number(cairo_t *cairo, double value, double x, double y, double align)
{
    char figure[32];
    snprintf(figure, sizeof figure, "%.8g", value);
    pen_figure(cairo, figure, x, y, align);
}

void pen_rule(cairo_t *cairo, double x0, double y0, double x1, double y1, double grey)
{
    cairo_set_source_rgb(cairo, grey, grey, grey);
    cairo_set_dash(cairo, NULL, 0, 0);
    cairo_set_line_width(cairo, 0.5);
    cairo_move_to(cairo, x0, y0);
    cairo_line_to(cairo, x1, y1);
    cairo_stroke(cairo);
}

void pen_style(cairo_t *cairo, int style)
{
    /* Okabe and Ito's palette for colour-blind readers, less the yellow. */
    static const int colours[] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x000000, 0x56b4e9};
    static const struct {
        int count;
        double lengths[4];
    } dashes[] = {{0, {0}}, {2, {5, 2}}, {2, {1.2, 1.6}}, {4, {6, 1.6, 1.2, 1.6}}};
    int colour = colours[style % COUNT_OF(colours)], dash = style % COUNT_OF(dashes);
    cairo_set_source_rgb(cairo, (colour >> 16) / 255.0, (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0);
    cairo_set_dash(cairo, dashes[dash].lengths, dashes[dash].count, 0);
    cairo_set_line_width(cairo, 1.1);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
}

void pen_mark(cairo_t *cairo, int style, double x, double y)
{
    static const struct {
        int corners;
        double turn, radius;
    } shapes[] = {{16, 0, 2.4}, {4, 0.125, 3}, {3, 0.75, 3.3}, {4, 0, 3.1}, {3, 0.25, 3.3}};
    int shape = style % COUNT_OF(shapes);
    for (int i = 0; i < shapes[shape].corners; i++) {
        double angle = 2 * M_PI * (shapes[shape].turn + (double)i / shapes[shape].corners);
        cairo_line_to(cairo, x + shapes[shape].radius * cos(angle), y + shapes[shape].radius * sin(angle));
    }
    pen_fill(cairo, style / COUNT_OF(shapes) % 2);
}

void pen_fill(cairo_t *cairo, bool hollow)
{
    cairo_close_path(cairo);
    cairo_save(cairo);
    if (hollow)
        cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_fill_preserve(cairo);
    cairo_restore(cairo);
    cairo_save(cairo);
    cairo_set_dash(cairo, NULL, 0, 0);
    cairo_set_line_width(cairo, hollow ? 0.8 : 0);
    cairo_stroke(cairo);
    cairo_restore(cairo);
}
