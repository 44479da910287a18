#include "layers/reconstruct.h"

#include "layers/predict/intra.h"

void reconstruct_unit(const Slice *slice, int x, int y, const Tile *tile, int unit)
{
    if (!tile->coded[unit])
        return;
    const Toolkit *kit = slice->kit;
    TransformSize size = tile->transform[unit];
    int plane = unit_plane(unit), side = transform_side(size), count = transform_samples(size);
    int step = quantizer_step(slice_plane_qp(slice, plane));
    StrataPicture canvas = view_at(&slice->canvas, x, y);
    ptrdiff_t stride = canvas.stride[plane];
    for (unsigned left = tile->coded[unit]; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        alignas(32) int16_t coeffs[MAX_COEFFS];
        kit->quantize.dequantize(&tile->levels[unit * UNIT_SAMPLES + index * count], count, step, coeffs);
        kit->dct.inverse_add[size](
            coeffs, unit_samples(&canvas, unit) + side * (z_row(index) * stride + z_column(index)), stride);
    }
}

void reconstruct_tile(const Slice *slice, int x, int y, const Tile *tile)
{
    for (int unit = 0; unit < TILE_UNITS; unit++)
        reconstruct_unit(slice, x, y, tile, unit);
}

void predict_intra_unit(const Slice *slice, const Block *block, int unit)
{
    if (unit >= LUMA_UNITS)
        intra_predict_canvas(slice, unit_plane(unit), block_area(block), intra_chroma_mode(block));
    else if (unit < part_count(block))
        intra_predict_canvas(slice, 0, part_area(block, unit), block->part[unit].intra_mode);
}
