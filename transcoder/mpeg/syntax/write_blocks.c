#include "transcoder/mpeg/syntax/write_slice.h"

#include <stdlib.h>

enum {
    ESCAPED_BITS = 24,
};

/* Of length 0 if the event needs an escape. */
static CodeWord event_word(const EventTable *table, int run, int size)
{
    return run <= MAX_EVENT_RUN && size <= MAX_EVENT_LEVEL ? table->by_value[EVENT(run, size)]
                                                           : (CodeWord){0};
}

/* An intra block has its end whether or not it has levels. */
static void fill_event_bits(EventBits *bits, const EventTable *table, bool intra)
{
    for (int run = 0; run < BLOCK_COEFFS; run++)
        for (int size = 1; size < PRICED_LEVELS; size++) {
            int length = event_word(table, run, size).length;
            bits->going[run][size] = (uint8_t)(length ? length + 1 : ESCAPED_BITS);
            bits->ending[run][size] =
                (uint8_t)(bits->going[run][size] + (intra ? 0 : table->by_value[EVENT_END].length));
        }
}

void mpeg_fill_event_bits(MpegWriter *writer)
{
    fill_event_bits(&writer->inter_bits, mpeg_event_codes(writer->codes, false), false);
    for (int format = 0; format < 2; format++)
        fill_event_bits(&writer->intra_bits[format], mpeg_event_codes(writer->codes, format), true);
}

static void write_intra_dc(MpegWriter *writer, int plane, int mean)
{
    int difference = mean - writer->state.intra_dc[plane];
    int size = difference ? floor_log2((uint32_t)abs(difference)) + 1 : 0;
    code_write(&writer->bits, &writer->codes->dc_size[plane > 0], size);
    bits_put(&writer->bits, difference < 0 ? difference + (1 << size) - 1 : difference, size);
    writer->state.intra_dc[plane] = mean;
}

static void write_event(BitWriter *bits, const EventTable *table, int run, int level, bool opens_block)
{
    CodeWord word = opens_block && abs(level) == 1 ? (CodeWord){1, 1} : event_word(table, run, abs(level));
    if (word.length)
        bits_put(bits, word.bits << 1 | (level < 0), word.length + 1);
    else
        bits_put(bits, table->by_value[EVENT_ESCAPE].bits << 18 | run << 12 | (level & 0xFFF), ESCAPED_BITS);
}

static void write_block(MpegWriter *writer, const MacroblockLevels *macroblock, int number, CoeffBlock *block)
{
    const MpegPictureHeader *header = &writer->header;
    const BlockLevels *levels = &macroblock->block[number];
    bool intra = macroblock->macroblock.intra;
    const EventTable *table = mpeg_event_codes(writer->codes, intra && header->intra_vlc_format);
    const uint8_t *places = writer->codes->scans[header->alternate_scan].place;
    const uint8_t *weights = writer->sequence.matrices.weights[false][intra];
    int parity = 0, count = macroblock->macroblock.cbp & block_bit(number) ? levels->count : 0;
    assert(intra || count > 0);
    clear_block(block);
    if (intra) {
        write_intra_dc(writer, plane_of_block(number), levels->intra_dc);
        parity = block->at[0] = dequantized_intra_dc(levels->intra_dc, header->intra_dc_precision);
    }
    for (int i = 0, next = intra, step = writer->state.step; i < count; i++) {
        int index = levels->index[i], level = levels->level[i], place = places[index];
        assert(index >= next && level != 0 && abs(level) <= MPEG_MAX_LEVEL);
        write_event(&writer->bits, table, index - next, level, index == 0);
        parity ^= block->at[place] =
            saturated_coefficient(mpeg_dequantized(abs(level), intra, weights[place], step), level < 0);
        next = index + 1;
    }
    code_word_write(&writer->bits, table->by_value[EVENT_END]);
    control_mismatch(block, parity);
}

void mpeg_write_blocks(MpegWriter *writer, const MacroblockLevels *levels, CoeffBlock *blocks)
{
    for (int rest = levels->macroblock.intra ? every_block(writer->sequence.chroma) : levels->macroblock.cbp;
         rest;) {
        int block = take_block(&rest);
        write_block(writer, levels, block, &blocks[block]);
    }
}
