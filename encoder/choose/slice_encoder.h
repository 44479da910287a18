/* The encoder's state while it decides and writes one layer of one frame.
 *
 * Each superblock is gone over twice. choose_superblock picks its blocks and their prediction, by an estimate
 * of what their residual will cost. code_superblock then quantises, reconstructs and writes them, once.
 *
 * Every choice takes the least Cost: squared error plus lambda times bits (G. Sullivan and T. Wiegand, IEEE
 * Signal Processing Magazine 15(6), 1998). */
#ifndef ENCODER_CHOOSE_SLICE_ENCODER_H
#define ENCODER_CHOOSE_SLICE_ENCODER_H

#include "encoder/effort.h"
#include "encoder/write/write.h"
#include "layers/predict/candidates.h"
#include "layers/predict/inter.h"

/* In squared coefficients, which is 64 times squared 8-bit samples. Deep video has finer steps, and so more
 * bits. */
typedef int64_t Cost;

#define COST_MAX (INT64_MAX / 4)

enum {
    DEEP_COST_BITS = 4,
    WEIGHT_BITS = 6,
    REMEMBERED_TRIALS = 16,
    LAMBDA_BITS = 10,
    SAVING_BITS = 8, /* in RDOQ savings have this many more, so that counted bits need no division */
};

/* What error and bits cost in luma, or in chroma. */
typedef struct PlanePrices {
    Quantizer quantizer;
    int qp;
    int satd_lambda; /* of one bit against the SATD, in 16ths */
    Cost step_squared;
    Cost lambda;      /* of one bit, in this plane's own error */
    int64_t quiet;    /* a unit with less squared error than this is not even transformed */
    int saving_shift; /* from the product of two steps to a saving */
    int weight;       /* of this plane's error against luma's, with WEIGHT_BITS */
} PlanePrices;

typedef struct ResidualCost {
    Cost dropped; /* the error if none of it is sent */
    Cost sent;    /* error and bits if the worthwhile units are; never more than `dropped` */
} ResidualCost;

/* One motion on one macroblock. The figures are negative until they are asked for. */
typedef struct MbTrial {
    alignas(32) uint8_t luma[2 * MB_SIZE * MB_SIZE];
    ResidualCost residual;
    int satd;
} MbTrial;

typedef struct MbTrials {
    MbTrial trial[REMEMBERED_TRIALS];
    Motion motion[REMEMBERED_TRIALS];
    int count; /* ever made: the newest replaces the oldest */
} MbTrials;

typedef struct SliceEncoder {
    MbTrials trials[MBS_PER_SUPERBLOCK]; /* all after this is handed on from row to row */
    alignas(32) int16_t entry_prices[4][TRANSFORM_SIZES - TRANSFORM_4][MAX_COEFFS];
    int entry_share; /* the lambda_share that they were made for */
    PlanePrices price_lists[QP_GROUPS + 1]
                           [2]; /* for each quantisation group, and for the superblock's mean */
    const PlanePrices *prices;  /* the list in force: luma's, then chroma's */
    const int8_t *qp_offsets;   /* of the picture's quantisation groups, in raster order; or NULL */
    Vector dominant_motion;     /* of the picture, towards the frame before; or zero */
    Slice slice;
    const Effort *effort;
    StrataImage source;               /* with a THIN_BORDER */
    int cost_bits;                    /* 0 or DEEP_COST_BITS */
    int sample_cost_shift;            /* from squared samples to a Cost */
    int lambda_share;                 /* of the squared step, with LAMBDA_BITS */
    bool callers_own;                 /* the source is not the pyramid's */
    bool screen;                      /* the superblock shows text or drawings */
    BlockContexts near;               /* of the block being chosen or coded */
    Block chosen[MBS_PER_SUPERBLOCK]; /* of this superblock, by the macroblock that each starts at */
} SliceEncoder;

/* Follows each change of the slice's QP or of lambda_share. */
void set_prices(SliceEncoder *coder);
/* Due at the start of each superblock; leaves the prices of its mean QP in force. */
void set_group_prices(SliceEncoder *coder, Area superblock);

/* Puts the prices of a sample's quantisation group in force, and gives back those that were. */
static inline const PlanePrices *use_prices_at(SliceEncoder *coder, int x, int y)
{
    const PlanePrices *before = coder->prices;
    if (coder->slice.header.qp_deltas)
        coder->prices = coder->price_lists[qp_group(x, y)];
    return before;
}

/* A finer QP says that error there weighs more, while a bit is the same everywhere. So costs at different
 * prices compare by the bits that they are worth. */
static inline Cost exchange(Cost cost, const PlanePrices *from, const PlanePrices *to)
{
    return from->qp == to->qp || cost >= COST_MAX ? cost : cost * to->lambda / from->lambda;
}

static inline Cost cost_of_bits(const SliceEncoder *coder, int bits)
{
    return coder->prices[0].lambda * bits / BIT;
}

static inline int satd_of_bits(const SliceEncoder *coder, int bits)
{
    return coder->prices[0].satd_lambda * bits / (16 * BIT);
}

static inline Cost weighted(const PlanePrices *prices, Cost cost)
{
    return cost * prices->weight >> WEIGHT_BITS;
}

static inline const PlanePrices *unit_prices(const SliceEncoder *coder, int unit)
{
    return &coder->prices[unit >= LUMA_UNITS];
}

/* For the estimate kernel. */
static inline const int16_t *entry_prices(const SliceEncoder *coder, TransformSize size, BasisPair bases)
{
    return coder->entry_prices[pair_identities(bases)][size - TRANSFORM_4];
}

static inline int mb_place(int x, int y)
{
    return (y >> MB_LOG2 & 3) * 4 + (x >> MB_LOG2 & 3);
}

static inline Block *chosen_at(SliceEncoder *coder, int x, int y)
{
    return &coder->chosen[mb_place(x, y)];
}

/* Leaves the blocks in `chosen`, with their cells noted. */
void choose_superblock(SliceEncoder *coder, int x, int y);

void code_superblock(SliceEncoder *coder, Bins *bins, int x, int y);

#endif
