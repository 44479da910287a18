/* What the coming frames of one layer will take.
 *
 * A frame's size is taken to be inversely proportional to its quantiser step, as in MPEG-2's Test Model 5. So
 * its *work*, size times step, belongs to the video alone. The recent frames say how much work there is, and
 * how the levels of the hierarchy share it. */
#ifndef ENCODER_RATE_MODEL_H
#define ENCODER_RATE_MODEL_H

#include "encoder/settings.h"

enum {
    MEAN_SHARE = 1024,
};

/* What the look-ahead has in sight, from one frame on in coding order. A frame's *cost* is what its estimate
 * of the motion leaves to be coded; 0 without one. */
typedef struct Outlook {
    int64_t cost;              /* of the first */
    int frames[MAX_LEVELS];    /* of each level */
    int predicted[MAX_LEVELS]; /* the same without key frames */
    int64_t costs[MAX_LEVELS]; /* of those */
    bool ends;                 /* with the clip */
} Outlook;

typedef struct RateModel {
    const Settings *settings;
    int layer;
    int share[MAX_LEVELS];              /* of a frame of each level, in 1024ths of the mean */
    int frames;                         /* that the sums stand for */
    int64_t recent_work, recent_shares; /* fading sums */
    int64_t recent_cost, recent_weight; /* likewise */
} RateModel;

/* Forgets all but a guess at the mean frame's work. `offsets` are the usual QP offsets of the levels. */
void model_restart(RateModel *model, const int offsets[MAX_LEVELS], int64_t work);

/* Of the mean one of the recent frames, and of the coming ones. */
int64_t model_work(const RateModel *model);
int64_t model_forecast(const RateModel *model, const Outlook *outlook);

/* The part of `mean` that falls to a frame of this level. */
static inline int64_t model_part(const RateModel *model, int level, int64_t mean)
{
    return mean * model->share[level] / MEAN_SHARE;
}

/* The model then rests on `memory` frames at most, of which the older ones fade. */
void model_learn(RateModel *model, int level, int64_t work, int64_t cost, int memory);

#endif
