#include "transcoder/mpeg/syntax/headers.h"

#include "transcoder/core/codes.h"

enum {
    TYPE_CODE_D = 4,
};

// clang-format off
static const uint8_t default_intra_weights[BLOCK_COEFFS] = {
     8, 16, 19, 22, 26, 27, 29, 34,
    16, 16, 22, 24, 27, 29, 34, 37,
    19, 22, 26, 27, 29, 34, 34, 38,
    22, 22, 26, 27, 29, 34, 37, 40,
    22, 26, 27, 29, 32, 35, 40, 48,
    26, 27, 29, 32, 35, 40, 48, 58,
    26, 27, 29, 34, 38, 46, 56, 69,
    27, 29, 35, 38, 46, 56, 69, 83,
};
// clang-format on

const uint8_t *mpeg_find_start_code(const uint8_t *from, const uint8_t *end)
{
    while (end - from >= START_CODE_SIZE) {
        const uint8_t *one = memchr(from + 2, 1, (size_t)(end - from) - 3);
        if (!one)
            break;
        if (!one[-1] && !one[-2])
            return one - 2;
        from = one + 1;
    }
    return end;
}

/* Those of luma serve chroma too, until it gets its own. */
static bool read_matrices(BitReader *bits, MpegMatrices *matrices, bool chroma)
{
    bool valid = true;
    for (int intra = 1; intra >= 0; intra--) {
        if (!bits_read(bits, 1))
            continue;
        for (int i = 0; i < BLOCK_COEFFS; i++) {
            uint8_t weight = (uint8_t)bits_read(bits, 8);
            matrices->weights[chroma][intra][zigzag_places[i]] = weight;
            matrices->weights[true][intra][zigzag_places[i]] = weight;
            valid &= weight > 0;
        }
    }
    return valid && !bits_overrun(bits);
}

bool mpeg_read_sequence_header(BitReader *bits, MpegSequence *sequence)
{
    *sequence = (MpegSequence){.standard = STANDARD_MPEG1, .progressive = true, .chroma = STRATA_CHROMA_420};
    sequence->width = bits_read(bits, 12);
    sequence->height = bits_read(bits, 12);
    sequence->aspect_ratio = bits_read(bits, 4);
    sequence->rate_code = bits_read(bits, 4);
    sequence->bit_rate = bits_read(bits, 18);
    bool marker = bits_read(bits, 1);
    sequence->vbv_size = bits_read(bits, 10);
    bits_skip(bits, 1); /* constrained_parameters_flag */
    for (int chroma = 0; chroma < 2; chroma++) {
        memset(sequence->matrices.weights[chroma][false], FLAT_WEIGHT, BLOCK_COEFFS);
        memcpy(sequence->matrices.weights[chroma][true], default_intra_weights, BLOCK_COEFFS);
    }
    return read_matrices(bits, &sequence->matrices, false) && marker && sequence->width && sequence->height &&
           sequence->rate_code;
}

static bool read_main_extension(BitReader *bits, MpegSequence *sequence)
{
    sequence->standard = STANDARD_MPEG2;
    sequence->profile_and_level = bits_read(bits, 8);
    sequence->progressive = bits_read(bits, 1);
    sequence->chroma = (StrataChroma)bits_read(bits, 2);
    sequence->width |= bits_read(bits, 2) << 12;
    sequence->height |= bits_read(bits, 2) << 12;
    sequence->bit_rate |= bits_read(bits, 12) << 18;
    bool marker = bits_read(bits, 1);
    sequence->vbv_size |= bits_read(bits, 8) << 10;
    sequence->low_delay = bits_read(bits, 1);
    sequence->rate_more = bits_read(bits, 2);
    sequence->rate_fewer = bits_read(bits, 5);
    if (sequence->chroma == STRATA_CHROMA_444)
        sequence->unsupported = "4:4:4";
    return marker && sequence->chroma != STRATA_CHROMA_400;
}

static void read_display_extension(BitReader *bits, MpegDisplay *display)
{
    *display = (MpegDisplay){.present = true, .video_format = bits_read(bits, 3)};
    display->has_colors = bits_read(bits, 1);
    if (display->has_colors) {
        display->primaries = bits_read(bits, 8);
        display->transfer = bits_read(bits, 8);
        display->matrix = bits_read(bits, 8);
    }
    display->width = bits_read(bits, 14);
    bits_skip(bits, 1);
    display->height = bits_read(bits, 14);
}

