#include "sequences/color.h"

#include "util/picture.h"

enum {
    UNIT = 10000, /* of the luma weights */
};

static const struct {
    const char *name;
    int64_t red, blue;
} luma_weights[] = {
    [STRATA_MATRIX_BT601] = {"BT.601", 2990, 1140},
    [STRATA_MATRIX_BT709] = {"BT.709", 2126, 722},
    [STRATA_MATRIX_BT2020] = {"BT.2020", 2627, 593},
};

static int fixed(int64_t num, int64_t den)
{
    return (int)(((num << COLOR_BITS) + den / 2) / den);
}

StrataMatrix color_matrix(const StrataFormat *format)
{
    if (format->matrix != STRATA_MATRIX_UNSTATED)
        return format->matrix;
    return format->height > STANDARD_DEFINITION_LINES ? STRATA_MATRIX_BT709 : STRATA_MATRIX_BT601;
}

const char *color_matrix_name(StrataMatrix matrix)
{
    return luma_weights[matrix].name;
}

/* Y = Kr R + Kg G + Kb B, Cb = (B - Y) / 2(1 - Kb), Cr = (R - Y) / 2(1 - Kr). */
ColorSpace color_space(const StrataFormat *format)
{
    bool full = format->range == STRATA_RANGE_FULL;
    int64_t white = UINT8_MAX, luma = full ? white : 219, chroma = full ? white : 224;
    int64_t red = luma_weights[color_matrix(format)].red, blue = luma_weights[color_matrix(format)].blue;
    int64_t green = UNIT - red - blue, cb_span = 2 * (UNIT - blue), cr_span = 2 * (UNIT - red);
    int half = fixed(chroma, 2 * white);
    int cb_red = fixed(red * chroma, cb_span * white), cr_blue = fixed(blue * chroma, cr_span * white);
    return (ColorSpace){
        .black = full ? 0 : 16,
        .to_yuv = {{fixed(red * luma, UNIT * white), fixed(green * luma, UNIT * white),
                    fixed(blue * luma, UNIT * white)},
                   {-cb_red, cb_red - half, half},
                   {half, cr_blue - half, -cr_blue}},
        .luma_gain = fixed(white, luma),
        .red_cr = fixed(cr_span * white, UNIT * chroma),
        .green_cb = fixed(cb_span * blue * white, UNIT * green * chroma),
        .green_cr = fixed(cr_span * red * white, UNIT * green * chroma),
        .blue_cb = fixed(cb_span * white, UNIT * chroma),
    };
}
