/* One-pass rate control of one layer.
 *
 * The step is set so that the coming frames, by rate_model.h, take their income and also work off the debt so
 * far. A frame that starts anew, such as a key frame, takes a *loan* instead, which a known number of frames
 * pay back in equal parts; its step is the one that those frames can then afford too. A frame that is far
 * from its plan, or would overflow the buffer, is coded again.
 *
 * The buffer of a layer also holds the layers below, and keeps their room free. So every extraction stays
 * inside its own. */
#ifndef ENCODER_RATE_CONTROL_H
#define ENCODER_RATE_CONTROL_H

#include "encoder/rate_model.h"
#include "layers/frame.h"

enum {
    /* Past MAX_QP only lambda grows, until nearly everything is skipped. */
    MAX_RATE_QP = MAX_QP + 18,
};

/* Sizes are in bits, here and below. */
typedef struct RateReport {
    int64_t bits;  /* of the frame in this layer and those below */
    int64_t room;  /* that is left in their buffer */
    int64_t spare; /* that they will never spend; below zero, that they will never save */
} RateReport;

/* One layer of one frame, as rate control sees it. */
typedef struct RateFrame {
    const Targets *targets;
    const Frame *frame;
    int offset;   /* that the look-ahead would add to the layer's QP */
    bool anew;    /* it has no recent frame to be predicted from */
    bool cut;     /* and those say nothing about the frames to come */
    int interval; /* frames until the next one that is due to start anew; 0 if none is */
    const Outlook *outlook;
    const RateReport *below; /* NULL in the base */
    RateReport report;       /* set once it is booked */
} RateFrame;

typedef struct Try {
    int qp;
    int64_t bits; /* 0 if there has been none */
} Try;

typedef struct RateControl {
    RateModel model;
    int64_t newest;                   /* the frame whose targets hold */
    int64_t per_frame, buffer;        /* of this layer alone */
    int64_t drain, buffer_with_lower; /* the same with the layers below */
    int64_t income;                   /* for each frame, with what the layers below lately had to spare */

    int64_t frames, last_anew; /* booked so far, and at the last frame that started anew */
    int64_t fullness;
    int64_t debt;             /* spent beyond the income */
    int64_t loan, instalment; /* the part of it that is paid back on a plan */
    int64_t ripple;           /* the part that the rest of this period of the hierarchy will make up for */
    int64_t anew_work;        /* of the last frame that started anew */
    bool guessing;            /* the model has seen no frame of level 0 since a cut */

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

/* In place of those two, for a frame that the layer is left out of. */
void rate_skip(RateControl *rate, RateFrame *coded);

#endif
