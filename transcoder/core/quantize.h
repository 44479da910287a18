/* Chooses the levels of a macroblock by rate and distortion.
 *
 * A code stands for a run of zeros and the level after it, so dropping one level changes the length of the
 * next. A block is therefore a shortest path through the coefficients that might be worth sending
 * (Wen, Luttrell and Villasenor, "Trellis-based R-D optimal quantization in H.263+", IEEE Trans. Image
 * Processing 9(8), 2000). */
#ifndef TRANSCODER_CORE_QUANTIZE_H
#define TRANSCODER_CORE_QUANTIZE_H

#include "dsp/macroblock.h"
#include "transcoder/core/codes.h"
#include "transcoder/core/prices.h"

/* Squared error, in the units of coefficients, plus lambda times bits. */
typedef int64_t Cost;

enum {
    /* A qscale is a quantiser in eighths. The fraction, and any excess over the highest, act through lambda
     * alone. */
    QSCALE_ONE = 8,
    MAX_QSCALE = MAX_QUANT * QSCALE_ONE,
    PRICED_LEVELS = 64, /* the last stands for all higher ones */
};

/* The levels of a block that are not zero. */
typedef struct BlockLevels {
    int intra_dc; /* of an intra block: its mean pixel, in the quantiser's steps; not among the levels */
    int count;
    uint8_t index[BLOCK_COEFFS]; /* in the order of the scan, rising */
    int16_t level[BLOCK_COEFFS];
} BlockLevels;

/* A macroblock as it is to be written. Its `cbp` has the blocks with levels, also if it is intra. */
typedef struct MacroblockLevels {
    Macroblock macroblock;
    BlockLevels block[MAX_MACROBLOCK_BLOCKS];
} MacroblockLevels;

/* The bits of an event, by its run and the size of its level. */
typedef struct EventBits {
    uint8_t going[BLOCK_COEFFS][PRICED_LEVELS];  /* if more follow */
    uint8_t ending[BLOCK_COEFFS][PRICED_LEVELS]; /* if it is the last, with what ends the block */
} EventBits;

/* How one kind of block is quantised. A level of size L stands for L * step + offset. */
typedef struct LevelRule {
    int offset;
    const EventBits *bits;
    int16_t threshold[2]; /* for luma and chroma: no coefficient below it can pay for its bits */
} LevelRule;

typedef struct Requantizer {
    const MacroblockKernels *kernels;
    StrataChroma chroma;
    const ScanOrder *scan;
    int step, max_level;
    LevelRule inter, intra;
    int dc_precision; /* the bits of an intra block's mean beyond 8 */
    int dc_margin;    /* how many of its lowest and of its highest values have no code */
    Cost lambda;
    int sad_lambda;                  /* its root: the absolute differences of pixels that a bit is worth */
    int chroma_weight;               /* of a squared error, where luma has 1 */
    const struct Requantizer *wider; /* for a macroblock that reaches `max_level`; may be NULL */
} Requantizer;

/* Sets lambda, to that percentage of the squared quantiser, and the thresholds, once all else is set. */
void requantizer_set_lambda(Requantizer *quantizer, int qscale, int percent);

static inline int error_weight(const Requantizer *quantizer, int block)
{
    return block < 4 ? 1 : quantizer->chroma_weight;
}

/* Fills the `cbp`, the `step` and the blocks of `levels`, whose macroblock is otherwise set, from those of
 * `blocks` that are in `candidate_cbp`. Gives the cost of all its bits, less the squared error that the
 * levels remove. */
Cost quantize_macroblock(const Requantizer *quantizer, const Prices *prices, const CoeffBlock *blocks,
                         int candidate_cbp, MacroblockLevels *levels);

#endif
