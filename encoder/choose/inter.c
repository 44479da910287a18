#include "encoder/choose/inter.h"

#include "encoder/choose/affine.h"
#include "encoder/choose/trials.h"

enum {
    WORTH_A_SEARCH = 48 * BIT, /* a part that merges for less keeps that */
};

void choice_begin(SliceEncoder *coder, Choice *choice, int x, int y, int size_log2)
{
    choice->block = (Block){.x = x, .y = y, .size_log2 = size_log2};
    choice->cost = COST_MAX;
    choice->satd = INT_MAX;
    coder->near = block_contexts(&coder->slice, x, y, size_log2);
}

int block_bits(SliceEncoder *coder, const Block *block)
{
    return count_block(&coder->slice, &coder->near, block);
}

/* Prices a block with and without its residual, and keeps it if it is the best so far. */
static void weigh(SliceEncoder *coder, Choice *choice, Block *block)
{
    ResidualCost residual = block_residual_cost(coder, block, choice->cost);
    if (residual.sent >= choice->cost)
        return;
    block->has_residual = false;
    Cost cost = residual.dropped + cost_of_bits(coder, block_bits(coder, block));
    if (residual.sent < residual.dropped) {
        block->has_residual = true;
        Cost sent = residual.sent + cost_of_bits(coder, block_bits(coder, block));
        block->has_residual = sent < cost;
        cost = block->has_residual ? sent : cost;
    }
    if (cost >= choice->cost)
        return;
    choice->block = *block;
    choice->cost = cost;
    choice->residual = residual;
}

bool choice_is_settled(const SliceEncoder *coder, const Choice *choice)
{
    return !choice->block.has_residual &&
           choice->residual.dropped <
               (coder->prices[0].step_squared * coder->effort->settle_below << 2 * choice->block.size_log2) /
                   1024;
}

static Block blank_block(const Choice *choice, Partition partition)
{
    return (Block){.x = choice->block.x,
                   .y = choice->block.y,
                   .size_log2 = choice->block.size_log2,
                   .partition = partition};
}

void try_merges(SliceEncoder *coder, Choice *choice)
{
    Block block = blank_block(choice, PARTITION_WHOLE);
    find_candidates(&coder->slice, block_area(&block), coder->effort->merges_tried, &choice->candidates);
    RankedPart ranked[MERGE_CANDIDATES];
    int count =
        min_int(rank_merges(coder, &block, 0, &choice->candidates, ranked), coder->effort->merges_weighed);
    choice->satd = ranked[0].cost;
    for (int i = 0; i < count; i++) {
        block.part[0] = ranked[i].part;
        weigh(coder, choice, &block);
    }
}

void try_vectors(SliceEncoder *coder, Choice *choice, Hints *hints)
{
    Block block = blank_block(choice, PARTITION_WHOLE);
    RankedPart found = search_motion(coder, &block, 0, &choice->candidates, hints);
    block.part[0] = found.part;
    if (found.cost - choice->satd < choice->satd / 2)
        weigh(coder, choice, &block);
    choice->satd = min_int(choice->satd, found.cost);
}

void try_affine(SliceEncoder *coder, Choice *choice)
{
    Block block = blank_block(choice, PARTITION_WHOLE);
    const Motion *start = &choice->block.part[0].motion;
    if (!coder->effort->subpel || !may_send_slope(&coder->slice, block_area(&block), start))
        return;
    RankedPart found = search_affine(coder, &block, &choice->candidates, start);
    block.part[0] = found.part;
    if (found.cost - choice->satd < choice->satd / 16)
        weigh(coder, choice, &block);
    choice->satd = min_int(choice->satd, found.cost);
}

void try_partition(SliceEncoder *coder, Choice *choice, Partition partition, const Hints *hints)
{
    Block block = blank_block(choice, partition);
    int64_t satd = 0;
    for (int i = 0; i < part_count(&block); i++) {
        Area area = part_area(&block, i);
        Candidates candidates;
        RankedPart merges[MERGE_CANDIDATES];
        Hints own = *hints;
        find_candidates(&coder->slice, area, coder->effort->merges_tried, &candidates);
        rank_merges(coder, &block, i, &candidates, merges);
        RankedPart found = merges[0];
        if (merges[0].cost > satd_of_bits(coder, WORTH_A_SEARCH))
            found = search_motion(coder, &block, i, &candidates, &own);
        const RankedPart *best = found.cost < merges[0].cost ? &found : &merges[0];
        block.part[i] = best->part;
        note_part_motion(&coder->slice, area, &best->part);
        satd += best->cost;
        if (satd >= choice->satd)
            return;
    }
    weigh(coder, choice, &block);
}

void try_signalled_predictors(SliceEncoder *coder, Choice *choice)
{
    for (unsigned left = coder->slice.predictors.signalled; left && !choice->block.intra; left &= left - 1) {
        Block block = choice->block;
        block.predictors |= (uint8_t)(left & -left);
        weigh(coder, choice, &block);
    }
}
