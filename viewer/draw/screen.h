/* Draws the whole window. */
#ifndef VIEWER_DRAW_SCREEN_H
#define VIEWER_DRAW_SCREEN_H

#include "viewer/draw/canvas.h"
#include "viewer/draw/scene.h"
#include "viewer/draw/targets.h"

enum {
    USUAL_WIDTH = 1280,
    USUAL_HEIGHT = 720,
    SMALLEST_WIDTH = 640,
    SMALLEST_HEIGHT = 400,
};

/* Pixels per unit. It is below `size.scale` in a window too small for the layout, which then shrinks whole.
 */
double screen_scale(CanvasSize size);

/* `pixels` are 0xXXRRGGBB, and `stride` counts them. False when out of memory. */
bool screen_draw(const Scene *scene, CanvasSize size, uint32_t *pixels, int stride, Targets *targets);

#endif
