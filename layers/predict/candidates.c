#include "layers/predict/candidates.h"

#include <stdlib.h>

void note_part_motion(Slice *slice, Area area, const Part *part)
{
    if (!merge_inherits(slice, part->merge)) {
        slice_note_motion(slice, area, &part->motion);
        return;
    }
    int span = CELL << slice->base_shift;
    Area piece = {.width = min_int(span, area.width), .height = min_int(span, area.height)};
    for (piece.y = area.y; piece.y < area.y + area.height; piece.y += span) {
        for (piece.x = area.x; piece.x < area.x + area.width; piece.x += span) {
            Motion motion = inherited_motion(slice, piece.x, piece.y);
            slice_note_motion(slice, piece, &motion);
        }
    }
}

static bool moves_as_one(const Slice *slice, Area area)
{
    const Motion *first = &cell_at(slice, area.x, area.y)->motion;
    int step = CELL << slice->base_shift;
    for (int y = area.y; y < area.y + area.height; y += step)
        for (int x = area.x; x < area.x + area.width; x += step)
            if (!motion_equal(first, &cell_at(slice, x, y)->motion))
                return false;
    return true;
}

bool split_by_motion(const Slice *slice, Area area, Area halves[2])
{
    if (moves_as_one(slice, area))
        return false;
    int dx = area.width > area.height ? area.width / 2 : 0, dy = dx ? 0 : area.height / 2;
    halves[0] = (Area){area.x, area.y, area.width - dx, area.height - dy};
    halves[1] = (Area){area.x + dx, area.y + dy, halves[0].width, halves[0].height};
    return true;
}

static void offer(Candidates *candidates, const Motion *motion)
{
    if (motion->ref[0] == REF_NONE || candidates->distinct == MERGE_CANDIDATES)
        return;
    for (int i = 0; i < candidates->distinct; i++)
        if (motion_equal(motion, &candidates->motion[i]))
            return;
    candidates->motion[candidates->distinct++] = *motion;
}

static void offer_neighbour(const Slice *slice, Candidates *candidates, int x, int y)
{
    const Cell *cell = earlier_cell(slice, x, y);
    if (cell)
        offer(candidates, &cell->motion);
}

static void offer_collocated(const Slice *slice, Candidates *candidates)
{
    if (!slice_ref_count(slice) || !(slice->stream->tools & TOOL_TEMPORAL_MOTION))
        return;
    Motion motion = collocated_motion(slice, candidates->area);
    offer(candidates, &motion);
}

Motion collocated_motion(const Slice *slice, Area area)
{
    const FrameLinks *links = &slice->frame->links, *its_links = &slice->references.ref[0]->links;
    const Motion *earlier = &slice_reference(slice, 0)
                                 ->cells[cell_index(slice, area.x + area.width / 2, area.y + area.height / 2)]
                                 .motion;
    if (!is_temporal(earlier->ref[0]))
        return MOTION_NONE;
    bool two = links->ref_count > 1 && (is_temporal(earlier->ref[1]) || links->distance[1] < 0);
    Motion motion = {.ref = {0, two ? 1 : REF_NONE}};
    int from = its_links->distance[earlier->ref[0]];
    Vector vector = local_vector(slice, earlier, 0, area);
    for (int i = 0; i <= two; i++)
        motion.vector[i] = scale_vector(vector, from, links->distance[i]);
    if (!slope_is_flat(earlier->slope))
        tilt_motion(slice, &motion, scale_slope(earlier->slope, from, links->distance[0]), area);
    return motion;
}

/* Means of the first entry with temporal motion and something else. */
static void offer_means(const Slice *slice, Candidates *candidates)
{
    const Motion *first = NULL;
    for (int i = 0, count = candidates->distinct; i < count; i++) {
        const Motion *entry = &candidates->motion[i];
        int last = motion_vector_count(entry) - 1;
        if (last < 0)
            continue;
        if (first && (slice->stream->tools & TOOL_BI_PREDICTION)) {
            Motion mean = {.vector = {local_vector(slice, first, 0, candidates->area),
                                      local_vector(slice, entry, last, candidates->area)},
                           .ref = {first->ref[0], entry->ref[last]}};
            if (!slope_is_flat(first->slope))
                tilt_motion(slice, &mean, first->slope, candidates->area);
            offer(candidates, &mean);
        }
        if (!first && slice_has_mixed(slice))
            offer(candidates, &(Motion){{entry->vector[0]}, {entry->ref[0], REF_BASE}, entry->slope});
        first = first ? first : entry;
    }
}

