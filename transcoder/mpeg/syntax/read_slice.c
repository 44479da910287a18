#include "transcoder/mpeg/syntax/read_slice.h"

enum {
    MAX_MOTION_CODE = 16,
    START_CODE_ZEROS = 23,
};

static bool read_step(SliceParser *parser)
{
    parser->state.step = mpeg_step_of_code(bits_read(&parser->bits, 5), parser->header->nonlinear_steps);
    return parser->state.step > 0;
}

/* ---- Motion ---- */

/* Adds a difference to `component`, the prediction. */
ALWAYS_INLINE bool read_component(SliceParser *parser, int f_code, int *component)
{
    int code = code_read(&parser->bits, &parser->codes->common.motion);
    if ((unsigned)code > MAX_MOTION_CODE || f_code > MAX_F_CODE)
        return false;
    int rest = bits_read(&parser->bits, code ? f_code : 0); /* the sign, and the residual */
    int residuals = 1 << (f_code - 1), sign = rest & residuals;
    int size = code ? (code - 1) * residuals + rest - sign + 1 : 0;
    *component = wrap_component(*component + (sign ? -size : size), f_code_limit(f_code));
    return true;
}

static int8_t read_dmvector(BitReader *bits)
{
    return (int8_t)(bits_read(bits, 1) ? 1 - 2 * bits_read(bits, 1) : 0);
}

ALWAYS_INLINE bool read_vector(SliceParser *parser, int code, int direction, int part,
                               MacroblockMotion *motion)
{
    const MpegPictureHeader *header = parser->header;
    bool dual_prime = code == MOTION_CODE_DUAL_PRIME;
    bool fields_of_frame = header->lines == LINES_FRAME && code != MOTION_CODE_FRAME;
    if (!dual_prime && (fields_of_frame || header->lines != LINES_FRAME))
        motion->field_select[direction][part] = (uint8_t)bits_read(&parser->bits, 1);

    HalfPelVector *predicted = &parser->state.predicted[direction][part];
    HalfPelVector vector = {predicted->x, predicted->y >> fields_of_frame};
    bool valid = read_component(parser, header->f_code[direction][0], &vector.x);
    if (dual_prime)
        motion->dual_prime[0] = read_dmvector(&parser->bits);
    valid &= read_component(parser, header->f_code[direction][1], &vector.y);
    if (dual_prime)
        motion->dual_prime[1] = read_dmvector(&parser->bits);

    int unit = 1 + header->full_pel[direction];
    *predicted = (HalfPelVector){vector.x, vector.y * (1 + fields_of_frame)};
    motion->vectors[direction][part] = (HalfPelVector){vector.x * unit, vector.y * unit};
    return valid;
}

/* The motion type of a macroblock that does not state one. */
static int whole_motion_code(const MpegPictureHeader *header)
{
    return header->lines == LINES_FRAME ? MOTION_CODE_FRAME : MOTION_CODE_FIELD;
}

/* `directions` has TYPE_VECTOR, TYPE_BACKWARD or both. */
static bool read_motion(SliceParser *parser, int directions, int code, MacroblockMotion *motion)
{
    const MpegPictureHeader *header = parser->header;
    motion->direction = directions == TYPE_VECTOR     ? DIRECTION_FORWARD
                        : directions == TYPE_BACKWARD ? DIRECTION_BACKWARD
                                                      : DIRECTION_BOTH;
    if (code != MOTION_CODE_DUAL_PRIME && code != whole_motion_code(header))
        motion->partition = header->lines == LINES_FRAME ? PARTITION_FIELDS : PARTITION_16X8;
    bool valid = true;
    for (int direction = 0; direction < 2; direction++) {
        if (!motion_uses(motion, direction))
            continue;
        for (int part = 0; part < motion_parts(motion); part++)
            valid &= read_vector(parser, code, direction, part, motion);
        if (motion->partition == PARTITION_WHOLE)
            parser->state.predicted[direction][1] = parser->state.predicted[direction][0];
    }
    if (code != MOTION_CODE_DUAL_PRIME)
        return valid && code != 0;
    mpeg_derive_dual_prime(header, motion);
    return valid && header->type == PICTURE_P;
}

/* ---- Macroblocks ---- */

static int read_pattern(SliceParser *parser)
{
    int cbp = code_read(&parser->bits, &parser->codes->common.pattern);
    for (int block = MACROBLOCK_BLOCKS; block < blocks_in_macroblock(parser->picture->chroma); block++)
        cbp |= bits_read(&parser->bits, 1) * block_bit(block);
    return cbp;
}

