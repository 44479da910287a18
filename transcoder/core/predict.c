#include "transcoder/core/predict.h"

#include "dsp/dct/basis.h"

#include <string.h>

enum {
    PATCH_SIDE = MACROBLOCK_SIDE + 1,
};

void copy_clamped(Rows to, const StrataImage *frame, int plane, Lines lines, int x, int y, int width,
                  int height)
{
    Rows from = plane_rows(frame, plane, lines);
    int right = image_width(frame, plane) - 1, bottom = (image_height(frame, plane) >> (lines >= 0)) - 1;
    for (int j = 0; j < height; j++) {
        const uint8_t *line = rows_from(from, 0, clamp_int(y + j, 0, bottom)).at;
        if (x >= 0 && x + width - 1 <= right)
            memcpy(&to.at[j * to.stride], &line[x], (size_t)width);
        else
            for (int i = 0; i < width; i++)
                to.at[j * to.stride + i] = line[clamp_int(x + i, 0, right)];
    }
}

/* Then so is its chroma. */
ALWAYS_INLINE bool luma_is_inside(const MotionPart *part, int column)
{
    unsigned x = (unsigned)(2 * column * MACROBLOCK_SIDE + part->vector.x);
    unsigned y = (unsigned)(2 * part->y + part->vector.y);
    int height = part->frame->height >> (part->from != LINES_FRAME);
    return (x <= 2 * (unsigned)(part->frame->width - MACROBLOCK_SIDE)) &
           (y <= 2 * (unsigned)(height - part->height));
}

ALWAYS_INLINE void predict_plane(const Compensation *compensation, const MotionPart *part, int column,
                                 int plane, bool inside, const MacroblockPixels *pixels)
{
    const StrataImage *frame = part->frame;
    HalfPelVector vector =
        plane ? chroma_vector(part->vector, compensation->standard, frame->chroma) : part->vector;
    int down = shift_y(frame, plane);
    int x = column * (plane ? BLOCK_SIDE : MACROBLOCK_SIDE) + (vector.x >> 1);
    int y = (part->y >> down) + (vector.y >> 1);

    uint8_t patch[PATCH_SIDE * PATCH_SIDE];
    Rows from = {patch, PATCH_SIDE};
    if (inside)
        from = rows_from(plane_rows(frame, plane, part->from), x, y);
    else
        copy_clamped(from, frame, plane, part->from, x, y, PATCH_SIDE, PATCH_SIDE);
    Rows to = rows_from(rows_of_field(pixels->plane[plane], part->to), 0, part->top >> down);
    (plane ? compensation->kernels->predict8
           : compensation->kernels->predict16)(to.at, to.stride, from.at, from.stride, part->height >> down,
                                               half_pel_mode(vector) | part->averaged * AVERAGED);
}

ALWAYS_INLINE void predict_part(const Compensation *compensation, MotionPart part, int column, int planes,
                                const MacroblockPixels *to)
{
    bool inside = luma_is_inside(&part, column);
    UNROLLED
    for (int plane = 0; plane < planes; plane++)
        predict_plane(compensation, &part, column, plane, inside, to);
}

ALWAYS_INLINE void predict_planes(const Compensation *compensation, const MacroblockMotion *motion,
                                  int column, int row, int planes, const MacroblockPixels *to)
{
    for (int direction = 0; direction < 2; direction++) {
        if (!motion_uses(motion, direction))
            continue;
        /* The usual case has code of its own, in which the part's shape is a constant. */
        if (motion->partition == PARTITION_WHOLE && compensation->lines == LINES_FRAME)
            predict_part(compensation, motion_part(compensation, motion, row, direction, 0), column, planes,
                         to);
        else
            for (int part = 0; part < motion_parts(motion); part++)
                predict_part(compensation, motion_part(compensation, motion, row, direction, part), column,
                             planes, to);
    }
}

void predict_macroblock(const Compensation *compensation, const MacroblockMotion *motion, int column, int row,
                        const MacroblockPixels *to)
{
    predict_planes(compensation, motion, column, row, 3, to);
}

void predict_macroblock_luma(const Compensation *compensation, const MacroblockMotion *motion, int column,
                             int row, const MacroblockPixels *to)
{
    predict_planes(compensation, motion, column, row, 1, to);
}

bool motion_stays_inside(const Compensation *compensation, const MacroblockMotion *motion, int column,
                         int row)
{
    bool inside = true;
    for (int direction = 0; direction < 2; direction++)
        for (int i = 0; motion_uses(motion, direction) && i < motion_parts(motion); i++) {
            MotionPart part = motion_part(compensation, motion, row, direction, i);
            inside &= luma_is_inside(&part, column);
        }
    return inside;
}

/* The taps are 1, 2, 1 in each direction, and 0, 4, 0 where they would leave the block. */
void h261_loop_filter(uint8_t *pixels, ptrdiff_t stride)
{
    enum {
        AREA = BLOCK_SIDE * BLOCK_SIDE
    };
    static const uint16_t side_taps[2 * BLOCK_SIDE] = {0, 1, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1, 0};
    uint8_t block[AREA];
    uint16_t padded[AREA + 2], *down = padded + 1;
    padded[0] = padded[AREA + 1] = 0;
    for (int y = 0; y < BLOCK_SIDE; y++)
        memcpy(&block[y * BLOCK_SIDE], pixels + y * stride, BLOCK_SIDE);
    for (int i = 0; i < AREA; i++)
        down[i] = (uint16_t)(4 * block[i]);
    for (int i = BLOCK_SIDE; i < AREA - BLOCK_SIDE; i++)
        down[i] = (uint16_t)(block[i - BLOCK_SIDE] + 2 * block[i] + block[i + BLOCK_SIDE]);
    for (int i = 0; i < AREA; i += COUNT_OF(side_taps)) {
        NOT_UNROLLED
        for (int x = 0; x < COUNT_OF(side_taps); x++) {
            const uint16_t *at = &down[i + x];
            block[i + x] =
                (uint8_t)((uint16_t)(4 * at[0] + side_taps[x] * (at[-1] - 2 * at[0] + at[1]) + 8) >> 4);
        }
    }
    for (int y = 0; y < BLOCK_SIDE; y++)
        memcpy(pixels + y * stride, &block[y * BLOCK_SIDE], BLOCK_SIDE);
}
