/* The transcoder's kernels on 8-bit macroblocks: prediction at half samples, as H.261, H.263 and MPEG define
 * it, and the measures that choose between predictions. */
#ifndef DSP_MACROBLOCK_H
#define DSP_MACROBLOCK_H

#include "dsp/dct/block.h"

/* Which halves of a sample a vector has, and whether the result is averaged with what is there. */
enum {
    HALF_ACROSS = 1,
    HALF_DOWN = 2,
    AVERAGED = 4,
};

/* `height` is a multiple of 4. Every mean is rounded upwards. */
typedef void PredictHalfPel(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t stride,
                            int height, int mode);

typedef struct MacroblockKernels {
    PredictHalfPel *predict16, *predict8; /* by width */

    /* The SAD of 16 x `height` samples from their prediction. `mode` has only halves. */
    int (*sad)(const uint8_t *source, ptrdiff_t source_stride, const uint8_t *from, ptrdiff_t stride,
               int height, int mode);

    /* Of the difference of 16x16 samples: how much more its neighbouring lines differ than those of one
     * field do. */
    int (*combing)(const uint8_t *a, ptrdiff_t a_stride, const uint8_t *b, ptrdiff_t b_stride);

    /* A bit for each coefficient whose size is at least `threshold`, which is positive; in raster order. */
    uint64_t (*reaching)(const CoeffBlock *block, int16_t threshold);
} MacroblockKernels;

void macroblock_kernels_init(MacroblockKernels *kernels, StrataCpu cpu);
void macroblock_kernels_init_avx2(MacroblockKernels *kernels);

#endif
