/* Searching for the slope of affine motion. */
#ifndef ENCODER_CHOOSE_AFFINE_H
#define ENCODER_CHOOSE_AFFINE_H

#include "encoder/choose/motion.h"

/* The best affine motion near `start` for a whole block, with a cost of INT_MAX if none is in sight. Uses
 * `block->part[0]` as scratch. */
RankedPart search_affine(SliceEncoder *coder, Block *block, const Candidates *candidates,
                         const Motion *start);

#endif
