/* The BD-rates and the time ratios of a study. Each BD-rate is worked out when a table first asks for it. */
#ifndef EXPERIMENTS_KINDS_RATE_DISTORTION_DELTAS_H
#define EXPERIMENTS_KINDS_RATE_DISTORTION_DELTAS_H

#include "experiments/kinds/rate_distortion/views.h"

typedef struct Deltas {
    const Findings *findings;
    struct Measured *measured; /* by the configuration's index */
    Table rows;                /* every BD-rate so far, tidy */
    Table warnings;            /* why one is missing or doubtful */
} Deltas;

Deltas deltas_start(const Findings *findings);

bool deltas_has_results(const Deltas *deltas, const Config *config);

typedef struct Delta {
    double rate; /* NaN if any clip of the group has none, since a mean over the others would mislead */
    bool small_overlap; /* on any clip */
} Delta;

/* `anchor` may be NULL, and then there is none. */
Delta deltas_mean(Deltas *deltas, const Config *anchor, const Config *config, const View *view, Group group);

typedef struct TimeRatio {
    double ratio;  /* of the CPU times; NaN if there is none */
    double spread; /* by how much that differs between runs; NaN if no job was repeated */
    bool mostly_startup, imported;
} TimeRatio;

/* `stage` is "encode" or "decode". */
TimeRatio deltas_time(const Deltas *deltas, const Config *anchor, const Config *config, const char *stage,
                      Group group);

#endif
