/* The syntax of H.261 (4.2). A group of blocks is 11 by 3 macroblocks, and sends only those that change. */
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

static bool read_block(Parser *parser, bool intra, CoeffBlock *block)
{
    BitReader bits = parser->bits; /* a copy stays in registers */
    EventRule rule = {STANDARD_H261, intra, &parser->codes->common.events,
                      zigzag_places, NULL,  2 * parser->quant};
    clear_block(block);
    bool valid = (!intra || read_intra_dc(&bits, block)) && read_events(&bits, rule, block);
    parser->bits.position = bits.position;
    return valid;
}

/* `vector` is the prediction in whole samples, and becomes the next one. */
static bool read_macroblock(Parser *parser, int column, int row, HalfPelVector *vector)
{
    int type = code_read(&parser->bits, &parser->codes->h261_mtype);
    if (type == NO_CODE || (type & TYPE_QUANT && !read_quant(parser)))
        return false;
    if (!(type & TYPE_VECTOR))
        *vector = (HalfPelVector){0, 0};
    else if (!read_vector_component(parser, VECTOR_LIMIT, &vector->x) ||
             !read_vector_component(parser, VECTOR_LIMIT, &vector->y))
        return false;
    bool intra = type & TYPE_INTRA;
    int cbp = intra ? ALL_BLOCKS : 0;
    if (type & TYPE_PATTERN && (cbp = code_read(&parser->bits, &parser->codes->common.pattern)) <= 0)
        return false;

    *coded_macroblock(parser->picture, column, row) =
        (Macroblock){.intra = intra,
                     .filtered = type & TYPE_FILTER,
                     .cbp = (uint8_t)cbp,
                     .step = (uint8_t)(2 * parser->quant),
                     .motion = forward_motion((HalfPelVector){2 * vector->x, 2 * vector->y})};
    while (cbp)
        if (!read_block(parser, intra, coded_block(parser->picture, column, row, take_block(&cbp))))
            return false;
    return !bits_overrun(&parser->bits);
}

static bool read_macroblocks(Parser *parser, int left, int top)
{
    HalfPelVector vector = {0, 0};
    for (int address = -1; parser->bits.position < parser->bits.end;) {
        int step = code_read(&parser->bits, &parser->codes->common.address);
        if (step == NO_CODE)
            return bits_exhausted(&parser->bits);
        if (step == ADDRESS_STUFFING)
            continue;
        address += step;
        if (address >= GROUP_COLUMNS * GROUP_ROWS)
            return false;
        if (step > 1 || address % GROUP_COLUMNS == 0)
            vector = (HalfPelVector){0, 0};
        int column = left + address % GROUP_COLUMNS, row = top + address / GROUP_COLUMNS;
        if (!read_macroblock(parser, column, row, &vector)) {
            *coded_macroblock(parser->picture, column, row) = (Macroblock){0};
            return false;
        }
    }
    return !bits_overrun(&parser->bits);
}

static bool read_group(Parser *parser, int group)
{
    if (group == 0)
        return bits_exhausted(&parser->bits);
    /* Odd groups are on the left, and QCIF has only those. */
    int left = (group - 1) % 2 * GROUP_COLUMNS, top = (group - 1) / 2 * GROUP_ROWS;
    if (left >= parser->picture->columns || top >= parser->picture->rows || !read_quant(parser))
        return false;
    if (!parser->picture->quant)
        parser->picture->quant = parser->quant;
    skip_spare_bytes(&parser->bits);
    return read_macroblocks(parser, left, top);
}

const Syntax h261_syntax = {
    .name = "H.261",
    .start_zeros = START_ZEROS,
    .group_bits = 4,
    .reference_bits = REFERENCE_BITS,
    .read_header = read_header,
    .read_group = read_group,
};
