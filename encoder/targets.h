/* What the encoder aims at. Each frame has its own copy, so it may change while coding. */
#ifndef ENCODER_TARGETS_H
#define ENCODER_TARGETS_H

#include <strata/strata.h>

typedef struct Targets {
    int qp[STRATA_MAX_LAYERS];
    bool rate_controlled;
    int64_t bitrate[STRATA_MAX_LAYERS]; /* bit/s of each layer with those below */
    bool total_only;                    /* the lower layers' rates are the encoder's own idea */
    int buffer_ms;
} Targets;

#endif
