/* What the encoder of video files and that of base layers share. */
#ifndef SEQUENCES_LIBAV_ENCODER_H
#define SEQUENCES_LIBAV_ENCODER_H

#include "sequences/libav/fault.h"
#include "sequences/libav/parts.h"

#include <libavcodec/avcodec.h>

typedef struct BaseControl {
    bool takes_keys, takes_qp_offsets;
    int qp, buffer_ms; /* that it was opened with */
} BaseControl;

struct LibavEncoder {
    Fault fault;
    AVCodecContext *codec;
    AVCodecParameters *parameters;
    AVFrame *frame;
    AVPacket *packet;
    BaseControl base;
};

/* Both are false when out of memory. The first makes all but the codec. */
bool encoder_alloc(LibavEncoder **encoder);
bool encoder_fill_frame(LibavEncoder *encoder, const Image *image, int64_t time);

/* `code` is FFmpeg's, from coding a frame. */
StrataStatus encoder_check(const LibavEncoder *encoder, int code, StrataError *error);

#endif
