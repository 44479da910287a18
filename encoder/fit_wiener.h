/* Choosing the Wiener filter's weights, by least squares on a sample of the picture. */
#ifndef ENCODER_FIT_WIENER_H
#define ENCODER_FIT_WIENER_H

#include "encoder/choose/coder.h"

typedef struct WienerSurvey {
    WienerEvidence *evidence;
    Patch pending[WIENER_KINDS][WIENER_BATCH];
    int pending_count[WIENER_KINDS];
    int spacing; /* one patch in this many is taken */
    int surveyed_rows;
} WienerSurvey;

/* Will add about `patches` to the frame's evidence, which starts as a faded copy of `earlier`, or empty. */
void survey_begin(WienerSurvey *survey, const Slice *slice, const WienerEvidence *earlier, int patches);

/* Takes in the deblocked luma lines up to `bottom`, and their chroma. */
void survey_rows(WienerSurvey *survey, Coder *coder, int bottom);

/* The filter with the least error plus `bit_price` for each bit of its change from `from`. */
Wiener survey_fit(WienerSurvey *survey, const Coder *coder, const Wiener *from, Cost bit_price);

#endif
