#include "transcoder/core/quantize.h"

#include <assert.h>
#include <stdlib.h>

enum {
    LEAST_EVENT_BITS = 3,
    MOST_PATTERN_BITS = 6, /* about the most that one more block adds to a macroblock's header */
    RECIPROCAL_SHIFT = 24,
    CHOICE_BITS = 8, /* below a cost, to name the choice that has it: one minimum finds both */
    CHOICES = 1 << CHOICE_BITS,
};

/* The cheapest way found to send a level at one place, with those before it. */
typedef struct Path {
    int16_t index, level; /* in the order of the scan */
    uint8_t before;       /* the path that it continues; path 0 is the start, which has no level */
    uint8_t count;        /* of levels */
} Path;

/* What is the same for all coefficients of a block. Sizes are in the units of coefficients. */
typedef struct BlockRule {
    int step, offset, max_level, weight;
    int64_t reciprocal; /* of the step */
    Cost lambda;        /* shifted by CHOICE_BITS */
    const EventBits *bits;
} BlockRule;

static int16_t threshold_of(const Requantizer *quantizer, const LevelRule *rule, int weight)
{
    /* Level 1, of value v, removes v (2c - v) of error from a coefficient c. */
    Cost least = (Cost)COEFF_ONE * (quantizer->step + rule->offset);
    Cost threshold = least / 2 + LEAST_EVENT_BITS * quantizer->lambda / (2 * least * weight) + 1;
    return (int16_t)(threshold < INT16_MAX ? threshold : INT16_MAX);
}

void requantizer_set_lambda(Requantizer *quantizer, int qscale, int percent)
{
    Cost scaled = (Cost)qscale * COEFF_ONE / QSCALE_ONE;
    quantizer->lambda = scaled * scaled * percent / 100;
    quantizer->sad_lambda = max_int(round_shift(square_root(quantizer->lambda), COEFF_FRACTION_BITS), 1);
    for (int chroma = 0; chroma < 2; chroma++) {
        int weight = chroma ? quantizer->chroma_weight : 1;
        quantizer->inter.threshold[chroma] = threshold_of(quantizer, &quantizer->inter, weight);
        quantizer->intra.threshold[chroma] = threshold_of(quantizer, &quantizer->intra, weight);
    }
}

static Cost error_change(int coeff, int value, int weight)
{
    return (Cost)weight * value * (value - 2 * coeff);
}

static Cost cheaper(Cost a, Cost b)
{
    return a < b ? a : b;
}

/* A path that the next level may follow, as far as that needs to know. */
typedef struct OpenPath {
    Cost cost; /* shifted, with twice its number below */
    int index;
} OpenPath;

/* The two levels that a coefficient may get: the nearest, and the one below. */
typedef struct Options {
    int level[2];
    Cost change[2]; /* of the squared error; shifted, with the option's number below */
} Options;

ALWAYS_INLINE Options options_for(const BlockRule *rule, int size)
{
    int nearest = (int)((size - rule->offset + rule->step / 2) * rule->reciprocal >> RECIPROCAL_SHIFT);
    Options options = {
        .level = {clamp_int(nearest, 1, rule->max_level), clamp_int(nearest - 1, 1, rule->max_level)}};
    for (int i = 0; i < 2; i++)
        options.change[i] =
            error_change(size, options.level[i] * rule->step + rule->offset, rule->weight) * CHOICES + i;
    return options;
}

ALWAYS_INLINE Cost cost_after(const BlockRule *rule, OpenPath before, int index, const Options *options)
{
    const uint8_t *bits = rule->bits->going[index - before.index - 1];
    Cost costs[2];
    for (int i = 0; i < 2; i++)
        costs[i] = options->change[i] + rule->lambda * bits[min_int(options->level[i], PRICED_LEVELS - 1)];
    return before.cost + cheaper(costs[0], costs[1]);
}

/* `candidates` has a bit for each index to consider, none before `first`. The cost is never above 0, which is
 * that of sending nothing.
 *
 * A longer run has no shorter code, so of the paths before a level the newest and the cheapest are the likely
 * ones. Only those two are kept open, which leaves the loop without a branch. */
static Cost find_levels(BlockRule rule, const ScanOrder *scan, const CoeffBlock *block, uint64_t candidates,
                        int first, BlockLevels *levels)
{
    Path paths[BLOCK_COEFFS + 1];
    paths[0] = (Path){.index = (int16_t)(first - 1)};
    OpenPath newest = {0, first - 1}, cheapest = newest;
    Cost best = 0;
    for (int count = 1; candidates; candidates &= candidates - 1, count++) {
        int index = __builtin_ctzll(candidates), coeff = block->at[scan->place[index]];
        Options options = options_for(&rule, abs(coeff));
        Cost cost =
            cheaper(cost_after(&rule, newest, index, &options), cost_after(&rule, cheapest, index, &options));
        int level = max_int(options.level[0] - (int)(cost & 1), 1);
        uint8_t before = (uint8_t)cost / 2;
        paths[count] = (Path){(int16_t)index, (int16_t)(coeff < 0 ? -level : level), before,
                              (uint8_t)(paths[before].count + 1)};

        bool takes_over = newest.cost < cheapest.cost;
        cheapest = (OpenPath){cheaper(newest.cost, cheapest.cost),
                              cheapest.index + takes_over * (newest.index - cheapest.index)};
        newest = (OpenPath){(cost & -CHOICES) + 2 * count, index};
        int run = index - paths[before].index - 1, price = min_int(level, PRICED_LEVELS - 1);
        best = cheaper(
            best, newest.cost + rule.lambda * (rule.bits->ending[run][price] - rule.bits->going[run][price]));
    }

    const Path *path = &paths[(uint8_t)best / 2];
    for (int i = levels->count = path->count; i-- > 0; path = &paths[path->before]) {
        levels->index[i] = (uint8_t)path->index;
        levels->level[i] = path->level;
    }
    return best >> CHOICE_BITS;
}

