#include "transcoder/core/half_size.h"

#include "dsp/interpolate.h"
#include "transcoder/core/axis.h"

#include <math.h>
#include <stdlib.h>

enum {
    HALF_SIDE = MACROBLOCK_SIDE / 2,
    MATRIX_SHIFT = 14,
    TAPS_BEFORE = LUMA_TAPS / 2 - 1,
    PATCH_ROWS = HALF_SIDE + LUMA_TAPS, /* the filter reads rows in pairs */
    PATCH_STRIDE = 32,                  /* with what the filter may read past a row */
};

/* How the lines of a macroblock are halved. The first three are Lines, from LINES_FRAME. */
typedef enum Halving {
    HALVING_FRAME,
    HALVING_TOP_FIELD,
    HALVING_BOTTOM_FIELD,
    HALVING_INTERLACED, /* a frame, field by field */
    HALVING_COUNT,
} Halving;

/* Which of a macroblock's lines a block has. */
typedef enum Placing {
    PLACING_ALL, /* the eight of chroma */
    PLACING_UPPER,
    PLACING_LOWER,
    PLACING_EVEN,
    PLACING_ODD,
    PLACING_COUNT,
} Placing;

/* From a block's coefficients to its share of the halved macroblock: the inverse DCT and `merge` in one. */
struct HalfSize {
    CoeffBlock down[HALVING_COUNT][PLACING_COUNT]; /* a row for each output */
    CoeffBlock across[PLACING_EVEN];               /* a column for each */
    InterpolateKernels interpolate;
};

static double line_weight(Halving halving, int lines, int output, int input)
{
    if (halving != HALVING_INTERLACED)
        return merge_weight(lines, lines / 2, (Lines)halving + LINES_FRAME, output, input);
    return output % 2 == input % 2 ? merge_weight(lines / 2, lines / 4, output % 2, output / 2, input / 2)
                                   : 0;
}

static int16_t matrix_entry(Halving halving, Placing placing, int output, int frequency)
{
    static const int firsts[PLACING_COUNT] = {[PLACING_LOWER] = BLOCK_SIDE, [PLACING_ODD] = 1};
    int lines = placing == PLACING_ALL ? BLOCK_SIDE : MACROBLOCK_SIDE, step = placing >= PLACING_EVEN ? 2 : 1;
    double sum = 0;
    for (int i = 0; i < BLOCK_SIDE && output < lines / 2; i++)
        sum += line_weight(halving, lines, output, firsts[placing] + i * step) *
               cos((i + 0.5) * frequency * M_PI / BLOCK_SIDE);
    return (int16_t)lround(sum * sqrt((frequency ? 2.0 : 1.0) / BLOCK_SIDE) * (1 << MATRIX_SHIFT));
}

HalfSize *half_size_create(StrataCpu cpu)
{
    HalfSize *half = aligned_alloc(_Alignof(HalfSize), sizeof *half);
    if (!half)
        return NULL;
    interpolate_kernels_init(&half->interpolate, cpu);
    for (Placing placing = 0; placing < PLACING_COUNT; placing++)
        for (int i = 0; i < BLOCK_COEFFS; i++) {
            for (Halving halving = 0; halving < HALVING_COUNT; halving++)
                half->down[halving][placing].at[i] =
                    matrix_entry(halving, placing, i / BLOCK_SIDE, i % BLOCK_SIDE);
            if (placing < PLACING_EVEN)
                half->across[placing].at[i] =
                    matrix_entry(HALVING_FRAME, placing, i % BLOCK_SIDE, i / BLOCK_SIDE);
        }
    return half;
}

/* ---- Prediction ---- */

/* One plane of one macroblock. Its samples are made in a square, of which chroma uses a corner. */
typedef struct HalfPlane {
    const HalfSize *half;
    const CodedPicture *picture;
    int column, row, plane;
    int width, height;
    _Alignas(32) uint8_t samples[HALF_SIDE * HALF_SIDE];
} HalfPlane;

static const int8_t *quarter_filter(int component)
{
    return component & 3 ? luma_filters[(component & 3) * LUMA_PHASES / 4] : NULL;
}

