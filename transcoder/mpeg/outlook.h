/* A look ahead in an MPEG stream, by its headers alone: what frames are coming, and what they cost. */
#ifndef TRANSCODER_MPEG_OUTLOOK_H
#define TRANSCODER_MPEG_OUTLOOK_H

#include "transcoder/mpeg/unit.h"

enum {
    MAX_OUTLOOK = 48, /* frames */
};

typedef struct ComingFrame {
    uint64_t offset; /* in the stream, of its first slice */
    PictureType type;
    int fields; /* that it is shown for */
    StrataInterlace interlace;
    size_t bytes;
    int64_t step_sum, slices;
} ComingFrame;

/* Starts as all zero. */
typedef struct Outlook {
    ComingFrame frames[MAX_OUTLOOK + 1]; /* in the order of decoding; the last is whole only at the end */
    int count;
    bool ended;

    uint64_t headers,
        scanned; /* the offsets of the headers since the last slice, and of what is not yet seen */
    bool in_headers, awaits_field, nonlinear_steps;
    MpegSequence sequence;
} Outlook;

/* Forgets the frames before `offset`, where `bytes` begin, and notes more until `wanted` are whole. `bytes`
 * end the stream if `is_all`. False if there are too few of them. */
bool outlook_update(Outlook *outlook, ByteSpan bytes, uint64_t offset, bool is_all, int wanted);

/* Bits times quantiser, which changes little with the quantiser. */
static inline int64_t frame_complexity(const ComingFrame *frame)
{
    return 4 * (int64_t)frame->bytes * frame->step_sum / frame->slices + 1;
}

#endif
