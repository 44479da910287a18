/* Kernels that make samples between samples, and mix predictions.
 *
 * A filter's taps add up to 64, and are NULL for a whole-sample position. Filtering both ways keeps six
 * bits below an 8-bit level between the passes: all there are, unless the samples are deep. Luma widths are 8
 * or a multiple of 16, chroma widths 4 or a multiple of 8; heights are even. Both are at most 64. Up to 16
 * samples past a row of the input may be read, and one row more than the taps need. */
#ifndef DSP_INTERPOLATE_H
#define DSP_INTERPOLATE_H

#include "dsp/sizes.h"

#include <stdalign.h>
#include <strata/base.h>

enum {
    LUMA_TAPS = 8,
    CHROMA_TAPS = 4,
    LUMA_PHASES = 8,
    CHROMA_PHASES = 16,
    GRID_TAPS = 12,
    GRID_PHASES = CELL * LUMA_PHASES,
    FILTER_BITS = 6,
    SCALE_BITS = 7,
    PULL_BITS = 6,
    /* In 8-bit levels. Predictions that differ by more show two objects, and mixing those leaves a ghost. */
    MAX_PULL = 8,
    OFFSET_BITS = 2, /* below an 8-bit level */
};

extern const int8_t luma_filters[LUMA_PHASES][LUMA_TAPS], motion_filters[LUMA_PHASES][LUMA_TAPS];
extern const int8_t chroma_filters[CHROMA_PHASES][CHROMA_TAPS];

/* Merge makes each 8x8 from its own 16x16 alone, so its picture is not the same all over: what a sample holds
 * depends on its place in the cell. A grid filter therefore has other taps for each of the eight places, and
 * its phase is a vector's component modulo the cell. It takes the grid of the reference out, and puts that of
 * the new picture in. tools/filters/design.c derives the taps; the later phases mirror the earlier ones. */
extern const int8_t grid_taps[GRID_PHASES / 2 + 1][CELL][GRID_TAPS];

typedef struct GridFilter {
    alignas(32) int16_t pairs[GRID_TAPS / 2][CELL][2];
} GridFilter;

void grid_filter_init(GridFilter *filter, int phase);

typedef struct InterpolateKernels {
    void (*luma)(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride, int width,
                 int height, const int8_t *across, const int8_t *down);

    /* For whole cells. */
    void (*luma_on_grid)(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride,
                         int width, int height, const GridFilter *across, const GridFilter *down);

    /* Cb and Cr at once. */
    void (*chroma)(uint8_t *const out[2], ptrdiff_t out_stride, const uint8_t *const in[2],
                   ptrdiff_t in_stride, int width, int height, const int8_t *across, const int8_t *down);

    /* The mean of `a` and `b`, halves going to the odd neighbour: always rounding up would brighten a chain
     * of predictions. `out` may be `a`. */
    void (*average)(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                    const uint8_t *b, ptrdiff_t b_stride, int width, int height);

    /* The same, of a prediction from the past and one from the future, along the motion that is left between
     * them (flow.h). Each side is 8 or FLOW_TILE. */
    void (*average_along_flow)(uint8_t *out, ptrdiff_t out_stride, const uint8_t *a, ptrdiff_t a_stride,
                               const uint8_t *b, ptrdiff_t b_stride, int width, int height);

    /* Moves each sample of a cell along its gradient by a small vector, as H.266 refines affine motion
     * (8.5.6.4). That is `centre`, of at most a sixteenth of a sample, plus the slope times the way from the
     * centre. */
    void (*nudge)(uint8_t *samples, ptrdiff_t stride, const int centre[2], const int8_t slope[SLOPE_TERMS]);

    /* Pulls a cell towards `other`, whose rows follow each other, by a share for each column or else each
     * row. */
    void (*lean)(uint8_t *samples, ptrdiff_t stride, const uint8_t *other, const int16_t shares[CELL],
                 bool by_column);

    /* Multiplies the samples' distances from mid-grey by `scale`, and adds `offset`. */
    void (*rescale)(uint8_t *samples, ptrdiff_t stride, int width, int height, int scale, int offset);

    /* Makes two rows of twice the `width` (a multiple of 8) from the row at `in` and the four on each side:
     * the luma filter at the quarter positions, first down, rounded, then across. */
    void (*upscale_row)(uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride,
                        int width);
} InterpolateKernels;

void interpolate_kernels_init(InterpolateKernels *kernels, StrataCpu cpu);
void interpolate_kernels_init_deep(InterpolateKernels *kernels, StrataCpu cpu);
void interpolate_kernels_avx2(InterpolateKernels *kernels);
void interpolate_kernels_avx2_deep(InterpolateKernels *kernels);
void refine_kernels_avx2(InterpolateKernels *kernels);
void refine_kernels_avx2_deep(InterpolateKernels *kernels);
void interpolate_kernels_neon(InterpolateKernels *kernels);
void interpolate_kernels_neon_deep(InterpolateKernels *kernels);

#endif
