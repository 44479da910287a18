#include "transcoder/h26x/closed_loop.h"

#include "transcoder/h26x/predict.h"

#include <limits.h>

enum {
    PIXEL_ERROR_COST = COEFF_ONE * COEFF_ONE,
    LEAST_CODED_BITS = 6,  /* of an inter macroblock */
    LEAST_INTRA_BITS = 58, /* likewise */
    MAX_TRIED = MAX_SOURCE_VECTORS + 3 + 6,
};

/* The macroblock being chosen. */
typedef struct Site {
    const ClosedLoop *loop;
    const Coder *coder;
    int column, row;
    Displacement predicted; /* what its vector is coded against */
} Site;

typedef struct Refinement {
    Displacement tried[MAX_TRIED], best;
    int count, least;
} Refinement;

/* ---- The vector ---- */

static void try_vector(const Site *site, Refinement *refinement, Displacement vector)
{
    const Coder *coder = site->coder;
    vector = h263_limit_vector(&coder->writer.picture, site->column, site->row, vector);
    for (int i = 0; i < refinement->count; i++)
        if (same_displacement(vector, refinement->tried[i]))
            return;
    refinement->tried[refinement->count++] = vector;

    const StrataPicture *wanted = site->loop->wanted, *spare = &coder->screen.spare.view;
    BlockPlace place = block_place(site->column, site->row, 0);
    h26x_predict_luma(spare, &coder->screen.shown.view, site->column, site->row, vector);
    int cost = coder->quantizer.quant * h263_vector_bits(coder->writer.codes, vector, site->predicted) +
               coder->compare.sad(block_pixels(wanted, place), wanted->stride[0], block_pixels(spare, place),
                                  spare->stride[0], MACROBLOCK_SIDE, MACROBLOCK_SIDE);
    if (cost < refinement->least) {
        refinement->least = cost;
        refinement->best = vector;
    }
}

/* The best of the input's vectors, their mean and the two cheapest, moved by half a sample at most. */
static Displacement choose_vector(const Site *site)
{
    Refinement refinement = {.least = INT_MAX};
    Displacement sources[MAX_SOURCE_VECTORS];
    int count = backlog_vectors(site->loop->backlog, site->column, site->row, sources);
    try_vector(site, &refinement, site->predicted);
    try_vector(site, &refinement, (Displacement){0, 0});
    for (int i = 0; i < count; i++)
        try_vector(site, &refinement, sources[i]);
    if (count)
        try_vector(site, &refinement, mean_vector(sources, count));

    Displacement center = refinement.best;
    try_vector(site, &refinement, (Displacement){center.x - 1, center.y});
    try_vector(site, &refinement, (Displacement){center.x + 1, center.y});
    try_vector(site, &refinement, (Displacement){center.x, center.y - 1});
    try_vector(site, &refinement, (Displacement){center.x, center.y + 1});
    /* A diagonal seldom wins unless one of its neighbours did. */
    Displacement step = {refinement.best.x - center.x, refinement.best.y - center.y};
    for (int side = -1; side <= 1 && (step.x || step.y); side += 2)
        try_vector(site, &refinement,
                   (Displacement){center.x + (step.x ? step.x : side), center.y + (step.y ? step.y : side)});
    return refinement.best;
}

/* ---- The type ---- */

static Cost block_error(const Site *site, const StrataPicture *prediction, int block)
{
    const StrataPicture *wanted = site->loop->wanted;
    BlockPlace place = block_place(site->column, site->row, block);
    return (Cost)PIXEL_ERROR_COST *
           site->coder->compare.sse(block_pixels(wanted, place), wanted->stride[place.plane],
                                    block_pixels(prediction, place), prediction->stride[place.plane],
                                    BLOCK_SIDE, BLOCK_SIDE);
}

static Cost weigh_skip(const Site *site)
{
    Cost cost = site->coder->quantizer.bit_cost;
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++)
        cost += error_weight(block) * block_error(site, &site->coder->screen.shown.view, block);
    return cost;
}

