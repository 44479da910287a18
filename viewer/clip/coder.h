/* The encoder as a file: reading from it codes as many frames as it takes. So all that follows is the same
 * for live coding as for a stream on disk. */
#ifndef VIEWER_CLIP_CODER_H
#define VIEWER_CLIP_CODER_H

#include "viewer/clip/recipe.h"
#include "viewer/clip/source.h"
#include "viewer/clip/tape.h"

typedef struct CoderPlan {
    SourceReader source; /* unopened */
    const Recipe *recipe;
    int64_t first_frame;
    Tape *tape; /* gets a copy of the bytes; may be NULL */
} CoderPlan;

/* `info` may be NULL. */
StrataStatus coder_open(const CoderPlan *plan, InputFile **input, StrataStreamInfo *info, StrataError *error);

#endif
