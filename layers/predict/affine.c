#include "layers/predict/affine.h"

#include "layers/predict/inter.h"

#include <stdlib.h>

static int scale_component(int value, int from, int to)
{
    int magnitude = (2 * abs(value * to) + abs(from)) / (2 * abs(from));
    return (value * to < 0) != (from < 0) ? -magnitude : magnitude;
}

Vector scale_vector(Vector vector, int from, int to)
{
    assert(from && to);
    return from == to ? vector
                      : make_vector(scale_component(vector.x, from, to), scale_component(vector.y, from, to));
}

Slope scale_slope(Slope slope, int from, int to)
{
    for (int i = 0; from != to && !slope_is_flat(slope) && i < SLOPE_TERMS; i++)
        slope.term[i] = clamp_slope(scale_component(slope.term[i], from, to));
    return slope;
}

void tilt_motion(const Slice *slice, Motion *motion, Slope slope, Area area)
{
    motion->slope = slope;
    for (int i = 0; i < motion_vector_count(motion); i++) {
        slope = slope_of(slice, motion, i);
        motion->vector[i] = make_vector(motion->vector[i].x - rise_to_centre(slope, 0, area),
                                        motion->vector[i].y - rise_to_centre(slope, 1, area));
    }
}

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
    Slope slope = slope_of(slice, motion, which);
    int log2 = sample_log2(&slice->recon);
    for (int y = 0; y < area.height; y += CELL) {
        for (int x = 0; x < area.width; x += CELL) {
            Area cell = {area.x + x, area.y + y, CELL, CELL};
            StrataImage here = {.plane = {out->plane[0] + y * out->stride[0] + (x << log2)},
                                .stride = {out->stride[0]}};
            predict_from(slice, cell, motion->ref[which],
                         vector_at_centre(motion->vector[which], slope, cell), PLANES_LUMA, &here);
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
            predict_from(slice, piece, motion->ref[which], local_vector(slice, motion, which, piece),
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
