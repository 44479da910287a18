/* Reconstructs macroblocks at half their size, from references of half the size, as a receiver with a small
 * screen and little memory would.
 *
 * A macroblock's blocks are merged, and only the low band is transformed back: the frequency synthesis of
 * Vetro and Sun ("On the motion compensation within a down-conversion decoder", J. Electronic Imaging 7(3),
 * 1998). The fields of an interlaced frame are halved apart. A vector's half samples become quarters, which
 * an eight-tap filter follows far better than the standards' bilinear one would. The detail that the
 * references lack still makes the picture drift, until the next intra blocks. */
#ifndef TRANSCODER_CORE_HALF_SIZE_H
#define TRANSCODER_CORE_HALF_SIZE_H

#include "transcoder/core/kernels.h"
#include "transcoder/core/predict.h"

typedef struct HalfSize HalfSize;

/* Release it with free(). NULL when out of memory. */
HalfSize *half_size_create(StrataCpu cpu);

/* Into its place in `frame`. */
void half_size_reconstruct(const HalfSize *half, const CoreKernels *kernels, const Compensation *compensation,
                           const CodedPicture *picture, int column, int row, const StrataImage *frame);

#endif
