#include "layers/predict/inter.h"

#include "layers/predict/candidates.h"
#include "layers/predict/texture.h"

#include <assert.h>

void copy_samples(const Toolkit *kit, const StrataImage *to, const StrataImage *from, int width, int height,
                  Planes planes)
{
    if (planes & PLANES_LUMA)
        kit->interpolate.luma(to->plane[0], to->stride[0], from->plane[0], from->stride[0], width, height,
                              NULL, NULL);
    if (planes & PLANES_CHROMA)
        kit->interpolate.chroma(&to->plane[1], to->stride[1],
                                (const uint8_t *const[]){from->plane[1], from->plane[2]}, from->stride[1],
                                width >> shift_x(from, 1), height >> shift_y(from, 1), NULL, NULL);
}

/* Beyond the picture every line repeats the edge, so a block far outside equals one just outside. */
static inline int near_picture(int position, int block_size, int picture_size)
{
    return clamp_int(position, -block_size - GRID_TAPS / 2, picture_size + GRID_TAPS / 2);
}

static void apply_weights(const Slice *slice, const Weights *weights, Area area, Planes planes,
                          const StrataImage *out)
{
    for (int plane = first_plane(planes); plane < end_plane(planes); plane++)
        slice->kit->interpolate.rescale(out->plane[plane], out->stride[plane],
                                        area.width >> shift_x(&slice->recon, plane),
                                        area.height >> shift_y(&slice->recon, plane),
                                        (1 << SCALE_BITS) + (plane ? weights->chroma_scale : weights->scale),
                                        plane ? 0 : weights->offset);
}

ALWAYS_INLINE void move_luma(const Slice *slice, const StrataImage *in, Area area, Vector vector,
                             const StrataImage *out)
{
    const Toolkit *kit = slice->kit;
    const uint8_t *from =
        image_at(in, 0, near_picture(area.x + (vector.x >> VECTOR_FRACTION_BITS), area.width, slice->width),
                 near_picture(area.y + (vector.y >> VECTOR_FRACTION_BITS), area.height, slice->height));
    if (slice->on_grid && !slice->header.off_grid && ((vector.x | vector.y) & (GRID_PHASES - 1))) {
        kit->interpolate.luma_on_grid(out->plane[0], out->stride[0], from, in->stride[0], area.width,
                                      area.height, &kit->grid[vector.x & (GRID_PHASES - 1)],
                                      &kit->grid[vector.y & (GRID_PHASES - 1)]);
        return;
    }
    int across = vector.x & (LUMA_PHASES - 1), down = vector.y & (LUMA_PHASES - 1);
    kit->interpolate.luma(out->plane[0], out->stride[0], from, in->stride[0], area.width, area.height,
                          across ? slice->motion_filters[across] : NULL,
                          down ? slice->motion_filters[down] : NULL);
}

ALWAYS_INLINE void move_chroma(const Slice *slice, const StrataImage *in, Area area, Vector vector,
                               const StrataImage *out)
{
    int sub_x = shift_x(in, 1), sub_y = shift_y(in, 1), width = area.width >> sub_x,
        height = area.height >> sub_y;
    int x =
        near_picture((area.x + (vector.x >> VECTOR_FRACTION_BITS)) >> sub_x, width, slice->width >> sub_x);
    int y =
        near_picture((area.y + (vector.y >> VECTOR_FRACTION_BITS)) >> sub_y, height, slice->height >> sub_y);
    int across = vector.x * (2 - sub_x) & (CHROMA_PHASES - 1),
        down = vector.y * (2 - sub_y) & (CHROMA_PHASES - 1);
    const uint8_t *const from[2] = {image_at(in, 1, x, y), image_at(in, 2, x, y)};
    slice->kit->interpolate.chroma(&out->plane[1], out->stride[1], from, in->stride[1], width, height,
                                   across ? chroma_filters[across] : NULL,
                                   down ? chroma_filters[down] : NULL);
}

