#include "transcoder/mpeg/syntax/write_slice.h"

#include <stdlib.h>

enum {
    USUAL_INTRA_BLOCK_BITS = 8, /* its mean and its end */
};

/* ---- What the bits of a macroblock depend on ---- */

static bool is_dual_prime(const MpegWriter *writer, const MacroblockMotion *motion)
{
    return writer->header.type == PICTURE_P && motion->direction == DIRECTION_BOTH;
}

static bool moves_as_skipped(const MpegWriter *writer, const MacroblockMotion *motion)
{
    const MacroblockMotion *skipped = &writer->prices.skipped;
    bool same = same_frame_motion(motion, skipped);
    for (int direction = 0; direction < 2 && writer->header.lines != LINES_FRAME; direction++)
        same &= !motion_uses(motion, direction) ||
                motion->field_select[direction][0] == skipped->field_select[direction][0];
    return same;
}

/* Without TYPE_QUANT; 0 if it is skipped. */
static int type_of(const MpegWriter *writer, const Macroblock *macroblock)
{
    static const int directions[] = {TYPE_VECTOR, TYPE_BACKWARD, TYPE_VECTOR | TYPE_BACKWARD};
    if (macroblock->intra)
        return TYPE_INTRA;
    bool as_skipped = moves_as_skipped(writer, &macroblock->motion);
    int pattern = macroblock->cbp ? TYPE_PATTERN : 0;
    if (as_skipped && !pattern && writer->may_skip)
        return 0;
    if (writer->header.type == PICTURE_B)
        return pattern | directions[macroblock->motion.direction];
    return as_skipped && pattern ? pattern : pattern | TYPE_VECTOR;
}

static bool has_motion_code(const MpegWriter *writer, int type)
{
    return !writer->header.frame_pred_frame_dct && type & (TYPE_VECTOR | TYPE_BACKWARD);
}

static bool has_dct_type(const MpegWriter *writer, int type)
{
    return !writer->header.frame_pred_frame_dct && writer->header.lines == LINES_FRAME &&
           type & (TYPE_INTRA | TYPE_PATTERN);
}

static HalfPelVector predicted_vector(const MpegWriter *writer, const MacroblockMotion *motion, int direction,
                                      int part)
{
    HalfPelVector predicted = writer->state.predicted[direction][part];
    return motion->partition == PARTITION_FIELDS ? in_field_lines(predicted) : predicted;
}

/* ---- Prices, for what the closed loop chooses among: frame pictures without dual prime ---- */

static int header_bits(const void *context, const Macroblock *macroblock)
{
    const MpegWriter *writer = context;
    const MacroblockMotion *motion = &macroblock->motion;
    int type = type_of(writer, macroblock), blocks = blocks_in_macroblock(writer->sequence.chroma);
    if (!type)
        return 0;
    /* An increment of 1 takes a bit, and breaking a run of skipped macroblocks about two more. */
    int bits = (writer->increment > 1 ? 3 : 1) + 2 * has_motion_code(writer, type) +
               has_dct_type(writer, type) +
               code_length(mpeg_type_codes(writer->codes, writer->header.type), type);
    if (type & TYPE_INTRA)
        return bits + blocks * USUAL_INTRA_BLOCK_BITS;
    if (type & TYPE_PATTERN)
        bits += code_length(&writer->codes->common.pattern, macroblock->cbp & ALL_BLOCKS) + blocks -
                MACROBLOCK_BLOCKS;
    for (int direction = 0; direction < 2; direction++)
        for (int part = 0; type & (direction ? TYPE_BACKWARD : TYPE_VECTOR) && part < motion_parts(motion);
             part++)
            bits += (motion->partition == PARTITION_FIELDS) +
                    vector_bits(&writer->prices, direction, motion->vectors[direction][part],
                                predicted_vector(writer, motion, direction, part));
    return bits;
}

/* The motion_code of a difference that is not zero. */
static int motion_code(int difference, int f_code)
{
    return ((abs(difference) - 1) >> (f_code - 1)) + 1;
}

static void fill_difference_bits(MpegWriter *writer, int f_code)
{
    uint8_t *middle = &writer->difference_bits[f_code - 1][WIDEST_DIFFERENCE];
    const CodeTable *table = &writer->codes->common.motion;
    int limit = f_code_limit(f_code);
    for (int i = -2 * limit; i < 2 * limit; i++) {
        int difference = wrap_component(i, limit);
        middle[i] = (uint8_t)(difference ? code_length(table, motion_code(difference, f_code)) + f_code
                                         : code_length(table, 0));
    }
}

