/* The rules of slices, macroblocks and blocks that the parser and the writer share (H.262, 7.2 to 7.6). */
#ifndef TRANSCODER_MPEG_SYNTAX_SLICE_H
#define TRANSCODER_MPEG_SYNTAX_SLICE_H

#include "transcoder/core/events.h"
#include "transcoder/mpeg/syntax/codes.h"
#include "transcoder/mpeg/syntax/headers.h"

enum {
    MAX_STEP_CODE = 31,
    MAX_ADDRESS_INCREMENT = 33,
    MPEG_MAX_LEVEL = 2047,
    /* frame_motion_type and field_motion_type */
    MOTION_CODE_FIELD = 1,
    MOTION_CODE_FRAME = 2, /* in a field picture it is 16x8 */
    MOTION_CODE_DUAL_PRIME = 3,
};

/* What each macroblock of a slice hands to the next. */
typedef struct SliceState {
    int step;
    int intra_dc[3];
    HalfPelVector predicted[2][2]; /* by direction and part; in a frame picture, in the lines of the frame */
} SliceState;

/* Gives a picture of the sequence's size the shape and the type that the header states. */
void mpeg_shape_picture(CodedPicture *picture, const MpegSequence *sequence, const MpegPictureHeader *header);

/* quantiser_scale, by Table 7-6. */
int mpeg_step_of_code(int code, bool nonlinear);
int mpeg_nearest_step_code(int step, bool nonlinear);

/* Of a skipped macroblock. In a B picture it has the direction of the one before, which is not intra. */
MacroblockMotion mpeg_skipped_motion(const MpegPictureHeader *header, const SliceState *state, int direction);

/* Completes dual-prime motion that has only its first vector and its `dual_prime`. */
void mpeg_derive_dual_prime(const MpegPictureHeader *header, MacroblockMotion *motion);

static inline void forget_intra_dc(SliceState *state, const MpegPictureHeader *header)
{
    for (int plane = 0; plane < 3; plane++)
        state->intra_dc[plane] = 128 << header->intra_dc_precision;
}

static inline void forget_vectors(SliceState *state)
{
    memset(state->predicted, 0, sizeof state->predicted);
}

/* A vector's component is from minus this to one less than this. */
static inline int f_code_limit(int f_code)
{
    return 8 << f_code;
}

static inline int plane_of_block(int block)
{
    return block < 4 ? 0 : 1 + block % 2;
}

#endif
