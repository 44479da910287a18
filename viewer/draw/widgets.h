/* The controls and labels that the parts of the screen are made of. */
#ifndef VIEWER_DRAW_WIDGETS_H
#define VIEWER_DRAW_WIDGETS_H

#include "viewer/draw/canvas.h"
#include "viewer/draw/scene.h"
#include "viewer/draw/targets.h"

enum {
    MARGIN = 16,
    CORNER_RADIUS = 5,
};

typedef struct Ui {
    Canvas *canvas;
    const Scene *scene;
    const View *view; /* the scene's */
    Targets *targets;
} Ui;

typedef enum ControlState {
    CONTROL_PLAIN,
    CONTROL_CHOSEN,
    CONTROL_IDLE, /* it can do nothing now, and says why when it is used */
} ControlState;

static inline ControlState chosen_if(bool chosen)
{
    return chosen ? CONTROL_CHOSEN : CONTROL_PLAIN;
}

bool ui_points_at(const Ui *ui, Rect area);

/* An empty button. */
void widget_pad(Ui *ui, Rect area, Command command, ControlState state);
/* With the key that does the same, if there is one. */
void widget_button(Ui *ui, Rect area, const char *label, Command command, ControlState state);
/* A value between two arrows, which give `action` with -1 and 1. */
void widget_stepper(Ui *ui, Rect area, const char *value, Action action, ControlState state);
/* Cuts its line off the top of `area`. */
void widget_heading(Ui *ui, Rect *area, const char *text);
/* Frames from left to right, for a click to seek in. It draws nothing. */
void widget_frames(Ui *ui, Rect area, int64_t first, int64_t count);

#endif