static Cost quantize_block(const Requantizer *quantizer, bool intra, const CoeffBlock *block, int place,
                           BlockLevels *levels)
{
    const LevelRule *rule = intra ? &quantizer->intra : &quantizer->inter;
    uint64_t candidates = 0;
    uint64_t reached = quantizer->kernels->reaching(block, rule->threshold[place >= 4]) & ~(uint64_t)intra;
    levels->count = 0;
    if (!reached)
        return 0;
    for (; reached; reached &= reached - 1)
        candidates |= (uint64_t)1 << quantizer->scan->index[__builtin_ctzll(reached)];
    int step = COEFF_ONE * quantizer->step;
    BlockRule block_rule = {.step = step,
                            .offset = COEFF_ONE * rule->offset,
                            .max_level = quantizer->max_level,
                            .weight = error_weight(quantizer, place),
                            .reciprocal = (1 << RECIPROCAL_SHIFT) / step,
                            .lambda = quantizer->lambda * CHOICES,
                            .bits = rule->bits};
    return find_levels(block_rule, quantizer->scan, block, candidates, intra, levels);
}

static Cost quantize_intra_dc(const Requantizer *quantizer, const CoeffBlock *block, int place,
                              BlockLevels *levels)
{
    int precision = quantizer->dc_precision;
    int mean = (128 << precision) + round_shift(block->at[0], 3 + COEFF_FRACTION_BITS - precision);
    levels->intra_dc = clamp_int(mean, quantizer->dc_margin, (256 << precision) - 1 - quantizer->dc_margin);
    return error_change(block->at[0], dequantized_intra_dc(levels->intra_dc, precision),
                        error_weight(quantizer, place));
}

static Cost header_cost(const Requantizer *quantizer, const Prices *prices, Macroblock *macroblock, int cbp)
{
    macroblock->cbp = (uint8_t)cbp;
    return quantizer->lambda * prices->header_bits(prices->writer, macroblock);
}

/* The pattern takes bits too, so a block that gains little is tried without, and so are all together. */
static Cost choose_pattern(const Requantizer *quantizer, const Prices *prices, const Cost *costs, int useful,
                           Macroblock *macroblock)
{
    Cost sum = 0;
    int doubtful = 0, cbp = useful;
    for (int i = 0; i < MAX_MACROBLOCK_BLOCKS; i++) {
        sum += costs[i];
        doubtful |= costs[i] > -MOST_PATTERN_BITS * quantizer->lambda ? useful & block_bit(i) : 0;
    }
    Cost best = sum + header_cost(quantizer, prices, macroblock, cbp);
    while (doubtful) {
        int block = take_block(&doubtful), without = cbp ^ block_bit(block);
        Cost cost = sum - costs[block] + header_cost(quantizer, prices, macroblock, without);
        if (cost < best) {
            best = cost;
            sum -= costs[block];
            cbp = without;
        }
    }
    Cost bare = cbp ? header_cost(quantizer, prices, macroblock, 0) : best;
    macroblock->cbp = (uint8_t)(bare <= best ? 0 : cbp);
    return cheaper(bare, best);
}

static Cost quantize_blocks(const Requantizer *quantizer, const Prices *prices, const CoeffBlock *blocks,
                            int candidate_cbp, MacroblockLevels *levels)
{
    bool intra = levels->macroblock.intra;
    Cost dc_cost = 0, costs[MAX_MACROBLOCK_BLOCKS] = {0};
    int useful = 0;
    for (int i = 0; intra && i < blocks_in_macroblock(quantizer->chroma); i++)
        dc_cost += quantize_intra_dc(quantizer, &blocks[i], i, &levels->block[i]);
    while (candidate_cbp) {
        int i = take_block(&candidate_cbp);
        costs[i] = quantize_block(quantizer, intra, &blocks[i], i, &levels->block[i]);
        useful |= costs[i] < 0 ? block_bit(i) : 0;
    }
    levels->macroblock.step = (uint8_t)quantizer->step;
    return dc_cost + choose_pattern(quantizer, prices, costs, useful, &levels->macroblock);
}

static bool has_level(const MacroblockLevels *levels, int size)
{
    for (int rest = levels->macroblock.cbp; rest;) {
        const BlockLevels *block = &levels->block[take_block(&rest)];
        for (int i = 0; i < block->count; i++)
            if (abs(block->level[i]) == size)
                return true;
    }
    return false;
}

Cost quantize_macroblock(const Requantizer *quantizer, const Prices *prices, const CoeffBlock *blocks,
                         int candidate_cbp, MacroblockLevels *levels)
{
    Cost cost = quantize_blocks(quantizer, prices, blocks, candidate_cbp, levels);
    return quantizer->wider && has_level(levels, quantizer->max_level)
               ? quantize_blocks(quantizer->wider, prices, blocks, candidate_cbp, levels)
               : cost;
}
