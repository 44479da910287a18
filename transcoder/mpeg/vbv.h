/* The video buffering verifier (H.262, Annex C): a decoder's buffer, which fills at the stream's rate and
 * gives up each picture at once. At a variable rate it stops filling when it is full. */
#ifndef TRANSCODER_MPEG_VBV_H
#define TRANSCODER_MPEG_VBV_H

#include "transcoder/mpeg/syntax/headers.h"

typedef struct Vbv {
    bool constant, low_delay;
    int64_t bits_per_second, size;
    int64_t fullness;           /* just before the next picture is taken */
    int64_t usual;              /* what that starts as, and should be before each I picture */
    int64_t tick_num, tick_den; /* the period of a field */
    int64_t remainder;          /* of the last division of time into bits */
    int anchor_fields;          /* for how long the last I or P picture is shown */
} Vbv;

Vbv vbv_start(const MpegSequence *sequence, bool constant);

/* What arrives in the periods of so many fields. */
int64_t vbv_arrivals(const Vbv *vbv, int fields);

/* Of the next picture, whose start code ends after `lead_in` bits. */
int vbv_delay(const Vbv *vbv, int64_t lead_in);

/* Takes a picture that is shown for so many fields. Gives the bytes of stuffing that must follow it. */
size_t vbv_take(Vbv *vbv, int64_t bits, PictureType type, int fields);

#endif
