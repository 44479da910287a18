#include "transcoder/h26x/syntax/h263.h"

#include <assert.h>

/* Sub-QCIF, QCIF, CIF, 4CIF and 16CIF, whose codes count from 1. */
static const int sizes[][2] = {{128, 96}, {176, 144}, {352, 288}, {704, 576}, {1408, 1152}};

int h263_format_of(int width, int height)
{
    for (int i = 0; i < COUNT_OF(sizes); i++)
        if (sizes[i][0] == width && sizes[i][1] == height)
            return i + 1;
    return 0;
}

bool h263_format_size(int format, int *width, int *height)
{
    if (format < 1 || format > COUNT_OF(sizes))
        return false;
    *width = sizes[format - 1][0];
    *height = sizes[format - 1][1];
    return true;
}

int h263_max_picture_bits(int format)
{
    static const int bpp_max_kb[COUNT_OF(sizes)] = {64, 64, 256, 512, 1024};
    assert(format >= 1 && format <= COUNT_OF(sizes));
    return 1024 * bpp_max_kb[format - 1];
}

static int median(int a, int b, int c)
{
    return clamp_int(c, min_int(a, b), max_int(a, b));
}

HalfPelVector h263_predict_vector(const CodedPicture *picture, int column, int row, int top_row)
{
    const Macroblock *here = coded_macroblock(picture, column, row);
    HalfPelVector none = {0, 0}, left = column > 0 ? forward_vector(&here[-1]) : none;
    if (row == top_row)
        return left;
    HalfPelVector above = forward_vector(&here[-picture->columns]);
    HalfPelVector right = column + 1 < picture->columns ? forward_vector(&here[1 - picture->columns]) : none;
    return (HalfPelVector){median(left.x, above.x, right.x), median(left.y, above.y, right.y)};
}

static int limit_component(int value, int before, int after)
{
    return clamp_int(value, before ? -H263_VECTOR_LIMIT : 0, after ? H263_VECTOR_LIMIT - 1 : 0);
}

HalfPelVector h263_limit_vector(const CodedPicture *picture, int column, int row, HalfPelVector vector)
{
    /* A vector reaches no further than one macroblock, so only those at the edge are limited. */
    return (HalfPelVector){limit_component(vector.x, column, picture->columns - 1 - column),
                           limit_component(vector.y, row, picture->rows - 1 - row)};
}
