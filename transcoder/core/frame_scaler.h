/* Scales whole frames by any ratio on each axis, and each field of an interlaced one by itself. */
#ifndef TRANSCODER_CORE_FRAME_SCALER_H
#define TRANSCODER_CORE_FRAME_SCALER_H

#include "transcoder/core/axis.h"
#include "transcoder/core/kernels.h"
#include "util/planes.h"

typedef struct FrameScaling {
    int from_width, from_height, width, height; /* what is visible */
    StrataChroma chroma;
    AxisRatio across, down;
    const int *methods; /* as in AxisPlan */
    bool has_fields;    /* some frames may be interlaced */
} FrameScaling;

typedef struct FrameScaler {
    FrameScaling scaling;
    CoreKernels kernels;
    ResampleKernels resample;
    ResampleAxis across[2], down[2][3]; /* of luma and of chroma; down by Lines, from LINES_FRAME */
    int16_t *strip;                     /* eight lines of the input */
    PairRow *between;                   /* a plane between the passes */
    ImageBuffer scaled; /* whole macroblocks, in each field if it has them; mirrored beyond what is visible */
} FrameScaler;

/* By merge, at the nearest ratios. */
static inline FrameScaling frame_scaling_between(int from_width, int from_height, int width, int height,
                                                 StrataChroma chroma, bool has_fields)
{
    return (FrameScaling){from_width,
                          from_height,
                          width,
                          height,
                          chroma,
                          ratio_between(from_width, width),
                          ratio_between(from_height, height),
                          NULL,
                          has_fields};
}

/* False when out of memory; free it either way. */
bool frame_scaler_alloc(FrameScaler *scaler, const FrameScaling *scaling, StrataCpu cpu);
void frame_scaler_free(FrameScaler *scaler);

/* `frame` is a FrameStore's. Gives `scaled`. */
const StrataImage *frame_scaler_run(const FrameScaler *scaler, const StrataImage *frame, bool interlaced);

#endif
