/* What H.261 and H.263 have in common, and MPEG has not: their clock and their quantiser. */
#ifndef TRANSCODER_H26X_RULES_H
#define TRANSCODER_H26X_RULES_H

#include "transcoder/core/events.h"

/* Temporal references count ticks of a clock of 29.97 Hz. */
enum {
    TICK_RATE_NUM = 30000,
    TICK_RATE_DEN = 1001,
};

static inline double ticks_to_seconds(int64_t ticks)
{
    return (double)ticks * TICK_RATE_DEN / TICK_RATE_NUM;
}

/* The coefficient of a level other than zero. */
static inline int16_t dequantized(int level, int quant)
{
    return saturated_coefficient(2 * quant * abs(level) + level_offset(quant), level < 0);
}

static inline bool macroblock_is_coded(const Macroblock *macroblock)
{
    HalfPelVector vector = forward_vector(macroblock);
    return macroblock->cbp || macroblock->filtered || vector.x || vector.y;
}

#endif
