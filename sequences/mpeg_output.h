/* Where transcoded MPEG-2 goes: an elementary stream or, by the name's extension, a container, which also
 * gets the input's audio. */
#ifndef SEQUENCES_MPEG_OUTPUT_H
#define SEQUENCES_MPEG_OUTPUT_H

#include "os/output_file.h"
#include "sequences/mpeg_input.h"
#include "transcoder/mpeg/transcoder.h"

enum {
    LONGEST_RUN = 32, /* of frames from one I or P frame to the next, that get their right times */
};

typedef struct QueuedFrame {
    size_t size;
    PictureType type;
    double duration, source_time; /* in seconds; the latter is NAN where the input states none */
} QueuedFrame;

/* Starts as all zero but for the first two fields. */
typedef struct MpegOutput {
    const MpegInput *source;
    Notices notices;

    OutputFile *file;             /* for the caller to commit */
    const char *name, *container; /* FFmpeg's name for it, or NULL */
    const Libav *libav;
    LibavMuxer *muxer;
    InputFile *audio;
    StrataVideo video;

    /* An I or P frame is shown after the B frames that follow it, so its time is known only after those. */
    QueuedFrame run[LONGEST_RUN];
    int count;
    Bytes bytes;         /* of those frames */
    double origin;       /* the input's time of the first frame shown */
    double clock;        /* when the next frame is shown, from there */
    double anchor_shown; /* when the last I or P frame is, which is when the next is decoded */
} MpegOutput;

/* `inputs` is as for output_open. Close the output also when this fails. */
StrataStatus mpeg_output_open(MpegOutput *output, const char *path, const char *const inputs[],
                              StrataError *error);
/* The frame that the source has just given. NULL ends the stream. */
StrataStatus mpeg_output_put(MpegOutput *output, const MpegResult *frame, StrataError *error);
void mpeg_output_close(MpegOutput *output);

#endif
