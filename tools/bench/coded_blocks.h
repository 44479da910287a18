/* The blocks of $BENCH_CLIP, or else of the generated scene at CIF. */
#ifndef TOOLS_BENCH_CODED_BLOCKS_H
#define TOOLS_BENCH_CODED_BLOCKS_H

#include "experiments/timing/block_sampler.h"

enum {
    CODED_FRAMES = 10,
};

/* Made on the first call. */
const CodedBlocks *coded_blocks(void);

#endif
