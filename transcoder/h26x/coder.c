#include "transcoder/h26x/coder.h"

#include "transcoder/h26x/predict.h"

#include <stdlib.h>

enum {
    /* Decoders round the inverse DCT differently. To bound what adds up, the standard wants a macroblock to
     * be intra at least once in this many times that it has coefficients. */
    FORCED_UPDATE = 132,
    UPDATE_SPREAD = 23, /* some come earlier, so that they do not all fall in one picture */
};

bool coder_alloc(Coder *coder, int width, int height, StrataCpu cpu)
{
    *coder = (Coder){0};
    compare_kernels_init(&coder->compare, cpu);
    if (!h263_writer_alloc(&coder->writer, width, height) ||
        !screen_alloc(&coder->screen, width, height, cpu))
        return false;
    coder->history =
        calloc((size_t)coder->writer.picture.columns * (size_t)coder->writer.picture.rows, sizeof(History));
    return coder->history;
}

void coder_free(Coder *coder)
{
    h263_writer_free(&coder->writer);
    screen_free(&coder->screen);
    free(coder->history);
}

int64_t coder_attempt(Coder *coder, const PicturePlan *plan, ChooseMacroblock *choose, const void *loop)
{
    const CodedPicture *picture = &coder->writer.picture;
    coder->quantizer = quantizer_of(plan->coarseness, plan->intra);
    h263_begin_picture(&coder->writer, plan->time, plan->intra, coder->quantizer.quant, plan->stuffing_bits);
    for (int row = 0, i = 0; row < picture->rows; row++)
        for (int column = 0; column < picture->columns; column++, i++) {
            MacroblockLevels levels;
            choose(loop, coder, column, row, plan->intra, &levels);
            if (!levels.intra && levels.pattern &&
                coder->history[i].updates + 1 >= FORCED_UPDATE - i % UPDATE_SPREAD)
                choose(loop, coder, column, row, true, &levels);
            h263_write_macroblock(&coder->writer, column, row, &levels);
        }
    h263_end_picture(&coder->writer);
    return 8 * (int64_t)picture->bytes;
}

void coder_accept(Coder *coder)
{
    const CodedPicture *picture = &coder->writer.picture;
    screen_show(&coder->screen, picture);
    for (int i = 0; i < picture->columns * picture->rows; i++) {
        const Macroblock *macroblock = &picture->macroblocks[i];
        History *history = &coder->history[i];
        history->updates = macroblock->intra ? 0 : (uint8_t)(history->updates + (macroblock->pattern != 0));
        history->resting_at = macroblock_is_sent(macroblock) ? 0 : coder->quantizer.bit_cost;
    }
}

bool coder_is_resting(const Coder *coder, int column, int row)
{
    Cost price = coder->history[row * coder->writer.picture.columns + column].resting_at;
    return price && price <= coder->quantizer.bit_cost;
}

void coder_predict(const Coder *coder, int column, int row, Displacement vector)
{
    const Screen *screen = &coder->screen;
    h26x_predict_luma(&screen->spare.view, &screen->shown.view, column, row, vector);
    h26x_predict_chroma(&screen->spare.view, &screen->shown.view, column, row, vector, STANDARD_H263);
}
