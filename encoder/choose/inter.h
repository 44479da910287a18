/* Choosing how to predict one block from other pictures. */
#ifndef ENCODER_CHOOSE_INTER_H
#define ENCODER_CHOOSE_INTER_H

#include "encoder/choose/motion.h"
#include "encoder/choose/residual.h"

/* The best way found so far to code a square as one block. */
typedef struct Choice {
    Block block;
    Cost cost;
    ResidualCost residual;
    int satd; /* of the best whole-block motion, with its bits */
    Candidates candidates;
} Choice;

/* Each step keeps what is best of all so far. */
void choice_begin(SliceEncoder *coder, Choice *choice, int x, int y, int size_log2);
void try_merges(SliceEncoder *coder, Choice *choice);
void try_vectors(SliceEncoder *coder, Choice *choice, Hints *hints);
void try_affine(SliceEncoder *coder, Choice *choice);
void try_partition(SliceEncoder *coder, Choice *choice, Partition partition, const Hints *hints);
void try_signalled_predictors(SliceEncoder *coder, Choice *choice);

/* Whether the best so far needs no residual, and leaves so little error that nothing better is likely. */
bool choice_is_settled(const SliceEncoder *coder, const Choice *choice);

int block_bits(SliceEncoder *coder, const Block *block);

#endif