bool mpeg_read_sequence_extension(BitReader *bits, MpegSequence *sequence)
{
    static const char *const scalable_modes[] = {
        "a scalable extension (data partitioning)", "a scalable extension (spatial scalability)",
        "a scalable extension (SNR scalability)", "a scalable extension (temporal scalability)"};
    int kind = bits_read(bits, 4);
    if (kind == EXTENSION_SEQUENCE && !read_main_extension(bits, sequence))
        return false;
    if (kind == EXTENSION_DISPLAY)
        read_display_extension(bits, &sequence->display);
    if (kind == EXTENSION_SCALABLE && sequence->standard == STANDARD_MPEG2)
        sequence->unsupported = scalable_modes[bits_read(bits, 2)];
    return !bits_overrun(bits);
}

bool mpeg_read_group_header(BitReader *bits, MpegGroup *group)
{
    *group = (MpegGroup){.present = true, .time_code = bits_read(bits, 25)};
    group->closed = bits_read(bits, 1);
    group->broken_link = bits_read(bits, 1);
    return !bits_overrun(bits);
}

bool mpeg_read_picture_header(BitReader *bits, MpegSequence *sequence, MpegPictureHeader *header)
{
    static const PictureType types[] = {PICTURE_I, PICTURE_P, PICTURE_B};
    *header =
        (MpegPictureHeader){.lines = LINES_FRAME, .frame_pred_frame_dct = true, .progressive_frame = true};
    header->temporal_reference = bits_read(bits, 10);
    int type = bits_read(bits, 3);
    header->vbv_delay = bits_read(bits, 16);
    if (type == TYPE_CODE_D && sequence->standard == STANDARD_MPEG1)
        sequence->unsupported = "D pictures";
    if (type < 1 || type > COUNT_OF(types))
        return false;
    header->type = types[type - 1];
    for (int direction = 0; direction < type - 1 && sequence->standard == STANDARD_MPEG1; direction++) {
        header->full_pel[direction] = bits_read(bits, 1);
        header->f_code[direction][0] = header->f_code[direction][1] = bits_read(bits, 3);
    }
    return !bits_overrun(bits);
}

static bool read_coding_extension(BitReader *bits, const MpegSequence *sequence, MpegPictureHeader *header)
{
    for (int i = 0; i < 4; i++)
        header->f_code[i / 2][i % 2] = bits_read(bits, 4);
    header->intra_dc_precision = bits_read(bits, 2);
    int structure = bits_read(bits, 2);
    header->lines = structure == 3 ? LINES_FRAME : structure == 2 ? LINES_BOTTOM : LINES_TOP;
    header->top_field_first = bits_read(bits, 1);
    header->frame_pred_frame_dct = bits_read(bits, 1);
    header->concealment_vectors = bits_read(bits, 1);
    header->nonlinear_steps = bits_read(bits, 1);
    header->intra_vlc_format = bits_read(bits, 1);
    header->alternate_scan = bits_read(bits, 1);
    header->repeat_first_field = bits_read(bits, 1);
    bits_skip(bits, 1); /* chroma_420_type */
    header->progressive_frame = bits_read(bits, 1) || sequence->progressive;
    if (header->lines != LINES_FRAME)
        header->frame_pred_frame_dct = header->progressive_frame = false;
    header->repeat_first_field &= header->progressive_frame;
    return structure != 0 && (header->lines == LINES_FRAME || !sequence->progressive);
}

bool mpeg_read_picture_extension(BitReader *bits, MpegSequence *sequence, MpegPictureHeader *header)
{
    int kind = sequence->standard == STANDARD_MPEG2 ? bits_read(bits, 4) : 0;
    if (kind == EXTENSION_PICTURE_CODING)
        return read_coding_extension(bits, sequence, header) && !bits_overrun(bits);
    if (kind != EXTENSION_MATRICES)
        return true;
    MpegMatrices matrices = sequence->matrices;
    bool valid = read_matrices(bits, &matrices, false) && read_matrices(bits, &matrices, true);
    if (valid)
        sequence->matrices = matrices;
    return valid;
}

bool mpeg_picture_header_is_whole(const MpegSequence *sequence, const MpegPictureHeader *header)
{
    int directions = header->type == PICTURE_B ? 2 : header->type == PICTURE_P || header->concealment_vectors;
    for (int i = 0; i < 2 * directions; i++) {
        int f_code = header->f_code[i / 2][i % 2];
        if (f_code < 1 || (f_code > MAX_F_CODE && f_code != UNUSED_F_CODE))
            return false;
    }
    /* Only the coding extension sets an intra picture's f_code. */
    return sequence->standard == STANDARD_MPEG1 || header->f_code[0][0] != 0;
}
