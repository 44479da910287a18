#include "transcoder/h26x/open_loop.h"

#include "transcoder/h26x/predict.h"

#include <stdlib.h>
#include <string.h>

typedef uint8_t BlockPixels[BLOCK_SIDE][BLOCK_SIDE];

bool open_loop_alloc(OpenLoop *loop, const Backlog *backlog, const int *methods, StrataCpu cpu)
{
    int width = backlog->sum.width, height = backlog->sum.height;
    *loop = (OpenLoop){.backlog = backlog};
    block_kernels_init(&loop->kernels, cpu);
    loop->scratch = calloc(halving_scratch_count(width, height), sizeof *loop->scratch);
    for (int i = 0, repeat = 0; i < backlog->halvings; i++) {
        repeat = i > 0 && methods[i] == methods[i - 1] ? repeat + 1 : 0;
        loop->methods[i] = method_get(methods[i]);
        loop->steps[i] =
            (Halving){.repeat = repeat, .scratch = loop->scratch, .weigh_lines = weigh_lines_kernel(cpu)};
        if (!coded_picture_alloc(&loop->smaller[i], width >> (i + 1), height >> (i + 1)))
            return false;
    }
    return loop->scratch;
}

void open_loop_free(OpenLoop *loop)
{
    for (int i = 0; i < MAX_HALVINGS; i++)
        coded_picture_free(&loop->smaller[i]);
    free(loop->scratch);
}

static const CodedPicture *after_halvings(const OpenLoop *loop, int halvings)
{
    return halvings ? &loop->smaller[halvings - 1] : &loop->backlog->sum;
}

void open_loop_scale(const OpenLoop *loop)
{
    for (int i = 0; i < loop->backlog->halvings; i++)
        for (int plane = 0; plane < 3; plane++) {
            BlockPlane from = after_halvings(loop, i)->planes[plane], to = loop->smaller[i].planes[plane];
            from.kernels = to.kernels = &loop->kernels;
            Halving step = loop->steps[i];
            step.from = &from;
            step.to = &to;
            loop->methods[i]->halve(&step);
        }
}

/* Whether the input predicted any part of this output macroblock otherwise than by a plain vector. */
static bool has_special_source(const Backlog *backlog, int column, int row)
{
    int factor = 1 << backlog->halvings;
    for (int y = row * factor; y < (row + 1) * factor; y++)
        for (int x = column * factor; x < (column + 1) * factor; x++)
            if (coded_macroblock(&backlog->sum, x, y)->intra ||
                coded_macroblock(&backlog->sum, x, y)->filtered)
                return true;
    return false;
}

/* What the scaled coefficients of a block are to be added to: grey where the source was intra, and else the
 * prediction, filtered where the source's was. Each halving leaves a quarter of the filter's effect. */
static void meant_prediction(const Backlog *backlog, const StrataPicture *prediction, BlockPlace place,
                             BlockPixels meant)
{
    BlockPixels filtered;
    const uint8_t *plain = block_pixels(prediction, place);
    ptrdiff_t stride = prediction->stride[place.plane];
    for (int y = 0; y < BLOCK_SIDE; y++)
        memcpy(meant[y], plain + y * stride, BLOCK_SIDE);
    memcpy(filtered, meant, sizeof filtered);
    h261_loop_filter((uint8_t *)filtered, BLOCK_SIDE);

    int source_side = (place.plane ? BLOCK_SIDE : MACROBLOCK_SIDE) >> backlog->halvings;
    int side = min_int(source_side, BLOCK_SIDE), share = 1 << 2 * backlog->halvings;
    for (int top = 0; top < BLOCK_SIDE; top += side)
        for (int left = 0; left < BLOCK_SIDE; left += side) {
            const Macroblock *source =
                coded_macroblock(&backlog->sum, (place.x * BLOCK_SIDE + left) / source_side,
                                 (place.y * BLOCK_SIDE + top) / source_side);
            for (int y = top; y < top + side && (source->intra || source->filtered); y++)
                for (int x = left; x < left + side; x++)
                    meant[y][x] =
                        (uint8_t)(source->intra ? 128 : meant[y][x] + (filtered[y][x] - meant[y][x]) / share);
        }
}

/* Adds what the input meant to predict, less what the output's macroblock will. */
static void mend_prediction(const OpenLoop *loop, const Coder *coder, int column, int row,
                            const MacroblockLevels *levels, CoeffBlock blocks[MACROBLOCK_BLOCKS])
{
    const StrataPicture *prediction = &coder->screen.spare.view;
    coder_predict(coder, column, row, levels->vector);
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++) {
        BlockPlace place = block_place(column, row, block);
        BlockPixels meant;
        CoeffBlock difference;
        meant_prediction(loop->backlog, prediction, place, meant);
        if (levels->intra)
            loop->kernels.forward((uint8_t *)meant, BLOCK_SIDE, &difference);
        else
            coder->screen.residuals.forward8((uint8_t *)meant, BLOCK_SIDE, block_pixels(prediction, place),
                                             prediction->stride[place.plane], difference.at);
        add_coefficients(&blocks[block], &difference);
    }
}

void open_loop_choose(const void *context, const Coder *coder, int column, int row, bool intra,
                      MacroblockLevels *levels)
{
    const OpenLoop *loop = context;
    const Backlog *backlog = loop->backlog;
    CoeffBlock blocks[MACROBLOCK_BLOCKS];
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++)
        blocks[block] = *coded_block(after_halvings(loop, backlog->halvings), column, row, block);

    Displacement sources[MAX_SOURCE_VECTORS];
    int count = backlog_vectors(backlog, column, row, sources);
    levels->intra = intra || count == 0;
    if (count) {
        levels->vector =
            h263_limit_vector(&coder->writer.picture, column, row, median_vector(sources, count));
        if (intra || has_special_source(backlog, column, row))
            mend_prediction(loop, coder, column, row, levels, blocks);
    }
    quantize_macroblock(&coder->quantizer, &coder->writer, blocks, ALL_BLOCKS, levels);
}