/* For the macroblock at `column`, which follows `before` if that is not NULL. */
static void update_prices(MpegWriter *writer, int column, const Macroblock *before)
{
    bool has_motion = before && !before->intra;
    int direction = has_motion                      ? before->motion.direction
                    : writer->picture.backward_only ? DIRECTION_BACKWARD
                                                    : DIRECTION_BOTH;
    writer->may_skip =
        before && column < writer->picture.columns - 1 && (writer->header.type == PICTURE_P || has_motion);
    writer->prices.skipped = mpeg_skipped_motion(&writer->header, &writer->state, direction);
    memcpy(writer->prices.predicted, writer->state.predicted, sizeof writer->prices.predicted);
}

/* ---- Writing ---- */

bool mpeg_writer_alloc(MpegWriter *writer, const MpegSequence *sequence)
{
    *writer = (MpegWriter){.codes = mpeg_codes_create(), .sequence = *sequence};
    if (!writer->codes || !coded_picture_alloc(&writer->picture, mpeg_coded_width(sequence),
                                               mpeg_coded_height(sequence), sequence->chroma))
        return false;
    writer->prices = (Prices){.header_bits = header_bits, .writer = writer};
    mpeg_fill_event_bits(writer);
    for (int f_code = 1; f_code <= MAX_F_CODE; f_code++)
        fill_difference_bits(writer, f_code);
    return true;
}

void mpeg_writer_free(MpegWriter *writer)
{
    free(writer->codes);
    bytes_free(&writer->bits.bytes);
    coded_picture_free(&writer->picture);
}

void mpeg_begin_picture(MpegWriter *writer, const MpegPictureHeader *header)
{
    writer->header = *header;
    mpeg_shape_picture(&writer->picture, &writer->sequence, header);
    mpeg_write_picture_header(&writer->bits, &writer->sequence, header);
    for (int direction = 0; direction < 2; direction++) {
        int across = min_int(header->f_code[direction][0], MAX_F_CODE);
        int down = min_int(header->f_code[direction][1], MAX_F_CODE);
        writer->prices.limit[direction] = (HalfPelVector){f_code_limit(across), f_code_limit(down)};
        writer->prices.difference_bits[direction][0] =
            &writer->difference_bits[across - 1][WIDEST_DIFFERENCE];
        writer->prices.difference_bits[direction][1] = &writer->difference_bits[down - 1][WIDEST_DIFFERENCE];
    }
}

static void write_step(MpegWriter *writer, int step)
{
    int code = mpeg_nearest_step_code(step, writer->header.nonlinear_steps);
    assert(mpeg_step_of_code(code, writer->header.nonlinear_steps) == step);
    bits_put(&writer->bits, code, 5);
    writer->state.step = step;
}

void mpeg_begin_slice(MpegWriter *writer, int row, int step)
{
    bool tall = writer->sequence.height > TALLEST_PLAIN_PICTURE;
    mpeg_write_start_code(&writer->bits, START_FIRST_SLICE + (tall ? row % 128 : row));
    if (tall)
        bits_put(&writer->bits, row / 128, 3);
    write_step(writer, step);
    bits_put(&writer->bits, 0, 1); /* no extra information */
    forget_intra_dc(&writer->state, &writer->header);
    forget_vectors(&writer->state);
    writer->increment = 1;
    update_prices(writer, 0, NULL);
}

static void write_component(MpegWriter *writer, int f_code, int value, int predicted)
{
    int difference = wrap_component(value - predicted, f_code_limit(f_code));
    assert(value == wrap_component(value, f_code_limit(f_code)));
    code_write(&writer->bits, &writer->codes->common.motion,
               difference ? motion_code(difference, f_code) : 0);
    int residuals = 1 << (f_code - 1);
    if (difference)
        bits_put(&writer->bits, (difference < 0) * residuals + (abs(difference) - 1) % residuals, f_code);
}

static void write_dmvector(MpegWriter *writer, const MacroblockMotion *motion, int axis)
{
    int value = motion->dual_prime[axis];
    if (is_dual_prime(writer, motion))
        bits_put(&writer->bits, value ? 2 + (value < 0) : 0, value ? 2 : 1);
}

