/* The first pass over a superblock: from the largest square down, one block or four smaller ones? */
#include "encoder/choose/intra.h"
#include "encoder/choose/screen.h"
#include "encoder/choose/trials.h"

/* Makes a choice the one that later blocks see. */
static void keep(SliceEncoder *coder, const Choice *choice)
{
    Slice *slice = &coder->slice;
    const Block *block = &choice->block;
    *chosen_at(coder, block->x, block->y) = *block;
    slice_note_block(slice, block);
    for (int i = 0; i < part_count(block); i++) {
        if (block->intra)
            slice_note_intra_mode(slice, part_area(block, i), block->part[i].intra_mode);
        else
            note_part_motion(slice, part_area(block, i), &block->part[i]);
    }
}

static Cost choose_square(SliceEncoder *coder, int x, int y, int size_log2, Hints hints);

/* Stops early on passing `limit`. */
static Cost choose_quarters(SliceEncoder *coder, int x, int y, int size_log2, const Hints *hints, Cost limit)
{
    int half = 1 << (size_log2 - 1);
    Cost cost = 0;
    for (int i = 0; i < 4 && cost < limit; i++) {
        int left = x + i % 2 * half, top = y + i / 2 * half;
        if (left >= coder->slice.width || top >= coder->slice.height)
            continue;
        const PlanePrices *common = use_prices_at(coder, left, top);
        Cost own = choose_square(coder, left, top, size_log2 - 1, *hints);
        cost += exchange(own, coder->prices, common);
        coder->prices = common;
    }
    return cost;
}

/* Where the layer below has the picture, intra has little chance unless motion has none. */
static bool intra_is_worth_trying(const SliceEncoder *coder, const Block *best)
{
    return best->has_residual && (!coder->effort->stops_early || !coder->slice.base || coder->screen ||
                                  motion_uses_base(&best->part[0].motion));
}

/* Whether the layer below needed more than a skip nearly everywhere under a square of the largest size. */
static bool is_busy_below(const Slice *slice, int x, int y)
{
    int busy = 0, half = MAX_BLOCK / 2;
    for (int i = 0; slice->base && i < 4; i++)
        busy += !(base_cell_at(slice, x + i % 2 * half, y + i / 2 * half)->flags & CELL_SKIPPED);
    return busy >= 3;
}

/* Where motion varies beside a large square or under it, one vector will hardly serve all of it. */
static bool motion_is_intricate(const Slice *slice, Area area)
{
    const Cell *left = earlier_cell(slice, area.x - 1, area.y + area.height / 2),
               *above = earlier_cell(slice, area.x + area.width / 2, area.y - 1);
    return (left && above && left->size_log2 == MB_LOG2 && above->size_log2 == MB_LOG2) ||
           (slice->base && (base_cell_at(slice, area.x, area.y)->flags & CELL_PARTITIONED));
}

static void search_block(SliceEncoder *coder, Choice *choice, Hints *hints)
{
    const Effort *effort = coder->effort;
    int size_log2 = choice->block.size_log2;
    if (size_log2 > MB_LOG2 && motion_is_intricate(&coder->slice, block_area(&choice->block)))
        return;
    if (size_log2 <= effort->largest_searched)
        try_vectors(coder, choice, hints);
    if (choice_is_settled(coder, choice))
        return;
    try_affine(coder, choice);
    if (effort->halves) {
        try_partition(coder, choice, PARTITION_ROWS, hints);
        try_partition(coder, choice, PARTITION_COLUMNS, hints);
    }
    if (effort->quarters && size_log2 == MB_LOG2 &&
        choice->cost > coder->prices[0].step_squared * effort->quarters_above)
        try_partition(coder, choice, PARTITION_QUARTERS, hints);
}

static void choose_block(SliceEncoder *coder, Choice *choice, Hints *hints)
{
    try_merges(coder, choice);
    if (slice_ref_count(&coder->slice) && !choice_is_settled(coder, choice))
        search_block(coder, choice, hints);
    if (choice->block.size_log2 == MB_LOG2 && intra_is_worth_trying(coder, &choice->block))
        try_intra(coder, choice);
}

static Cost choose_square(SliceEncoder *coder, int x, int y, int size_log2, Hints hints)
{
    Slice *slice = &coder->slice;
    if (size_log2 > MB_LOG2 && split_is_implied(slice, x, y, size_log2))
        return choose_quarters(coder, x, y, size_log2, &hints, COST_MAX);
    if (1 << size_log2 == MAX_BLOCK && coder->effort->stops_early && slice_ref_count(slice) &&
        is_busy_below(slice, x, y))
        return choose_quarters(coder, x, y, size_log2, &hints, COST_MAX);
    if (slice_is_intra_only(slice)) {
        *chosen_at(coder, x, y) =
            (Block){.x = x, .y = y, .size_log2 = MB_LOG2, .intra = true, .has_residual = true};
        return 0;
    }

    Choice choice;
    choice_begin(coder, &choice, x, y, size_log2);
    choose_block(coder, &choice, &hints);
    if (slice->predictors.signalled)
        try_signalled_predictors(coder, &choice);
    if (size_log2 > MB_LOG2) {
        const Context *split = split_context(slice, x, y, size_log2);
        Cost flag = cost_of_bits(coder, bit_cost(split, true));
        choice.cost += cost_of_bits(coder, bit_cost(split, false));
        Cost cost = choice_is_settled(coder, &choice)
                        ? COST_MAX
                        : flag + choose_quarters(coder, x, y, size_log2, &hints, choice.cost - flag);
        if (cost < choice.cost)
            return cost;
    }
    keep(coder, &choice);
    return choice.cost;
}

void choose_superblock(SliceEncoder *coder, int x, int y)
{
    Slice *slice = &coder->slice;
    Area area = superblock_area(slice, superblock_index(slice, x, y));
    slice_start_superblock(slice, x);
    set_group_prices(coder, area);
    coder->screen = is_screen_content(&coder->source, area);
    if (slice_switches_band(slice))
        slice_switch_band(slice, !coder->screen);
    forget_trials(coder);
    choose_square(coder, x, y, coder->slice.superblock_log2, (Hints){0});
}
