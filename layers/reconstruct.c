#include "layers/reconstruct.h"

#include "layers/predict/intra.h"

void reconstruct_unit(const Slice *slice, int x, int y, const MbResidual *mb, int unit)
{
    if (!mb->coded[unit])
        return;
    const Toolkit *kit = slice->kit;
    TransformSize size = mb->transform[unit];
    int plane = unit_plane(unit), side = transform_side(size), count = transform_samples(size);
    Dequantizer dequantizer = slice_dequantizer(slice, plane_qp(slice, mb->qp, plane), plane);
    StrataImage recon = view_at(&slice->recon, x, y);
    ptrdiff_t stride = recon.stride[plane];
    for (unsigned left = mb->coded[unit]; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        alignas(32) int16_t coeffs[MAX_COEFFS];
        kit->quantize.dequantize(&mb->levels[unit * UNIT_SAMPLES + index * count], count, dequantizer,
                                 coeffs);
        inverse_add_by(&kit->dct, &kit->bases, size, mb->bases[unit], coeffs,
                       unit_samples(&recon, unit) +
                           side * (z_row(index) * stride + (z_column(index) << sample_log2(&recon))),
                       stride);
    }
}

void reconstruct_macroblock(const Slice *slice, int x, int y, const MbResidual *mb)
{
    for (int unit = 0; unit < slice->unit_count; unit++)
        reconstruct_unit(slice, x, y, mb, unit);
}

void predict_intra_unit(const Slice *slice, const Block *block, int unit)
{
    if (unit >= LUMA_UNITS)
        intra_predict_in_place(slice, unit_plane(unit), block_unit_area(slice, block, unit),
                               intra_chroma_mode(slice, block, unit));
    else if (unit < part_count(block))
        intra_predict_in_place(slice, 0, part_area(block, unit), block->part[unit].intra_mode);
}
