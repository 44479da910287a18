/* Text, lines and marks in the charts' style. Series differ in their dashes and marks as well as in colour,
 * for print in grey and for colour-blind readers: ten have marks of their own, and twenty look unlike. */
#ifndef EXPERIMENTS_REPORT_PEN_H
#define EXPERIMENTS_REPORT_PEN_H

#include <cairo.h>
#include <stdbool.h>

#define PEN_FONT_SIZE 9.0

/* Where a text lies from its point. */
#define ALIGN_LEFT 0.0
#define ALIGN_CENTRE 0.5
#define ALIGN_RIGHT 1.0

void pen_font(cairo_t *cairo, bool bold);
/* `y` is the middle of the line. A text that is wider than `room` is set smaller. */
void pen_text(cairo_t *cairo, const char *text, double x, double y, double align, double room);
/* Both have a true minus sign. */
void pen_figure(cairo_t *cairo, const char *figure, double x, double y, double align);
void pen_number(cairo_t *cairo, double value, double x, double y, double align);

/* A thin line; `grey` runs from 0, black, to 1. */
void pen_rule(cairo_t *cairo, double x0, double y0, double x1, double y1, double grey);

/* The colour and the dashes of a series. */
void pen_style(cairo_t *cairo, int style);
void pen_mark(cairo_t *cairo, int style, double x, double y);
/* The current path, in the colour of the series: solid, or only its outline. */
void pen_fill(cairo_t *cairo, bool hollow);

#endif
