#include "layers/predict/intra.h"

#include <stdlib.h>

enum {
    SLOPE_BITS = 5,
};

void intra_gather(const Slice *slice, const StrataPicture *picture, int plane, Area area, IntraEdge *edge)
{
    int shift = plane > 0, size = area.width >> shift, x = area.x >> shift, y = area.y >> shift;
    bool deblocked_above = picture == &slice->canvas && area.y % (1 << slice->superblock_log2) == 0;
    const uint8_t *above =
        deblocked_above ? slice->line_above[plane] + x : sample_at(picture, plane, x, y - 1);
    bool has_left = earlier_cell(slice, area.x - 1, area.y),
         has_above = earlier_cell(slice, area.x, area.y - 1);
    int left_count =
        size * (has_left + (has_left && slice_precedes(slice, area.x - 1, area.y + area.height, area)));
    int above_count =
        size * (has_above + (has_above && slice_precedes(slice, area.x + area.width, area.y - 1, area)));

    /* What is missing repeats the nearest sample that is there. */
    uint8_t *corner = &edge->plain[2 * size];
    *corner = earlier_cell(slice, area.x - 1, area.y - 1) ? above[-1]
              : has_left                                  ? *sample_at(picture, plane, x - 1, y)
              : has_above                                 ? above[0]
                                                          : 128;
    for (int i = 0; i < 2 * size; i++) {
        corner[-1 - i] = i < left_count ? *sample_at(picture, plane, x - 1, y + i) : corner[-i];
        corner[1 + i] = i < above_count ? above[i] : corner[i];
    }
    edge->size = size;
    edge->smooth[0] = edge->plain[0];
    edge->smooth[4 * size] = edge->plain[4 * size];
    for (int i = 1; i < 4 * size; i++)
        edge->smooth[i] = (uint8_t)((edge->plain[i - 1] + 2 * edge->plain[i] + edge->plain[i + 1] + 2) >> 2);
}

/* How much, in 64ths, an edge sample counts at each distance from it. */
static const int16_t nearness[TILE] = {32, 16, 8, 4, 2, 1};

/* Planar or DC, drawn towards the edge samples near the edges. */
ALWAYS_INLINE void predict_smooth(const uint8_t *corner, bool planar, int size, uint8_t *restrict out,
                                  ptrdiff_t stride)
{
    int shift = floor_log2((uint32_t)size) + 1, sum = 0;
    for (int i = 1; i <= size; i++)
        sum += corner[i] + corner[-i];
    for (int y = 0; y < size; y++, out += stride) {
        int left = corner[-1 - y];
        for (int x = 0; x < size; x++) {
            int above = corner[1 + x];
            int plane = (size - 1 - x) * left + (x + 1) * corner[size + 1] + (size - 1 - y) * above +
                        (y + 1) * corner[-size - 1];
            int16_t value = (int16_t)round_shift(planar ? plane : sum, shift);
            out[x] =
                (uint8_t)(value +
                          ((int16_t)(nearness[x] * (left - value) + nearness[y] * (above - value) + 32) >>
                           6));
        }
    }
}

/* Predicts from above, leaning by `slope` 32nds of a sample per line. With `way` -1 the edge is read
 * backwards, which gives the transpose of a prediction from the left. */
ALWAYS_INLINE void predict_leaning(const uint8_t *corner, int way, int slope, int size, uint8_t *restrict out,
                                   ptrdiff_t stride)
{
    uint8_t room[3 * TILE + 2], *line = room + TILE;
    for (int i = 0; i <= 2 * size; i++)
        line[i] = corner[way * i];
    line[2 * size + 1] = line[2 * size];
    /* A backward lean runs past the corner, so the other side is projected onto this one's line. */
    int inverse = slope < 0 ? (256 << SLOPE_BITS) / -slope : 0;
    for (int i = 1; i < -(size * slope >> SLOPE_BITS); i++)
        line[-i] = corner[-way * min_int(round_shift(i * inverse, 8), size)];

    for (int y = 0; y < size; y++, out += stride) {
        const uint8_t *from = line + 1 + ((y + 1) * slope >> SLOPE_BITS);
        uint8_t fraction = (y + 1) * slope & 31;
        for (int x = 0; x < size; x++)
            out[x] =
                (uint8_t)((uint16_t)((32 - fraction) * from[x] + fraction * from[x + 1] + 16) >> SLOPE_BITS);
        /* Going straight, the first samples also follow the change along the other side. */
        for (int x = 0; !slope && x < CELL / 2; x++)
            out[x] = clamp_pixel(out[x] + round_shift(nearness[x] * (corner[-way * (y + 1)] - corner[0]), 6));
    }
}

ALWAYS_INLINE void predict_square(const IntraEdge *edge, int mode, int size, uint8_t *out, ptrdiff_t stride)
{
    /* 32 tan(k pi / 32) */
    static const int slopes[9] = {0, 3, 6, 10, 13, 17, 21, 26, 32};
    if (mode < INTRA_DOWN_LEFT) {
        predict_smooth((mode == INTRA_PLANAR ? edge->smooth : edge->plain) + 2 * size, mode == INTRA_PLANAR,
                       size, out, stride);
        return;
    }
    int turn = mode < INTRA_UP_LEFT ? INTRA_LEFT - mode : mode - INTRA_UP;
    int slope = turn < 0 ? -slopes[-turn] : slopes[turn];
    /* Interpolation smooths by itself, except on the diagonals. */
    const uint8_t *corner = (abs(turn) >= (size == TILE ? 2 : 8) ? edge->smooth : edge->plain) + 2 * size;
    if (mode >= INTRA_UP_LEFT) {
        predict_leaning(corner, 1, slope, size, out, stride);
        return;
    }
    uint8_t transposed[TILE * TILE];
    predict_leaning(corner, -1, slope, size, transposed, size);
    for (int y = 0; y < size; y++)
        for (int x = 0; x < size; x++)
            out[y * stride + x] = transposed[x * size + y];
}

void intra_predict(const IntraEdge *edge, int mode, uint8_t *out, ptrdiff_t stride)
{
    if (edge->size == CELL)
        predict_square(edge, mode, CELL, out, stride);
    else
        predict_square(edge, mode, TILE, out, stride);
}

void intra_predict_canvas(const Slice *slice, int plane, Area area, int mode)
{
    IntraEdge edge;
    intra_gather(slice, &slice->canvas, plane, area, &edge);
    intra_predict(&edge, mode, sample_at(&slice->canvas, plane, area.x >> (plane > 0), area.y >> (plane > 0)),
                  slice->canvas.stride[plane]);
}

static uint8_t neighbour_mode(const Slice *slice, int x, int y)
{
    const Cell *cell = earlier_cell(slice, x, y);
    return cell && cell_is_intra(cell) ? cell->intra_mode : INTRA_PLANAR;
}

void intra_likely_modes(const Slice *slice, Area area, uint8_t modes[LIKELY_MODES])
{
    uint8_t left = neighbour_mode(slice, area.x - 1, area.y + area.height - 1);
    uint8_t above = neighbour_mode(slice, area.x + area.width - 1, area.y - 1);
    uint8_t next =
        left > INTRA_DC && left == above ? (uint8_t)(left == INTRA_UP_RIGHT ? left - 1 : left + 1) : INTRA_DC;
    const uint8_t offers[] = {left, above, INTRA_PLANAR, next, INTRA_UP};
    for (int i = 0, count = 0; count < LIKELY_MODES; i++)
        if (!memchr(modes, offers[i], (size_t)count))
            modes[count++] = offers[i];
}
