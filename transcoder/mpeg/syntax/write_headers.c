#include "transcoder/mpeg/syntax/headers.h"

#include "transcoder/core/codes.h"

static void put_low(BitWriter *bits, int value, int count)
{
    bits_put(bits, value & ((1 << count) - 1), count);
}

void mpeg_write_start_code(BitWriter *bits, int code)
{
    bits_align(bits);
    bits_put(bits, 1, 24);
    bits_put(bits, code, 8);
}

static void begin_extension(BitWriter *bits, MpegExtension kind)
{
    mpeg_write_start_code(bits, START_EXTENSION);
    bits_put(bits, (int)kind, 4);
}

static void write_matrices(BitWriter *bits, const MpegMatrices *matrices)
{
    for (int intra = 1; intra >= 0; intra--) {
        const uint8_t *weights = matrices->weights[false][intra];
        bool load = intra;
        for (int i = 0; i < BLOCK_COEFFS; i++)
            load |= weights[i] != FLAT_WEIGHT;
        bits_put(bits, load, 1);
        for (int i = 0; load && i < BLOCK_COEFFS; i++)
            bits_put(bits, weights[zigzag_places[i]], 8);
    }
}

static void write_display_extension(BitWriter *bits, const MpegDisplay *display)
{
    begin_extension(bits, EXTENSION_DISPLAY);
    bits_put(bits, display->video_format, 3);
    bits_put(bits, display->has_colors, 1);
    if (display->has_colors)
        bits_put(bits, display->primaries << 16 | display->transfer << 8 | display->matrix, 24);
    bits_put(bits, display->width, 14);
    bits_put(bits, 1, 1);
    bits_put(bits, display->height, 14);
}

void mpeg_write_sequence_header(BitWriter *bits, const MpegSequence *sequence)
{
    mpeg_write_start_code(bits, START_SEQUENCE);
    put_low(bits, sequence->width, 12);
    put_low(bits, sequence->height, 12);
    bits_put(bits, sequence->aspect_ratio, 4);
    bits_put(bits, sequence->rate_code, 4);
    put_low(bits, sequence->bit_rate, 18);
    bits_put(bits, 1, 1);
    put_low(bits, sequence->vbv_size, 10);
    bits_put(bits, 0, 1); /* constrained_parameters_flag */
    write_matrices(bits, &sequence->matrices);

    begin_extension(bits, EXTENSION_SEQUENCE);
    bits_put(bits, sequence->profile_and_level, 8);
    bits_put(bits, sequence->progressive, 1);
    bits_put(bits, (int)sequence->chroma, 2);
    bits_put(bits, sequence->width >> 12, 2);
    bits_put(bits, sequence->height >> 12, 2);
    bits_put(bits, sequence->bit_rate >> 18, 12);
    bits_put(bits, 1, 1);
    bits_put(bits, sequence->vbv_size >> 10, 8);
    bits_put(bits, sequence->low_delay, 1);
    bits_put(bits, sequence->rate_more, 2);
    bits_put(bits, sequence->rate_fewer, 5);
    if (sequence->display.present)
        write_display_extension(bits, &sequence->display);
    bits_align(bits);
}

void mpeg_write_group_header(BitWriter *bits, const MpegGroup *group)
{
    enum {
        MARKER = 1 << 12
    };
    mpeg_write_start_code(bits, START_GROUP);
    bits_put(bits, group->time_code | MARKER, 25);
    bits_put(bits, group->closed, 1);
    bits_put(bits, group->broken_link, 1);
    bits_align(bits);
}

void mpeg_write_picture_header(BitWriter *bits, const MpegSequence *sequence, const MpegPictureHeader *header)
{
    int directions = header->type == PICTURE_B ? 2 : header->type == PICTURE_P;
    mpeg_write_start_code(bits, START_PICTURE);
    bits_put(bits, header->temporal_reference, 10);
    bits_put(bits, directions + 1, 3);
    bits_put(bits, header->vbv_delay, 16);
    for (int direction = 0; direction < directions; direction++)
        bits_put(bits, 7, 4); /* where MPEG-1 has full_pel and f_code */
    bits_put(bits, 0, 1);     /* no extra information */

    begin_extension(bits, EXTENSION_PICTURE_CODING);
    for (int i = 0; i < 4; i++)
        bits_put(bits, header->f_code[i / 2][i % 2], 4);
    bits_put(bits, header->intra_dc_precision, 2);
    bits_put(bits, header->lines == LINES_FRAME ? 3 : header->lines + 1, 2);
    const bool flags[] = {
        header->top_field_first,     header->frame_pred_frame_dct,
        header->concealment_vectors, header->nonlinear_steps,
        header->intra_vlc_format,    header->alternate_scan,
        header->repeat_first_field,  header->progressive_frame && sequence->chroma == STRATA_CHROMA_420,
        header->progressive_frame,   false /* composite_display_flag */};
    for (int i = 0; i < COUNT_OF(flags); i++)
        bits_put(bits, flags[i], 1);
    bits_align(bits);
}
