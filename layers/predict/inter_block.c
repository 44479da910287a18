#include "layers/predict/inter_block.h"

#include "layers/predict/candidates.h"
#include "layers/predict/inter.h"
#include "layers/predict/overlap.h"

void predict_inter_block(const Slice *slice, const Block *block, const StrataImage *out)
{
    for (int i = 0; i < part_count(block); i++) {
        Area area = part_area(block, i);
        StrataImage part = view_at(out, area.x - block->x, area.y - block->y);
        predict_part(slice, area, &block->part[i], slice->planes, &part);
        if (slice_overlaps(slice))
            overlap_motion(slice, area,
                           merge_inherits(slice, block->part[i].merge) ? CELL << slice->base_shift
                                                                       : MAX_BLOCK,
                           superblock_area(slice, superblock_index(slice, block->x, block->y)), &part);
    }
    run_predictors(slice, slice->predictors.always | block->predictors, block_area(block), slice->planes,
                   out);
}
