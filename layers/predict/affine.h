/* Affine motion: a vector that changes linearly across the picture, as in a zoom or a turn (K. Zhang and
 * others, IEEE Transactions on Image Processing 28(3), 2019; H.266, 8.5.5).
 *
 * A Motion holds the vector at the picture's top left corner, and its slope. So it means the same wherever it
 * is copied to, and merging with a neighbour continues that neighbour's field without any arithmetic. */
#ifndef LAYERS_PREDICT_AFFINE_H
#define LAYERS_PREDICT_AFFINE_H

#include "layers/slice.h"

/* The vector of one place, and how it changes from there. */
typedef struct LocalMotion {
    Vector vector;
    Slope slope;
} LocalMotion;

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

/* These two go between one of a motion's predictions and what it is at the centre of an area. */

static inline LocalMotion local_motion(const Motion *motion, int which, Area area)
{
    LocalMotion local = {motion->vector[which], motion->slope[which]};
    if (!slope_is_flat(local.slope))
        local.vector = make_vector(local.vector.x + rise_to_centre(local.slope, 0, area),
                                   local.vector.y + rise_to_centre(local.slope, 1, area));
    return local;
}

static inline void set_local_motion(Motion *motion, int which, Area area, LocalMotion local)
{
    if (!slope_is_flat(local.slope))
        local.vector = make_vector(local.vector.x - rise_to_centre(local.slope, 0, area),
                                   local.vector.y - rise_to_centre(local.slope, 1, area));
    motion->vector[which] = local.vector;
    motion->slope[which] = local.slope;
}

/* Whether a part that sends its vectors says if they have a slope. */
static inline bool may_send_slope(const Slice *slice, Area area, const Motion *motion)
{
    return (slice->stream->tools & TOOL_AFFINE) && area.width >= MB_SIZE && area.height >= MB_SIZE &&
           !motion_uses_base(motion);
}

/* One of a motion's predictions, which has a slope. The origin of `out` is that of the area. */
void predict_affine(const Slice *slice, Area area, const Motion *motion, int which, Planes planes,
                    const StrataImage *out);

#endif
