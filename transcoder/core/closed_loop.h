/* Transcoding without drift: the cascade of Vetro, Christopoulos and Sun, "Video transcoding architectures
 * and techniques: an overview" (IEEE Signal Processing Magazine, 2003). Each macroblock is predicted from the
 * output's own reconstruction, so an error is seen in the next picture, and corrected once that is worth its
 * bits.
 *
 * Types are chosen by Lagrangian cost (Sullivan and Wiegand, "Rate-distortion optimization for video
 * compression", IEEE Signal Processing Magazine, 1998).
 *
 * It takes the input's pictures, scaled by the method. Whether a source macroblock was intra or filtered is
 * settled by then, and only its vectors are used again. It serves H.263 and MPEG-2 alike: their writers state
 * their Prices, and their encoders fill a Requantizer. */
#ifndef TRANSCODER_CORE_CLOSED_LOOP_H
#define TRANSCODER_CORE_CLOSED_LOOP_H

#include "transcoder/core/frame_store.h"
#include "transcoder/core/quantize.h"
#include "transcoder/core/refine.h"

/* What is the same for all macroblocks of one attempt at a frame picture. */
typedef struct ClosedLoop {
    const StrataImage *original;
    const CoreKernels *kernels;
    const Requantizer *quantizer;
    MotionSearch search;
} ClosedLoop;

/* `output` is the writer's picture, which is predicted from `store`. `inheritance` may be NULL. */
ClosedLoop closed_loop_of(const StrataImage *original, const Inheritance *inheritance,
                          const FrameStore *store, const CodedPicture *output, const Requantizer *quantizer,
                          const Prices *prices);

/* `intra` leaves no choice of type. */
void closed_loop_choose(const ClosedLoop *loop, int column, int row, bool intra, MacroblockLevels *levels);

#endif
