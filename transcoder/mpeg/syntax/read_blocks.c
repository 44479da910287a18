#include "transcoder/mpeg/syntax/read_slice.h"

ALWAYS_INLINE bool read_intra_dc(SliceParser *parser, BitReader *bits, int plane, CoeffBlock *block)
{
    int precision = parser->header->intra_dc_precision;
    int size = code_read(bits, &parser->codes->dc_size[plane > 0]);
    if (size == NO_CODE)
        return false;
    int difference = bits_read(bits, size), range = 1 << size;
    int *mean = &parser->state.intra_dc[plane];
    *mean += 2 * difference >= range ? difference : difference + 1 - range;
    block->at[0] = dequantized_intra_dc(*mean, precision);
    return (unsigned)*mean <= 256U << precision;
}

ALWAYS_INLINE bool read_blocks(SliceParser *parser, int cbp, Standard standard, bool intra,
                               CoeffBlock *blocks)
{
    BitReader bits = parser->bits; /* a copy stays in registers */
    EventRule rule = {.standard = standard,
                      .intra = intra,
                      .table = mpeg_event_codes(parser->codes, intra && parser->header->intra_vlc_format),
                      .places = parser->codes->scans[parser->header->alternate_scan].place,
                      .step = parser->state.step};
    while (cbp) {
        int number = take_block(&cbp);
        CoeffBlock *block = &blocks[number];
        rule.weights = parser->sequence->matrices.weights[number >= 4][intra];
        clear_block(block);
        if ((intra && !read_intra_dc(parser, &bits, plane_of_block(number), block)) ||
            !read_events(&bits, rule, block))
            return false;
    }
    parser->bits.position = bits.position;
    return true;
}

bool mpeg_read_blocks(SliceParser *parser, const Macroblock *macroblock, CoeffBlock *blocks)
{
    if (parser->sequence->standard == STANDARD_MPEG1)
        return read_blocks(parser, macroblock->cbp, STANDARD_MPEG1, macroblock->intra, blocks);
    return macroblock->intra ? read_blocks(parser, macroblock->cbp, STANDARD_MPEG2, true, blocks)
                             : read_blocks(parser, macroblock->cbp, STANDARD_MPEG2, false, blocks);
}
