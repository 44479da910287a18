/* Scaling 8-bit samples by any matrix, eight outputs at a time: down into a strip of finer samples, and then
 * across it. */
#ifndef DSP_RESAMPLE_H
#define DSP_RESAMPLE_H

#include <strata/base.h>

enum {
    RESAMPLE_GROUP = 8,
    RESAMPLE_SHIFT =
        14, /* the weights of an output add up to 1 << this, and their sizes to under 4 times that */
    RESAMPLE_FRACTION_BITS = 5, /* of the strip's samples */
};

/* The weights of two neighbouring inputs for each output of a group. */
typedef struct WeightPair {
    int16_t of[RESAMPLE_GROUP][2];
} WeightPair;

/* One axis. Group g of the outputs is made of the 2 * `pairs` inputs from `first[g]` on. */
typedef struct ResampleAxis {
    int groups, pairs;
    int *first;
    WeightPair *weights; /* `pairs` for each group */
} ResampleAxis;

typedef struct ResampleKernels {
    /* One group of rows. `width` is a multiple of RESAMPLE_GROUP, and is also the strip's stride. */
    void (*down)(const ResampleAxis *axis, int group, const uint8_t *pixels, ptrdiff_t stride, int width,
                 int16_t *strip);
    /* All groups of columns, clipped. */
    void (*across)(const ResampleAxis *axis, const int16_t *strip, int width, uint8_t *pixels,
                   ptrdiff_t stride);
} ResampleKernels;

void resample_kernels_init(ResampleKernels *kernels, StrataCpu cpu);
void resample_kernels_init_avx2(ResampleKernels *kernels);

#endif
