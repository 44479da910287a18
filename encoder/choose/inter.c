#include "encoder/choose/inter.h"

#include "layers/predict/band.h"

void choice_begin(Coder *coder, Choice *choice, int x, int y, int size_log2)
{
    choice->block = (Block){.x = x, .y = y, .size_log2 = size_log2};
    choice->cost = COST_MAX;
    choice->satd = INT_MAX;
    choice->near = block_contexts(&coder->slice, x, y, size_log2);
    choice->prediction = &choice->room[0];
    choice->spare[0] = &choice->room[1];
    choice->spare[1] = &choice->room[2];
}

int block_bits(Coder *coder, const BlockContexts *near, const Block *block)
{
    Writer counter = {0};
    write_block(&counter, &coder->slice, near, block);
    return counter.bits;
}

/* Prices a predicted block with and without its residual. True if it is the new best; its samples are then
 * taken, and `*samples` becomes a free buffer. */
static bool weigh_prediction(Coder *coder, Choice *choice, Block *block, BlockSamples **samples)
{
    StrataPicture prediction = samples_view(*samples);
    ResidualCost residual = estimate_residual(coder, block_area(block), PLANES_ALL, &prediction);
    if (coder->effort->exact_prices && residual.sent < choice->cost + choice->cost / 16) {
        Tile tiles[TILES_PER_BLOCK];
        block->has_residual = true;
        residual.sent = residual.dropped - choose_block_residual(coder, block, &prediction, tiles);
    } else if (coder->effort->exact_prices)
        return false;
    block->has_residual = false;
    Cost cost = residual.dropped + cost_of_bits(coder, block_bits(coder, &choice->near, block));
    if (residual.sent < residual.dropped) {
        block->has_residual = true;
        Cost sent = residual.sent + cost_of_bits(coder, block_bits(coder, &choice->near, block));
        if (!coder->effort->exact_prices)
            sent += cost_of_bits(coder, (4 * BIT / 4) << 2 * (block->size_log2 - TILE_LOG2));
        block->has_residual = sent < cost;
        cost = block->has_residual ? sent : cost;
    }
    if (cost >= choice->cost)
        return false;
    BlockSamples *freed = choice->prediction;
    choice->block = *block;
    choice->cost = cost;
    choice->residual = residual;
    choice->prediction = *samples;
    *samples = freed;
    return true;
}

static void weigh(Coder *coder, Choice *choice, Block *block)
{
    const Slice *slice = &coder->slice;
    Area area = block_area(block);
    StrataPicture plain = samples_view(choice->spare[0]);
    for (int i = 0; i < part_count(block); i++) {
        Area part = part_area(block, i);
        StrataPicture out = view_at(&plain, part.x - area.x, part.y - area.y);
        predict_part(coder, part, &block->part[i], PLANES_ALL, &out);
    }
    for (int band = slice_has_band(slice) ? BAND_COUNT - 1 : BAND_OFF; band > BAND_OFF; band--) {
        StrataPicture corrected = samples_view(choice->spare[1]);
        copy_samples(slice->kit, &corrected, &plain, area.width, area.height, PLANES_ALL);
        block->band = (Band)band;
        correct_band(slice, area, block->band, PLANES_ALL, &corrected);
        weigh_prediction(coder, choice, block, &choice->spare[1]);
    }
    block->band = BAND_OFF;
    weigh_prediction(coder, choice, block, &choice->spare[0]);
}

static Block blank_block(const Choice *choice, Partition partition)
{
    return (Block){.x = choice->block.x,
                   .y = choice->block.y,
                   .size_log2 = choice->block.size_log2,
                   .partition = partition};
}

void try_merges(Coder *coder, Choice *choice)
{
    Block block = blank_block(choice, PARTITION_WHOLE);
    find_candidates(&coder->slice, block_area(&block), MERGE_CANDIDATES, &choice->candidates);
    RankedPart ranked[MERGE_CANDIDATES];
    int count =
        min_int(rank_merges(coder, &block, 0, &choice->candidates, ranked), coder->effort->merges_weighed);
    choice->satd = ranked[0].cost;
    for (int i = 0; i < count && ranked[i].cost * 16LL <= ranked[0].cost * (int64_t)32; i++) {
        block.part[0] = ranked[i].part;
        weigh(coder, choice, &block);
    }
}

void try_vectors(Coder *coder, Choice *choice, Hints *hints)
{
    Block block = blank_block(choice, PARTITION_WHOLE);
    RankedPart found = search_motion(coder, &block, 0, &choice->candidates, hints);
    block.part[0] = found.part;
    if (found.cost * 16LL < choice->satd * (int64_t)32)
        weigh(coder, choice, &block);
    choice->satd = min_int(choice->satd, found.cost);
}

void try_partition(Coder *coder, Choice *choice, Partition partition, const Hints *hints)
{
    Block block = blank_block(choice, partition);
    int64_t satd = 0;
    for (int i = 0; i < part_count(&block); i++) {
        Area area = part_area(&block, i);
        Candidates candidates;
        RankedPart merges[MERGE_CANDIDATES];
        Hints own = *hints;
        find_candidates(&coder->slice, area, MERGE_CANDIDATES, &candidates);
        rank_merges(coder, &block, i, &candidates, merges);
        RankedPart found = search_motion(coder, &block, i, &candidates, &own);
        const RankedPart *best = found.cost < merges[0].cost ? &found : &merges[0];
        block.part[i] = best->part;
        note_part_motion(&coder->slice, area, &best->part);
        satd += best->cost;
    }
    if (satd * 16 < choice->satd * (int64_t)32)
        weigh(coder, choice, &block);
}
