#include "transcoder/h26x/syntax/write_h263.h"

#include <assert.h>
#include <stdlib.h>

enum {
    ESCAPE_BITS = 22,
    INTRA_DC_BITS = 8,
};

static const CodeTable *type_table(const H263Writer *writer)
{
    return writer->intra_picture ? &writer->codes->intra_mcbpc : &writer->codes->inter_mcbpc;
}

static int mcbpc_of(bool intra, int cbp)
{
    return MCBPC(intra ? TYPE_INTRA : TYPE_VECTOR, cbp & 3);
}

static int cbpy_of(bool intra, int cbp)
{
    return intra ? cbp >> 2 : 15 - (cbp >> 2);
}

static bool is_skipped(const Macroblock *macroblock)
{
    return !macroblock->intra && !macroblock_is_coded(macroblock);
}

static int header_bits(const void *context, const Macroblock *macroblock)
{
    const H263Writer *writer = context;
    if (is_skipped(macroblock))
        return 1;
    bool intra = macroblock->intra;
    return !writer->intra_picture + code_length(type_table(writer), mcbpc_of(intra, macroblock->cbp)) +
           code_length(&writer->codes->cbpy, cbpy_of(intra, macroblock->cbp)) +
           (intra ? MACROBLOCK_BLOCKS * INTRA_DC_BITS
                  : vector_bits(&writer->prices, 0, forward_vector(macroblock),
                                writer->prices.predicted[0][0]));
}

/* `size` is that of the level. Of length 0 if the event needs an escape. */
static CodeWord event_word(const CodeBook *codes, bool last, int run, int size)
{
    return size <= MAX_TCOEF_LEVEL ? codes->h263_tcoef.by_value[TCOEF(last, run, size)] : (CodeWord){0};
}

static uint8_t event_bits(const CodeBook *codes, bool last, int run, int size)
{
    int length = event_word(codes, last, run, size).length;
    return (uint8_t)(length ? length + 1 : ESCAPE_BITS);
}

static void fill_prices(H263Writer *writer)
{
    for (int run = 0; run < BLOCK_COEFFS; run++)
        for (int size = 1; size < PRICED_LEVELS; size++) {
            writer->event_bits.going[run][size] = event_bits(writer->codes, false, run, size);
            writer->event_bits.ending[run][size] = event_bits(writer->codes, true, run, size);
        }
    uint8_t *middle = &writer->difference_bits[2 * H263_VECTOR_LIMIT];
    for (int difference = -2 * H263_VECTOR_LIMIT; difference < 2 * H263_VECTOR_LIMIT; difference++) {
        int size = abs(wrap_component(difference, H263_VECTOR_LIMIT));
        middle[difference] = (uint8_t)(code_length(&writer->codes->common.motion, size) + (size > 0));
    }
    writer->prices = (Prices){.header_bits = header_bits,
                              .writer = writer,
                              .limit = {{H263_VECTOR_LIMIT, H263_VECTOR_LIMIT}},
                              .difference_bits = {{middle, middle}}};
}

bool h263_writer_alloc(H263Writer *writer, int width, int height)
{
    *writer = (H263Writer){.codes = code_book_create()};
    if (!writer->codes || !coded_picture_alloc(&writer->picture, width, height, STRATA_CHROMA_420))
        return false;
    writer->picture.standard = STANDARD_H263;
    fill_prices(writer);
    return true;
}

void h263_writer_free(H263Writer *writer)
{
    free(writer->codes);
    bytes_free(&writer->bits.bytes);
    coded_picture_free(&writer->picture);
}

static void write_type(H263Writer *writer, int mcbpc)
{
    if (!writer->intra_picture)
        bits_put(&writer->bits, 0, 1); /* coded */
    code_write(&writer->bits, type_table(writer), mcbpc);
}

void h263_begin_picture(H263Writer *writer, int64_t time, bool intra, int quant, int64_t stuffing_bits)
{
    assert(quant >= 1 && quant <= MAX_QUANT);
    CodedPicture *picture = &writer->picture;
    coded_picture_clear(picture);
    picture->quant = writer->quant = quant;
    picture->time = time;
    writer->intra_picture = intra;
    writer->prices.predicted[0][0] = (HalfPelVector){0, 0};

    BitWriter *bits = &writer->bits;
    bits->bytes.size = 0;
    bits_put(bits, 1, H263_START_ZEROS + 1);
    bits_put(bits, 0, H263_GROUP_BITS);
    bits_put(bits, (int)(time % (1 << H263_REFERENCE_BITS)), H263_REFERENCE_BITS);
    bits_put(bits, 2, 2); /* fixed */
    bits_put(bits, 0, 3); /* no split screen, document camera or freeze release */
    bits_put(bits, h263_format_of(picture->width, picture->height), 3);
    bits_put(bits, !intra, 1);
    bits_put(bits, 0, 4); /* no annex */
    bits_put(bits, quant, 5);
    bits_put(bits, 0, 2); /* no continuous presence, no spare bytes */

    int length = code_length(type_table(writer), MCBPC_STUFFING) + !intra;
    for (; stuffing_bits >= length; stuffing_bits -= length)
        write_type(writer, MCBPC_STUFFING);
}

