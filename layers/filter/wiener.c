#include "layers/filter/wiener.h"

#include "layers/slice.h"

enum {
    BENDS_AT_ONCE = 4,
};

void wiener_add(Wiener *filter, const Wiener *change)
{
    for (int kind = 0; kind < WIENER_KINDS; kind++) {
        for (int tap = 0; tap < WIENER_TAPS; tap++) {
            int8_t *weight = &filter->weights[kind][tap];
            *weight = (int8_t)clamp_int(*weight + change->weights[kind][tap], -WIENER_MAX_WEIGHT,
                                        WIENER_MAX_WEIGHT);
        }
    }
}

Wiener wiener_difference(const Wiener *to, const Wiener *from)
{
    Wiener change = {0};
    for (int kind = 0; kind < WIENER_KINDS; kind++)
        for (int tap = 0; tap < WIENER_TAPS; tap++)
            change.weights[kind][tap] = (int8_t)(to->weights[kind][tap] - from->weights[kind][tap]);
    return change;
}

int wiener_reach(int qp)
{
    return clamp_int((quantizer_step(qp) * 3 >> 13) + 1, 2, WIENER_MAX_REACH);
}

/* Flat, without direction, or bending most along one of four directions. */
static int shape_of(const Bends *bends, int reach)
{
    const uint16_t *sum = bends->sum;
    if (sum[0] + sum[1] < 8 * reach + 16)
        return 0;
    int straight = sum[1] > sum[0], slanted = 2 + (sum[3] > sum[2]);
    int most = sum[slanted] * sum[straight ^ 1] > sum[straight] * sum[slanted ^ 1] ? slanted : straight;
    return 16 * sum[most] > 26 * sum[most ^ 1] ? 2 + most : 1;
}

const uint8_t *wiener_sort_cells(Slice *slice, int plane, int y)
{
    int count = slice->cell_stride, reach = wiener_reach(slice->filter_qp);
    if (plane) {
        const Cell *tiles = cell_at(slice, 0, 2 * y);
        for (int i = 0; i < count / 2; i++)
            slice->filter_kinds[i] =
                (uint8_t)(WIENER_LUMA_KINDS + 2 * (plane - 1) + cell_has_chroma_news(&tiles[2 * i]));
        return slice->filter_kinds;
    }
    const Cell *cells = cell_at(slice, 0, y);
    memset(slice->filter_kinds, 0, (size_t)count);
    for (int start = 0; start < count; start++) {
        if (!cell_has_news(&cells[start]))
            continue;
        Bends bends[BENDS_AT_ONCE];
        int run = min_int(BENDS_AT_ONCE, count - start);
        slice->kit->filter.measure_bends(sample_at(&slice->canvas, 0, start * CELL, y),
                                         slice->canvas.stride[0], run, bends);
        for (int i = 0; i < run; i++)
            slice->filter_kinds[start + i] =
                (uint8_t)(cell_has_news(&cells[start + i]) ? 1 + shape_of(&bends[i], reach) : 0);
        start += run - 1;
    }
    return slice->filter_kinds;
}

void wiener_filter_rows(Slice *slice, int top, int bottom)
{
    const StrataPicture *in = &slice->canvas, *out = &slice->own->picture.view;
    const Wiener *filter = &slice->own->filter;
    for (int plane = 0; plane < 3; plane++) {
        int shift = plane > 0;
        for (int y = top >> shift; y < bottom >> shift; y += CELL)
            slice->kit->filter.wiener(sample_at(out, plane, 0, y), out->stride[plane],
                                      sample_at(in, plane, 0, y), in->stride[plane],
                                      slice->cell_stride >> shift, wiener_sort_cells(slice, plane, y),
                                      filter->weights, wiener_reach(slice->filter_qp));
    }
}
