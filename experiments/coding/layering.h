/* The layers of a job, and the rate of each. */
#ifndef EXPERIMENTS_CODING_LAYERING_H
#define EXPERIMENTS_CODING_LAYERING_H

#include "experiments/study/settings.h"
#include "layers/scale/ratio.h"

#include <strata/strata.h>

typedef struct Layering {
    int spatial, total;                          /* the rest are quality layers */
    int methods[STRATA_MAX_SPATIAL_LAYERS - 1];  /* from the full size down */
    Ratio ratios[STRATA_MAX_SPATIAL_LAYERS - 1]; /* likewise */
    int frame_steps[STRATA_MAX_LAYERS];          /* base first */

    /* If the lower layers' pictures are not the pyramid's: for each, base first, its `layer-source` or the
     * name of the [method] that makes it. */
    Strings origins;
} Layering;

/* Of a job's settings. */
Layering layering_of(Arena *arena, Settings settings);

int layering_steps_down(const Layering *layering, int layer);

static inline bool layering_has_own_pictures(const Layering *layering, int layer)
{
    return layer < layering->origins.count && layering_steps_down(layering, layer);
}

/* The size and the frame rate of a layer of a clip. */
StrataFormat layering_format(const Layering *layering, int layer, const StrataFormat *clip);

static inline int64_t layering_frames(const Layering *layering, int layer, int64_t clip_frames)
{
    return (clip_frames + layering->frame_steps[layer] - 1) / layering->frame_steps[layer];
}

/* What matches a layer with those of other configurations: "full", "two-thirds", "half", "quarter"; and for a
 * layer of the full size that is not the top one, "full-q0" and so on. With every second frame only, it is
 * "half-step2". */
const char *layering_scale(Arena *arena, const Layering *layering, int layer);

/* Those of the `scales` that layering_scale can give, the largest first. */
Strings layering_sort_scales(Arena *arena, Strings scales);

/* How the layer's uncoded picture is made, such as "merge(3:2) truncate", or "source". */
const char *layering_original(Arena *arena, const Layering *layering, int layer);

/* Of all layers together; NaN if the rate point is a QP. */
double layering_target_kbps(Settings settings, const StrataFormat *format);

/* Settings whose `qp` or `bitrate` is one rate point become those with a value for each layer, base first.
 * For simulcast a bitrate is the layer's own, and otherwise it includes the layers below. */
StrataStatus layering_spread_rate(Arena *arena, const Layering *layering, const StrataFormat *format,
                                  Settings *settings, StrataError *error);

#endif
