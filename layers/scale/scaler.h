/* Scales planes of any depth by any method, in double precision.
 *
 * Every method is separable, so a plane takes all its steps along the rows and then all down the columns.
 * Nothing is rounded or clipped until the end.
 *
 * A DCT method is also linear, and alike in every cell. So it is run once on unit impulses, and the matrix of
 * its answers serves the whole picture. */
#ifndef LAYERS_SCALE_SCALER_H
#define LAYERS_SCALE_SCALER_H

#include <strata/dct.h>

enum {
    SCALE_MAX_STEPS = 3,
    SCALE_MAX_FACTOR = 1 << SCALE_MAX_STEPS,
};

/* All but the factors may be left zero, for merge. */
typedef struct ScaleSettings {
    int factor_x, factor_y;       /* 1, 2, 4 or 8 */
    int methods[SCALE_MAX_STEPS]; /* see method_find(); one per halving from the full size down, also for `up`
                                   */
    StrataRoute route;
    bool up;
    bool stepwise; /* take every block through the transforms of `route`; the same picture, but slowly */
} ScaleSettings;

/* A view of samples: uint8_t up to a depth of 8 bits, uint16_t above. */
typedef struct SamplePlane {
    void *samples;
    int width, height, depth;
    ptrdiff_t stride; /* in samples */
} SamplePlane;

typedef struct Scaler Scaler;

StrataStatus scaler_create(const ScaleSettings *settings, Scaler **scaler, StrataError *error);
void scaler_destroy(Scaler *scaler);

bool scale_is_factor(int factor);

/* How many methods the factors call for. */
int scale_step_count(const ScaleSettings *settings);

/* Sizes round up on the way down. */
static inline int scaled_length(int length, int factor, bool up)
{
    return up ? length * factor : (length + factor - 1) / factor;
}

/* `to` has the same depth and the scaled size, or a smaller size to crop the result. */
StrataStatus scaler_run(Scaler *scaler, const SamplePlane *from, const SamplePlane *to, StrataError *error);

#endif
