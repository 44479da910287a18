#include "layers/filter/wiener.h"

enum {
    CELLS_AT_ONCE = 4,
};

/* For 8-bit samples. */
static int clip_of(const Slice *slice)
{
    int scale = slice->stream->version > 1 ? 2 : 3;
    return clamp_int((quantizer_step(slice->filter_qp) * scale >> 13) + 1, 2, WIENER_MAX_CLIP);
}

int wiener_clip(const Slice *slice)
{
    return clip_of(slice) << slice->extra_bits;
}

/* Flat, without direction, or with most activity along one of four directions. */
static int direction_class(const Laplacians *laplacians, int clip)
{
    const uint16_t *sum = laplacians->sum;
    if (sum[0] + sum[1] < 8 * clip + 16)
        return 0;
    int straight = sum[1] > sum[0], slanted = 2 + (sum[3] > sum[2]);
    int most = sum[slanted] * sum[straight ^ 1] > sum[straight] * sum[slanted ^ 1] ? slanted : straight;
    return 16 * sum[most] > 26 * sum[most ^ 1] ? 2 + most : 1;
}

const uint8_t *wiener_classify(Slice *slice, int plane, int y)
{
    int count = slice->cell_stride, clip = clip_of(slice);
    if (plane) {
        const Cell *row = cell_at(slice, 0, y << shift_y(&slice->recon, plane));
        int shift = shift_x(&slice->recon, plane);
        for (int i = 0; i < count >> shift; i++)
            slice->filter_classes[i] =
                (uint8_t)(WIENER_LUMA_CLASSES + 2 * (plane - 1) + cell_chroma_cbf(&row[i << shift]));
        return slice->filter_classes;
    }
    const Cell *cells = cell_at(slice, 0, y);
    memset(slice->filter_classes, 0, (size_t)count);
    for (int start = 0; start < count; start++) {
        if (!cell_luma_cbf(&cells[start]))
            continue;
        Laplacians laplacians[CELLS_AT_ONCE];
        int run = min_int(CELLS_AT_ONCE, count - start);
        slice->kit->filter.measure_laplacians(image_at(&slice->recon, 0, start * CELL, y),
                                              slice->recon.stride[0], run, laplacians);
        for (int i = 0; i < run; i++)
            slice->filter_classes[start + i] =
                (uint8_t)(cell_luma_cbf(&cells[start + i]) ? 1 + direction_class(&laplacians[i], clip) : 0);
        start += run - 1;
    }
    return slice->filter_classes;
}

void wiener_filter_rows(Slice *slice, int top, int bottom)
{
    const StrataImage *in = &slice->recon, *out = &slice->own->picture.view;
    const Wiener *filter = &slice->own->filter;
    for (int plane = 0; plane < plane_count(in); plane++) {
        int shift = shift_y(in, plane);
        for (int y = top >> shift; y < bottom >> shift; y += CELL)
            slice->kit->filter.wiener(image_at(out, plane, 0, y), out->stride[plane],
                                      image_at(in, plane, 0, y), in->stride[plane],
                                      slice->cell_stride >> shift_x(in, plane),
                                      wiener_classify(slice, plane, y), filter->weights, wiener_clip(slice));
    }
}
