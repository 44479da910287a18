#include "viewer/draw/theme.h"

#include "util/arith.h"
#include "viewer/model/rect.h"

Color layer_color(int layer)
{
    static const Color colors[STRATA_MAX_LAYERS] = {COLOR_ORANGE, COLOR_GREEN,     COLOR_SKY,  COLOR_PURPLE,
                                                    COLOR_YELLOW, COLOR_VERMILION, COLOR_BLUE, COLOR_TEXT};
    return colors[layer];
}

static const struct {
    const char *name;
    Color color;
} modes[] = {
    [STRATA_MODE_INTRA] = {"intra", COLOR_VERMILION},
    [STRATA_MODE_TEMPORAL] = {"temporal", COLOR_BLUE},
    [STRATA_MODE_TEXTURE] = {"from the base", COLOR_GREEN},
    [STRATA_MODE_MIXED] = {"mixed", COLOR_PURPLE},
    [STRATA_MODE_BAND] = {"band", COLOR_YELLOW},
    [STRATA_MODE_CONCEALED] = {"concealed", COLOR_WHITE},
    [STRATA_MODE_EXTERNAL] = {"another codec", COLOR_WHITE},
};

Color mode_color(StrataMode mode)
{
    return (int)mode < COUNT_OF(modes) ? modes[mode].color : COLOR_WHITE;
}

const char *mode_name(StrataMode mode)
{
    return (int)mode < COUNT_OF(modes) ? modes[mode].name : "other";
}

Color transform_color(int side)
{
    return side <= 2 ? COLOR_WHITE : side == 4 ? COLOR_YELLOW : side == 8 ? COLOR_ORANGE : COLOR_SKY;
}

Color vector_color(VectorKind kind)
{
    static const Color colors[VECTOR_KINDS] = {COLOR_WHITE, COLOR_SKY, COLOR_ORANGE};
    return colors[kind];
}

static Color along_ramp(const Color *stops, int count, double place)
{
    double position = clamp_real(place, 0, 1) * (count - 1);
    int index = min_int((int)position, count - 2);
    return color_mix(stops[index], stops[index + 1], (uint32_t)lround((position - index) * 256));
}

Color amount_color(double amount)
{
    static const Color stops[] = {0xff2a0f4fU, 0xff3b4c8cU, 0xff1f8f8dU, 0xff62c660U, 0xfffbe72aU};
    return along_ramp(stops, COUNT_OF(stops), amount);
}

Color difference_color(double difference)
{
    static const Color stops[] = {0xffdff3ffU, COLOR_SKY,    0xff1468a5U, 0xff1c1f27U,
                                  0xffa5560aU, COLOR_ORANGE, 0xfffff1c4U};
    return along_ramp(stops, COUNT_OF(stops), (difference + 1) / 2);
}

Color ink_on(Color background)
{
    uint32_t brightness = 2 * (background >> 16 & 0xff) + 7 * (background >> 8 & 0xff) + (background & 0xff);
    return brightness > 10 * 125 ? COLOR_BLACK : COLOR_WHITE;
}
