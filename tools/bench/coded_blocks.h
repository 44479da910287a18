/* The luma blocks of a clip, as a transcoder would meet them.
 *
 * The clip is $BENCH_CLIP, or else the generated scene at CIF. It goes through the coding loop of H.261: an
 * intra frame, then whole-pel motion compensation from the reconstruction, 8x8 DCTs and that standard's
 * quantiser. */
#ifndef TOOLS_BENCH_CODED_BLOCKS_H
#define TOOLS_BENCH_CODED_BLOCKS_H

#include "layers/dct/block.h"

enum {
    SAMPLED_QUADS = 512, /* too many for a branch predictor to learn */
    CODED_FRAMES = 10,
    CODED_QUANT = 8, /* the step is twice this */
};

/* Macroblocks picked evenly from the clip. */
typedef struct CodedBlocks {
    CoeffBlock dense[SAMPLED_QUADS][4]; /* of the source, not quantised */
    CoeffBlock coded[SAMPLED_QUADS][4]; /* dequantised; only macroblocks that hold a coefficient */
    double zero_share;                  /* of the coefficients in `coded` */
} CodedBlocks;

/* Made on the first call. */
const CodedBlocks *coded_blocks(void);

#endif
