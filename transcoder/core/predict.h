/* Motion compensation (H.261, 3.2.2; H.263, 6.1.2; H.262, 7.6) and the loop filter (H.261, 3.2.3). */
#ifndef TRANSCODER_CORE_PREDICT_H
#define TRANSCODER_CORE_PREDICT_H

#include "dsp/macroblock.h"
#include "transcoder/core/pixels.h"

/* What the macroblocks of one picture are predicted from. */
typedef struct Compensation {
    const MacroblockKernels *kernels;
    Standard standard;
    Lines lines; /* of the picture */
    /* By direction and parity, the frame that holds that field. The two differ only for a second field, which
     * may be predicted from the first. */
    const StrataImage *frames[2][2];
} Compensation;

/* What one vector predicts. */
typedef struct MotionPart {
    const StrataImage *frame;
    Lines from, to;  /* of that frame, and of the macroblock */
    int top, height; /* in those lines of the macroblock, for luma */
    int y;           /* the line in `from` that a vector of zero gives for the first */
    HalfPelVector vector;
    bool averaged; /* with the part before it in the same place */
} MotionPart;

ALWAYS_INLINE MotionPart motion_part(const Compensation *compensation, const MacroblockMotion *motion,
                                     int row, int direction, int part)
{
    bool fields = motion->partition == PARTITION_FIELDS;
    int height = MACROBLOCK_SIDE / motion_parts(motion), top = fields ? 0 : part * height;
    int parity = motion->field_select[direction][part];
    return (MotionPart){.frame = compensation->frames[direction][parity],
                        .from = fields || compensation->lines != LINES_FRAME ? parity : LINES_FRAME,
                        .to = fields ? part : LINES_FRAME,
                        .top = top,
                        .height = height,
                        .y = (row * MACROBLOCK_SIDE >> fields) + top,
                        .vector = motion->vectors[direction][part],
                        .averaged = direction && motion->direction == DIRECTION_BOTH};
}

/* In half samples of chroma. H.261 rounds towards zero to a whole sample, H.263 moves quarter samples to the
 * half between them, and MPEG rounds towards zero. */
static inline int chroma_component(int luma, Standard standard)
{
    return standard >= STANDARD_MPEG1  ? luma / 2
           : standard == STANDARD_H261 ? luma / 4 * 2
                                       : luma >> 1 | (luma & 1);
}

static inline HalfPelVector chroma_vector(HalfPelVector luma, Standard standard, StrataChroma chroma)
{
    return (HalfPelVector){chroma_component(luma.x, standard),
                           chroma == STRATA_CHROMA_422 ? luma.y : chroma_component(luma.y, standard)};
}

static inline int half_pel_mode(HalfPelVector vector)
{
    return (vector.x & 1) * HALF_ACROSS | (vector.y & 1) * HALF_DOWN;
}

/* A vector that leaves its reference repeats the edge. */
void predict_macroblock(const Compensation *compensation, const MacroblockMotion *motion, int column, int row,
                        const MacroblockPixels *to);
void predict_macroblock_luma(const Compensation *compensation, const MacroblockMotion *motion, int column,
                             int row, const MacroblockPixels *to);

/* Whether no vector leaves its reference, which MPEG and baseline H.263 demand. */
bool motion_stays_inside(const Compensation *compensation, const MacroblockMotion *motion, int column,
                         int row);

/* Copies `width` x `height` samples from (x, y) of a plane's frame or field, whose edge is repeated. */
void copy_clamped(Rows to, const StrataImage *frame, int plane, Lines lines, int x, int y, int width,
                  int height);

/* H.261's loop filter on one 8x8 block, in place. */
void h261_loop_filter(uint8_t *pixels, ptrdiff_t stride);

#endif
