/* What `strata decode` shares with the decoder of each kind of stream. A new kind is one function, and one
 * line of decode_by_kind(). */
#ifndef CLI_DECODE_H
#define CLI_DECODE_H

#include "cli/frame_sink.h"
#include "os/input_file.h"
#include "os/progress_line.h"
#include "sequences/video_reader.h"

enum {
    TOP_LAYER = -1,
};

typedef struct Decode {
    const char *path, *reference_path;
    int layer; /* or TOP_LAYER */
    StrataDecoderSettings settings;
    VideoOptions video; /* of the reference; `frames` limits the decoding instead */
    SinkSettings sink_settings;
    bool quiet;
    int halved; /* 1 with --factor 2 */

    InputFile *input;
    VideoReader *reference;   /* NULL without one */
    int64_t reference_frames; /* read so far */
    StrataVideo coded;
    FrameSink sink;
    Progress progress;
    bool pairs_by_time; /* the reference's frames with its own; set by the kind, before decode_begin() */
    bool damaged;       /* set by the kind, once it has said how */
} Decode;

/* A kind calls this once it knows the stream's format: opens the reference and the sink, whose
 * arguments these are. */
StrataStatus decode_begin(Decode *job, const StrataVideo *video, const StrataStreamInfo *stream,
                          int layer_count, StrataError *error);

/* Frame `number` of the reference, beyond any asked for before. */
StrataStatus decode_reference(Decode *job, int64_t number, const StrataImage **image, StrataError *error);

/* A kind calls this after putting each frame into the sink. False once no more are wanted. */
bool decode_continues(Decode *job);

/* For the kinds that are not Strata's: refuses the options that only those have. */
StrataStatus decode_check_foreign(const Decode *job, StrataError *error);
/* Likewise: puts their one layer into the sink, measured against `source` unless that is NULL. */
StrataStatus decode_put_image(Decode *job, const StrataImage *image, const StrataImage *source,
                              FrameRecord record, StrataError *error);

/* The kinds. Each reads `job->input` from its start, and may replace it. */
StrataStatus decode_strata(Decode *job, StrataError *error);
StrataStatus decode_mpeg(Decode *job, StrataError *error);
StrataStatus decode_h26x(Decode *job, StrataError *error);

#endif