static bool read_macroblock(SliceParser *parser, Macroblock *macroblock, CoeffBlock *blocks)
{
    const MpegPictureHeader *header = parser->header;
    BitReader *bits = &parser->bits;
    int type = code_read(bits, mpeg_type_codes(parser->codes, header->type));
    if (type == NO_CODE)
        return false;
    *macroblock = (Macroblock){.intra = type & TYPE_INTRA};
    int directions = type & (TYPE_VECTOR | TYPE_BACKWARD), code = whole_motion_code(header);
    if (!header->frame_pred_frame_dct && directions)
        code = bits_read(bits, 2);
    if (!header->frame_pred_frame_dct && header->lines == LINES_FRAME && type & (TYPE_INTRA | TYPE_PATTERN))
        macroblock->field_dct = bits_read(bits, 1);
    if (type & TYPE_QUANT && !read_step(parser))
        return false;
    macroblock->step = (uint8_t)parser->state.step;

    bool concealment = macroblock->intra && header->concealment_vectors;
    if (directions || concealment) {
        if (!read_motion(parser, concealment ? TYPE_VECTOR : directions, code, &macroblock->motion))
            return false;
        bits_skip(bits, concealment); /* a marker */
    } else {
        forget_vectors(&parser->state);
        macroblock->motion.field_select[0][0] = header->lines == LINES_BOTTOM;
    }
    if (!macroblock->intra)
        forget_intra_dc(&parser->state, header);

    int cbp =
        type & TYPE_PATTERN ? read_pattern(parser) : macroblock->intra * every_block(parser->picture->chroma);
    macroblock->cbp = (uint8_t)cbp;
    return cbp >= 0 && (!cbp || mpeg_read_blocks(parser, macroblock, blocks)) && !bits_overrun(bits);
}

/* Up to the macroblock at `address`. */
static bool fill_skipped(SliceParser *parser, int address)
{
    const MpegPictureHeader *header = parser->header;
    Macroblock *macroblocks = parser->picture->macroblocks;
    const Macroblock *before = &macroblocks[parser->end - 1];
    if (header->type == PICTURE_I || (header->type == PICTURE_B && before->intra))
        return false;
    Macroblock skipped = {.step = (uint8_t)parser->state.step,
                          .motion = mpeg_skipped_motion(header, &parser->state, before->motion.direction)};
    while (parser->end < address)
        macroblocks[parser->end++] = skipped;
    forget_intra_dc(&parser->state, header);
    if (header->type == PICTURE_P)
        forget_vectors(&parser->state);
    return true;
}

/* 0 if there is none, or it is beyond `most`. */
static int read_address_increment(SliceParser *parser, int most)
{
    for (int sum = 0; sum < most;) {
        int value = code_read(&parser->bits, &parser->codes->common.address);
        if (value == ADDRESS_ESCAPE)
            sum += MAX_ADDRESS_INCREMENT;
        else if (value != ADDRESS_STUFFING)
            return value == NO_CODE || sum + value > most ? 0 : sum + value;
    }
    return 0;
}

bool mpeg_read_slice(SliceParser *parser, int code)
{
    const CodedPicture *picture = parser->picture;
    BitReader *bits = &parser->bits;
    bool mpeg2 = parser->sequence->standard == STANDARD_MPEG2;
    int row = code - START_FIRST_SLICE;
    if (mpeg2 && parser->sequence->height > TALLEST_PLAIN_PICTURE)
        row += bits_read(bits, 3) << 7;
    parser->first = parser->end = 0;
    if (row >= picture->rows || !read_step(parser))
        return false;
    while (bits_read(bits, 1)) /* extra information */
        bits_skip(bits, 8);
    forget_intra_dc(&parser->state, parser->header);
    forget_vectors(&parser->state);

    /* Only in MPEG-1 may a slice go on in the next row. */
    int address = row * picture->columns - 1, last = (mpeg2 ? row + 1 : picture->rows) * picture->columns - 1;
    do {
        int increment = read_address_increment(parser, last - address);
        if (!increment)
            return false;
        address += increment;
        if (!parser->end)
            parser->first = parser->end = address;
        if (parser->end < address && !fill_skipped(parser, address))
            return false;
        if (!read_macroblock(parser, &picture->macroblocks[address],
                             &picture->blocks[address * blocks_in_macroblock(picture->chroma)])) {
            picture->macroblocks[address] = (Macroblock){.lost = true};
            return false;
        }
        parser->end++;
    } while (bits_peek(bits, START_CODE_ZEROS));
    return bits_exhausted(bits);
}
