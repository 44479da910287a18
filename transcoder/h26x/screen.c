#include "transcoder/h26x/screen.h"

#include "transcoder/h26x/predict.h"

#include <string.h>

bool screen_alloc(Screen *screen, int width, int height, StrataCpu cpu)
{
    *screen = (Screen){0};
    block_kernels_init(&screen->blocks, cpu);
    residual_kernels_init(&screen->residuals, cpu);
    if (!picture_alloc(&screen->shown, width, height, 0) || !picture_alloc(&screen->spare, width, height, 0))
        return false;
    const StrataPicture *view = &screen->shown.view;
    for (int plane = 0; plane < 3; plane++)
        memset(view->plane[plane], plane ? 128 : VIDEO_BLACK,
               (size_t)(view->stride[plane] * plane_height(view, plane)));
    return true;
}

void screen_free(Screen *screen)
{
    picture_free(&screen->shown);
    picture_free(&screen->spare);
}

/* `spare` already holds the earlier content of its place. */
static void draw_macroblock(const Screen *screen, const CodedPicture *picture, int column, int row)
{
    const Macroblock *macroblock = coded_macroblock(picture, column, row);
    const StrataPicture *to = &screen->spare.view;
    if (macroblock->vector.x || macroblock->vector.y) {
        h26x_predict_luma(to, &screen->shown.view, column, row, macroblock->vector);
        h26x_predict_chroma(to, &screen->shown.view, column, row, macroblock->vector, picture->standard);
    }
    if (!macroblock->pattern && !macroblock->filtered)
        return;
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++) {
        BlockPlace place = block_place(column, row, block);
        const CoeffBlock *coeffs = coded_block(picture, column, row, block);
        uint8_t *pixels = block_pixels(to, place);
        if (macroblock->filtered)
            h261_loop_filter(pixels, to->stride[place.plane]);
        if (macroblock->intra)
            screen->blocks.inverse(coeffs, pixels, to->stride[place.plane]);
        else if (macroblock->pattern & block_bit(block))
            screen->residuals.inverse_add[TRANSFORM_8](coeffs->at, pixels, to->stride[place.plane]);
    }
}

void screen_show(Screen *screen, const CodedPicture *picture)
{
    picture_copy(&screen->spare.view, &screen->shown.view);
    for (int row = 0; row < picture->rows; row++)
        for (int column = 0; column < picture->columns; column++)
            draw_macroblock(screen, picture, column, row);
    Picture earlier = screen->shown;
    screen->shown = screen->spare;
    screen->spare = earlier;
}
