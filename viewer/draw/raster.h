/* Boxes and lines straight into a canvas's pixels. A frame has thousands of blocks, and cairo would take
 * longer over them than the frame lasts. Coordinates are pixels; colours blend by their alpha. */
#ifndef VIEWER_DRAW_RASTER_H
#define VIEWER_DRAW_RASTER_H

#include "viewer/draw/canvas.h"

/* The right and the bottom are just outside it. */
typedef struct Box {
    int left, top, right, bottom;
} Box;

typedef struct Raster {
    uint32_t *pixels;
    int stride;
    Box clip;
    int line; /* the thickness of lines */
} Raster;

/* Between these two, cairo must not draw. `clip` is in the canvas's units. */
Raster raster_begin(Canvas *canvas, Rect clip);
void raster_end(Canvas *canvas);

void raster_fill(const Raster *raster, Box box, Color color);
/* Diagonal stripes, which line up from box to box. */
void raster_hatch(const Raster *raster, Box box, Color color);
/* The top and the left edge: neighbours supply the others. */
void raster_corner(const Raster *raster, Box box, Color color);
/* Anti-aliased. */
void raster_line(const Raster *raster, Point from, Point to, Color color);

static inline bool box_is_empty(Box box)
{
    return box.left >= box.right || box.top >= box.bottom;
}

Box box_overlap(Box a, Box b);

#endif
