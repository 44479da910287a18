/* The encoder's state while it decides and writes one layer of one frame.
 *
 * Each superblock is gone over twice. choose_superblock picks its blocks and their prediction, by an estimate
 * of what their residual will cost. code_superblock then quantises, reconstructs and writes them, once.
 *
 * Every choice takes the least Cost: squared error plus lambda times bits. */
#ifndef ENCODER_CHOOSE_CODER_H
#define ENCODER_CHOOSE_CODER_H

#include "encoder/effort.h"
#include "encoder/write/write.h"
#include "layers/predict/candidates.h"
#include "layers/predict/inter.h"

/* In squared coefficients, which is 64 times squared samples. */
typedef int64_t Cost;

#define COST_MAX (INT64_MAX / 4)

enum {
    SAMPLE_COST_SHIFT = 2 * COEFF_FRACTION_BITS,
    WEIGHT_BITS = 6,
    TILES_PER_BLOCK = 16,
    LAMBDA_BITS = 10,
};

/* What error and bits cost in luma, or in chroma. */
typedef struct PlanePrices {
    alignas(32) int16_t entry[UNIT_SAMPLES]; /* for the estimate kernel */
    Quantizer quantizer;
    Cost step_squared;
    Cost lambda; /* of one bit, in this plane's own error */
    int weight;  /* of this plane's error against luma's, with WEIGHT_BITS */
} PlanePrices;

typedef struct Coder {
    PlanePrices prices[2];
    Slice slice;
    const Effort *effort;
    StrataPicture source;          /* with a THIN_BORDER */
    int lambda_share;              /* of the squared step, with LAMBDA_BITS */
    int satd_lambda;               /* of one bit against the SATD, in 16ths */
    Block chosen[TILES_PER_BLOCK]; /* of this superblock, by the tile that each starts at */
} Coder;

/* Follows each change of the slice's QP or of lambda_share. */
void coder_set_prices(Coder *coder);

static inline Cost cost_of_bits(const Coder *coder, int bits)
{
    return coder->prices[0].lambda * bits / BIT;
}

static inline int satd_of_bits(const Coder *coder, int bits)
{
    return coder->satd_lambda * bits / (16 * BIT);
}

static inline Cost weighted(const PlanePrices *prices, Cost cost)
{
    return cost * prices->weight >> WEIGHT_BITS;
}

static inline const PlanePrices *unit_prices(const Coder *coder, int unit)
{
    return &coder->prices[unit >= LUMA_UNITS];
}

static inline Block *chosen_at(Coder *coder, int x, int y)
{
    return &coder->chosen[y / TILE % 4 * 4 + x / TILE % 4];
}

/* Leaves the blocks in `chosen`, their cells noted, and the inter blocks' predictions on the canvas. */
void choose_superblock(Coder *coder, int x, int y);

void code_superblock(Coder *coder, RangeEncoder *encoder, int x, int y);

#endif
