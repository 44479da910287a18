/* What the reader needs of a standard.
 *
 * Both begin every picture and every group of blocks that has a header with a run of zeros and a one, which
 * nothing else can imitate, followed by the group's number, 0 for a picture. The reader cuts the stream
 * there into segments. A parser sees one at a time, and damage in one segment cannot reach the next. */
#ifndef TRANSCODER_H26X_SYNTAX_SYNTAX_H
#define TRANSCODER_H26X_SYNTAX_SYNTAX_H

#include "transcoder/h26x/syntax/codes.h"
#include "transcoder/h26x/syntax/h263.h"

typedef struct PictureHeader {
    int reference;     /* the temporal reference */
    int width, height; /* 0 if the header is not valid */
    bool intra;        /* H.263 only, like the rest */
    int quant;
    char unsupported[256]; /* names the options in use, if any */
} PictureHeader;

typedef struct Parser {
    const CodeBook *codes;
    CodedPicture *picture;
    BitReader bits; /* one segment, from after its number */
    bool intra_picture;
    int quant;
    int four_vector_macroblocks; /* which only Annex F allows */
} Parser;

typedef struct Syntax {
    const char *name;
    int start_zeros, group_bits, reference_bits;
    void (*read_header)(BitReader *bits, PictureHeader *header);
    /* Group 0 is what follows the picture header. False on damage; the macroblocks before it are kept. */
    bool (*read_group)(Parser *parser, int group);
} Syntax;

extern const Syntax h261_syntax, h263_syntax;

/* ---- What the two parsers share. A false result is damage. ---- */

/* Passes over the spare bytes (PSPARE, GSPARE) that may end a header. */
static inline void skip_spare_bytes(BitReader *bits)
{
    while (bits_read(bits, 1) && !bits_overrun(bits))
        bits_skip(bits, 8);
}

static inline bool read_quant(Parser *parser)
{
    parser->quant = bits_read(&parser->bits, 5);
    return parser->quant > 0;
}

/* Adds a difference to `component`, the prediction. */
static inline bool read_vector_component(Parser *parser, int limit, int *component)
{
    int size = code_read(&parser->bits, &parser->codes->common.motion);
    if (size == NO_CODE || size > limit)
        return false;
    *component = wrap_component(*component + (size && bits_read(&parser->bits, 1) ? -size : size), limit);
    return true;
}

static inline bool read_intra_dc(BitReader *bits, CoeffBlock *block)
{
    int code = bits_read(bits, 8);
    block->at[0] = dequantized_intra_dc(code == INTRA_DC_128_CODE ? 128 : code, 0);
    return code % 128 != 0;
}

#endif
