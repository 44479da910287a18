#include "layers/predict/affine.h"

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
