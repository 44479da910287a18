/* The original that the H.263 encoder codes: the input decoded, and halved by the chosen methods.
 *
 * The DCT methods treat every area by itself, so only those that the input has changed are scaled again. */
#ifndef TRANSCODER_H26X_SCALED_INPUT_H
#define TRANSCODER_H26X_SCALED_INPUT_H

#include "layers/picture_pyramid.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/h26x/accumulator.h"
#include "util/picture.h"

typedef struct ScaledInput {
    FrameStore input; /* the caller reconstructs every picture into it */
    Picture smaller[MAX_HALVINGS];
    PicturePyramid *pyramid;
    bool by_areas;    /* the pyramid has the size of one output macroblock's source, not of the picture */
    bool merges_once; /* which takes no pyramid */
    bool filled;
} ScaledInput;

/* False when out of memory; free it either way. */
bool scaled_input_alloc(ScaledInput *scaled, const Accumulator *accumulator, const int *methods,
                        StrataCpu cpu);
void scaled_input_free(ScaledInput *scaled);

/* `accumulator` has all that was reconstructed since the last call. */
StrataPicture scaled_input_update(ScaledInput *scaled, const Accumulator *accumulator);

#endif
