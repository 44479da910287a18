/* MPEG-2 streams of made-up macroblocks, with all that the common encoders never write: field pictures, 16x8
 * and dual-prime prediction, concealment vectors, and any mixture of the picture's options. */
#ifndef TESTS_SUPPORT_MADE_MPEG_H
#define TESTS_SUPPORT_MADE_MPEG_H

#include "transcoder/mpeg/reader.h"

typedef struct MpegRecipe {
    uint64_t seed;
    int width, height;
    StrataChroma chroma;
    const char *types; /* of the frames, in the order of decoding; each I begins an open group */
    int field_percent; /* of the frames that are two field pictures */
    bool progressive;
    bool smooth;       /* only the lowest frequencies, as a picture of half the size has them too */
    bool broken_links; /* in every group after the first */
} MpegRecipe;

/* The caller frees it. */
Bytes made_mpeg(const MpegRecipe *recipe);

/* The frames of a stream in the order of display, one after another as raw YUV. */
typedef struct MpegPlayback {
    Bytes frames;
    int count;
    size_t frame_size;
    StreamDamage damage;
} MpegPlayback;

/* The stream is sent in pieces of `piece` bytes. The caller frees the frames. */
MpegPlayback play_mpeg(const Bytes *stream, size_t piece, bool halved);

/* Appends the visible samples of a frame as raw YUV. */
void append_raw_frame(Bytes *frames, const StrataImage *frame);

#endif
