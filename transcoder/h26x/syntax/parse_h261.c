/* The syntax of H.261. A group of blocks is 11 by 3 macroblocks, and sends only those that change. */
#include "transcoder/h26x/syntax/syntax.h"

enum {
    START_ZEROS = 15,
    GROUP_COLUMNS = 11,
    GROUP_ROWS = 3,
    REFERENCE_BITS = 5,
    VECTOR_LIMIT = 16,
    TYPE_IS_CIF = 4,
};

static void read_header(BitReader *bits, PictureHeader *header)
{
    header->reference = bits_read(bits, REFERENCE_BITS);
    /* The flag for still pictures is not looked at: before Annex D it was a spare bit of either value. */
    bool cif = bits_read(bits, 6) & TYPE_IS_CIF;
    skip_spare_bytes(bits);
    /* A group follows at once, which tells a header from the damage that imitates its start code. */
    if (bits->position + START_ZEROS <= bits->end && bits_peek(bits, START_ZEROS) != 0)
        return;
    header->width = cif ? 352 : 176;
    header->height = cif ? 288 : 144;
}

static bool read_block(Parse *parse, bool intra, CoeffBlock *block)
{
    BitReader bits = parse->bits; /* a copy stays in registers */
    int index = intra;
    bool sound = !intra || read_intra_mean(&bits, block);
    if (!intra && bits_peek(&bits, 1)) { /* the block cannot end yet, which frees a shorter code */
        bits_skip(&bits, 1);
        sound = read_coefficient(&bits, EVENT(0, 0, 1), parse->quant, block, &index);
    }
    for (int event; sound && (event = code_read(&bits, &parse->codes->h261_events)) != EVENT_END;)
        sound = event != NO_CODE && read_coefficient(&bits, event, parse->quant, block, &index);
    parse->bits = bits;
    return sound;
}

/* `vector` is the prediction in whole samples, and becomes the next one. */
static bool read_macroblock(Parse *parse, int column, int row, Displacement *vector)
{
    int type = code_read(&parse->bits, &parse->codes->h261_types);
    if (type == NO_CODE || (type & TYPE_QUANT && !read_quant(parse)))
        return false;
    if (!(type & TYPE_VECTOR))
        *vector = (Displacement){0, 0};
    else if (!read_vector_component(parse, VECTOR_LIMIT, &vector->x) ||
             !read_vector_component(parse, VECTOR_LIMIT, &vector->y))
        return false;
    bool intra = type & TYPE_INTRA;
    int pattern = intra ? ALL_BLOCKS : 0;
    if (type & TYPE_PATTERN && (pattern = code_read(&parse->bits, &parse->codes->h261_patterns)) == NO_CODE)
        return false;

    *coded_macroblock(parse->picture, column, row) =
        (Macroblock){intra, type & TYPE_FILTER, (uint8_t)pattern, {2 * vector->x, 2 * vector->y}};
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++)
        if (pattern & block_bit(block) &&
            !read_block(parse, intra, coded_block(parse->picture, column, row, block)))
            return false;
    return !bits_overrun(&parse->bits);
}

static bool read_macroblocks(Parse *parse, int left, int top)
{
    Displacement vector = {0, 0};
    for (int address = -1; parse->bits.position < parse->bits.end;) {
        int step = code_read(&parse->bits, &parse->codes->address_steps);
        if (step == NO_CODE)
            return bits_exhausted(&parse->bits);
        if (step == ADDRESS_STUFFING)
            continue;
        address += step;
        if (address >= GROUP_COLUMNS * GROUP_ROWS)
            return false;
        if (step > 1 || address % GROUP_COLUMNS == 0)
            vector = (Displacement){0, 0};
        int column = left + address % GROUP_COLUMNS, row = top + address / GROUP_COLUMNS;
        coded_picture_clear_macroblock(parse->picture, column, row); /* damage can send a group twice */
        if (!read_macroblock(parse, column, row, &vector)) {
            coded_picture_clear_macroblock(parse->picture, column, row);
            return false;
        }
    }
    return !bits_overrun(&parse->bits);
}

static bool read_group(Parse *parse, int group)
{
    if (group == 0)
        return bits_exhausted(&parse->bits);
    /* Odd groups are on the left, and QCIF has only those. */
    int left = (group - 1) % 2 * GROUP_COLUMNS, top = (group - 1) / 2 * GROUP_ROWS;
    if (left >= parse->picture->columns || top >= parse->picture->rows || !read_quant(parse))
        return false;
    if (!parse->picture->quant)
        parse->picture->quant = parse->quant;
    skip_spare_bytes(&parse->bits);
    return read_macroblocks(parse, left, top);
}

const Syntax h261_syntax = {
    .name = "H.261",
    .start_zeros = START_ZEROS,
    .group_bits = 4,
    .reference_bits = REFERENCE_BITS,
    .read_header = read_header,
    .read_group = read_group,
};
