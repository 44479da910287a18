/* Scaling a clip down and up again, by one of Strata's methods or by the commands of a [method]. */
#ifndef EXPERIMENTS_KINDS_SCALING_ROUND_TRIP_H
#define EXPERIMENTS_KINDS_SCALING_ROUND_TRIP_H

#include "experiments/jobs/task.h"
#include "layers/scale/scaler.h"

/* Of a configuration's `method`, at that factor. False if a method is unknown. */
bool trip_settings(Arena *arena, Settings settings, const char *factor, ScaleSettings *scale);

/* Starts as all zero. */
typedef struct RoundTrip {
    Image small, back;
    Scaler *down, *up;
    VideoReader *made[2]; /* in their place: the two results of the commands */
} RoundTrip;

/* `clip` is a file of so many frames in that format. Close it also when this fails. */
StrataStatus trip_open(RoundTrip *trip, Task *task, const char *clip, const StrataFormat *format,
                       int64_t frames, StrataError *error);
/* Fills `small` and `back`. `picture` is the clip's next. */
StrataStatus trip_run(const RoundTrip *trip, const StrataPicture *picture, StrataError *error);
void trip_close(RoundTrip *trip);

#endif
