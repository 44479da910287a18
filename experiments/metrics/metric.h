/* A measure of how far a plane is from its reference. Each is one file in this folder and one row in
 * metric.c, and then shows in `strata compare`, its log and JSON, and studies. */
#ifndef EXPERIMENTS_METRICS_METRIC_H
#define EXPERIMENTS_METRICS_METRIC_H

#include "sequences/image.h"

#define MAX_METRICS 16

typedef struct Metric {
    const char *name;  /* in columns such as psnr_y */
    const char *title; /* in tables and on axes, with its unit */
    int decimals;

    /* The images have the same size and pixel format. False when out of memory. */
    bool (*measure)(const Image *reference, const Image *test, int plane, double *raw);

    /* What is shown for a raw value; NULL if that is the value itself. With it the metric also has a pooled
     * figure: what is shown for the mean of the frames' raw values. */
    double (*show)(double raw);

    bool lower_is_better; /* of what is shown, as for an error */
    bool on_request;      /* a study measures it only if it names it */
} Metric;

/* By index from 0; NULL past the end. */
const Metric *metric_get(int index);
/* -1 if unknown. */
int metric_find(const char *name);

#endif
