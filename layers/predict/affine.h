/* Affine motion: a vector that changes linearly across the picture, as in a zoom or a turn (K. Zhang and
 * others, IEEE Transactions on Image Processing 28(3), 2019; H.266, 8.5.5).
 *
 * A Motion holds the vector at the picture's top left corner, and its slope. So it means the same wherever it
 * is copied to, and merging with a neighbour continues that neighbour's field without any arithmetic. */
#ifndef LAYERS_PREDICT_AFFINE_H
#define LAYERS_PREDICT_AFFINE_H

#include "layers/slice.h"

/* Of a vector that spans `from` frames, stretched to span `to`. */
Vector scale_vector(Vector vector, int from, int to);
Slope scale_slope(Slope slope, int from, int to);

/* How much a component changes over a distance, with SLOPE_FRACTION_BITS. */
static inline int slope_rise(Slope slope, int component, int across, int down)
{
    return slope.term[2 * component] * across + slope.term[2 * component + 1] * down;
}

static inline int rise_to_centre(Slope slope, int component, Area area)
{
    return round_shift(slope_rise(slope, component, area.x + area.width / 2, area.y + area.height / 2),
                       SLOPE_FRACTION_BITS - VECTOR_FRACTION_BITS);
}

static inline Vector vector_at_centre(Vector origin, Slope slope, Area area)
{
    return make_vector(origin.x + rise_to_centre(slope, 0, area), origin.y + rise_to_centre(slope, 1, area));
}

static inline Slope slope_of(const Slice *slice, const Motion *motion, int which)
{
    const int *distance = slice->frame->links.distance;
    return which ? scale_slope(motion->slope, distance[motion->ref[0]], distance[motion->ref[1]])
                 : motion->slope;
}

/* One of a motion's vectors, at the centre of an area. */
static inline Vector local_vector(const Slice *slice, const Motion *motion, int which, Area area)
{
    return slope_is_flat(motion->slope)
               ? motion->vector[which]
               : vector_at_centre(motion->vector[which], slope_of(slice, motion, which), area);
}

/* Gives a slope to a motion without one, and keeps its vectors as they are at the centre of an area. */
void tilt_motion(const Slice *slice, Motion *motion, Slope slope, Area area);

/* Whether a part that sends its vectors says if they have a slope. */
static inline bool may_send_slope(const Slice *slice, Area area, const Motion *motion)
{
    return (slice->stream->tools & TOOL_AFFINE) && area.width >= MB_SIZE && area.height >= MB_SIZE &&
           !motion_uses_base(motion);
}

#endif
