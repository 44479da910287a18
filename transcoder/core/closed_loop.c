#include "transcoder/core/closed_loop.h"

enum {
    PIXEL_ERROR_COST = COEFF_ONE * COEFF_ONE,
    LEAST_CODED_BITS = 6,  /* of an inter macroblock */
    LEAST_INTRA_BITS = 58, /* likewise */
    /* A block's error is spread over its coefficients. Below this many times the squared threshold, hardly
     * one reaches that. */
    LEAST_SPREAD = 2,
    CLOSE_BITS = 16, /* two motions that differ by less are told apart only by coding both */
};

/* The macroblock being chosen. */
typedef struct Decision {
    const ClosedLoop *loop;
    int column, row;
    MacroblockPixels source;
} Decision;

/* A prediction, and the squared error that it leaves. */
typedef struct Trial {
    MacroblockBuffer buffer;
    Cost error; /* of all blocks, weighted */
    int errors[MAX_MACROBLOCK_BLOCKS];
    Macroblock macroblock;
} Trial;

ClosedLoop closed_loop_of(const StrataImage *original, const Inheritance *inheritance,
                          const FrameStore *store, const CodedPicture *output, const Requantizer *quantizer,
                          const Prices *prices)
{
    return (ClosedLoop){
        original,
        &store->kernels,
        quantizer,
        {output, inheritance, frame_store_references(store, output), prices, quantizer->sad_lambda}};
}

/* Whether the fields of the difference are better transformed apart. */
static bool wants_field_dct(const Decision *decision, Rows prediction)
{
    Rows source = decision->source.plane[0];
    return decision->loop->search.picture->interlaced &&
           decision->loop->kernels->macroblocks.combing(source.at, source.stride, prediction.at,
                                                        prediction.stride) > 0;
}

ALWAYS_INLINE CellPair block_pair(const MacroblockPixels *pixels, int block, bool field_dct,
                                  StrataChroma chroma)
{
    Rows first = block_pixels(pixels, block, field_dct, chroma);
    return (CellPair){{first.at, block_pixels(pixels, block + 1, field_dct, chroma).at}, first.stride};
}

static void predict(const Decision *decision, const MacroblockMotion *motion, Trial *trial)
{
    const ClosedLoop *loop = decision->loop;
    StrataChroma chroma = loop->quantizer->chroma;
    MacroblockPixels prediction = pixels_in_buffer(&trial->buffer);
    predict_macroblock(&loop->search.compensation, motion, decision->column, decision->row, &prediction);
    bool field_dct = wants_field_dct(decision, prediction.plane[0]);
    trial->macroblock = (Macroblock){.field_dct = field_dct, .motion = *motion};
    trial->error = 0;
    for (int block = 0; block < blocks_in_macroblock(chroma); block += 2) {
        CellPair source = block_pair(&decision->source, block, field_dct, chroma);
        CellPair predicted = block_pair(&prediction, block, field_dct, chroma);
        int *errors = &trial->errors[block];
        loop->kernels->compare.pair_sse(&source, &predicted, errors);
        trial->error +=
            (Cost)PIXEL_ERROR_COST * error_weight(loop->quantizer, block) * (errors[0] + errors[1]);
    }
}

static Cost inter_cost(const Decision *decision, Trial *trial, MacroblockLevels *levels)
{
    const ClosedLoop *loop = decision->loop;
    const Requantizer *quantizer = loop->quantizer;
    MacroblockPixels prediction = pixels_in_buffer(&trial->buffer);
    int candidate_cbp = 0;
    for (int block = 0; block < blocks_in_macroblock(quantizer->chroma); block++) {
        Cost threshold = quantizer->inter.threshold[block >= 4];
        bool worth = (Cost)PIXEL_ERROR_COST * trial->errors[block] >= LEAST_SPREAD * threshold * threshold;
        candidate_cbp |= worth * block_bit(block);
    }
    CoeffBlock blocks[MAX_MACROBLOCK_BLOCKS];
    for (int rest = candidate_cbp; rest;) {
        int block = take_block(&rest);
        Rows source = block_pixels(&decision->source, block, trial->macroblock.field_dct, quantizer->chroma);
        Rows predicted = block_pixels(&prediction, block, trial->macroblock.field_dct, quantizer->chroma);
        loop->kernels->residuals.forward8(source.at, source.stride, predicted.at, predicted.stride,
                                          blocks[block].at);
    }
    levels->macroblock = trial->macroblock;
    return trial->error + quantize_macroblock(quantizer, loop->search.prices, blocks, candidate_cbp, levels);
}