/* `vector` is in quarters of a sample, from line `y` of the reference's `lines`. */
static void interpolate(const HalfPlane *plane, const StrataImage *frame, Lines lines, int y,
                        HalfPelVector vector, int height, Rows to)
{
    int left = plane->column * plane->width + (vector.x >> 2) - TAPS_BEFORE,
        top = y + (vector.y >> 2) - TAPS_BEFORE;
    int rows = height + LUMA_TAPS;
    uint8_t patch[PATCH_ROWS * PATCH_STRIDE];
    Rows from = {patch, PATCH_STRIDE};
    if (left >= 0 && left + plane->width + LUMA_TAPS - 1 <= image_width(frame, plane->plane) && top >= 0 &&
        top + rows <= image_height(frame, plane->plane) >> (lines != LINES_FRAME))
        from = rows_from(plane_rows(frame, plane->plane, lines), left, top);
    else
        copy_clamped(from, frame, plane->plane, lines, left, top, HALF_SIDE + LUMA_TAPS - 1, rows);
    plane->half->interpolate.luma(to.at, to.stride, rows_from(from, TAPS_BEFORE, TAPS_BEFORE).at, from.stride,
                                  HALF_SIDE, height, quarter_filter(vector.x), quarter_filter(vector.y));
}

static void average(uint8_t *restrict to, const uint8_t *restrict other)
{
    for (int i = 0; i < HALF_SIDE * HALF_SIDE; i++)
        to[i] = (uint8_t)((to[i] + other[i] + 1) >> 1);
}

/* Halved, the two fields are only half as far apart. */
static HalfPelVector between_halved_fields(HalfPelVector vector, Lines from, Lines to)
{
    return (HalfPelVector){vector.x, vector.y + to - from};
}

/* A vector for a whole interlaced frame takes each field from one of the reference's, or at a half sample
 * from both. This does one of the two, which is `lines` whole lines down. */
static void interpolate_as_fields(const HalfPlane *plane, const StrataImage *frame, int across, int lines,
                                  uint8_t *to)
{
    for (Lines field = LINES_TOP; field <= LINES_BOTTOM; field++) {
        Lines from = (field + lines) & 1;
        HalfPelVector vector =
            between_halved_fields((HalfPelVector){across, field + lines - from}, from, field);
        interpolate(plane, frame, from, plane->row * plane->height / 2, vector, plane->height / 2,
                    rows_of_field((Rows){to, HALF_SIDE}, field));
    }
}

static void predict_part(const HalfPlane *plane, const MotionPart *part, uint8_t *to)
{
    const CodedPicture *picture = plane->picture;
    HalfPelVector vector =
        plane->plane ? chroma_vector(part->vector, picture->standard, picture->chroma) : part->vector;
    if (part->from == LINES_FRAME && picture->interlaced) {
        uint8_t other[HALF_SIDE * HALF_SIDE] = {0};
        interpolate_as_fields(plane, part->frame, vector.x, vector.y >> 1, to);
        if (vector.y & 1) {
            interpolate_as_fields(plane, part->frame, vector.x, (vector.y >> 1) + 1, other);
            average(to, other);
        }
        return;
    }
    if (part->from != LINES_FRAME)
        vector =
            between_halved_fields(vector, part->from, part->to == LINES_FRAME ? picture->lines : part->to);
    int shift = 1 + shift_y(part->frame, plane->plane);
    interpolate(plane, part->frame, part->from, part->y >> shift, vector, part->height >> shift,
                rows_from(rows_of_field((Rows){to, HALF_SIDE}, part->to), 0, part->top >> shift));
}

static void predict(HalfPlane *plane, const Compensation *compensation, const MacroblockMotion *motion)
{
    uint8_t second[HALF_SIDE * HALF_SIDE] = {0};
    for (int direction = 0; direction < 2; direction++)
        for (int i = 0; motion_uses(motion, direction) && i < motion_parts(motion); i++) {
            MotionPart part = motion_part(compensation, motion, plane->row, direction, i);
            predict_part(plane, &part, part.averaged ? second : plane->samples);
        }
    if (motion->direction == DIRECTION_BOTH)
        average(plane->samples, second);
}

/* H.261's taps of 1, 2, 1 blur half as far here, which taps of 1, 14, 1 do. They stay inside a block too. */
static void filter(HalfPlane *plane)
{
    enum {
        SIDE = BLOCK_SIDE / 2
    };
    uint8_t before[HALF_SIDE * HALF_SIDE];
    memcpy(before, plane->samples, sizeof before);
    for (int y = 0; y < plane->height; y++)
        for (int x = 0; x < plane->width; x++) {
            const uint8_t *at = &before[y * HALF_SIDE + x];
            int around = at[-(x % SIDE > 0)] + at[x % SIDE < SIDE - 1] + at[-(y % SIDE > 0) * HALF_SIDE] +
                         at[(y % SIDE < SIDE - 1) * HALF_SIDE];
            plane->samples[y * HALF_SIDE + x] = (uint8_t)round_shift(12 * at[0] + around, 4);
        }
}

