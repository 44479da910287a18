/* What a prediction would cost, summed over macroblocks.
 *
 * The blocks of every size try much the same few motions, and a macroblock's cost seldom depends on the
 * block that it is part of. So each macroblock remembers the motions tried on it. */
#ifndef ENCODER_CHOOSE_TRIALS_H
#define ENCODER_CHOOSE_TRIALS_H

#include "encoder/choose/residual.h"

/* Both use the cells of the area or block as scratch, and give up with some sum above `limit` on passing it.
 */

/* Of luma, by motion alone: the predictors come only into the finalists' cost. */
int part_satd(SliceEncoder *coder, Area area, const Part *part, int limit);

/* The luma that a motion predicts for a macroblock; valid until the next trial. */
StrataImage remembered_luma(SliceEncoder *coder, int x, int y, const Motion *motion);

ResidualCost block_residual_cost(SliceEncoder *coder, const Block *block, Cost limit);

/* Due at the start of each superblock. */
void forget_trials(SliceEncoder *coder);

#endif