static void write_difference(H263Writer *writer, int difference)
{
    int wrapped = wrap_component(difference, H263_VECTOR_LIMIT);
    code_write(&writer->bits, &writer->codes->common.motion, abs(wrapped));
    if (wrapped)
        bits_put(&writer->bits, wrapped < 0, 1);
}

static void write_events(H263Writer *writer, const BlockLevels *levels, int first_index, CoeffBlock *block)
{
    BitWriter *bits = &writer->bits;
    assert(levels->count > 0);
    for (int i = 0; i < levels->count; i++) {
        int level = levels->level[i], run = levels->index[i] - (i ? levels->index[i - 1] + 1 : first_index);
        assert(run >= 0 && level != 0 && abs(level) <= H263_MAX_LEVEL);
        bool last = i == levels->count - 1;
        CodeWord word = event_word(writer->codes, last, run, abs(level));
        if (word.length)
            bits_put(bits, word.bits << 1 | (level < 0), word.length + 1);
        else
            bits_put(bits,
                     writer->codes->h263_tcoef.by_value[TCOEF_ESCAPE].bits << 15 | last << 14 | run << 8 |
                         (level & 0xFF),
                     ESCAPE_BITS);
        block->at[zigzag_places[levels->index[i]]] = dequantized(level, writer->quant);
    }
}

static void write_blocks(H263Writer *writer, int column, int row, const MacroblockLevels *levels)
{
    bool intra = levels->macroblock.intra;
    for (int rest = intra ? ALL_BLOCKS : levels->macroblock.cbp; rest;) {
        int i = take_block(&rest);
        CoeffBlock *block = coded_block(&writer->picture, column, row, i);
        clear_block(block);
        if (intra) {
            int intra_dc = levels->block[i].intra_dc;
            assert(intra_dc >= 1 && intra_dc <= 254);
            bits_put(&writer->bits, intra_dc == 128 ? INTRA_DC_128_CODE : intra_dc, INTRA_DC_BITS);
            block->at[0] = dequantized_intra_dc(intra_dc, 0);
        }
        if (levels->macroblock.cbp & block_bit(i))
            write_events(writer, &levels->block[i], intra, block);
    }
}

static void write_coded(H263Writer *writer, int column, int row, const MacroblockLevels *levels)
{
    Macroblock *macroblock = coded_macroblock(&writer->picture, column, row);
    *macroblock = levels->macroblock;
    bool intra = macroblock->intra;
    int change = macroblock->cbp ? macroblock->step / 2 - writer->quant : 0;
    assert(abs(change) <= H263_QUANT_STEP);
    write_type(writer, mcbpc_of(intra, macroblock->cbp) | MCBPC(change ? TYPE_QUANT : 0, 0));
    code_write(&writer->bits, &writer->codes->cbpy, cbpy_of(intra, macroblock->cbp));
    if (change)
        bits_put(&writer->bits, change < 0 ? -1 - change : 1 + change, 2);
    writer->quant += change;

    if (intra) {
        macroblock->cbp = ALL_BLOCKS;
    } else {
        HalfPelVector vector = forward_vector(macroblock), predicted = writer->prices.predicted[0][0];
        assert(same_half_pel_vector(vector, h263_limit_vector(&writer->picture, column, row, vector)));
        write_difference(writer, vector.x - predicted.x);
        write_difference(writer, vector.y - predicted.y);
    }
    write_blocks(writer, column, row, levels);
}

void h263_write_macroblock(H263Writer *writer, int column, int row, const MacroblockLevels *levels)
{
    assert(levels->macroblock.intra || !writer->intra_picture);
    if (is_skipped(&levels->macroblock))
        bits_put(&writer->bits, 1, 1);
    else
        write_coded(writer, column, row, levels);
    const CodedPicture *picture = &writer->picture;
    int next = row * picture->columns + column + 1;
    if (next < picture->columns * picture->rows)
        writer->prices.predicted[0][0] =
            h263_predict_vector(picture, next % picture->columns, next / picture->columns, 0);
}

void h263_end_picture(H263Writer *writer)
{
    bits_align(&writer->bits);
    writer->picture.bytes = writer->bits.bytes.size;
}
