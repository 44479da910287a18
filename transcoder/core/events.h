/* Reads the coefficients of a block of H.261 or MPEG, which is where most of decoding's time is spent.
 *
 * The bits after an event are loaded while that is still being looked up, which halves the time that each has
 * to wait for the one before. */
#ifndef TRANSCODER_CORE_EVENTS_H
#define TRANSCODER_CORE_EVENTS_H

#include "transcoder/core/coded_picture.h"
#include "transcoder/core/codes.h"

#include <stdlib.h>

enum {
    ESCAPE_RUN_BITS = 6,
    LONGEST_EVENT_BITS = 28, /* MPEG-1's escape */
};

_Static_assert(2 * LONGEST_EVENT_BITS <= WINDOW_BITS, "a window holds an event and the next");

/* What differs between the standards and the kinds of block. With constants here, each gets a loop of its
 * own. */
typedef struct EventRule {
    Standard standard;
    bool intra; /* then the block has its first coefficient already */
    const EventTable *table;
    const uint8_t *places;  /* of the scan */
    const uint8_t *weights; /* MPEG only, in raster order */
    int step;
} EventRule;

/* A level of size L stands for 2 L quant plus this (H.261, 4.2.4; H.263, 6.2.1). */
static inline int level_offset(int quant)
{
    return (quant - 1) | 1;
}

/* The size of the coefficient that a level's size stands for (H.262, 7.4.2.3). */
ALWAYS_INLINE int mpeg_dequantized(int size, bool intra, int weight, int step)
{
    return (2 * size + !intra) * weight * step >> 5;
}

/* MPEG-2 makes the sum of a block's coefficients odd, so that no sample is close to a half that inverse DCTs
 * might round differently (7.4.4). `parity` is all of them combined by exclusive or. */
ALWAYS_INLINE void control_mismatch(CoeffBlock *block, int parity)
{
    int16_t *last = &block->at[BLOCK_COEFFS - 1];
    *last = (int16_t)(*last ^ (~parity & COEFF_ONE));
}

ALWAYS_INLINE int dequantized_by(const EventRule *rule, int size, int place)
{
    if (rule->standard == STANDARD_H261)
        return size * rule->step + level_offset(rule->step / 2);
    int value = mpeg_dequantized(size, rule->intra, rule->weights[place], rule->step);
    /* MPEG-1's guard against mismatch makes each coefficient odd. */
    return value - (rule->standard == STANDARD_MPEG1 && value && !(value & 1));
}

ALWAYS_INLINE Event event_at(const EventTable *table, uint64_t window)
{
    return __builtin_expect(window >> (64 - EVENT_LONG_ZEROS) != 0, true)
               ? table->short_codes[window >> (64 - EVENT_LOOKUP_BITS)]
               : table->long_codes[window >> (64 - EVENT_LONG_ZEROS - EVENT_LOOKUP_BITS)];
}

/* Takes `count` more bits of the window into an event of `*length` bits. */
ALWAYS_INLINE int take_field(uint64_t window, int *length, int count)
{
    *length += count;
    return (int)(window >> (64 - *length)) & ((1 << count) - 1);
}

/* MPEG-2's has 12 bits and H.261's 8. MPEG-1 adds another 8 for a level beyond 127. */
ALWAYS_INLINE int take_escaped_level(uint64_t window, int *length, Standard standard)
{
    int count = standard == STANDARD_MPEG2 ? 12 : 8;
    int level = wrap_component(take_field(window, length, count), 1 << (count - 1));
    return standard == STANDARD_MPEG1 && level % 128 == 0 ? 2 * level + take_field(window, length, 8) : level;
}

/* Into a block that is clear, up to its end. False on damage. */
ALWAYS_INLINE bool read_events(BitReader *bits, EventRule rule, CoeffBlock *block)
{
    int parity = rule.intra ? block->at[0] : 0;
    uint64_t window = bits_window(bits);
    Event event = event_at(rule.table, window);
    if (!rule.intra && window >> 63) /* the block cannot end yet, which frees a shorter code */
        event = (Event){.length = 2, .level = 1};
    for (int index = rule.intra; event.level || (event.length && !event.run); index++) {
        int length = event.length, size = event.level;
        bool negative = window >> (64 - length) & 1;
        index += event.run;
        if (__builtin_expect(!size, false)) {
            index += take_field(window, &length, ESCAPE_RUN_BITS);
            int level = take_escaped_level(window, &length, rule.standard);
            if (!level)
                return false;
            size = abs(level);
            negative = level < 0;
        }
        if (index >= BLOCK_COEFFS)
            return false;
        int place = rule.places[index];
        parity ^= block->at[place] = saturated_coefficient(dequantized_by(&rule, size, place), negative);
        window = bits_window(bits) << length;
        bits_skip(bits, length);
        event = event_at(rule.table, window);
    }
    bits_skip(bits, event.length);
    if (rule.standard == STANDARD_MPEG2)
        control_mismatch(block, parity);
    return event.length > 0;
}

#endif
