/* The keys `depth` and `chroma`: the samples that a configuration codes, and those that a study measures. */
#ifndef EXPERIMENTS_JOBS_SAMPLING_H
#define EXPERIMENTS_JOBS_SAMPLING_H

#include "experiments/study/study.h"

/* What a configuration makes of a clip whose own format is `source`. */
PixelFormat sampling_coded(Settings settings, PixelFormat source);

/* The greatest depth and the finest chroma that any configuration codes. All are measured at these, against
 * the same original, so that what one of them drops counts as its error. */
PixelFormat sampling_measured(const Study *study, Settings of_clip, PixelFormat source);

/* With the clip's own values in place of `source`. A job could not tell them from its copy of the clip. */
Settings sampling_resolve(Arena *arena, Settings settings, PixelFormat source);

/* The placeholders {depth}, {chroma} and {pixel-format}. */
Settings sampling_placeholders(Arena *arena, Settings values, PixelFormat pixels);

/* Of a job's settings, which are resolved. */
static inline PixelFormat sampling_of_job(Settings settings)
{
    return sampling_coded(settings, PIXELS_YUV420);
}

static inline bool sampling_is_default(PixelFormat pixels)
{
    return pixel_format_equal(pixels, PIXELS_YUV420);
}

#endif
