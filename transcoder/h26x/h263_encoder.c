#include "transcoder/h26x/h263_encoder.h"

#include "transcoder/core/closed_loop.h"
#include "util/picture.h"

#include <assert.h>
#include <stdlib.h>

enum {
    /* Decoders round the inverse DCT differently. To bound what adds up, H.263 (4.4) wants a macroblock to
     * be intra at least once in this many times that it has coefficients. */
    FORCED_UPDATE = 132,
    UPDATE_SPREAD = 23, /* some come earlier, so that they do not all fall in one picture */
    /* In hundredths of the squared quantiser. Every later picture inherits an intra picture's errors, so bits
     * are better spent there. */
    INTER_LAMBDA_PERCENT = 100,
    INTRA_LAMBDA_PERCENT = 15,
    FULL_RANGE_QUANT = 8, /* below it, the highest level falls short of a sharp edge's coefficients */
    /* A chroma sample counts for the four pixels that it colours. The upward rounding of half-sample
     * prediction tints a moving picture pink, and this weight has that corrected before it shows. */
    CHROMA_WEIGHT = 4,
};

bool h263_encoder_alloc(H263Encoder *encoder, int width, int height, StrataCpu cpu)
{
    *encoder = (H263Encoder){.max_picture_bits = h263_max_picture_bits(h263_format_of(width, height))};
    if (!h263_writer_alloc(&encoder->writer, width, height) ||
        !frame_store_alloc(&encoder->store, width, height, STRATA_CHROMA_420, cpu))
        return false;
    encoder->history = calloc((size_t)encoder->writer.picture.columns * (size_t)encoder->writer.picture.rows,
                              sizeof(History));
    return encoder->history;
}

void h263_encoder_free(H263Encoder *encoder)
{
    h263_writer_free(&encoder->writer);
    frame_store_free(&encoder->store);
    free(encoder->history);
}

static Requantizer quantizer_of(const H263Encoder *encoder, const PicturePlan *plan, int quant)
{
    LevelRule rule = {.offset = level_offset(quant), .bits = &encoder->writer.event_bits};
    Requantizer quantizer = {.kernels = &encoder->store.kernels.macroblocks,
                             .chroma = STRATA_CHROMA_420,
                             .scan = &encoder->writer.codes->zigzag,
                             .step = 2 * quant,
                             .max_level = H263_MAX_LEVEL,
                             .inter = rule,
                             .intra = rule,
                             .dc_margin = 1,
                             .chroma_weight = CHROMA_WEIGHT};
    requantizer_set_lambda(&quantizer, plan->qscale,
                           plan->intra ? INTRA_LAMBDA_PERCENT : INTER_LAMBDA_PERCENT);
    return quantizer;
}

int64_t h263_encoder_try(H263Encoder *encoder, const PicturePlan *plan, ChooseMacroblock *choose,
                         const void *loop)
{
    const CodedPicture *picture = &encoder->writer.picture;
    assert(plan->qscale >= QSCALE_ONE);
    int quant = min_int((plan->qscale + QSCALE_ONE / 2) / QSCALE_ONE, MAX_QUANT);
    encoder->quantizer = quantizer_of(encoder, plan, quant);
    if (quant < FULL_RANGE_QUANT) {
        encoder->wider = quantizer_of(encoder, plan, quant + H263_QUANT_STEP);
        encoder->quantizer.wider = &encoder->wider;
    }
    h263_begin_picture(&encoder->writer, plan->time, plan->intra, quant, plan->stuffing_bits);
    for (int row = 0, i = 0; row < picture->rows; row++)
        for (int column = 0; column < picture->columns; column++, i++) {
            MacroblockLevels levels;
            choose(loop, encoder, column, row, plan->intra, &levels);
            if (!levels.macroblock.intra && levels.macroblock.cbp &&
                encoder->history[i].updates + 1 >= FORCED_UPDATE - i % UPDATE_SPREAD)
                choose(loop, encoder, column, row, true, &levels);
            h263_write_macroblock(&encoder->writer, column, row, &levels);
        }
    h263_end_picture(&encoder->writer);
    return 8 * (int64_t)picture->bytes;
}

/* This ends, since at a high enough lambda no coefficient is coded, and what is left of a macroblock takes
 * less than half of its share of the limit, even in 16CIF. */
int64_t h263_encoder_fit(H263Encoder *encoder, PicturePlan *plan, ChooseMacroblock *choose, const void *loop)
{
    assert(plan->stuffing_bits == 0);
    int64_t bits = 8 * (int64_t)encoder->writer.picture.bytes;
    while (bits > encoder->max_picture_bits) {
        /* Bits fall more slowly than the quantiser rises, so a step in proportion does not go too far. Beyond
         * the last quantiser, where only lambda rises, they can fall much faster. */
        int in_proportion = (int)(plan->qscale * bits / encoder->max_picture_bits);
        plan->qscale = max_int(min_int(in_proportion, MAX_QSCALE), plan->qscale * 11 / 10 + 1);
        plan->limited = true;
        bits = h263_encoder_try(encoder, plan, choose, loop);
    }
    return bits;
}

void h263_encoder_accept(H263Encoder *encoder)
{
    const CodedPicture *picture = &encoder->writer.picture;
    assert(8 * picture->bytes <= (size_t)encoder->max_picture_bits);
    frame_store_reconstruct(&encoder->store, picture);
    for (int i = 0; i < picture->columns * picture->rows; i++) {
        const Macroblock *macroblock = &picture->macroblocks[i];
        History *history = &encoder->history[i];
        history->updates = macroblock->intra ? 0 : (uint8_t)(history->updates + (macroblock->cbp != 0));
        history->skipped_at = macroblock_is_coded(macroblock) ? 0 : encoder->quantizer.lambda;
    }
}

/* Whether the macroblock was last found not worth coding, and lambda is no lower now. */
static bool stays_skipped(const H263Encoder *encoder, int column, int row)
{
    Cost price = encoder->history[row * encoder->writer.picture.columns + column].skipped_at;
    return price && price <= encoder->quantizer.lambda;
}

void h263_choose_closed(const void *loop, const H263Encoder *encoder, int column, int row, bool intra,
                        MacroblockLevels *levels)
{
    const H263Source *source = loop;
    const Accumulator *accumulator = source->accumulator;
    if (!intra && accumulator && !accumulator_changes(accumulator, column, row) &&
        stays_skipped(encoder, column, row)) {
        levels->macroblock = (Macroblock){0};
        return;
    }
    StrataImage original = picture_as_image(source->original);
    ClosedLoop closed =
        closed_loop_of(&original, accumulator ? &accumulator->inheritance : NULL, &encoder->store,
                       &encoder->writer.picture, &encoder->quantizer, &encoder->writer.prices);
    closed_loop_choose(&closed, column, row, intra, levels);
}
