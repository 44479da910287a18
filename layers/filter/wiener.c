#include "layers/filter/wiener.h"

#include "layers/slice.h"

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
    return clamp_int((quantizer_step(qp) * 6 >> 13) + 1, 2, WIENER_MAX_REACH);
}

static int cell_kind(const Bends *bends, const Cell *cell, int reach)
{
    const uint16_t *sum = bends->sum;
    int fresh = cell->transform_side || cell_is_intra(cell);
    int mode = 0;
    int shape;
    if (sum[0] + sum[1] < 8 * reach + 16)
        shape = 0;
    else {
        int straight = sum[1] > sum[0], slanted = 2 + (sum[3] > sum[2]);
        int most = straight;
        if (sum[slanted] * sum[straight ^ 1] > sum[straight] * sum[slanted ^ 1])
            most = slanted;
        shape = 16 * sum[most] > 26 * sum[most ^ 1] ? 2 + most : 1;
    }
    if (mode == 1)
        return shape;
    if (mode == 2)
        return fresh;
    if (mode == 3)
        return 2 * fresh + (shape > 0);
    if (mode == 4)
        return 0;
    return 6 * fresh + shape;
}

const uint8_t *wiener_sort_cells(Slice *slice, int plane, int y)
{
    enum {
        RUN = 64
    };
    int count = slice->cell_stride, reach = wiener_reach(slice->filter_qp);
    if (plane)
        return memset(slice->filter_kinds, WIENER_LUMA_KINDS + plane - 1, (size_t)count / 2);
    const Cell *cells = cell_at(slice, 0, y);
    for (int start = 0; start < count; start += RUN) {
        Bends bends[RUN];
        int run = min_int(RUN, count - start);
        slice->kit->filter.measure_bends(sample_at(&slice->canvas, 0, start * CELL, y),
                                         slice->canvas.stride[0], run, bends);
        for (int i = 0; i < run; i++)
            slice->filter_kinds[start + i] = (uint8_t)cell_kind(&bends[i], &cells[start + i], reach);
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
