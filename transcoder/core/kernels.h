/* The kernels that the macroblock core works with. */
#ifndef TRANSCODER_CORE_KERNELS_H
#define TRANSCODER_CORE_KERNELS_H

#include "dsp/compare.h"
#include "dsp/macroblock.h"
#include "transcoder/core/pixels.h"

typedef struct CoreKernels {
    BlockKernels blocks;
    ResidualKernels residuals;
    CompareKernels compare;
    MacroblockKernels macroblocks;
} CoreKernels;

static inline void core_kernels_init(CoreKernels *kernels, StrataCpu cpu)
{
    block_kernels_init(&kernels->blocks, cpu);
    residual_kernels_init(&kernels->residuals, cpu);
    compare_kernels_init(&kernels->compare, cpu);
    macroblock_kernels_init(&kernels->macroblocks, cpu);
}

/* `merge` on 16x16 pixels, to 8x8. */
static inline void halve_cell(const CoreKernels *kernels, Rows from, Rows to)
{
    CoeffBlock merged;
    kernels->residuals.low_band(from.at, from.stride, merged.at);
    kernels->blocks.inverse(&merged, to.at, to.stride);
}

#endif
