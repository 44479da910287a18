#include "transcoder/h26x/backlog.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static size_t output_macroblocks(const Backlog *backlog)
{
    return (size_t)(backlog->sum.columns * backlog->sum.rows) >> 2 * backlog->halvings;
}

bool backlog_alloc(Backlog *backlog, int width, int height, int halvings, bool with_blocks)
{
    *backlog = (Backlog){.halvings = halvings, .with_blocks = with_blocks};
    if (!coded_picture_alloc(&backlog->sum, width, height))
        return false;
    backlog->earlier = calloc((size_t)backlog->sum.columns * (size_t)backlog->sum.rows, sizeof(Displacement));
    backlog->changed = calloc(output_macroblocks(backlog), sizeof(bool));
    return backlog->earlier && backlog->changed;
}

void backlog_free(Backlog *backlog)
{
    coded_picture_free(&backlog->sum);
    free(backlog->earlier);
    free(backlog->changed);
}

void backlog_clear(const Backlog *backlog)
{
    coded_picture_clear(&backlog->sum);
    memset(backlog->changed, 0, output_macroblocks(backlog) * sizeof(bool));
}

/* To the nearest, halves away from zero. */
static int divide(int value, int divisor)
{
    return (value + (value < 0 ? -divisor : divisor) / 2) / divisor;
}

/* Goes on with the vector of the macroblock that `vector` mostly points into. */
static Displacement chain(const Backlog *backlog, int column, int row, Displacement vector)
{
    const CodedPicture *sum = &backlog->sum;
    int x = clamp_int(column + divide(vector.x, 2 * MACROBLOCK_SIDE), 0, sum->columns - 1);
    int y = clamp_int(row + divide(vector.y, 2 * MACROBLOCK_SIDE), 0, sum->rows - 1);
    Displacement earlier = backlog->earlier[y * sum->columns + x];
    return (Displacement){vector.x + earlier.x, vector.y + earlier.y};
}

/* The earlier residual stays in its place, which is exact only where nothing has moved. */
static void add_blocks(const CodedPicture *sum, const CodedPicture *picture, int column, int row)
{
    int pattern = coded_macroblock(picture, column, row)->pattern;
    coded_macroblock(sum, column, row)->pattern |= (uint8_t)pattern;
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++)
        if (pattern & block_bit(block))
            add_coefficients(coded_block(sum, column, row, block), coded_block(picture, column, row, block));
}

void backlog_add(Backlog *backlog, const CodedPicture *picture)
{
    const CodedPicture *sum = &backlog->sum;
    int halvings = backlog->halvings;
    for (int i = 0; i < sum->columns * sum->rows; i++)
        backlog->earlier[i] = sum->macroblocks[i].vector;
    for (int row = 0; row < sum->rows; row++)
        for (int column = 0; column < sum->columns; column++) {
            const Macroblock *added = coded_macroblock(picture, column, row);
            if (!macroblock_is_sent(added))
                continue;
            backlog->changed[(row >> halvings) * (sum->columns >> halvings) + (column >> halvings)] = true;
            Macroblock *total = coded_macroblock(sum, column, row);
            if (added->intra)
                coded_picture_clear_macroblock(sum, column, row);
            else
                total->vector = chain(backlog, column, row, added->vector);
            total->intra |= added->intra;
            total->filtered |= added->filtered;
            if (backlog->with_blocks)
                add_blocks(sum, picture, column, row);
        }
}

int backlog_vectors(const Backlog *backlog, int column, int row, Displacement vectors[MAX_SOURCE_VECTORS])
{
    int factor = 1 << backlog->halvings, count = 0;
    for (int y = 0; y < factor; y++)
        for (int x = 0; x < factor; x++) {
            const Macroblock *source = coded_macroblock(&backlog->sum, column * factor + x, row * factor + y);
            if (!source->intra)
                vectors[count++] =
                    (Displacement){divide(source->vector.x, factor), divide(source->vector.y, factor)};
        }
    return count;
}

Displacement mean_vector(const Displacement *vectors, int count)
{
    Displacement sum = {0, 0};
    for (int i = 0; i < count; i++) {
        sum.x += vectors[i].x;
        sum.y += vectors[i].y;
    }
    return (Displacement){divide(sum.x, count), divide(sum.y, count)};
}

Displacement median_vector(const Displacement *vectors, int count)
{
    int best = 0, least = INT_MAX;
    for (int i = 0; i < count; i++) {
        int distance = 0;
        for (int j = 0; j < count; j++)
            distance += abs(vectors[i].x - vectors[j].x) + abs(vectors[i].y - vectors[j].y);
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return vectors[best];
}
