/* The syntax of baseline H.263 (clause 5). A group of blocks is whole rows of macroblocks, and its header is
 * optional, so one segment may run on through many groups. */
#include "transcoder/h26x/syntax/syntax.h"

#include <stdio.h>
#include <string.h>

enum {
    EXTENDED_FORMAT = 7,
    END_OF_SEQUENCE = 31,
    MAX_GROUPS = 18,
};

/* In the order of their flags. The basic header has the first three, and then one for Annex G. */
static const char *const options[] = {
    "Annex D (unrestricted vectors)",  "Annex E (arithmetic coding)",    "Annex F (advanced prediction)",
    "Annex I (advanced intra coding)", "Annex J (deblocking)",           "Annex K (slices)",
    "Annex N (reference selection)",   "Annex R (independent segments)", "Annex S (alternative inter codes)",
    "Annex T (modified quantisation)",
};

static void name_option(PictureHeader *header, const char *name)
{
    size_t used = strlen(header->unsupported);
    snprintf(header->unsupported + used, sizeof header->unsupported - used, "%s%s", used ? ", " : "", name);
}

static void read_option(BitReader *bits, PictureHeader *header, const char *name)
{
    if (bits_read(bits, 1))
        name_option(header, name);
}

/* Only far enough to say what it asks for. */
static void read_extended_type(BitReader *bits, PictureHeader *header)
{
    name_option(header, "the extended header of H.263+");
    if (bits_read(bits, 3) != 1) /* the options are those of an earlier picture */
        return;
    bits_skip(bits, 4); /* source format, custom clock */
    for (int i = 0; i < COUNT_OF(options); i++)
        read_option(bits, header, options[i]);
}

static void read_header(BitReader *bits, PictureHeader *header)
{
    header->reference = bits_read(bits, H263_REFERENCE_BITS);
    if (bits_read(bits, 2) != 2)
        return;
    bits_skip(bits, 3); /* split screen, document camera, freeze release */
    int format = bits_read(bits, 3);
    if (format == EXTENDED_FORMAT) {
        read_extended_type(bits, header);
        return;
    }
    if (!h263_format_size(format, &header->width, &header->height))
        return;
    header->intra = !bits_read(bits, 1);
    for (int i = 0; i < 3; i++)
        read_option(bits, header, options[i]);
    read_option(bits, header, "Annex G (PB-frames)");
    header->quant = bits_read(bits, 5);
    read_option(bits, header, "Annex C (continuous presence)");
    skip_spare_bytes(bits);
}

static bool read_tcoefs(Parser *parser, int index, CoeffBlock *block)
{
    BitReader bits = parser->bits; /* a copy stays in registers */
    for (bool last = false; !last;) {
        int event = code_read(&bits, &parser->codes->h263_tcoef);
        if (event == NO_CODE)
            return false;
        int run = event >> 4 & 63, level = event & MAX_TCOEF_LEVEL;
        last = event == TCOEF_ESCAPE ? bits_read(&bits, 1) : event >= TCOEF(1, 0, 0);
        if (event == TCOEF_ESCAPE) {
            run = bits_read(&bits, 6);
            level = wrap_component(bits_read(&bits, 8), 128);
        } else {
            level *= 1 - 2 * bits_read(&bits, 1);
        }
        if ((index += run) >= BLOCK_COEFFS || level == 0)
            return false;
        block->at[zigzag_places[index++]] = dequantized(level, parser->quant);
    }
    parser->bits = bits;
    return true;
}

/* The type and chroma pattern, after any stuffing. 0 if the macroblock is not coded. */
static int read_mcbpc(Parser *parser)
{
    const CodeTable *table =
        parser->intra_picture ? &parser->codes->intra_mcbpc : &parser->codes->inter_mcbpc;
    while (!bits_overrun(&parser->bits)) {
        if (!parser->intra_picture && bits_read(&parser->bits, 1))
            return 0;
        int mcbpc = code_read(&parser->bits, table);
        if (mcbpc != MCBPC_STUFFING)
            return mcbpc;
    }
    return NO_CODE;
}

