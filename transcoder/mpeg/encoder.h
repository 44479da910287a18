/* The output side of the transcoder: the stream being written, and its reconstruction. Every picture is a
 * frame picture, and may be coded several times, at different quantisers, before one attempt is accepted. */
#ifndef TRANSCODER_MPEG_ENCODER_H
#define TRANSCODER_MPEG_ENCODER_H

#include "transcoder/core/closed_loop.h"
#include "transcoder/mpeg/syntax/write_slice.h"
#include "transcoder/mpeg/unit.h"

typedef struct MpegEncoder {
    MpegWriter writer;
    FrameStore store;
} MpegEncoder;

typedef struct MpegPlan {
    const StrataImage *original;
    const Inheritance *inheritance;
    /* Of this, the type, the temporal reference, vbv_delay and the flags of display are used. */
    MpegPictureHeader header;
    bool ends_sequence; /* the one before it, with an end code */
    MpegGroup group;
    ByteSpan group_data, picture_data;
    bool backward_only;
    int qscale;
} MpegPlan;

/* It must not move afterwards. False when out of memory; free it either way. */
bool mpeg_encoder_alloc(MpegEncoder *encoder, const MpegSequence *sequence, StrataCpu cpu);
void mpeg_encoder_free(MpegEncoder *encoder);

/* The bits that the plan has up to the end of its picture's start code. */
int64_t mpeg_encoder_lead_in(MpegEncoder *encoder, const MpegPlan *plan);

/* Leaves the picture in the writer, after a sequence header if it is an I picture, and gives its bits. */
int64_t mpeg_encoder_try(MpegEncoder *encoder, const MpegPlan *plan);

#endif
