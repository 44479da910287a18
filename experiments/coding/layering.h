/* The layers of a job, and the rate of each. */
#ifndef EXPERIMENTS_CODING_LAYERING_H
#define EXPERIMENTS_CODING_LAYERING_H

#include "experiments/study/settings.h"

#include <strata/strata.h>

typedef struct Layering {
    int spatial, total;                         /* the rest are quality layers */
    int methods[STRATA_MAX_SPATIAL_LAYERS - 1]; /* from the full size down */
} Layering;

/* Of a job's settings. */
Layering layering_of(Arena *arena, Settings settings);

int layering_halvings(const Layering *layering, int layer);

/* What matches a layer with those of other configurations: "full", "half", "quarter"; and for a layer of the
 * full size that is not the top one, "full-q0" and so on. */
const char *layering_scale(Arena *arena, const Layering *layering, int layer);

/* How the layer's uncoded picture is made, such as "merge truncate", or "source". */
const char *layering_original(Arena *arena, const Layering *layering, int layer);

/* Of all layers together; NaN if the rate point is a QP. */
double layering_target_kbps(Settings settings, const StrataFormat *format);

/* Settings whose `qp` or `bitrate` is one rate point become those with a value for each layer, base first.
 * For simulcast a bitrate is the layer's own, and otherwise it includes the layers below. */
StrataStatus layering_spread_rate(Arena *arena, const Layering *layering, const StrataFormat *format,
                                  Settings *settings, StrataError *error);

#endif
