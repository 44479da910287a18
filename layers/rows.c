#include "layers/rows.h"

#include "layers/filter/deblock.h"
#include "layers/filter/wiener.h"

#include <assert.h>

enum {
    CACHE_LINE = 64,
};

ALWAYS_INLINE void extend(const StrataImage *picture, int plane, int top, int bottom, int border,
                          int border_rows, bool deep)
{
    int width = round_up(picture->width, MB_SIZE) >> shift_x(picture, plane), shift = shift_y(picture, plane);
    int height = round_up(picture->height, MB_SIZE) >> shift;
    top >>= shift;
    bottom >>= shift;
    for (int y = top; y < bottom; y++) {
        uint8_t *line = image_at(picture, plane, 0, y);
        fill_samples(line - (border << deep), border, get_sample(line, 0, deep), deep);
        fill_samples(line + (width << deep), border, get_sample(line, width - 1, deep), deep);
    }
    size_t length = (size_t)(width + 2 * border) << deep;
    for (int y = 1; top == 0 && y <= border_rows; y++)
        memcpy(image_at(picture, plane, -border, -y), image_at(picture, plane, -border, 0), length);
    for (int y = height; bottom == height && y < height + border_rows; y++)
        memcpy(image_at(picture, plane, -border, y), image_at(picture, plane, -border, height - 1), length);
}

void extend_plane(const StrataImage *picture, int plane, int top, int bottom, int border)
{
    int columns = max_int(border >> shift_x(picture, plane), THIN_BORDER),
        rows = max_int(border >> shift_y(picture, plane), THIN_BORDER);
    /* With a constant length the many short fills are inlined. */
    if (sample_log2(picture))
        extend(picture, plane, top, bottom, columns, rows, true);
    else if (columns == FRAME_BORDER)
        extend(picture, plane, top, bottom, FRAME_BORDER, rows, false);
    else if (columns == FRAME_BORDER / 2)
        extend(picture, plane, top, bottom, FRAME_BORDER / 2, rows, false);
    else if (columns == THIN_BORDER)
        extend(picture, plane, top, bottom, THIN_BORDER, rows, false);
    else
        extend(picture, plane, top, bottom, columns, rows, false);
}

static int row_bottom(const Slice *slice, int row)
{
    return min_int((row + 1) << slice->superblock_log2, slice->height);
}

static int base_lines_needed(const Slice *slice, int row)
{
    int bottom = row_bottom(slice, row);
    return slice->base_thirds ? bottom * 2 / 3 + MB_SIZE : (bottom >> slice->base_shift) + CELL;
}

void rows_begin(Slice *slice, int row)
{
    slice_start_row(slice, row);
    if (slice_ref_count(slice))
        progress_wait(&slice_reference(slice, 0)->progress, row_bottom(slice, row));
    if (slice->base)
        progress_wait(&slice->base->progress, base_lines_needed(slice, row));
}

void rows_list_needs(const Slice *slice, int row, Task *task)
{
    static_assert(MAX_REFS + 1 <= MAX_NEEDS, "a row needs its references and its base");
    for (int ref = 0; ref < slice_ref_count(slice); ref++)
        task_needs(task, &slice_reference(slice, ref)->progress, row_bottom(slice, row));
    if (slice->base)
        task_needs(task, &slice->base->progress, base_lines_needed(slice, row));
}

/* These two must be inlined: gcc drops the calls of a function that only prefetches. */

ALWAYS_INLINE void prefetch_picture(const StrataImage *picture, Area area)
{
    for (int plane = 0; plane < plane_count(picture); plane++) {
        int bytes = area.width >> shift_x(picture, plane) << sample_log2(picture);
        const uint8_t *line =
            image_at(picture, plane, area.x >> shift_x(picture, plane), area.y >> shift_y(picture, plane));
        for (int y = 0; y < area.height >> shift_y(picture, plane); y++, line += picture->stride[plane])
            for (int x = 0; x < bytes; x += CACHE_LINE)
                __builtin_prefetch(line + x, 0, 2);
    }
}

ALWAYS_INLINE void prefetch_cells(const Slice *slice, const Cell *cells, Area area)
{
    for (int y = area.y; y < area.y + area.height; y += CELL)
        for (int x = 0; x < area.width; x += CELL * CACHE_LINE / (int)sizeof *cells)
            __builtin_prefetch(&cells[cell_index(slice, area.x + x, y)], 0, 2);
}

void rows_prefetch(const Slice *slice, Area superblock)
{
    Area next = superblock;
    next.x += superblock.width;
    next.width = min_int(superblock.width, slice->width - next.x);
    if (!next.width)
        return;
    prefetch_picture(&slice->recon, next);
    prefetch_cells(slice, slice->own->cells, next);
    if (slice_ref_count(slice)) {
        prefetch_picture(&slice_reference(slice, 0)->picture.view, next);
        prefetch_cells(slice, slice_reference(slice, 0)->cells, next);
    }
}

void rows_keep_line(Slice *slice, int row, int x, int width)
{
    const StrataImage *recon = &slice->recon;
    for (int plane = 0; plane < end_plane(slice->planes); plane++) {
        int shift = shift_x(recon, plane), y = (row_bottom(slice, row) >> shift_y(recon, plane)) - 1;
        memcpy(slice->last_line[plane] + (x >> shift << sample_log2(recon)),
               image_at(recon, plane, x >> shift, y), (size_t)(width >> shift) << sample_log2(recon));
    }
}

void rows_deblock(Slice *slice, int row)
{
    int top = row << slice->superblock_log2, bottom = row_bottom(slice, row);
    for (int y = top; (slice->stream->tools & TOOL_DEBLOCK) && y < bottom; y += MB_SIZE)
        deblock_mb_row(slice, y);
    for (int plane = 0; slice->unfiltered.memory && plane < end_plane(slice->planes); plane++)
        extend_plane(&slice->recon, plane, max_int(top - CELL, 0), bottom, THIN_BORDER);
}

int rows_deblocked_lines(const Slice *slice, int row)
{
    int bottom = row_bottom(slice, row);
    /* The next row's deblocking will reach into the last macroblocks. */
    return bottom == slice->height ? bottom : max_int(bottom - MB_SIZE, 0);
}

void rows_filter(Slice *slice, int row)
{
    int top = rows_deblocked_lines(slice, row - 1), bottom = rows_deblocked_lines(slice, row);
    if (slice->unfiltered.memory)
        wiener_filter_rows(slice, top, bottom);
    for (int plane = 0; top < bottom && plane < end_plane(slice->planes); plane++)
        extend_plane(&slice->own->picture.view, plane, top, bottom, FRAME_BORDER);
}

void rows_publish(Slice *slice, int row)
{
    int lines = rows_deblocked_lines(slice, row);
    progress_set(&slice->own->progress, lines == slice->height ? PROGRESS_DONE - 1 : lines);
}

void rows_present(Slice *slice)
{
    LayerFrame *own = slice->own;
    present(&own->presenter, slice->stream, &own->picture.view, &own->shown.image, &own->shown.picture);
    if (own->original.plane[0])
        present(&own->extra_presenter, slice->stream, &own->original, &own->shown.original_image,
                &own->shown.original);
}

void rows_end(Slice *slice)
{
    LayerFrame *own = slice->own;
    own->contexts = slice->contexts;
    own->shown.syntax = (const StrataSyntaxElement *)(const void *)own->trace.elements.data;
    own->shown.syntax_count = own->trace.elements.size / sizeof(StrataSyntaxElement);
    progress_set(&own->progress, PROGRESS_DONE);
}
