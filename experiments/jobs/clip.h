/* The clips of a study. Each is converted once to Y4M, so that every encoder gets the same frames, and is
 * known by their checksum, so that neither its name nor its date matters. */
#ifndef EXPERIMENTS_JOBS_CLIP_H
#define EXPERIMENTS_JOBS_CLIP_H

#include "experiments/study/settings.h"
#include "sequences/video_reader.h"

#define GENERATED_PREFIX "generated:" /* then a test clip's name, and perhaps a colon and a size */

typedef enum CopyState {
    COPY_MISSING,
    COPY_DAMAGED, /* it has other frames than the clip, as when it was cut short */
    COPY_SOUND,
} CopyState;

typedef struct Clip {
    const char *source; /* a file, or a generated clip */
    const char *name;   /* for the report */
    const char *class;  /* likewise; empty if it has none */
    Settings reading;   /* the keys of study/clip_keys.h */
    Settings settings;  /* what it changes in every configuration */
    PixelFormat own;    /* of the source */
    PixelFormat pixels; /* of the copy: one of the codec's formats */
    StrataFormat format;
    int64_t frames;
    const char *checksum; /* of the samples alone, as in a raw file */
    const char *file;     /* the name of the copy, which also depends on the format */
    CopyState copy;
} Clip;

/* Of a file or a generated clip, without its folder and extension. */
const char *clip_short_name(Arena *arena, const char *source);

/* Given `source` and `reading`, fills `own` and `format`. */
StrataStatus clip_probe(Arena *arena, Clip *clip, StrataError *error);
/* Once `pixels` is chosen, reads `source` through and fills the rest. */
StrataStatus clip_examine(Arena *arena, Clip *clip, Notices notices, StrataError *error);

/* Reads the copy in `folder` through. */
CopyState clip_check_copy(Arena *arena, const Clip *clip, const char *folder);
/* Writes it. */
StrataStatus clip_copy(Arena *arena, const Clip *clip, const char *folder, StrataError *error);

/* Writes `source` as Y4M in the format `pixels`, and fills `format`, `frames` and `checksum`. */
StrataStatus clip_convert(Arena *arena, Clip *clip, const VideoOptions *options, const char *path,
                          StrataError *error);

#endif
