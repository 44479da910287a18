/* One-pass rate control of one layer: the QP of each frame.
 *
 * The step is set so that the coming frames, by rate_model.h, take the budget of rate_account.h. That of a
 * frame that starts anew is the one that the frames which pay for it can then afford too. A frame that is far
 * from its plan, or would overflow the buffer, is coded again. */
#ifndef ENCODER_RATE_CONTROL_H
#define ENCODER_RATE_CONTROL_H

#include "encoder/rate_account.h"

enum {
    /* Past MAX_QP only lambda grows, until nearly everything is skipped. */
    MAX_RATE_QP = MAX_QP + 18,
};

typedef struct Try {
    int qp;
    int64_t bits; /* 0 if there has been none */
} Try;

typedef struct RateControl {
    Account account;
    bool guessing; /* the model has seen no frame of level 0 since a cut */

    /* Of the frame in hand. */
    Try too_large, too_small;
    bool surprised; /* it is so far above its plan that the video must have changed */
} RateControl;

/* The finest layer's QP, as far as one can tell before the first frame. */
int rate_expected_qp(const Settings *settings);

void rate_init(RateControl *rate, const Settings *settings, int layer);

/* The calls below come in coding order, once the frame's lower layers are complete. */

int rate_first_try(RateControl *rate, const RateFrame *coded);

/* `qp` again if a frame of this size will do, which is then booked; else the QP of another try. */
int rate_judge(RateControl *rate, RateFrame *coded, int qp, size_t bytes, int tries);

/* In place of those two, for a layer that is not coded here. */
void rate_skip(RateControl *rate, RateFrame *coded, size_t bytes);

#endif
