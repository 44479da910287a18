#include "transcoder/core/frame_scaler.h"

#include "transcoder/core/pixels.h"

#include <stdlib.h>

/* How many of `length` lines or columns, each of which stands for 1 << `shift`, are in `lines`. */
static int count_in(int length, int shift, Lines lines)
{
    int count = ((length - 1) >> shift) + 1;
    return lines == LINES_FRAME ? count : max_int((count + (lines == LINES_TOP)) / 2, 1);
}

static AxisPlan plan_of(const FrameScaler *scaler, bool down, int plane, Lines lines)
{
    const FrameScaling *scaling = &scaler->scaling;
    const StrataImage *scaled = &scaler->scaled.view;
    int shift = down ? shift_y(scaled, plane) : shift_x(scaled, plane);
    AxisPlan plan = {down ? scaling->down : scaling->across,
                     scaling->methods,
                     lines,
                     count_in(down ? scaling->from_height : scaling->from_width, shift, lines),
                     count_in(down ? scaling->height : scaling->width, shift, lines),
                     count_in(down ? scaled->height : scaled->width, shift, lines)};
    plan.ratio.cropped >>= shift + (lines != LINES_FRAME);
    return plan;
}

static bool alloc_axes(FrameScaler *scaler, int plane)
{
    AxisPlan plan = plan_of(scaler, false, plane, LINES_FRAME);
    bool allocated = resample_axis_alloc(&scaler->across[plane], &plan);
    for (Lines lines = LINES_FRAME;
         allocated && lines <= (scaler->scaling.has_fields ? LINES_BOTTOM : LINES_FRAME); lines++) {
        plan = plan_of(scaler, true, plane, lines);
        allocated = resample_axis_alloc(&scaler->down[plane][lines - LINES_FRAME], &plan);
    }
    return allocated;
}

static bool alloc_rows(FrameScaler *scaler)
{
    size_t width = (size_t)round_up(scaler->scaling.from_width, RESAMPLE_GROUP);
    size_t pairs = (size_t)round_up(scaler->scaling.from_height, RESAMPLE_GROUP) / 2;
    scaler->strip = malloc(width * RESAMPLE_GROUP * sizeof *scaler->strip);
    scaler->between =
        aligned_alloc(sizeof(PairRow), (size_t)scaler->across[0].groups * pairs * sizeof(PairRow));
    return scaler->strip && scaler->between;
}

bool frame_scaler_alloc(FrameScaler *scaler, const FrameScaling *scaling, StrataCpu cpu)
{
    *scaler = (FrameScaler){.scaling = *scaling};
    core_kernels_init(&scaler->kernels, cpu);
    resample_kernels_init(&scaler->resample, cpu);
    StrataImage shape = {round_up(scaling->width, MACROBLOCK_SIDE),
                         round_up(scaling->height, MACROBLOCK_SIDE << scaling->has_fields), .depth = 8,
                         .chroma = scaling->chroma};
    return buffer_alloc(&scaler->scaled, shape, 0) && alloc_axes(scaler, 0) && alloc_axes(scaler, 1) &&
           alloc_rows(scaler);
}

void frame_scaler_free(FrameScaler *scaler)
{
    for (int plane = 0; plane < 2; plane++) {
        resample_axis_free(&scaler->across[plane]);
        for (int i = 0; i < COUNT_OF(scaler->down[plane]); i++)
            resample_axis_free(&scaler->down[plane][i]);
    }
    free(scaler->between);
    free(scaler->strip);
    buffer_free(&scaler->scaled);
    *scaler = (FrameScaler){0};
}

static bool is_halving(AxisRatio ratio)
{
    return ratio.large == 2 && ratio.small == 1 && !ratio.cropped;
}

/* The method's own step on four blocks has a kernel, which is quicker than its matrix. Takes the rows of
 * cells that need no mirroring, and gives their number. */
static int halve_whole_cells(const FrameScaler *scaler, int plane, Rows from, Rows to)
{
    const FrameScaling *scaling = &scaler->scaling;
    if (scaling->methods || !is_halving(scaling->across) || !is_halving(scaling->down))
        return 0;
    AxisPlan across = plan_of(scaler, false, plane, LINES_FRAME),
             down = plan_of(scaler, true, plane, LINES_FRAME);
    int rows = across.inputs == 2 * across.padded ? min_int(down.inputs / 2, down.outputs) / BLOCK_SIDE : 0;
    for (int y = 0; y < rows * BLOCK_SIDE; y += BLOCK_SIDE)
        for (int x = 0; x < across.padded; x += BLOCK_SIDE) {
            if (y + BLOCK_SIDE < rows * BLOCK_SIDE)
                prefetch_share(from, MACROBLOCK_SIDE, y / BLOCK_SIDE + 1, x / BLOCK_SIDE,
                               MACROBLOCK_SIDE * MACROBLOCK_SIDE);
            halve_cell(&scaler->kernels, rows_from(from, 2 * x, 2 * y), rows_from(to, x, y));
        }
    return rows;
}

static void widen_line(const uint8_t *restrict pixels, int width, int16_t *restrict words)
{
    for (int x = 0; x < width; x++)
        words[x] = pixels[x];
}

/* Lines go across just before they are first needed, so that they are still in the cache then. */
static void scale_lines(const FrameScaler *scaler, const StrataImage *frame, int plane, Lines lines)
{
    const ResampleAxis *across = &scaler->across[plane > 0],
                       *down = &scaler->down[plane > 0][lines - LINES_FRAME];
    Rows from = plane_rows(frame, plane, lines), to = plane_rows(&scaler->scaled.view, plane, lines);
    int width = round_up(plan_of(scaler, false, plane, LINES_FRAME).inputs, 2),
        height = plan_of(scaler, true, plane, lines).inputs;
    PairColumns between = {scaler->between, across->groups, round_up(height, RESAMPLE_GROUP) / 2};
    int done = lines == LINES_FRAME ? halve_whole_cells(scaler, plane, from, to) : 0, line = height;
    for (int group = done; group < down->groups; group++)
        line = min_int(line, down->first[group] / RESAMPLE_GROUP * RESAMPLE_GROUP);
    for (int group = done; group < down->groups; group++) {
        for (; line < down->first[group] + 2 * down->pairs; line += RESAMPLE_GROUP) {
            for (int y = 0; y < RESAMPLE_GROUP; y++)
                widen_line(rows_from(from, 0, min_int(line + y, height - 1)).at, width,
                           &scaler->strip[y * width]);
            scaler->resample.across(across, scaler->strip, width, &between, line);
        }
        scaler->resample.down(down, group, &between, rows_from(to, 0, group * RESAMPLE_GROUP).at, to.stride);
    }
}

const StrataImage *frame_scaler_run(const FrameScaler *scaler, const StrataImage *frame, bool interlaced)
{
    assert(!interlaced || scaler->scaling.has_fields);
    for (int plane = 0; plane < 3; plane++) {
        scale_lines(scaler, frame, plane, interlaced ? LINES_TOP : LINES_FRAME);
        if (interlaced)
            scale_lines(scaler, frame, plane, LINES_BOTTOM);
    }
    return &scaler->scaled.view;
}
