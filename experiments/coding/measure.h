/* A decoded file against the task's clip. */
#ifndef EXPERIMENTS_CODING_MEASURE_H
#define EXPERIMENTS_CODING_MEASURE_H

#include "experiments/coding/layering.h"
#include "experiments/jobs/task.h"

typedef struct Measurement {
    const Layering *layering;
    int layer;
    const char *decoded; /* Y4M, or raw with the extension .yuv */
    Table *means;        /* its last row is filled */
    Table *frames;       /* gets a row for each frame; may be NULL */
    const Table *log;    /* of `strata decode`, for the bytes of each frame; may be NULL */
    const char *crop;    /* the name under which crop.h saves the middle frame; may be NULL */
} Measurement;

/* Over the frames that the layer has. Refuses a file of another size, length or format than the layer's. */
StrataStatus measure_layer(Task *task, const Measurement *measurement, StrataError *error);

/* Writes the layer's uncoded pictures in the format that the job codes, as Y4M or raw by the extension. */
StrataStatus measure_write_original(const Task *task, const Layering *layering, int layer, const char *path,
                                    StrataError *error);

#endif