static void write_vectors(MpegWriter *writer, const MacroblockMotion *motion, int direction)
{
    bool dual_prime = is_dual_prime(writer, motion), fields = motion->partition == PARTITION_FIELDS;
    int parts = dual_prime ? 1 : motion_parts(motion);
    for (int part = 0; part < parts; part++) {
        HalfPelVector vector = motion->vectors[direction][part];
        HalfPelVector predicted = predicted_vector(writer, motion, direction, part);
        if (!dual_prime && (fields || writer->header.lines != LINES_FRAME))
            bits_put(&writer->bits, motion->field_select[direction][part], 1);
        write_component(writer, writer->header.f_code[direction][0], vector.x, predicted.x);
        write_dmvector(writer, motion, 0);
        write_component(writer, writer->header.f_code[direction][1], vector.y, predicted.y);
        write_dmvector(writer, motion, 1);
        writer->state.predicted[direction][part] = (HalfPelVector){vector.x, vector.y * (1 + fields)};
    }
    if (parts == 1)
        writer->state.predicted[direction][1] = writer->state.predicted[direction][0];
}

static int motion_type_code(const MpegWriter *writer, const MacroblockMotion *motion)
{
    if (is_dual_prime(writer, motion))
        return MOTION_CODE_DUAL_PRIME;
    return (motion->partition == PARTITION_WHOLE) == (writer->header.lines == LINES_FRAME)
               ? MOTION_CODE_FRAME
               : MOTION_CODE_FIELD;
}

static void write_modes(MpegWriter *writer, const Macroblock *macroblock, int type)
{
    BitWriter *bits = &writer->bits;
    for (; writer->increment > MAX_ADDRESS_INCREMENT; writer->increment -= MAX_ADDRESS_INCREMENT)
        code_write(bits, &writer->codes->common.address, ADDRESS_ESCAPE);
    code_write(bits, &writer->codes->common.address, writer->increment);
    writer->increment = 0;
    bool new_step = type & (TYPE_INTRA | TYPE_PATTERN) && macroblock->step != writer->state.step;
    code_write(bits, mpeg_type_codes(writer->codes, writer->header.type), type | (new_step ? TYPE_QUANT : 0));
    if (has_motion_code(writer, type))
        bits_put(bits, motion_type_code(writer, &macroblock->motion), 2);
    if (has_dct_type(writer, type))
        bits_put(bits, macroblock->field_dct, 1);
    if (new_step)
        write_step(writer, macroblock->step);
}

static void write_pattern(MpegWriter *writer, int cbp)
{
    code_write(&writer->bits, &writer->codes->common.pattern, cbp & ALL_BLOCKS);
    for (int block = MACROBLOCK_BLOCKS; block < blocks_in_macroblock(writer->sequence.chroma); block++)
        bits_put(&writer->bits, (cbp & block_bit(block)) != 0, 1);
}

void mpeg_write_macroblock(MpegWriter *writer, int column, int row, const MacroblockLevels *levels)
{
    Macroblock *macroblock = coded_macroblock(&writer->picture, column, row);
    *macroblock = levels->macroblock;
    int type = type_of(writer, macroblock);
    bool concealment = macroblock->intra && writer->header.concealment_vectors;
    if (type)
        write_modes(writer, macroblock, type);
    if (type & TYPE_VECTOR || concealment)
        write_vectors(writer, &macroblock->motion, DIRECTION_FORWARD);
    else if (macroblock->intra || writer->header.type == PICTURE_P)
        forget_vectors(&writer->state);
    if (type & TYPE_BACKWARD)
        write_vectors(writer, &macroblock->motion, DIRECTION_BACKWARD);
    if (concealment)
        bits_put(&writer->bits, 1, 1); /* a marker */
    if (type & TYPE_PATTERN)
        write_pattern(writer, macroblock->cbp);
    mpeg_write_blocks(writer, levels, coded_block(&writer->picture, column, row, 0));

    if (macroblock->intra)
        macroblock->cbp = (uint8_t)every_block(writer->sequence.chroma);
    else
        forget_intra_dc(&writer->state, &writer->header);
    macroblock->step = (uint8_t)writer->state.step;
    writer->increment++;
    update_prices(writer, column + 1, macroblock);
}
