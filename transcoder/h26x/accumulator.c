#include "transcoder/h26x/accumulator.h"

#include "transcoder/h26x/rules.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

bool block_planes_alloc(BlockPlane planes[3], int width, int height)
{
    bool allocated = true;
    for (int plane = 0; plane < 3 && allocated; plane++)
        allocated = block_plane_alloc(&planes[plane], NULL, width >> (plane > 0), height >> (plane > 0));
    return allocated;
}

void block_planes_free(BlockPlane planes[3])
{
    for (int plane = 0; plane < 3; plane++)
        block_plane_free(&planes[plane]);
}

static size_t output_macroblocks(const Accumulator *accumulator)
{
    return (size_t)(accumulator->sum.columns * accumulator->sum.rows) >> 2 * accumulator->halvings;
}

bool accumulator_alloc(Accumulator *accumulator, int width, int height, int halvings, bool with_blocks)
{
    assert(halvings >= 0 && halvings <= MAX_HALVINGS);
    *accumulator = (Accumulator){.halvings = halvings, .with_blocks = with_blocks};
    AxisRatio ratio = {1 << halvings, 1, 0};
    if (!coded_picture_alloc(&accumulator->sum, width, height, STRATA_CHROMA_420) ||
        !inheritance_alloc(&accumulator->inheritance, width, height, ratio, ratio) ||
        (with_blocks && !block_planes_alloc(accumulator->planes, width, height)))
        return false;
    accumulator->earlier =
        calloc((size_t)accumulator->sum.columns * (size_t)accumulator->sum.rows, sizeof(HalfPelVector));
    accumulator->changed = calloc(output_macroblocks(accumulator), sizeof(bool));
    return accumulator->earlier && accumulator->changed;
}

void accumulator_free(Accumulator *accumulator)
{
    coded_picture_free(&accumulator->sum);
    block_planes_free(accumulator->planes);
    inheritance_free(&accumulator->inheritance);
    free(accumulator->earlier);
    free(accumulator->changed);
}

static void clear_macroblock(const Accumulator *accumulator, int column, int row)
{
    Macroblock *macroblock = coded_macroblock(&accumulator->sum, column, row);
    for (int rest = macroblock->cbp; rest;)
        clear_block(block_in_planes(accumulator->planes, column, row, take_block(&rest)));
    *macroblock = (Macroblock){0};
}

void accumulator_clear(const Accumulator *accumulator)
{
    for (int row = 0; row < accumulator->sum.rows; row++)
        for (int column = 0; column < accumulator->sum.columns; column++)
            clear_macroblock(accumulator, column, row);
    memset(accumulator->changed, 0, output_macroblocks(accumulator) * sizeof(bool));
}

/* Goes on with the vector of the macroblock that `vector` mostly points into: forward dominant vector
 * selection (Youn, Sun and Lin, "Motion vector refinement for high-performance transcoding", IEEE Trans.
 * Multimedia, 1999). */
static HalfPelVector compose_vector(const Accumulator *accumulator, int column, int row, HalfPelVector vector)
{
    const CodedPicture *sum = &accumulator->sum;
    int x = clamp_int(column + divide_rounding(vector.x, 2 * MACROBLOCK_SIDE), 0, sum->columns - 1);
    int y = clamp_int(row + divide_rounding(vector.y, 2 * MACROBLOCK_SIDE), 0, sum->rows - 1);
    HalfPelVector earlier = accumulator->earlier[y * sum->columns + x];
    return (HalfPelVector){vector.x + earlier.x, vector.y + earlier.y};
}

/* The earlier residual stays in its place, which is exact only where nothing has moved. */
static void add_blocks(const Accumulator *accumulator, const CodedPicture *picture, int column, int row)
{
    int cbp = coded_macroblock(picture, column, row)->cbp;
    coded_macroblock(&accumulator->sum, column, row)->cbp |= (uint8_t)cbp;
    while (cbp) {
        int block = take_block(&cbp);
        add_coefficients(block_in_planes(accumulator->planes, column, row, block),
                         coded_block(picture, column, row, block));
    }
}

void accumulator_add(Accumulator *accumulator, const CodedPicture *picture)
{
    const CodedPicture *sum = &accumulator->sum;
    int halvings = accumulator->halvings;
    assert(picture->columns == sum->columns && picture->rows == sum->rows);
    for (int i = 0; i < sum->columns * sum->rows; i++)
        accumulator->earlier[i] = forward_vector(&sum->macroblocks[i]);
    for (int row = 0; row < sum->rows; row++)
        for (int column = 0; column < sum->columns; column++) {
            const Macroblock *added = coded_macroblock(picture, column, row);
            if (!macroblock_is_coded(added))
                continue;
            accumulator->changed[(row >> halvings) * (sum->columns >> halvings) + (column >> halvings)] =
                true;
            Macroblock *total = coded_macroblock(sum, column, row);
            if (added->intra)
                clear_macroblock(accumulator, column, row);
            else
                total->motion =
                    forward_motion(compose_vector(accumulator, column, row, forward_vector(added)));
            total->intra |= added->intra;
            total->filtered |= added->filtered;
            if (accumulator->with_blocks)
                add_blocks(accumulator, picture, column, row);
        }
    inheritance_take(&accumulator->inheritance, sum);
}
