/* The command line of `strata view`. */
#ifndef VIEWER_OPTIONS_H
#define VIEWER_OPTIONS_H

#include "viewer/app.h"
#include "viewer/draw/canvas.h"

/* What is not the app's own. */
typedef struct Request {
    const char *path, *reference, *second, *screenshot;
    CanvasSize size;           /* 0 where it was not given */
    int arrangement;           /* these are -1 unless given */
    int layer, wipe[2];        /* subjects */
    int at_x, at_y;            /* a sample of the full-size picture */
    int merge_step;            /* from 1 */
    const char *coding_option; /* the name of one that was given, if any */
} Request;

/* Fills both. False if the program is done, after --help or one line about a mistake. */
bool options_parse(int argc, char **argv, Request *request, App *app, int *exit_status);

/* Once the files are open: sets up the view, and refuses what they do not have. */
StrataStatus options_apply(const Request *request, App *app, StrataError *error);

#endif
