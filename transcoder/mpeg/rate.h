/* Chooses each picture's quantiser, and keeps the stream inside the VBV.
 *
 * At a constant rate, bits are taken to fall in proportion as the quantiser rises, as in Test Model 5. One
 * quantiser is sought that would bring the buffer back to its usual fullness at a coming I picture, or at the
 * end. A transcoder can see what the coming pictures cost in its input, so a cut does not surprise it. */
#ifndef TRANSCODER_MPEG_RATE_H
#define TRANSCODER_MPEG_RATE_H

#include "transcoder/mpeg/encoder.h"
#include "transcoder/mpeg/reader.h"
#include "transcoder/mpeg/vbv.h"

enum {
    PICTURE_TYPES = 3,
};

/* What recent pictures of one type cost in the output and in the input; 0 before the first. */
typedef struct TypeCost {
    int64_t complexity; /* bits times the qscale of P pictures */
    int64_t source;     /* see frame_complexity() */
} TypeCost;

typedef struct MpegRate {
    Vbv vbv;
    int quant; /* of P pictures; with neither this nor a constant rate, each picture keeps the input's */
    TypeCost costs[PICTURE_TYPES]; /* I, P, B */
    int qscale;                    /* of P pictures, lately */
    int64_t limited;               /* how many pictures were made coarser than asked, for the VBV */
    int64_t late;                  /* how many were too large for it all the same */
} MpegRate;

/* Codes the picture, as often as it takes. `plan` gets its qscale and vbv_delay. `source_quant` is 0 if the
 * input has none. Gives the bytes of stuffing that end it. */
size_t mpeg_rate_code(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, int source_quant,
                      const ComingFrames *coming);

#endif
