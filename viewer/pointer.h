/* The mouse. Points are on the canvas, and `targets` is what the last drawing left. */
#ifndef VIEWER_POINTER_H
#define VIEWER_POINTER_H

#include "viewer/app.h"
#include "viewer/draw/targets.h"

/* Starts as all zero. */
typedef struct Pointer {
    Target held; /* of no kind while the button is up */
    Point pressed_at;
    bool dragged;
} Pointer;

void pointer_press(Pointer *pointer, App *app, const Targets *targets, Point at);
void pointer_move(Pointer *pointer, App *app, Point to);
void pointer_release(Pointer *pointer, App *app);
void pointer_scroll(App *app, const Targets *targets, double notches);

#endif