/* Gives up, with the highest cost, where the detail that it would have to code exceeds `limit`. */
static Cost intra_cost(const Decision *decision, Cost limit, MacroblockLevels *levels)
{
    const ClosedLoop *loop = decision->loop;
    const Requantizer *quantizer = loop->quantizer;
    bool field_dct = wants_field_dct(decision, (Rows){decision->source.plane[0].at, 0});
    CoeffBlock blocks[MAX_MACROBLOCK_BLOCKS];
    Cost energy = 0, detail = 0;
    for (int block = 0; block < blocks_in_macroblock(quantizer->chroma); block++) {
        Rows source = block_pixels(&decision->source, block, field_dct, quantizer->chroma);
        const int16_t *coeffs = blocks[block].at;
        loop->kernels->blocks.forward(source.at, source.stride, &blocks[block]);
        int sum = 0;
        for (int i = 0; i < BLOCK_COEFFS; i++)
            sum += coeffs[i] * coeffs[i];
        energy += (Cost)error_weight(quantizer, block) * sum;
        detail += sum - coeffs[0] * coeffs[0];
        if (detail > limit)
            return INT64_MAX;
    }
    levels->macroblock = (Macroblock){.intra = true, .field_dct = field_dct};
    return energy + quantize_macroblock(quantizer, loop->search.prices, blocks,
                                        every_block(quantizer->chroma), levels);
}

static void keep_cheaper(MacroblockLevels *best, Cost *least, const MacroblockLevels *other, Cost cost)
{
    if (cost < *least) {
        *least = cost;
        *best = *other;
    }
}

/* The motion whose vectors take the fewest bits. In a P picture, a skipped macroblock's is another. */
static MacroblockMotion predicted_motion(const MotionSearch *search)
{
    const Prices *prices = search->prices;
    return (MacroblockMotion){.direction = prices->skipped.direction,
                              .vectors = {{prices->predicted[0][0]}, {prices->predicted[1][0]}}};
}

/* Tries the refined motion, and the predicted one if that is nearly as good. Gives the first one's error. */
static Cost try_inter(const Decision *decision, Trial *skipped, MacroblockLevels *levels, Cost *least)
{
    const MotionSearch *search = &decision->loop->search;
    Rows source = decision->source.plane[0];
    MotionChoice choices[2] = {refine_motion(search, source, decision->column, decision->row)};
    MacroblockMotion predicted = predicted_motion(search);
    int count = 1;
    if (!same_frame_motion(&predicted, &choices[0].motion) &&
        motion_stays_inside(&search->compensation, &predicted, decision->column, decision->row)) {
        choices[1] = weigh_motion(search, source, decision->column, decision->row, &predicted);
        if (choices[1].cost <= choices[0].cost)
            choices[0] = choices[1];
        else
            count += choices[1].cost - choices[0].cost < CLOSE_BITS * search->lambda;
    }
    Cost error = 0;
    while (count--) {
        Trial own, *trial = skipped;
        if (!skipped || !same_frame_motion(&choices[count].motion, &skipped->macroblock.motion))
            predict(decision, &choices[count].motion, trial = &own);
        MacroblockLevels other;
        keep_cheaper(levels, least, &other, inter_cost(decision, trial, &other));
        error = trial->error;
    }
    return error;
}

void closed_loop_choose(const ClosedLoop *loop, int column, int row, bool intra, MacroblockLevels *levels)
{
    Decision decision = {loop, column, row,
                         pixels_in_frame(loop->original, LINES_FRAME, MACROBLOCK_SIDE, column, row)};
    prefetch_macroblock_share(loop->original, column, row + 1);
    for (int direction = 0; !intra && direction <= (loop->search.picture->type == PICTURE_B); direction++)
        prefetch_macroblock_share(loop->search.compensation.frames[direction][0], column, row + 2);
    if (intra) {
        intra_cost(&decision, INT64_MAX, levels);
        return;
    }
    const Prices *prices = loop->search.prices;
    Cost least = INT64_MAX, lambda = loop->quantizer->lambda;
    Trial skipped;
    bool can_skip = motion_stays_inside(&loop->search.compensation, &prices->skipped, column, row);
    if (can_skip) {
        predict(&decision, &prices->skipped, &skipped);
        levels->macroblock = skipped.macroblock;
        least = skipped.error + lambda * prices->header_bits(prices->writer, &skipped.macroblock);
        if (least <= LEAST_CODED_BITS * lambda)
            return;
    }
    Cost error = try_inter(&decision, can_skip ? &skipped : NULL, levels, &least);
    if (least > LEAST_INTRA_BITS * lambda) {
        MacroblockLevels other;
        keep_cheaper(levels, &least, &other, intra_cost(&decision, error, &other));
    }
}
