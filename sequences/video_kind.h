/* What the reader needs of each kind of video file. A new kind is one file, and one row of the table in
 * video_reader.c. */
#ifndef SEQUENCES_VIDEO_KIND_H
#define SEQUENCES_VIDEO_KIND_H

#include "os/input_file.h"
#include "sequences/orientation.h"
#include "sequences/video_info.h"

typedef struct VideoSource {
    char *path;
    VideoOptions options;
    InputFile *input; /* the kind may replace it */
    int64_t number;   /* of the next frame */
    VideoInfo info;   /* `open` fills in what the file says; a rate of 0 is unknown */
    bool cut_short;   /* set by `read` when the file ends inside a frame */
    int64_t time;     /* set by `read` if the rate is variable: in ticks, from any origin */
    bool has_audio;   /* set by `open` in a container, whose `time` is then always its own */
    void *state;      /* the kind's own */
} VideoSource;

typedef struct VideoKind {
    /* `head` has the first VIDEO_HEAD_SIZE bytes, padded with zeros. */
    bool (*matches)(const VideoSource *source, const uint8_t *head);
    StrataStatus (*open)(VideoSource *source, StrataError *error);
    /* Into an image from image_alloc; STRATA_END after the last frame. */
    StrataStatus (*read)(VideoSource *source, const Image *image, StrataError *error);
    /* May be NULL. Also called after `open` has failed. */
    void (*close)(VideoSource *source);
} VideoKind;

#define VIDEO_HEAD_SIZE 16

extern const VideoKind y4m_kind, png_kind, stream_kind, raw_kind, h26x_kind, container_kind;
/* Told by its name alone, so it has no `matches`, and opens `input` itself. */
extern const VideoKind numbered_kind;

/* For an `open` that knows a whole StrataVideo: fills in the info, as that of the upright images where they
 * can be had. Gives the turn that `read` must make. */
Orientation video_source_describe(VideoSource *source, const StrataVideo *video, PixelFormat pixels);

/* Of one frame of a Y4M or raw file; STRATA_END if they are not all there. */
StrataStatus raw_read_bytes(VideoSource *source, uint8_t *bytes, size_t size, StrataError *error);

#endif
