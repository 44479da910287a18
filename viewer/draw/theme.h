/* Every colour, as 0xAARRGGBB, and every size of text.
 *
 * What must be told apart has the colours of Okabe and Ito, which people with any kind of colour blindness
 * can distinguish. Amounts are ramps that grow steadily lighter. */
#ifndef VIEWER_DRAW_THEME_H
#define VIEWER_DRAW_THEME_H

#include <strata/strata.h>

typedef uint32_t Color;

#define COLOR_STAGE 0xff0f1115U
#define COLOR_PANEL 0xff181b22U
#define COLOR_CONTROL 0xff232833U
#define COLOR_HOVER 0xff313847U
#define COLOR_CHOSEN 0xff1f4a68U
#define COLOR_RULE 0xff2a2f3bU
#define COLOR_TEXT 0xffe8ebf0U
#define COLOR_QUIET 0xff9aa3b4U
#define COLOR_FAINT 0xff626b7dU
#define COLOR_WHITE 0xffffffffU
#define COLOR_BLACK 0xff000000U

#define COLOR_SKY 0xff56b4e9U
#define COLOR_ORANGE 0xffe69f00U
#define COLOR_GREEN 0xff009e73U
#define COLOR_YELLOW 0xfff0e442U
#define COLOR_BLUE 0xff0072b2U
#define COLOR_VERMILION 0xffd55e00U
#define COLOR_PURPLE 0xffcc79a7U
#define COLOR_LOST COLOR_VERMILION

#define TEXT_TITLE 14.0
#define TEXT_BODY 12.0
#define TEXT_SMALL 11.0
#define TEXT_TINY 10.0

/* Bits per sample at the ends of their ramp, which is logarithmic. */
#define FEWEST_BITS (1.0 / 256)
#define MOST_BITS 4.0

/* How far from the frame's QP the ends of the ramp of QPs are. */
#define QP_REACH 8

#define COLOR_DST COLOR_WHITE
#define COLOR_TRANSFORM_SKIP COLOR_PURPLE
#define COLOR_FLOW COLOR_WHITE
#define COLOR_WEIGHTED COLOR_ORANGE
#define COLOR_AFFINE COLOR_PURPLE
#define COLOR_NO_BAND COLOR_BLACK

typedef enum VectorKind {
    VECTOR_TO_PAST,
    VECTOR_TO_FUTURE,
    VECTOR_FROM_BASE,
    VECTOR_KINDS,
} VectorKind;

Color layer_color(int layer);
Color mode_color(StrataMode mode);
const char *mode_name(StrataMode mode);
/* `side` is 2, 4, 8 or 16. */
Color transform_color(int side);
Color vector_color(VectorKind kind);

/* From 0 to 1: violet through green to yellow. */
Color amount_color(double amount);
/* From -1 to 1: blue through near black to orange. */
Color difference_color(double difference);

static inline Color with_alpha(Color color, double alpha)
{
    return (color & 0xffffffU) | (Color)(alpha * UINT8_MAX) << 24;
}

/* Opaque. `weight` is that of `over`, from 0 to 256. */
static inline Color color_mix(Color under, Color over, uint32_t weight)
{
    uint32_t outer = (under & 0xff00ffU) * (256 - weight) + (over & 0xff00ffU) * weight;
    uint32_t green = (under & 0xff00U) * (256 - weight) + (over & 0xff00U) * weight;
    return COLOR_BLACK | (outer >> 8 & 0xff00ffU) | (green >> 8 & 0xff00U);
}

/* Black or white, whichever can be read on `background`. */
Color ink_on(Color background);

#endif