static bool read_vectors(Parser *parser, int type, HalfPelVector *vector)
{
    bool four = type & TYPE_FOUR_VECTORS;
    parser->four_vector_macroblocks += four;
    for (int i = 0; i < (four ? 4 : 1); i++)
        if (!read_vector_component(parser, H263_VECTOR_LIMIT, &vector->x) ||
            !read_vector_component(parser, H263_VECTOR_LIMIT, &vector->y))
            return false;
    return true;
}

static bool read_macroblock(Parser *parser, int column, int row, int top_row)
{
    static const int quant_steps[4] = {-1, -2, 1, 2};
    int mcbpc = read_mcbpc(parser);
    if (mcbpc <= 0)
        return mcbpc == 0;
    int type = mcbpc >> 2, luma = code_read(&parser->bits, &parser->codes->cbpy);
    if (luma == NO_CODE)
        return false;
    bool intra = type & TYPE_INTRA;
    int cbp = (intra ? luma : 15 - luma) << 2 | (mcbpc & 3);
    if (type & TYPE_QUANT)
        parser->quant = clamp_int(parser->quant + quant_steps[bits_read(&parser->bits, 2)], 1, MAX_QUANT);

    Macroblock *macroblock = coded_macroblock(parser->picture, column, row);
    *macroblock = (Macroblock){
        .intra = intra, .cbp = (uint8_t)(intra ? ALL_BLOCKS : cbp), .step = (uint8_t)(2 * parser->quant)};
    if (!intra) {
        HalfPelVector *vector = macroblock->motion.vectors[DIRECTION_FORWARD];
        *vector = h263_predict_vector(parser->picture, column, row, top_row);
        if (!read_vectors(parser, type, vector))
            return false;
    }
    for (int i = 0; i < MACROBLOCK_BLOCKS; i++) {
        CoeffBlock *block = coded_block(parser->picture, column, row, i);
        if (macroblock->cbp & block_bit(i))
            clear_block(block);
        if ((intra && !read_intra_dc(&parser->bits, block)) ||
            (cbp & block_bit(i) && !read_tcoefs(parser, intra, block)))
            return false;
    }
    return true;
}

static bool read_row(Parser *parser, int row, int top_row)
{
    for (int column = 0; column < parser->picture->columns; column++) {
        *coded_macroblock(parser->picture, column, row) = (Macroblock){0}; /* damage can send a row twice */
        if (!read_macroblock(parser, column, row, top_row) || bits_overrun(&parser->bits)) {
            *coded_macroblock(parser->picture, column, row) = (Macroblock){0};
            return false;
        }
    }
    return true;
}

/* Whether the segment has only stuffing left. */
static bool segment_ends(const Parser *parser)
{
    int length = code_length(&parser->codes->intra_mcbpc, MCBPC_STUFFING) + !parser->intra_picture;
    BitReader rest = parser->bits;
    while (rest.position < rest.end && bits_peek(&rest, length) == 1)
        bits_skip(&rest, length);
    return bits_exhausted(&rest);
}

static bool read_group(Parser *parser, int group)
{
    if (group == END_OF_SEQUENCE)
        return true;
    int rows = parser->picture->rows, group_rows = max_int(rows / MAX_GROUPS, 1),
        top_row = group * group_rows;
    if (group > 0) {
        bits_skip(&parser->bits, 2); /* the frame's identifier */
        read_quant(parser);
    }
    if (top_row >= rows || parser->quant == 0)
        return false;
    for (int row = top_row; row < rows; row++) {
        if (row % group_rows == 0 && segment_ends(parser))
            return true;
        if (!read_row(parser, row, top_row))
            return false;
    }
    return segment_ends(parser);
}

const Syntax h263_syntax = {
    .name = "H.263",
    .start_zeros = H263_START_ZEROS,
    .group_bits = H263_GROUP_BITS,
    .reference_bits = H263_REFERENCE_BITS,
    .read_header = read_header,
    .read_group = read_group,
};
