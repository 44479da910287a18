/* Most of decoding's time is spent here, so each standard and kind of block has a loop of its own. */
#include "transcoder/mpeg/syntax/read_slice.h"

#include <stdlib.h>

enum {
    ESCAPE_BITS = 6,
    RUN_BITS = 6,
};

ALWAYS_INLINE int field_of(uint64_t window, int skipped, int count)
{
    return (int)(window << skipped >> (64 - count));
}

/* Gives the level, and lengthens the event. MPEG-1's has 8 bits, or 16 if it is beyond 127. */
ALWAYS_INLINE int escaped_level(EventReader *events, bool mpeg1)
{
    int before = ESCAPE_BITS + RUN_BITS, count = mpeg1 ? 8 : 12;
    int level = wrap_component(field_of(events->window, before, count), 1 << (count - 1));
    if (mpeg1 && level % 128 == 0) {
        level = 2 * level + field_of(events->window, before + count, 8);
        count += 8;
    }
    events->event.length = (uint8_t)(before + count);
    return level;
}

ALWAYS_INLINE bool read_intra_dc(SliceParser *parser, BitReader *bits, int plane, CoeffBlock *block)
{
    int precision = parser->header->intra_dc_precision;
    int size = code_read(bits, &parser->codes->dc_size[plane > 0]); /* every string of bits has a code */
    int difference = bits_read(bits, size);
    int *mean = &parser->state.intra_dc[plane];
    *mean += 2 * difference >> size || !size ? difference : difference + 1 - (1 << size);
    block->at[0] = dequantized_intra_dc(*mean, precision);
    return (unsigned)*mean <= 256U << precision;
}

ALWAYS_INLINE bool read_block(SliceParser *parser, BitReader *bits, int number, bool intra, bool mpeg1,
                              CoeffBlock *block)
{
    const EventTable *table = mpeg_event_codes(parser->codes, intra && parser->header->intra_vlc_format);
    const uint8_t *places = parser->codes->scans[parser->header->alternate_scan].place;
    const uint8_t *weights = parser->sequence->matrices.weights[number >= 4][intra];
    clear_block(block);
    if (intra && !read_intra_dc(parser, bits, plane_of_block(number), block))
        return false;
    int parity = intra ? block->at[0] : 0, step = parser->state.step;
    EventReader events = event_reader_start(bits, table, !intra);
    for (int index = intra;; index++, event_next(&events, bits, table)) {
        int size = events.event.level, run = events.event.run;
        bool negative = event_is_negative(&events);
        if (!size) {
            if (!event_is_escape(events.event))
                break;
            int level = escaped_level(&events, mpeg1);
            run = level ? field_of(events.window, ESCAPE_BITS, RUN_BITS) : BLOCK_COEFFS;
            size = abs(level);
            negative = level < 0;
        }
        if ((index += run) >= BLOCK_COEFFS)
            return false;
        int place = places[index];
        size = mpeg_dequantized(size, intra, weights[place], step);
        if (mpeg1) /* its guard against mismatch makes each coefficient odd */
            size -= size && !(size & 1);
        parity ^= block->at[place] = saturated_coefficient(size, negative);
    }
    bits_skip(bits, events.event.length);
    if (!mpeg1)
        control_mismatch(block, parity);
    return event_is_end(events.event);
}

ALWAYS_INLINE bool read_blocks(SliceParser *parser, int cbp, bool intra, bool mpeg1, CoeffBlock *blocks)
{
    BitReader bits = parser->bits; /* a copy stays in registers */
    while (cbp) {
        int block = take_block(&cbp);
        if (!read_block(parser, &bits, block, intra, mpeg1, &blocks[block]))
            return false;
    }
    parser->bits.position = bits.position;
    return true;
}

bool mpeg_read_blocks(SliceParser *parser, const Macroblock *macroblock, CoeffBlock *blocks)
{
    if (parser->sequence->standard == STANDARD_MPEG1)
        return read_blocks(parser, macroblock->cbp, macroblock->intra, true, blocks);
    return macroblock->intra ? read_blocks(parser, macroblock->cbp, true, false, blocks)
                             : read_blocks(parser, macroblock->cbp, false, false, blocks);
}
