/* Scaling 8-bit samples by any matrix, 8x8 outputs at a time: across into finer samples, and then down. */
#ifndef DSP_RESAMPLE_H
#define DSP_RESAMPLE_H

#include <strata/base.h>

enum {
    RESAMPLE_GROUP = 8,
    /* The weights of an output add up to 1 << this, and their sizes to under 4 times that. */
    RESAMPLE_SHIFT = 14,
    RESAMPLE_FRACTION_BITS = 5, /* between the passes */
};

/* Two numbers for each of eight outputs: the weights of two neighbouring inputs, or two lines of samples. */
typedef struct PairRow {
    int16_t of[RESAMPLE_GROUP][2];
} PairRow;

/* One axis. Group g of the outputs is made of the 2 * `pairs` inputs from `first[g]` on, which is even. */
typedef struct ResampleAxis {
    int groups, pairs;
    int *first;
    PairRow *weights; /* `pairs` for each group */
} ResampleAxis;

/* A plane between the passes. Each group of eight columns has its pairs of lines one after another. */
typedef struct PairColumns {
    PairRow *rows;
    int groups, pairs;
} PairColumns;

typedef struct ResampleKernels {
    /* Eight lines of pixels as words, which are `stride` apart, become those from `line` on. */
    void (*across)(const ResampleAxis *axis, const int16_t *pixels, int stride, const PairColumns *to,
                   int line);
    /* One group of lines, clipped. */
    void (*down)(const ResampleAxis *axis, int group, const PairColumns *from, uint8_t *pixels,
                 ptrdiff_t stride);
} ResampleKernels;

void resample_kernels_init(ResampleKernels *kernels, StrataCpu cpu);
void resample_kernels_init_avx2(ResampleKernels *kernels);

#endif
