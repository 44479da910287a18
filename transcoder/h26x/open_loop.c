#include "transcoder/h26x/open_loop.h"

#include "transcoder/core/predict.h"

#include <stdlib.h>
#include <string.h>

typedef uint8_t BlockPixels[BLOCK_SIDE][BLOCK_SIDE];

bool open_loop_alloc(OpenLoop *loop, const Accumulator *accumulator, const int *methods, StrataCpu cpu)
{
    int width = accumulator->sum.width, height = accumulator->sum.height;
    *loop = (OpenLoop){.accumulator = accumulator};
    block_kernels_init(&loop->kernels, cpu);
    loop->scratch = calloc(reduction_scratch_count(width, height), sizeof *loop->scratch);
    for (int i = 0, repeat = 0; i < accumulator->halvings; i++) {
        repeat = i > 0 && methods[i] == methods[i - 1] ? repeat + 1 : 0;
        loop->methods[i] = method_get(methods[i]);
        loop->steps[i] =
            (Reduction){.repeat = repeat, .scratch = loop->scratch, .weigh_lines = weigh_lines_kernel(cpu)};
        if (!block_planes_alloc(loop->smaller[i], width >> (i + 1), height >> (i + 1)))
            return false;
    }
    return loop->scratch;
}

void open_loop_free(OpenLoop *loop)
{
    for (int i = 0; i < MAX_HALVINGS; i++)
        block_planes_free(loop->smaller[i]);
    free(loop->scratch);
}

static const BlockPlane *after_halvings(const OpenLoop *loop, int halvings)
{
    return halvings ? loop->smaller[halvings - 1] : loop->accumulator->planes;
}

void open_loop_scale(const OpenLoop *loop)
{
    for (int i = 0; i < loop->accumulator->halvings; i++)
        for (int plane = 0; plane < 3; plane++) {
            BlockPlane from = after_halvings(loop, i)[plane], to = loop->smaller[i][plane];
            from.kernels = to.kernels = &loop->kernels;
            Reduction step = loop->steps[i];
            step.from = &from;
            step.to = &to;
            loop->methods[i]->reduce(&step);
        }
}

/* Whether the input predicted any part of this output macroblock otherwise than by a plain vector. */
static bool has_intra_or_filtered_source(const Accumulator *accumulator, int column, int row)
{
    int factor = 1 << accumulator->halvings;
    for (int y = row * factor; y < (row + 1) * factor; y++)
        for (int x = column * factor; x < (column + 1) * factor; x++)
            if (coded_macroblock(&accumulator->sum, x, y)->intra ||
                coded_macroblock(&accumulator->sum, x, y)->filtered)
                return true;
    return false;
}

/* What the scaled coefficients of a block are to be added to: grey where the source was intra, and else the
 * prediction, filtered where the source's was. Each halving leaves a quarter of the filter's effect. */
static void input_prediction(const Accumulator *accumulator, Rows plain, int column, int row,
                             BlockPlace place, BlockPixels intended)
{
    BlockPixels filtered;
    for (int y = 0; y < BLOCK_SIDE; y++)
        memcpy(intended[y], plain.at + y * plain.stride, BLOCK_SIDE);
    memcpy(filtered, intended, sizeof filtered);
    h261_loop_filter((uint8_t *)filtered, BLOCK_SIDE);

    int whole = place.plane ? BLOCK_SIDE : MACROBLOCK_SIDE, source_side = whole >> accumulator->halvings;
    int block_x = column * whole + place.x * BLOCK_SIDE, block_y = row * whole + place.y * BLOCK_SIDE;
    int side = min_int(source_side, BLOCK_SIDE), share = 1 << 2 * accumulator->halvings;
    for (int top = 0; top < BLOCK_SIDE; top += side)
        for (int left = 0; left < BLOCK_SIDE; left += side) {
            const Macroblock *source = coded_macroblock(&accumulator->sum, (block_x + left) / source_side,
                                                        (block_y + top) / source_side);
            for (int y = top; y < top + side && (source->intra || source->filtered); y++)
                for (int x = left; x < left + side; x++)
                    intended[y][x] =
                        (uint8_t)(source->intra ? 128
                                                : intended[y][x] + (filtered[y][x] - intended[y][x]) / share);
        }
}

/* Adds what the input meant to predict, less what the output's macroblock will. */
static void correct_prediction(const OpenLoop *loop, const H263Encoder *encoder, int column, int row,
                               const Macroblock *macroblock, CoeffBlock blocks[MACROBLOCK_BLOCKS])
{
    MacroblockBuffer buffer;
    MacroblockPixels prediction = pixels_in_buffer(&buffer);
    Compensation compensation = frame_store_references(&encoder->store, &encoder->writer.picture);
    predict_macroblock(&compensation, &macroblock->motion, column, row, &prediction);
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++) {
        Rows plain = block_pixels(&prediction, block, false, STRATA_CHROMA_420);
        BlockPixels intended;
        CoeffBlock difference;
        input_prediction(loop->accumulator, plain, column, row, block_place(block), intended);
        if (macroblock->intra)
            loop->kernels.forward((uint8_t *)intended, BLOCK_SIDE, &difference);
        else
            encoder->store.kernels.residuals.forward8((uint8_t *)intended, BLOCK_SIDE, plain.at, plain.stride,
                                                      difference.at);
        add_coefficients(&blocks[block], &difference);
    }
}

void open_loop_choose(const void *context, const H263Encoder *encoder, int column, int row, bool intra,
                      MacroblockLevels *levels)
{
    const OpenLoop *loop = context;
    const Accumulator *accumulator = loop->accumulator;
    CoeffBlock blocks[MACROBLOCK_BLOCKS];
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++)
        blocks[block] = *block_in_planes(after_halvings(loop, accumulator->halvings), column, row, block);

    InheritedVector sources[MAX_INHERITED];
    int count = inherited_vectors(&accumulator->inheritance, column, row, DIRECTION_FORWARD, sources);
    Macroblock macroblock = {.intra = intra || count == 0};
    if (count) {
        macroblock.motion = forward_motion(
            h263_limit_vector(&encoder->writer.picture, column, row, median_vector(sources, count)));
        if (intra || has_intra_or_filtered_source(accumulator, column, row))
            correct_prediction(loop, encoder, column, row, &macroblock, blocks);
    }
    levels->macroblock = macroblock.intra ? (Macroblock){.intra = true} : macroblock;
    quantize_macroblock(&encoder->quantizer, &encoder->writer.prices, blocks, ALL_BLOCKS, levels);
}
