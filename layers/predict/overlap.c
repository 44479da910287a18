#include "layers/predict/overlap.h"

#include "layers/predict/inter.h"

#include <stdlib.h>

typedef enum Side {
    SIDE_ABOVE,
    SIDE_LEFT,
    SIDE_BELOW,
    SIDE_RIGHT,
    SIDES,
} Side;

/* The neighbour's share by the distance from its edge, and the same backwards. */
static const int16_t shares[2][CELL] = {{24, 16, 9, 4, 1}, {0, 0, 0, 1, 4, 9, 16, 24}};

/* The least difference of a vector would cost a prediction, and change next to nothing. */
static inline bool moves_alike(const Motion *a, const Motion *b)
{
    if (motion_equal(a, b))
        return true;
    int distance = 0;
    for (int i = 0; i < 2; i++)
        distance += abs(a->vector[i].x - b->vector[i].x) + abs(a->vector[i].y - b->vector[i].y);
    return distance <= 1 && !memcmp(&a->slope, &b->slope, sizeof a->slope) &&
           !memcmp(a->ref, b->ref, sizeof a->ref);
}

/* The motion beside the cell at (x, y), or NULL if it has nothing to add. */
static inline const Motion *motion_beside(const Slice *slice, int x, int y, Side side, Area known)
{
    const Cell *own = cell_at(slice, x, y), *other;
    if (side == SIDE_ABOVE || side == SIDE_LEFT)
        other = earlier_cell(slice, x - (side == SIDE_LEFT), y - (side == SIDE_ABOVE));
    else if (side == SIDE_BELOW)
        other = y + CELL < known.y + known.height ? own + slice->cell_stride : NULL;
    else
        other = x + CELL < known.x + known.width ? own + 1 : NULL;
    if (!other || moves_alike(&other->motion, &own->motion))
        return NULL;
    return cell_is_intra(other) || motion_uses_base(&other->motion) ? NULL : &other->motion;
}

bool has_overlap(const Slice *slice, Area area, Area known)
{
    for (int y = area.y; y < area.y + area.height; y += CELL)
        for (int x = area.x; x < area.x + area.width; x += CELL)
            for (Side side = 0; side < SIDES; side++)
                if (motion_beside(slice, x, y, side, known))
                    return true;
    return false;
}

static void lean_towards(const Slice *slice, int x, int y, const Motion *motion, Side side, uint8_t *samples,
                         ptrdiff_t stride)
{
    MbSamples room;
    StrataImage other = square_view(slice, room.bytes, CELL);
    predict_motion(slice, (Area){x, y, CELL, CELL}, motion, PLANES_LUMA, &other);
    slice->kit->interpolate.lean(samples, stride, room.bytes, shares[side >= SIDE_BELOW], side % 2);
}

ALWAYS_INLINE void overlap_side(const Slice *slice, Area area, int piece, Area known, Side side,
                                const StrataImage *prediction)
{
    int across = side % 2 ? min_int(piece, area.width) : CELL,
        down = side % 2 ? CELL : min_int(piece, area.height);
    for (int y = side == SIDE_BELOW ? down - CELL : 0; y < area.height; y += down) {
        for (int x = side == SIDE_RIGHT ? across - CELL : 0; x < area.width; x += across) {
            const Motion *motion = motion_beside(slice, area.x + x, area.y + y, side, known);
            if (motion)
                lean_towards(slice, area.x + x, area.y + y, motion, side, image_at(prediction, 0, x, y),
                             prediction->stride[0]);
        }
    }
}

void overlap_motion(const Slice *slice, Area area, int piece, Area known, const StrataImage *prediction)
{
    overlap_side(slice, area, piece, known, SIDE_ABOVE, prediction);
    overlap_side(slice, area, piece, known, SIDE_LEFT, prediction);
    overlap_side(slice, area, piece, known, SIDE_BELOW, prediction);
    overlap_side(slice, area, piece, known, SIDE_RIGHT, prediction);
}
