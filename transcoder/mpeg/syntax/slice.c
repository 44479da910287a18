#include "transcoder/mpeg/syntax/slice.h"

#include <stdlib.h>

void mpeg_shape_picture(CodedPicture *picture, const MpegSequence *sequence, const MpegPictureHeader *header)
{
    picture->standard = sequence->standard;
    picture->type = header->type;
    picture->lines = header->lines;
    picture->interlaced = !header->progressive_frame;
    picture->rows = picture->height / MACROBLOCK_SIDE >> (header->lines != LINES_FRAME);
}

int mpeg_step_of_code(int code, bool nonlinear)
{
    /* The non-linear steps grow by 1 up to 8, then by 2, by 4 and by 8, eight codes each. */
    return nonlinear ? ((8 + code % 8) << code / 8) - 8 : 2 * code;
}

int mpeg_nearest_step_code(int step, bool nonlinear)
{
    int best = 1;
    for (int code = 2; code <= MAX_STEP_CODE; code++)
        if (abs(mpeg_step_of_code(code, nonlinear) - step) < abs(mpeg_step_of_code(best, nonlinear) - step))
            best = code;
    return best;
}

MacroblockMotion mpeg_skipped_motion(const MpegPictureHeader *header, const SliceState *state, int direction)
{
    uint8_t parity = header->lines == LINES_BOTTOM;
    MacroblockMotion motion = {.field_select = {{parity}, {parity}}};
    if (header->type != PICTURE_B)
        return motion;
    motion.direction = (uint8_t)direction;
    for (int i = 0; i < 2; i++)
        motion.vectors[i][0] = (HalfPelVector){state->predicted[i][0].x * (1 + header->full_pel[i]),
                                               state->predicted[i][0].y * (1 + header->full_pel[i])};
    return motion;
}

/* The first vector spans two periods of a field. The other field of the reference is `periods` away. */
static int scale_to_other_field(int component, int periods)
{
    return (component * periods + (component > 0)) >> 1;
}

void mpeg_derive_dual_prime(const MpegPictureHeader *header, MacroblockMotion *motion)
{
    bool frame = header->lines == LINES_FRAME;
    HalfPelVector same = motion->vectors[0][0];
    motion->direction = DIRECTION_BOTH;
    motion->partition = frame ? PARTITION_FIELDS : PARTITION_WHOLE;
    for (int part = 0; part < motion_parts(motion); part++) {
        bool bottom = frame ? part : header->lines == LINES_BOTTOM;
        int periods = frame && bottom == header->top_field_first ? 3 : 1;
        motion->field_select[0][part] = bottom;
        motion->field_select[1][part] = !bottom;
        motion->vectors[0][part] = same;
        motion->vectors[1][part] = (HalfPelVector){
            scale_to_other_field(same.x, periods) + motion->dual_prime[0],
            scale_to_other_field(same.y, periods) + motion->dual_prime[1] + (bottom ? 1 : -1)};
    }
}
