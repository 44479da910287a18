/* What the choice of a macroblock must know of the syntax that it will be written in. Each writer keeps these
 * up to date for the macroblock that comes next. */
#ifndef TRANSCODER_CORE_PRICES_H
#define TRANSCODER_CORE_PRICES_H

#include "transcoder/core/coded_picture.h"

typedef struct Prices {
    /* The bits of all that precedes the coefficients; next to none if it can be skipped. */
    int (*header_bits)(const void *writer, const Macroblock *macroblock);
    const void *writer;

    MacroblockMotion skipped;      /* of a skipped macroblock, or else the cheapest */
    HalfPelVector predicted[2][2]; /* what each vector is coded against, in the lines of a frame */

    /* By direction. A component is from minus its limit to one less than that. */
    HalfPelVector limit[2];
    /* By direction and axis, the bits of a component's difference, which may be negative. */
    const uint8_t *difference_bits[2][2];
} Prices;

static inline int vector_bits(const Prices *prices, int direction, HalfPelVector vector,
                              HalfPelVector predicted)
{
    return prices->difference_bits[direction][0][vector.x - predicted.x] +
           prices->difference_bits[direction][1][vector.y - predicted.y];
}

/* In a frame picture, a vector into a field counts half as many lines (H.262, 7.6.3.1). */
static inline HalfPelVector in_field_lines(HalfPelVector vector)
{
    return (HalfPelVector){vector.x, vector.y >> 1};
}

#endif
