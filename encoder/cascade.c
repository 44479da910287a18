#include "encoder/cascade.h"

/* Each has a value for key frames, and then one for each level. */
enum {
    PLACES = 1 + MAX_LEVELS,
    THIRDS_KEY_QUARTERS = 4,
};

typedef struct Cascade {
    int offset[PLACES];           /* in quarters of a QP, for an area of the usual weight */
    int slope[PLACES];            /* quarters less for each doubling of the weight */
    int usual_log_weight[PLACES]; /* in quarters */

    /* Quarters more in a layer that serves one above. Its key frames are inherited by every later picture of
     * every size, so they are finer. What it spends on other frames is partly sent again above. */
    int lower[PLACES];
    int lambda_share[PLACES];
} Cascade;

/* In low delay all frames have about the same weight, and the cascade itself makes some matter more. */
static const Cascade low_delay = {
    .offset = {-14, -4, 3, 6, 8, 8},
    .slope = {8, 8, 4, 2, 0, 0},
    .usual_log_weight = {7, 6, 6, 6, 6, 6},
    .lower = {-20, 4, 8, 8, 8, 8},
    .lambda_share = {90, 105, 120, 120, 120, 120},
};

/* Weights that were seen are trusted further than those that were guessed. */
static const Cascade low_delay_looking_ahead = {
    .offset = {-14, -6, 0, 4, 6, 6},
    .slope = {17, 17, 13, 11, 9, 9},
    .usual_log_weight = {6, 6, 6, 6, 6, 6},
    .lower = {-16, 4, 8, 8, 8, 8},
    .lambda_share = {90, 105, 120, 120, 120, 120},
};

/* Nearly one straight line, on which lambda goes as the inverse of the weight: the weights alone make the
 * hierarchy. */
static const Cascade random_access = {
    .offset = {-4, -7, 0, 5, 13, 20},
    .slope = {12, 12, 12, 12, 12, 12},
    .usual_log_weight = {10, 10, 8, 6, 3, 0},
    .lower = {-16, 0, 8, 8, 8, 8},
    .lambda_share = {90, 105, 96, 96, 96, 96},
};

static const Cascade *cascade_of(const Settings *settings)
{
    if (settings->stream.gop == GOP_RANDOM_ACCESS)
        return &random_access;
    return settings->lookahead ? &low_delay_looking_ahead : &low_delay;
}

int cascade_fine_offset(const Settings *settings, int layer, int level, bool key, int log_weight)
{
    if (!settings->cascade)
        return 0;
    const Cascade *cascade = cascade_of(settings);
    int place = key ? 0 : 1 + level;
    int quarters =
        cascade->offset[place] + (header_serves_above(&settings->stream, layer) ? cascade->lower[place] : 0);
    /* The step of a layer that is two thirds the size counts for less above than that of a half. */
    if (key && header_serves_above(&settings->stream, layer) && settings->stream.ratio[layer] == RATIO_3_2)
        quarters += THIRDS_KEY_QUARTERS;
    return 64 * quarters - (log_weight - 64 * cascade->usual_log_weight[place]) * cascade->slope[place] / 4;
}

int cascade_usual_offset(const Settings *settings, int layer, int level)
{
    int log_weight = 64 * cascade_of(settings)->usual_log_weight[1 + level];
    return round_shift(cascade_fine_offset(settings, layer, level, false, log_weight), 8);
}

int cascade_lambda_share(const Settings *settings, int layer, const Frame *frame)
{
    const StreamHeader *stream = &settings->stream;
    int share = cascade_of(settings)->lambda_share[frame->key ? 0 : 1 + frame->level];
    if (header_serves_above(stream, layer))
        return share * (stream->ratio[layer] == RATIO_3_2 ? 12 : 13) / 16;
    if (layer && header_serves_above(stream, layer - 1))
        return share * (stream->ratio[layer - 1] == RATIO_3_2 ? 12 : 14) / 16;
    return share;
}
