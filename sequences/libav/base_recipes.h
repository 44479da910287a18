/* How Strata's options reach each of FFmpeg's encoders, when it codes a base layer. */
#ifndef SEQUENCES_LIBAV_BASE_RECIPES_H
#define SEQUENCES_LIBAV_BASE_RECIPES_H

#include <libavutil/bprint.h>
#include <strata/external.h>

typedef struct BaseRecipe {
    const char *codec, *encoder;
    const char *own_options; /* FFmpeg's option that takes a list of the encoder's own, or NULL */
    bool takes_qp_offsets;   /* as a region of interest */
    bool takes_keys;         /* on request; libaom makes two for each, and others none */
    /* Appends settings, each as key=value and a colon. */
    void (*configure)(const StrataBaseSetup *setup, AVBPrint *settings);
} BaseRecipe;

/* Best first; NULL past the end. */
const BaseRecipe *base_recipe(int index);

#endif
