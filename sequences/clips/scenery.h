/* What the scene shows: flats of landscape and balloons, as colours at any point.
 *
 * The picture is SCENE_HEIGHT units high at every size, and the landscape repeats after SCENE_WIDTH. */
#ifndef SEQUENCES_CLIPS_SCENERY_H
#define SEQUENCES_CLIPS_SCENERY_H

#include "sequences/clips/noise.h"

enum {
    SCENE_HEIGHT = 1 << 14,
    SCENE_WIDTH = 1 << NOISE_PERIOD_BITS,
    OPAQUE = 256,
};

/* Components from 0 to 255; `alpha` up to OPAQUE. */
typedef struct Paint {
    int rgb[3];
    int alpha;
} Paint;

/* `texel` is the distance between the points asked for: edges are smoothed over it, and finer detail left
 * out. */
typedef Paint Painter(int x, int y, int texel, int variant);

Painter paint_sky, paint_mountains, paint_hills, paint_meadow;

/* Within BALLOON_WIDTH by BALLOON_HEIGHT. `variant` chooses the colours. */
Painter paint_balloon;

enum {
    BALLOON_WIDTH = 4400,
    BALLOON_HEIGHT = 6200,
};

#endif
