/* The binary range decoder. Past the end of its bytes it reads zeros, which the encoder leaves out. */
#ifndef DECODER_RANGE_DECODER_H
#define DECODER_RANGE_DECODER_H

#include "layers/entropy/contexts.h"
#include "layers/entropy/trace.h"

#include <assert.h>

enum {
    RANGE_BYTES = 4, /* are read ahead */
};

typedef struct RangeDecoder {
    const uint8_t *data;
    size_t size, position;
    uint32_t range;
    uint32_t offset; /* of the coded number within the range */
    Trace *trace;    /* or NULL */
} RangeDecoder;

ALWAYS_INLINE void range_decoder_shift(RangeDecoder *decoder)
{
    decoder->offset =
        decoder->offset << 8 | (decoder->position < decoder->size ? decoder->data[decoder->position] : 0U);
    decoder->position++;
}

static inline RangeDecoder range_decoder_start(const uint8_t *data, size_t size)
{
    RangeDecoder decoder = {.data = data, .size = size, .range = UINT32_MAX};
    for (int i = 0; i < RANGE_BYTES; i++)
        range_decoder_shift(&decoder);
    return decoder;
}

ALWAYS_INLINE void range_decoder_refill(RangeDecoder *decoder)
{
    while (decoder->range < MIN_RANGE) {
        decoder->range <<= 8;
        range_decoder_shift(decoder);
    }
}

/* A 1 has the first `split` of the range. */
ALWAYS_INLINE bool read_split(RangeDecoder *decoder, uint32_t split)
{
    assert(decoder->range >= MIN_RANGE && split > 0 && split < decoder->range);
    bool bit = decoder->offset < split;
    uint32_t if_zero = (uint32_t)bit - 1; /* a mask, because a branch would often be mispredicted */
    decoder->range = split + ((decoder->range - 2 * split) & if_zero);
    decoder->offset -= split & if_zero;
    range_decoder_refill(decoder);
    return bit;
}

ALWAYS_INLINE bool read_bit(RangeDecoder *decoder, Context *context)
{
    bool bit = read_split(decoder, range_split(decoder->range, context));
    context_update(context, bit);
    return bit;
}

/* The same for a bit that the caller branches on. Each side of the branch then has only its own arithmetic,
 * and the next bit need not wait for this one's comparison. */
ALWAYS_INLINE bool read_decision(RangeDecoder *decoder, Context *context)
{
    uint32_t split = range_split(decoder->range, context);
    if (decoder->offset < split) {
        decoder->range = split;
        context_update(context, true);
        range_decoder_refill(decoder);
        return true;
    }
    decoder->range -= split;
    decoder->offset -= split;
    context_update(context, false);
    range_decoder_refill(decoder);
    return false;
}

/* Bypass bits: as likely 0 as 1, and so without a context. The highest first. */
ALWAYS_INLINE int read_bypass(RangeDecoder *decoder, int count)
{
    int value = 0;
    while (count--)
        value = value << 1 | read_split(decoder, decoder->range >> 1);
    return value;
}

/* Counts ones, each with the next context, up to a zero or to `limit`. */
ALWAYS_INLINE int read_unary(RangeDecoder *decoder, Context *contexts, int limit)
{
    int value = 0;
    while (value < limit && read_decision(decoder, &contexts[value]))
        value++;
    return value;
}

/* Exp-Golomb of the given order. */
ALWAYS_INLINE int read_escape(RangeDecoder *decoder, int order)
{
    int value = 0;
    for (; order < MAX_ESCAPE_ORDER && read_bypass(decoder, 1); order++)
        value += 1 << order;
    return value + read_bypass(decoder, order);
}

/* ---- Syntax elements, which have a name in the trace ---- */

/* Names all that was read since the last element, and gives `value` back. */
ALWAYS_INLINE int end_element(RangeDecoder *decoder, const char *name, int value)
{
    if (decoder->trace)
        trace_add_coded(decoder->trace, name, value, decoder->position - RANGE_BYTES, decoder->range);
    return value;
}

ALWAYS_INLINE bool read_flag(RangeDecoder *decoder, const char *name, Context *context)
{
    return end_element(decoder, name, read_decision(decoder, context));
}

ALWAYS_INLINE int read_index(RangeDecoder *decoder, const char *name, Context *contexts, int limit)
{
    return end_element(decoder, name, read_unary(decoder, contexts, limit));
}

#endif
