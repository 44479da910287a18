/* Where the pixels of a macroblock, and of each of its blocks, lie. */
#ifndef TRANSCODER_CORE_PIXELS_H
#define TRANSCODER_CORE_PIXELS_H

#include "transcoder/core/coded_picture.h"
#include "util/planes.h"

/* Samples in rows: where the first is, and how far the next row. */
typedef struct Rows {
    uint8_t *at;
    ptrdiff_t stride;
} Rows;

typedef struct MacroblockPixels {
    Rows plane[3];
} MacroblockPixels;

/* For one that is in no picture. */
typedef struct MacroblockBuffer {
    _Alignas(32) uint8_t luma[MACROBLOCK_SIDE * MACROBLOCK_SIDE];
    uint8_t chroma[2][BLOCK_SIDE * MACROBLOCK_SIDE];
} MacroblockBuffer;

static inline Rows rows_of_field(Rows rows, Lines lines)
{
    return lines == LINES_FRAME ? rows : (Rows){rows.at + lines * rows.stride, 2 * rows.stride};
}

static inline Rows rows_from(Rows rows, int x, int y)
{
    return (Rows){rows.at + y * rows.stride + x, rows.stride};
}

static inline Rows plane_rows(const StrataImage *frame, int plane, Lines lines)
{
    return rows_of_field((Rows){frame->plane[plane], frame->stride[plane]}, lines);
}

/* A macroblock of the frame or of one field. `side` is MACROBLOCK_SIDE at the coded size. */
ALWAYS_INLINE MacroblockPixels pixels_in_frame(const StrataImage *frame, Lines lines, int side, int column,
                                               int row)
{
    int x = column * side, y = row * side, chroma_y = y >> shift_y(frame, 1);
    return (MacroblockPixels){{rows_from(plane_rows(frame, 0, lines), x, y),
                               rows_from(plane_rows(frame, 1, lines), x / 2, chroma_y),
                               rows_from(plane_rows(frame, 2, lines), x / 2, chroma_y)}};
}

static inline MacroblockPixels pixels_in_buffer(MacroblockBuffer *buffer)
{
    return (MacroblockPixels){
        {{buffer->luma, MACROBLOCK_SIDE}, {buffer->chroma[0], BLOCK_SIDE}, {buffer->chroma[1], BLOCK_SIDE}}};
}

/* A row of macroblocks takes more lines at once than a processor will fetch ahead by itself. So while one is
 * worked on, each macroblock asks for its share of a later one's samples, which lie in a single run. */
ALWAYS_INLINE void prefetch_share(Rows rows, int lines, int row, int column, int bytes)
{
    enum {
        CACHE_LINE = 64
    };
    const uint8_t *share = rows_from(rows, column * bytes, row * lines).at;
    for (int i = 0; i < bytes; i += CACHE_LINE)
        __builtin_prefetch(share + i, 0, 2);
}

ALWAYS_INLINE void prefetch_macroblock_share(const StrataImage *frame, int column, int row)
{
    if ((row + 1) * MACROBLOCK_SIDE > frame->height)
        return;
    prefetch_share(plane_rows(frame, 0, LINES_FRAME), MACROBLOCK_SIDE, row, column,
                   MACROBLOCK_SIDE * MACROBLOCK_SIDE);
    for (int plane = 1; plane < 3; plane++)
        prefetch_share(plane_rows(frame, plane, LINES_FRAME), MACROBLOCK_SIDE >> shift_y(frame, plane), row,
                       column, BLOCK_COEFFS);
}

/* A block's place in its macroblock, in blocks. */
typedef struct BlockPlace {
    uint8_t plane, x, y;
} BlockPlace;

static inline BlockPlace block_place(int block)
{
    static const BlockPlace places[MAX_MACROBLOCK_BLOCKS] = {{0, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 1, 1},
                                                             {1, 0, 0}, {2, 0, 0}, {1, 0, 1}, {2, 0, 1}};
    return places[block];
}

/* The chroma of 4:2:0 is always transformed as a frame (H.262, 6.1.3). */
static inline bool block_is_of_field(int block, bool field_dct, StrataChroma chroma)
{
    return field_dct && (block < 4 || chroma == STRATA_CHROMA_422);
}

ALWAYS_INLINE Rows block_pixels(const MacroblockPixels *pixels, int block, bool field_dct,
                                StrataChroma chroma)
{
    BlockPlace place = block_place(block);
    Rows rows = pixels->plane[place.plane];
    return block_is_of_field(block, field_dct, chroma)
               ? rows_of_field(rows_from(rows, place.x * BLOCK_SIDE, 0), place.y)
               : rows_from(rows, place.x * BLOCK_SIDE, place.y * BLOCK_SIDE);
}

#endif
