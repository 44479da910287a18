#include "layers/predict/affine.h"

#include "layers/predict/inter.h"

/* What rounding to a vector leaves of a component at the centre of a cell. */
static int left_over(Slope slope, int component, Area cell)
{
    return slope_rise(slope, component, cell.x + CELL / 2, cell.y + CELL / 2) -
           rise_to_centre(slope, component, cell) * (1 << (SLOPE_FRACTION_BITS - VECTOR_FRACTION_BITS));
}

/* Each cell moves by the vector of its centre, and each of its samples then goes the rest of its way. */
static void predict_luma(const Slice *slice, Area area, const Motion *motion, int which,
                         const StrataImage *out)
{
    Slope slope = motion->slope[which];
    int log2 = sample_log2(&slice->recon);
    for (int y = 0; y < area.height; y += CELL) {
        for (int x = 0; x < area.width; x += CELL) {
            Area cell = {area.x + x, area.y + y, CELL, CELL};
            StrataImage here = {.plane = {out->plane[0] + y * out->stride[0] + (x << log2)},
                                .stride = {out->stride[0]}};
            predict_from(slice, cell, motion->ref[which], local_motion(motion, which, cell).vector,
                         PLANES_LUMA, &here);
            slice->kit->interpolate.nudge(here.plane[0], here.stride[0],
                                          (const int[]){left_over(slope, 0, cell), left_over(slope, 1, cell)},
                                          slope.term);
        }
    }
}

/* It is too smooth to gain from pieces smaller than a macroblock. */
static void predict_chroma(const Slice *slice, Area area, const Motion *motion, int which,
                           const StrataImage *out)
{
    int width = min_int(area.width, MB_SIZE), height = min_int(area.height, MB_SIZE);
    for (int y = 0; y < area.height; y += height) {
        for (int x = 0; x < area.width; x += width) {
            Area piece = {area.x + x, area.y + y, width, height};
            StrataImage here = view_at(out, x, y);
            predict_from(slice, piece, motion->ref[which], local_motion(motion, which, piece).vector,
                         PLANES_CHROMA, &here);
        }
    }
}

void predict_affine(const Slice *slice, Area area, const Motion *motion, int which, Planes planes,
                    const StrataImage *out)
{
    if (planes & PLANES_LUMA)
        predict_luma(slice, area, motion, which, out);
    if (planes & PLANES_CHROMA)
        predict_chroma(slice, area, motion, which, out);
}
