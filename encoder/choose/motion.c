#include "encoder/choose/motion.h"

#include "encoder/choose/search.h"
#include "encoder/choose/trials.h"

/* SATDs, as the bits that they are worth for each cell of the area. */
enum {
    GOOD_MERGE = 12,  /* below it, only one more candidate is tried */
    GOOD_VECTOR = 32, /* below it, no more references are searched */
    POOR_MOTION = 64, /* above it, the layer below is tried */
};

static int satd_worth(const SliceEncoder *coder, Area area, int bits_per_cell)
{
    return satd_of_bits(coder, bits_per_cell * BIT) * (area.width * area.height / UNIT_SAMPLES);
}

static int part_bits_cost(SliceEncoder *coder, Block *block, int index, const Part *part)
{
    block->part[index] = *part;
    return satd_of_bits(coder, count_part(&coder->slice, &coder->near, block, index));
}

/* A prediction from the layer below already has the low band that its rivals will only be given later. */
static int fair_satd(SliceEncoder *coder, Area area, const Part *part, int limit)
{
    int satd = part_satd(coder, area, part, limit);
    return motion_uses_base(&part->motion) ? satd + satd * (coder->slice.base_thirds ? 1 : 3) / 16 : satd;
}

/* Scaling the layer below up takes time. It only wins where it holds something new, and motion does badly. */
static bool base_is_promising(const SliceEncoder *coder, Area area, int best_satd)
{
    return cell_luma_cbf(base_cell_at(&coder->slice, area.x + area.width / 2, area.y + area.height / 2)) &&
           best_satd > satd_worth(coder, area, POOR_MOTION);
}

int rank_merges(SliceEncoder *coder, Block *block, int index, const Candidates *candidates,
                RankedPart ranked[MERGE_CANDIDATES])
{
    Area area = part_area(block, index);
    const Effort *effort = coder->effort;
    int count = 0, limit = INT_MAX;
    int tried =
        area.width > 1 << effort->largest_searched ? effort->large_merges_tried : effort->merges_tried;
    for (int i = 0; i < min_int(candidates->distinct, tried); i++) {
        if (i && effort->stops_early && motion_uses_base(&candidates->motion[i]) &&
            !base_is_promising(coder, area, limit))
            continue;
        RankedPart entry = {.part = {.motion = candidates->motion[i], .merge = (int8_t)i}};
        entry.cost = part_bits_cost(coder, block, index, &entry.part);
        entry.cost += fair_satd(coder, area, &entry.part, limit - entry.cost);
        if (entry.cost > limit)
            continue;
        if (effort->stops_early && entry.cost < satd_worth(coder, area, GOOD_MERGE))
            tried = min_int(tried, 2);
        limit = min_int(limit, entry.cost + entry.cost / 4);
        int place = count++;
        for (; place > 0 && ranked[place - 1].cost > entry.cost; place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = entry;
    }
    while (ranked[count - 1].cost > limit)
        count--;
    return count;
}

static Search search_reference(const SliceEncoder *coder, Area area, int ref, const Candidates *candidates,
                               Hints *hints, bool far)
{
    const int *distance = coder->slice.frame->links.distance;
    Search search = search_begin(coder, area, ref, candidates);
    Vector starts[MERGE_CANDIDATES + 6] = {search.predictors[0], search.predictors[1]};
    int count = 2;
    if (hints->known >> ref & 1)
        starts[count++] = hints->vector[ref];
    if (ref)
        starts[count++] = scale_vector(hints->vector[0], distance[0], distance[ref]);
    for (int i = 2; i < candidates->distinct; i++)
        if (candidates->motion[i].ref[0] == ref)
            starts[count++] = local_vector(&coder->slice, &candidates->motion[i], 0, area);
    starts[count++] = (Vector){0};
    if (coder->dominant_motion.x || coder->dominant_motion.y)
        starts[count++] = scale_vector(coder->dominant_motion, 1, distance[ref]);
    search_anew(&search, starts, count, far);
    hints->vector[ref] = search.best;
    hints->known |= 1U << ref;
    return search;
}

/* A search has priced its own vector only roughly, and nothing else of the part. */
static RankedPart finish_part(SliceEncoder *coder, Block *block, int index, const Search *first,
                              const Search *second, int satd)
{
    RankedPart result = {.part = {.motion = {.vector = {first->best}, .ref = {(int16_t)first->ref, REF_NONE}},
                                  .merge = NOT_MERGED}};
    set_difference(coder, first->predictors, &result.part, 0);
    if (second) {
        result.part.motion.vector[1] = second->best;
        result.part.motion.ref[1] = (int16_t)second->ref;
        set_difference(coder, second->predictors, &result.part, 1);
    }
    result.cost = satd + part_bits_cost(coder, block, index, &result.part);
    return result;
}

static void keep_cheaper(RankedPart *best, RankedPart other)
{
    if (other.cost < best->cost)
        *best = other;
}

/* Holds the better vector and refines the other. */
static RankedPart search_pair(SliceEncoder *coder, Block *block, int index, Search held, Search moved)
{
    BlockSamples room;
    StrataImage partner = samples_view(&coder->slice, &room);
    predict_from(&coder->slice, held.area, held.ref, held.best, PLANES_LUMA, &partner);
    moved.partner = &partner;
    search_near(&moved, moved.best);
    bool in_order = held.ref <= moved.ref;
    return finish_part(coder, block, index, in_order ? &held : &moved, in_order ? &moved : &held, moved.satd);
}

/* A macroblock leaves a second frame from the past alone, unless something nearby uses it. */
static bool reference_is_promising(const Slice *slice, const Candidates *candidates, int ref)
{
    bool promising = candidates->area.width > MB_SIZE || slice->frame->links.distance[ref] < 0;
    for (int i = 0; i < candidates->distinct; i++)
        promising |= candidates->motion[i].ref[0] == ref || candidates->motion[i].ref[1] == ref;
    return promising;
}

RankedPart search_motion(SliceEncoder *coder, Block *block, int index, const Candidates *candidates,
                         Hints *hints)
{
    const Slice *slice = &coder->slice;
    Area area = part_area(block, index);
    int count = min_int(slice_ref_count(slice), coder->effort->searched_references), first = 0, second = -1;
    bool far = block->partition == PARTITION_WHOLE && !merge_inherits(slice, 0);
    if (block->partition != PARTITION_WHOLE && !coder->effort->thorough_parts) {
        Search search = search_reference(coder, area, hints->best_ref, candidates, hints, false);
        return finish_part(coder, block, index, &search, NULL, search.satd);
    }
    Search searches[MAX_REFS];
    int costs[MAX_REFS];
    RankedPart best = {.cost = INT_MAX};
    for (int ref = 0; ref < count; ref++) {
        if (ref && coder->effort->stops_early &&
            (best.cost < satd_worth(coder, area, GOOD_VECTOR) ||
             !reference_is_promising(slice, candidates, ref)))
            break;
        searches[ref] = search_reference(coder, area, ref, candidates, hints,
                                         far && (!ref || slice->frame->links.distance[ref] < 0));
        RankedPart single = finish_part(coder, block, index, &searches[ref], NULL, searches[ref].satd);
        costs[ref] = single.cost;
        if (ref && single.cost < best.cost) {
            second = first;
            first = ref;
        } else if (ref && (second < 0 || single.cost < costs[second])) {
            second = ref;
        }
        keep_cheaper(&best, single);
    }
    hints->best_ref = first;
    if (coder->effort->searches_pairs && second >= 0 && may_bi_predict(slice, false))
        keep_cheaper(&best, search_pair(coder, block, index, searches[first], searches[second]));
    return best;
}