/* ---- The residual ---- */

/* The four luma blocks of a progressive frame have the method's own kernel. */
static void add_merged(HalfPlane *plane, const CoreKernels *kernels, int cbp)
{
    static const CoeffBlock zeros;
    const CoeffBlock *quad[4];
    for (int block = 0; block < 4; block++)
        quad[block] =
            cbp & block_bit(block) ? coded_block(plane->picture, plane->column, plane->row, block) : &zeros;
    CoeffBlock merged;
    kernels->blocks.merge.both(quad, &merged);
    kernels->residuals.inverse_add[TRANSFORM_8](merged.at, plane->samples, HALF_SIDE);
}

static void add_by_matrices(HalfPlane *plane, const ResidualKernels *kernels, const Macroblock *macroblock,
                            int cbp)
{
    const CodedPicture *picture = plane->picture;
    Halving halving = picture->lines == LINES_FRAME && picture->interlaced
                          ? HALVING_INTERLACED
                          : (Halving)(picture->lines - LINES_FRAME);
    CoeffBlock sum = {0};
    while (cbp) {
        int block = take_block(&cbp);
        BlockPlace place = block_place(block);
        Placing first =
            block_is_of_field(block, macroblock->field_dct, picture->chroma) ? PLACING_EVEN : PLACING_UPPER;
        const CoeffBlock *down =
            &plane->half->down[halving][plane->height < HALF_SIDE ? PLACING_ALL : first + place.y];
        const CoeffBlock *across = &plane->half->across[plane->plane ? PLACING_ALL : PLACING_UPPER + place.x];
        CoeffBlock lines, share;
        kernels->multiply(down->at, coded_block(picture, plane->column, plane->row, block)->at, BLOCK_SIDE,
                          MATRIX_SHIFT, lines.at);
        kernels->multiply(lines.at, across->at, BLOCK_SIDE, MATRIX_SHIFT - 1, share.at);
        for (int i = 0; i < BLOCK_COEFFS; i++)
            sum.at[i] = (int16_t)(sum.at[i] + share.at[i]);
    }
    /* Halves go to the even side, since always rounding up would brighten a chain of predictions. */
    const int shift = COEFF_FRACTION_BITS + 1;
    for (int i = 0; i < BLOCK_COEFFS; i++)
        sum.at[i] =
            (int16_t)((int16_t)(sum.at[i] + (1 << shift) / 2 - 1 + (sum.at[i] >> shift & 1)) >> shift);
    kernels->add(sum.at, HALF_SIDE, plane->samples, HALF_SIDE);
}

void half_size_reconstruct(const HalfSize *half, const CoreKernels *kernels, const Compensation *compensation,
                           const CodedPicture *picture, int column, int row, const StrataImage *frame)
{
    const int blocks_of_plane[3] = {block_bit(0) | block_bit(1) | block_bit(2) | block_bit(3),
                                    block_bit(4) | block_bit(6), block_bit(5) | block_bit(7)};
    const Macroblock *macroblock = coded_macroblock(picture, column, row);
    MacroblockPixels pixels = pixels_in_frame(frame, picture->lines, HALF_SIDE, column, row);
    for (int i = 0; i < 3; i++) {
        HalfPlane plane = {
            half, picture, column, row, i, HALF_SIDE >> shift_x(frame, i), HALF_SIDE >> shift_y(frame, i),
            {0}};
        if (macroblock->intra)
            memset(plane.samples, 128, sizeof plane.samples);
        else
            predict(&plane, compensation, &macroblock->motion);
        if (macroblock->filtered)
            filter(&plane);
        int cbp = macroblock->cbp & blocks_of_plane[i];
        if (cbp && i == 0 && !picture->interlaced && !macroblock->field_dct)
            add_merged(&plane, kernels, cbp);
        else if (cbp)
            add_by_matrices(&plane, &kernels->residuals, macroblock, cbp);
        for (int y = 0; y < plane.height; y++)
            if (i)
                memcpy(rows_from(pixels.plane[i], 0, y).at, &plane.samples[y * HALF_SIDE], HALF_SIDE / 2);
            else
                memcpy(rows_from(pixels.plane[i], 0, y).at, &plane.samples[y * HALF_SIDE], HALF_SIDE);
    }
}
