/* Chooses each picture's quantiser, and keeps the stream inside the VBV.
 *
 * At a constant rate, bits are taken to fall in proportion as the quantiser rises, as in Test Model 5. One
 * quantiser is sought that would bring the buffer back to its usual fullness at a coming I picture. A
 * transcoder also knows what each picture cost in the input, so it is not surprised by a cut. */
#ifndef TRANSCODER_MPEG_RATE_H
#define TRANSCODER_MPEG_RATE_H

#include "transcoder/mpeg/encoder.h"
#include "transcoder/mpeg/vbv.h"

enum {
    PICTURE_TYPES = 3,
};

typedef struct MpegRate {
    Vbv vbv;
    int quant; /* of P pictures; with neither this nor a constant rate, each picture keeps the input's */
    /* By type: I, P, B. A complexity is bits times the qscale of P pictures; 0 before the first. */
    int64_t complexity[PICTURE_TYPES], source_complexity[PICTURE_TYPES];
    int in_group[PICTURE_TYPES], in_last_group[PICTURE_TYPES]; /* how many pictures, from one I to the next */
    int mean_fields; /* that recent pictures were shown for, in sixteenths */
    int qscale;      /* of P pictures, lately */
    int64_t limited; /* how many pictures were made coarser than asked, for the VBV */
    int64_t late;    /* how many were too large for it all the same */
} MpegRate;

/* What a picture was in the input. */
typedef struct SourceCost {
    size_t bytes;
    int quant;
} SourceCost;

/* Codes the picture, as often as it takes. `plan` gets its qscale and vbv_delay. Gives the bytes of stuffing
 * that end it. */
size_t mpeg_rate_code(MpegRate *rate, MpegEncoder *encoder, MpegPlan *plan, SourceCost source);

#endif
