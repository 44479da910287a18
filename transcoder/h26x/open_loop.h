/* Transcoding among the coefficients. The input is never decoded: its residuals are merged and requantised,
 * and go out with the median of its vectors. Nothing notices the errors, so they add up until the input next
 * sends intra blocks. Yin, Vetro, Liu and Sun analyse that drift ("Drift compensation for reduced spatial
 * resolution transcoding", IEEE Trans. Circuits and Systems for Video Technology 12(11), 2002).
 *
 * Two things have no counterpart in a residual: an intra macroblock among inter ones, and H.261's loop
 * filter. Only there is the output's reconstruction consulted, for the difference between what it will
 * predict and what the input meant it to. */
#ifndef TRANSCODER_H26X_OPEN_LOOP_H
#define TRANSCODER_H26X_OPEN_LOOP_H

#include "layers/scale/method.h"
#include "transcoder/h26x/accumulator.h"
#include "transcoder/h26x/h263_encoder.h"

typedef struct OpenLoop {
    const Accumulator *accumulator;
    BlockKernels kernels;
    Reduction steps[MAX_HALVINGS]; /* without their planes */
    const Method *methods[MAX_HALVINGS];
    BlockPlane smaller[MAX_HALVINGS][3];
    int16_t *scratch;
} OpenLoop;

/* It must not move afterwards. False when out of memory; free it either way. */
bool open_loop_alloc(OpenLoop *loop, const Accumulator *accumulator, const int *methods, StrataCpu cpu);
void open_loop_free(OpenLoop *loop);

/* Scales the accumulator's blocks, once before a picture is coded. */
void open_loop_scale(const OpenLoop *loop);

ChooseMacroblock open_loop_choose;

#endif
