#include "transcoder/core/frame_store.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static bool alloc_black(ImageBuffer *buffer, StrataImage shape)
{
    if (!buffer_alloc(buffer, shape, 0))
        return false;
    const StrataImage *view = &buffer->view;
    for (int plane = 0; plane < 3; plane++)
        memset(view->plane[plane], plane ? 128 : VIDEO_BLACK,
               (size_t)(view->stride[plane] * image_height(view, plane)));
    return true;
}

bool frame_store_alloc(FrameStore *store, int width, int height, StrataChroma chroma, StrataCpu cpu)
{
    *store = (FrameStore){0};
    core_kernels_init(&store->kernels, cpu);
    StrataImage shape = {width, height, .depth = 8, .chroma = chroma};
    return alloc_black(&store->decoded, shape) && alloc_black(&store->earlier, shape) &&
           alloc_black(&store->spare, shape);
}

bool frame_store_alloc_halved(FrameStore *store, int width, int height, StrataChroma chroma, StrataCpu cpu)
{
    return frame_store_alloc(store, width / 2, height / 2, chroma, cpu) &&
           (store->half = half_size_create(cpu));
}

void frame_store_free(FrameStore *store)
{
    free(store->half);
    store->half = NULL;
    buffer_free(&store->decoded);
    buffer_free(&store->earlier);
    buffer_free(&store->spare);
}

Compensation frame_store_references(const FrameStore *store, const CodedPicture *picture)
{
    const StrataImage *last = &store->decoded.view;
    const StrataImage *forward = picture->type == PICTURE_B ? &store->earlier.view : last;
    Compensation compensation = {
        &store->kernels.macroblocks, picture->standard, picture->lines, {{forward, forward}, {last, last}}};
    for (int direction = 0; direction < 2 && picture->second_field && picture->type != PICTURE_B; direction++)
        compensation.frames[direction][!picture->lines] = &store->spare.view;
    return compensation;
}

/* Inlined, since a compiler drops the call of a function that has no other effect. */
ALWAYS_INLINE void prefetch(const FrameStore *store, const CodedPicture *picture, int column, int row)
{
    enum {
        MACROBLOCKS_AHEAD = 4
    };
    if (column + MACROBLOCKS_AHEAD < picture->columns &&
        coded_macroblock(picture, column + MACROBLOCKS_AHEAD, row)->cbp)
        for (int i = 0; i < 2 * MACROBLOCK_BLOCKS; i++)
            __builtin_prefetch(
                &coded_block(picture, column + MACROBLOCKS_AHEAD, row, i / 2)->at[i % 2 * BLOCK_COEFFS / 2]);
    if (picture->lines != LINES_FRAME)
        return;
    prefetch_macroblock_share(&store->spare.view, column, row + 1);
    if (picture->type != PICTURE_I)
        prefetch_macroblock_share(&store->decoded.view, column, row + 2);
    if (picture->type == PICTURE_B)
        prefetch_macroblock_share(&store->earlier.view, column, row + 2);
}

static void reconstruct_macroblock(const FrameStore *store, const Compensation *compensation,
                                   const CodedPicture *picture, int column, int row)
{
    const Macroblock *macroblock = coded_macroblock(picture, column, row);
    MacroblockPixels to = pixels_in_frame(&store->spare.view, picture->lines, MACROBLOCK_SIDE, column, row);
    prefetch(store, picture, column, row);
    if (!macroblock->intra)
        predict_macroblock(compensation, &macroblock->motion, column, row, &to);
    for (int block = 0; macroblock->filtered && block < MACROBLOCK_BLOCKS; block++) {
        Rows rows = block_pixels(&to, block, false, picture->chroma);
        h261_loop_filter(rows.at, rows.stride);
    }
    const CoeffBlock *blocks = coded_block(picture, column, row, 0);
    for (int rest = macroblock->cbp; rest;) {
        int block = take_block(&rest);
        Rows rows = block_pixels(&to, block, macroblock->field_dct, picture->chroma);
        if (macroblock->intra)
            store->kernels.blocks.inverse(&blocks[block], rows.at, rows.stride);
        else
            store->kernels.residuals.inverse_add[TRANSFORM_8](blocks[block].at, rows.at, rows.stride);
    }
}

const StrataImage *frame_store_reconstruct(FrameStore *store, const CodedPicture *picture)
{
    assert(picture->width >> !!store->half == store->decoded.view.width);
    assert(picture->height >> !!store->half == store->decoded.view.height);
    Compensation compensation = frame_store_references(store, picture);
    for (int row = 0; row < picture->rows; row++)
        for (int column = 0; column < picture->columns; column++)
            if (store->half)
                half_size_reconstruct(store->half, &store->kernels, &compensation, picture, column, row,
                                      &store->spare.view);
            else
                reconstruct_macroblock(store, &compensation, picture, column, row);
    if (picture->lines != LINES_FRAME && !picture->second_field)
        return NULL;
    if (picture->type == PICTURE_B)
        return &store->spare.view;
    ImageBuffer oldest = store->earlier;
    store->earlier = store->decoded;
    store->decoded = store->spare;
    store->spare = oldest;
    return &store->decoded.view;
}