/* The layer below already knows how things move to the right and further down. */
static void offer_beyond(const Slice *slice, Candidates *candidates, Area area)
{
    int right = area.x + area.width, bottom = area.y + area.height;
    const int places[2][2] = {{right, bottom - 1}, {right - 1, bottom}};
    for (int i = 0; i < 2; i++) {
        if (places[i][0] >= slice->width || places[i][1] >= slice->height)
            continue;
        Motion motion = inherited_motion(slice, places[i][0], places[i][1]);
        if (!motion_uses_base(&motion))
            offer(candidates, &motion);
    }
}

void find_candidates(const Slice *slice, Area area, int needed, Candidates *candidates)
{
    int right = area.x + area.width, bottom = area.y + area.height;
    int middle_x = area.x + area.width / 2, middle_y = area.y + area.height / 2;
    candidates->area = area;
    candidates->distinct = 0;
    if (merge_inherits(slice, 0))
        candidates->motion[candidates->distinct++] = inherited_motion(slice, middle_x, middle_y);
    if (candidates->distinct < needed)
        offer_neighbour(slice, candidates, area.x - 1, bottom - 1);
    if (candidates->distinct < needed)
        offer_neighbour(slice, candidates, right - 1, area.y - 1);
    if (candidates->distinct < needed)
        offer_collocated(slice, candidates);
    if (candidates->distinct >= needed)
        return;
    if (merge_inherits(slice, 0))
        offer_beyond(slice, candidates, area);
    if (slice_precedes(slice, right, area.y - 1, area))
        offer_neighbour(slice, candidates, right, area.y - 1);
    if (candidates->distinct < 5)
        offer_neighbour(slice, candidates, area.x - 1, area.y - 1);
    if (candidates->distinct >= needed)
        return;
    if (slice->base)
        offer(candidates, &MOTION_TEXTURE);
    offer_means(slice, candidates);
    for (int ref = 0; ref < slice_ref_count(slice); ref++)
        offer(candidates, &(Motion){.ref = {(int16_t)ref, REF_NONE}});
    if (!candidates->distinct)
        offer(candidates, &MOTION_TEXTURE);
    for (int i = candidates->distinct; i < MERGE_CANDIDATES; i++)
        candidates->motion[i] = candidates->motion[candidates->distinct - 1];
}

static int round_to_unit(int value, int shift)
{
    int magnitude = (abs(value) + ((1 << shift) - 1) / 2) >> shift << shift;
    return value < 0 ? -magnitude : magnitude;
}

void find_vector_predictors(const Slice *slice, const Candidates *candidates, int ref, Vector predictors[2])
{
    const int *distance = slice->frame->links.distance;
    int found = 0, shift = slice->header.vector_shift;
    predictors[0] = predictors[1] = (Vector){0};
    for (int i = 0; i < min_int(candidates->distinct, PREDICTING_CANDIDATES) && found < 2; i++) {
        const Motion *motion = &candidates->motion[i];
        int which = motion->ref[1] == ref && motion->ref[0] != ref;
        if (!is_temporal(motion->ref[which]))
            continue;
        Vector vector = scale_vector(local_vector(slice, motion, which, candidates->area),
                                     distance[motion->ref[which]], distance[ref]);
        vector = make_vector(round_to_unit(vector.x, shift), round_to_unit(vector.y, shift));
        if (!found || !vector_equal(vector, predictors[0]))
            predictors[found++] = vector;
    }
}

Slope find_slope_predictor(const Slice *slice, const Candidates *candidates, int ref)
{
    const int *distance = slice->frame->links.distance;
    for (int i = 0; i < min_int(candidates->distinct, PREDICTING_CANDIDATES); i++) {
        const Motion *motion = &candidates->motion[i];
        if (!slope_is_flat(motion->slope))
            return scale_slope(motion->slope, distance[motion->ref[0]], distance[ref]);
    }
    return (Slope){0};
}

void add_slope(const Slice *slice, const Candidates *candidates, int size_log2, Part *part)
{
    Motion *motion = &part->motion;
    Slope slope = find_slope_predictor(slice, candidates, motion->ref[0]);
    for (int i = 0; i < SLOPE_TERMS; i++)
        slope.term[i] = clamp_slope(slope.term[i] + part->slope_difference[i] * slope_unit(size_log2));
    tilt_motion(slice, motion, slope, candidates->area);
}
