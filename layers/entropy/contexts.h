/* The adaptive probabilities of the binary range coder, one for each question that the syntax asks in each
 * situation. layers/entropy/syntax.h and coefficients.h say which applies where. */
#ifndef LAYERS_ENTROPY_CONTEXTS_H
#define LAYERS_ENTROPY_CONTEXTS_H

#include "layers/block.h"

enum {
    PROBABILITY_BITS = 16,
    FAST_RATE = 4,
    SLOW_RATE = 7,
    MIN_RANGE = 1 << 24, /* below it, a byte is shifted */
    MAX_ESCAPE_ORDER = 14,
};

/* Two running means of the bits seen, in 15 bits each: one follows local change, the other is precise, as in
 * H.266 (9.3.4.3). */
typedef struct Context {
    uint16_t fast, slow;
} Context;

/* Of a 1. Never 0 and never certain, because each mean stalls short of its ends. */
static inline uint32_t context_probability(const Context *context)
{
    return (uint32_t)context->fast + context->slow;
}

static inline uint32_t range_split(uint32_t range, const Context *context)
{
    return (uint32_t)((uint64_t)range * context_probability(context) >> PROBABILITY_BITS);
}

/* Each mean's distance from the bit loses a share of itself. Both are done in one word, without a branch. */
ALWAYS_INLINE void context_update(Context *context, bool bit)
{
    uint32_t targets = -(uint32_t)bit & 0x7FFF7FFF;
    uint32_t distances = (context->fast | (uint32_t)context->slow << 16) ^ targets;
    distances -= (distances & 0xFFFF) >> FAST_RATE | distances >> (16 + SLOW_RATE) << 16;
    uint32_t means = distances ^ targets;
    *context = (Context){(uint16_t)means, (uint16_t)(means >> 16)};
}

enum {
    MERGE_CANDIDATES = 8,
    BLOCK_SIZES = 3,
    VECTOR_SIZE_BINS = 6,  /* a vector difference's number of bits is asked with contexts up to here */
    BASE_STATES = 4,       /* how much the layer below had to send here */
    ZONES = 5,             /* of frequency */
    NEIGHBOUR_CLASSES = 5, /* how large the neighbouring levels are */
    LEVEL_BINS = 3,        /* a level's size is asked with contexts up to this one */
};

/* Residuals differ with what predicted them. */
typedef enum ResidualKind {
    RESIDUAL_INTRA,
    RESIDUAL_TEMPORAL,
    RESIDUAL_LAYERED, /* the layer below has taken out much of the low band */
    RESIDUAL_RICH,    /* and has sent many levels to do so */
    RESIDUAL_KINDS,
} ResidualKind;

typedef struct CoefficientContexts {
    Context last[15]; /* a binary tree */
    Context nonzero[ZONES][NEIGHBOUR_CLASSES];
    Context above[2][3][NEIGHBOUR_CLASSES]; /* above 1, or above more; by zone; by neighbours */
    Context last_above[2];
    Context odd_nonzero[ZONES][NEIGHBOUR_CLASSES],
        odd_above[2][3][NEIGHBOUR_CLASSES]; /* of the odd quantiser */
} CoefficientContexts;

typedef struct Contexts {
    Context split[BLOCK_SIZES - 1][3][BASE_STATES];
    Context skip[BLOCK_SIZES][3][BASE_STATES];
    Context intra[3];
    Context intra_quarters, mpm_flag[2], mpm_index[2], chroma_mode[4];
    Context partition[BLOCK_SIZES][4][3];
    Context merged[3][4];
    Context merge_index[3][3][MERGE_CANDIDATES - 1];
    Context uses_base[2], bi_predicted[2][2];
    Context ref[3][MAX_REFS - 1];
    Context mvp_index;
    Context vector_size[3][VECTOR_SIZE_BINS];
    Context has_residual[BLOCK_SIZES][3][BASE_STATES];
    Context mb_coded[BLOCK_SIZES][3][BASE_STATES];
    Context transform_16[RESIDUAL_KINDS][3];
    Context luma_coded[RESIDUAL_KINDS][3][5];
    Context chroma_coded[2][2][3][2][3];
    Context transform_split[RESIDUAL_KINDS][3];
    Context block_coded[3][2][4];
    CoefficientContexts luma[RESIDUAL_KINDS][TRANSFORM_SIZES];
    CoefficientContexts chroma[RESIDUAL_KINDS][2];
    Context predictor_flag[MAX_PREDICTORS][2];
    Context no_band;
    Context affine[BLOCK_SIZES], slope_changes[BLOCK_SIZES], slope_size[VECTOR_SIZE_BINS];
    Context qp_delta[VECTOR_SIZE_BINS];
    Context basis[2][TRANSFORM_SIZES - TRANSFORM_4][1 + BASIS_COUNT][BASIS_COUNT - 1];
    CoefficientContexts untransformed[3][TRANSFORM_SIZES - TRANSFORM_4]; /* across, down, or both ways */
} Contexts;

enum {
    CONTEXT_COUNT = sizeof(Contexts) / sizeof(Context),
    INITIAL_SETS = 8,
    EVEN_ODDS = 128, /* in 256ths */
};

static inline int initial_set(bool dependent, bool key, bool has_base)
{
    return 4 * dependent + 2 * key + has_base;
}

/* To the initial probabilities of a format version. */
void contexts_reset(Contexts *contexts, int version, int set);

#endif
