/* The headers of MPEG-2 video (ITU-T H.262, 6.2.2 and 6.2.3), under its names. MPEG-1 (ISO/IEC 11172-2) has
 * those without their extensions, and is read as the MPEG-2 that it amounts to (H.262, D.9). */
#ifndef TRANSCODER_MPEG_SYNTAX_HEADERS_H
#define TRANSCODER_MPEG_SYNTAX_HEADERS_H

#include "transcoder/core/coded_picture.h"
#include "util/bits.h"

/* The byte after 00 00 01. */
enum {
    START_PICTURE = 0x00,
    START_FIRST_SLICE = 0x01,
    START_LAST_SLICE = 0xAF,
    START_USER_DATA = 0xB2,
    START_SEQUENCE = 0xB3,
    START_EXTENSION = 0xB5,
    START_SEQUENCE_END = 0xB7,
    START_GROUP = 0xB8,
    START_PACK = 0xBA, /* of a program stream */
    START_CODE_SIZE = 4,
};

static const uint8_t mpeg_end_code[START_CODE_SIZE] = {0, 0, 1, START_SEQUENCE_END};

typedef enum MpegExtension {
    EXTENSION_SEQUENCE = 1,
    EXTENSION_DISPLAY = 2,
    EXTENSION_MATRICES = 3,
    EXTENSION_SCALABLE = 5,
    EXTENSION_PICTURE_CODING = 8,
} MpegExtension;

enum {
    BIT_RATE_UNIT = 400,
    VBV_SIZE_UNIT = 16384,
    VBV_DELAY_VARIABLE = 0xFFFF,
    TEMPORAL_REFERENCES = 1024,
    MAX_F_CODE = 9,
    UNUSED_F_CODE = 15,
    TALLEST_PLAIN_PICTURE = 2800, /* a taller one's slices need more bits for their row */
    FLAT_WEIGHT = 16,
};

/* Quantiser matrices in raster order, by whether the block is chroma and whether it is intra. */
typedef struct MpegMatrices {
    uint8_t weights[2][2][BLOCK_COEFFS];
} MpegMatrices;

typedef struct MpegDisplay {
    bool present, has_colors;
    int video_format;
    int primaries, transfer, matrix;
    int width, height;
} MpegDisplay;

typedef struct MpegSequence {
    Standard standard;
    int width, height;
    int aspect_ratio;                     /* the code, whose meaning differs between the standards */
    int rate_code, rate_more, rate_fewer; /* frame_rate_code, frame_rate_extension_n and _d */
    int bit_rate, vbv_size;               /* in their units */
    int profile_and_level;
    bool progressive, low_delay;
    StrataChroma chroma;
    MpegDisplay display;
    MpegMatrices matrices;
    const char *unsupported; /* names what it uses, if that cannot be decoded */
} MpegSequence;

typedef struct MpegGroup {
    bool present;
    int time_code;
    bool closed, broken_link;
} MpegGroup;

typedef struct MpegPictureHeader {
    int temporal_reference;
    PictureType type;
    int vbv_delay;
    int f_code[2][2]; /* by direction and axis */
    bool full_pel[2]; /* MPEG-1 only */
    int intra_dc_precision;
    Lines lines;
    bool top_field_first, frame_pred_frame_dct, concealment_vectors, nonlinear_steps, intra_vlc_format;
    bool alternate_scan, repeat_first_field, progressive_frame;
} MpegPictureHeader;

/* Each reads from after the start code. False, with the result undefined, if it is not valid. */
bool mpeg_read_sequence_header(BitReader *bits, MpegSequence *sequence);
bool mpeg_read_sequence_extension(BitReader *bits, MpegSequence *sequence); /* any that follows that header */
bool mpeg_read_group_header(BitReader *bits, MpegGroup *group);
bool mpeg_read_picture_header(BitReader *bits, MpegSequence *sequence, MpegPictureHeader *header);
bool mpeg_read_picture_extension(BitReader *bits, MpegSequence *sequence, MpegPictureHeader *header);

/* Whether the header, with all its extensions, can be decoded by. */
bool mpeg_picture_header_is_whole(const MpegSequence *sequence, const MpegPictureHeader *header);

/* MPEG-2, each with its extensions. Chroma has the matrices of luma. */
void mpeg_write_start_code(BitWriter *bits, int code);
void mpeg_write_sequence_header(BitWriter *bits, const MpegSequence *sequence);
void mpeg_write_group_header(BitWriter *bits, const MpegGroup *group);
void mpeg_write_picture_header(BitWriter *bits, const MpegSequence *sequence,
                               const MpegPictureHeader *header);

/* The first start code from `from` on that lies wholly before `end`; else `end`. */
const uint8_t *mpeg_find_start_code(const uint8_t *from, const uint8_t *end);

static inline bool mpeg_is_slice(int code)
{
    return code >= START_FIRST_SLICE && code <= START_LAST_SLICE;
}

/* Of a frame picture, or of a frame's first field. */
static inline bool mpeg_top_field_first(const MpegPictureHeader *header)
{
    return header->lines == LINES_FRAME ? header->top_field_first : header->lines == LINES_TOP;
}

/* In whole macroblocks, and in an interlaced sequence for each field. */
static inline int mpeg_coded_width(const MpegSequence *sequence)
{
    return round_up(sequence->width, MACROBLOCK_SIDE);
}

static inline int mpeg_coded_height(const MpegSequence *sequence)
{
    return round_up(sequence->height, sequence->progressive ? MACROBLOCK_SIDE : 2 * MACROBLOCK_SIDE);
}

/* For how many periods of a field the picture's frame is shown (6.3.10). */
static inline int mpeg_fields_shown(const MpegSequence *sequence, const MpegPictureHeader *header)
{
    return 2 + header->repeat_first_field * (sequence->progressive ? 2 + 2 * header->top_field_first : 1);
}

#endif