static Cost weigh_inter(const Site *site, Displacement vector, MacroblockLevels *levels)
{
    const Coder *coder = site->coder;
    const Quantizer *quantizer = &coder->quantizer;
    const StrataPicture *wanted = site->loop->wanted, *prediction = &coder->screen.spare.view;
    coder_predict(coder, site->column, site->row, vector);

    CoeffBlock blocks[MACROBLOCK_BLOCKS];
    int offered = 0;
    Cost cost = quantizer->bit_cost * h263_vector_bits(coder->writer.codes, vector, site->predicted);
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++) {
        Cost error = block_error(site, prediction, block);
        cost += error_weight(block) * error;
        if (error < (Cost)quantizer->thresholds[block] *
                        quantizer->thresholds[block]) /* no coefficient can reach it */
            continue;
        BlockPlace place = block_place(site->column, site->row, block);
        coder->screen.residuals.forward8(block_pixels(wanted, place), wanted->stride[place.plane],
                                         block_pixels(prediction, place), prediction->stride[place.plane],
                                         blocks[block].at);
        offered |= block_bit(block);
    }
    levels->intra = false;
    levels->vector = vector;
    return cost + quantize_macroblock(quantizer, &coder->writer, blocks, offered, levels);
}

/* Gives up, with the highest cost, where the detail that it would have to code exceeds `limit`. */
static Cost weigh_intra(const Site *site, Cost limit, MacroblockLevels *levels)
{
    const StrataPicture *wanted = site->loop->wanted;
    CoeffBlock blocks[MACROBLOCK_BLOCKS];
    Cost energy = 0, detail = 0;
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++) {
        BlockPlace place = block_place(site->column, site->row, block);
        const int16_t *coeffs = blocks[block].at;
        site->coder->screen.blocks.forward(block_pixels(wanted, place), wanted->stride[place.plane],
                                           &blocks[block]);
        int sum = 0;
        for (int i = 0; i < BLOCK_SIDE * BLOCK_SIDE; i++)
            sum += coeffs[i] * coeffs[i];
        energy += (Cost)error_weight(block) * sum;
        detail += sum - coeffs[0] * coeffs[0];
        if (detail > limit)
            return INT64_MAX;
    }
    levels->intra = true;
    return energy +
           quantize_macroblock(&site->coder->quantizer, &site->coder->writer, blocks, ALL_BLOCKS, levels);
}

static void keep_cheaper(MacroblockLevels *best, Cost *least, const MacroblockLevels *other, Cost cost)
{
    if (cost < *least) {
        *least = cost;
        *best = *other;
    }
}

void closed_loop_choose(const void *loop, const Coder *coder, int column, int row, bool intra,
                        MacroblockLevels *levels)
{
    Site site = {loop, coder, column, row, h263_predict_vector(&coder->writer.picture, column, row, 0)};
    if (intra) {
        weigh_intra(&site, INT64_MAX, levels);
        return;
    }
    h263_leave_uncoded(levels);
    if (!backlog_changes(site.loop->backlog, column, row) && coder_is_resting(coder, column, row))
        return;
    Cost skip = weigh_skip(&site), least = skip, bit_cost = coder->quantizer.bit_cost;
    if (least <= LEAST_CODED_BITS * bit_cost)
        return;

    MacroblockLevels other;
    Displacement vector = choose_vector(&site);
    keep_cheaper(levels, &least, &other, weigh_inter(&site, vector, &other));
    Displacement cheapest = h263_limit_vector(&coder->writer.picture, column, row, site.predicted);
    if (!same_displacement(vector, cheapest))
        keep_cheaper(levels, &least, &other, weigh_inter(&site, cheapest, &other));
    if (least > LEAST_INTRA_BITS * bit_cost)
        keep_cheaper(levels, &least, &other, weigh_intra(&site, skip, &other));
}