void predict_from(const Slice *slice, Area area, int ref, Vector vector, Planes planes,
                  const StrataImage *out)
{
    if (ref == REF_BASE) {
        StrataImage texture = texture_at(slice, area);
        copy_samples(slice->kit, out, &texture, area.width, area.height, planes);
        return;
    }
    LayerFrame *reference = slice_reference(slice, ref);
    const StrataImage *in = &reference->picture.view;
    int y = area.y + (vector.y >> VECTOR_FRACTION_BITS);
    progress_wait(&reference->progress, max_int(y + area.height + LUMA_TAPS, 1));
    if (planes & PLANES_LUMA)
        move_luma(slice, in, area, vector, out);
    if (planes & PLANES_CHROMA)
        move_chroma(slice, in, area, vector, out);
    if (is_weighted(slice, ref))
        apply_weights(slice, &slice->header.weights[ref], area, planes, out);
}

static void average_along_flow(const Slice *slice, Area area, const StrataImage *out,
                               const StrataImage *second)
{
    int width = min_int(area.width, FLOW_TILE), height = min_int(area.height, FLOW_TILE),
        log2 = sample_log2(second);
    for (int y = 0; y < area.height; y += height) {
        for (int x = 0; x < area.width; x += width) {
            uint8_t *first = out->plane[0] + y * out->stride[0] + (x << log2);
            slice->kit->interpolate.average_along_flow(first, out->stride[0], first, out->stride[0],
                                                       image_at(second, 0, x, y), second->stride[0], width,
                                                       height);
        }
    }
}

/* What rounding to a vector leaves of a component at the centre of a cell. */
static int left_over(Slope slope, int component, Area cell)
{
    return slope_rise(slope, component, cell.x + CELL / 2, cell.y + CELL / 2) -
           rise_to_centre(slope, component, cell) * (1 << (SLOPE_FRACTION_BITS - VECTOR_FRACTION_BITS));
}

/* Each cell moves by the vector of its centre, and each of its samples then goes the rest of its way. */
static void predict_affine_luma(const Slice *slice, Area area, const Motion *motion, int which,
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

/* Chroma is too smooth to gain from pieces smaller than a macroblock. */
static void predict_affine_chroma(const Slice *slice, Area area, const Motion *motion, int which,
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

static inline void predict_one(const Slice *slice, Area area, const Motion *motion, int which, Planes planes,
                               const StrataImage *out)
{
    if (slope_is_flat(motion->slope)) {
        predict_from(slice, area, motion->ref[which], motion->vector[which], planes, out);
        return;
    }
    if (planes & PLANES_LUMA)
        predict_affine_luma(slice, area, motion, which, out);
    if (planes & PLANES_CHROMA)
        predict_affine_chroma(slice, area, motion, which, out);
}

void predict_motion(const Slice *slice, Area area, const Motion *motion, Planes planes,
                    const StrataImage *out)
{
    assert(motion->ref[0] != REF_NONE && (motion->ref[0] != REF_BASE || motion->ref[1] == REF_NONE));
    assert(area.width <= MAX_BLOCK && area.height <= MAX_BLOCK);
    predict_one(slice, area, motion, 0, planes, out);
    if (motion->ref[1] == REF_NONE)
        return;
    BlockSamples room;
    StrataImage second = motion->ref[1] == REF_BASE ? texture_at(slice, area) : samples_view(slice, &room);
    if (motion->ref[1] != REF_BASE)
        predict_one(slice, area, motion, 1, planes, &second);
    bool flows = (planes & PLANES_LUMA) && follows_flow(slice, motion);
    if (flows)
        average_along_flow(slice, area, out, &second);
    for (int plane = first_plane(planes) + flows; plane < end_plane(planes); plane++)
        slice->kit->interpolate.average(out->plane[plane], out->stride[plane], out->plane[plane],
                                        out->stride[plane], second.plane[plane], second.stride[plane],
                                        area.width >> shift_x(&second, plane),
                                        area.height >> shift_y(&second, plane));
}

void predict_cells(const Slice *slice, Area area, Planes planes, const StrataImage *out)
{
    Area halves[2];
    if (!split_by_motion(slice, area, halves)) {
        predict_motion(slice, area, &cell_at(slice, area.x, area.y)->motion, planes, out);
        return;
    }
    StrataImage rest = view_at(out, halves[1].x - area.x, halves[1].y - area.y);
    predict_cells(slice, halves[0], planes, out);
    predict_cells(slice, halves[1], planes, &rest);
}

void predict_part(const Slice *slice, Area area, const Part *part, Planes planes, const StrataImage *out)
{
    if (merge_inherits(slice, part->merge))
        predict_cells(slice, area, planes, out);
    else
        predict_motion(slice, area, &part->motion, planes, out);
}
