#include "encoder/choose/search.h"

#include "encoder/gradient.h"

#include <stdlib.h>

enum {
    WHOLE = 1 << VECTOR_FRACTION_BITS,
    SEARCH_RANGE = 64,                /* how far the whole-sample search may wander from its best start */
    BITS_PER_DOUBLING = 15 * BIT / 8, /* of a vector difference, roughly */
    MAX_WALK = 16,                    /* steps */
    MAX_SEARCHED = MAX_VECTOR / WHOLE / 2 - SEARCH_RANGE,
};

static const Vector around[8] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};

static inline int difference_bits(Vector vector, Vector predictor, int shift)
{
    unsigned x = (unsigned)abs(vector.x - predictor.x) >> shift,
             y = (unsigned)abs(vector.y - predictor.y) >> shift;
    return (floor_log2(2 * x + 1) + floor_log2(2 * y + 1)) * BITS_PER_DOUBLING;
}

static inline int vector_bits(const Search *search, Vector vector)
{
    int shift = search->coder->slice.header.vector_shift;
    return min_int(difference_bits(vector, search->predictors[0], shift),
                   difference_bits(vector, search->predictors[1], shift));
}

void set_difference(const SliceEncoder *coder, const Vector predictors[2], Part *part, int which)
{
    Vector vector = part->motion.vector[which];
    int shift = coder->slice.header.vector_shift;
    bool second =
        difference_bits(vector, predictors[1], shift) < difference_bits(vector, predictors[0], shift);
    part->mvp_index[which] = second;
    part->difference[which] = (Vector){(int16_t)((vector.x - predictors[second].x) >> shift),
                                       (int16_t)((vector.y - predictors[second].y) >> shift)};
}

Search search_begin(const SliceEncoder *coder, Area area, int ref, const Candidates *candidates)
{
    Search search = {.coder = coder, .area = area, .ref = ref, .cost = INT_MAX};
    find_vector_predictors(&coder->slice, candidates, ref, search.predictors);
    return search;
}

/* ---- Whole samples, by SAD straight from the reference ---- */

typedef struct Walk {
    const Search *search;
    LayerFrame *reference;
    const uint8_t *source, *origin;
    ptrdiff_t sample_size;
    int low_x, high_x, low_y, high_y;
    int x, y, cost;
} Walk;

static Walk walk_begin(const Search *search)
{
    const Slice *slice = &search->coder->slice;
    LayerFrame *reference = slice_reference(slice, search->ref);
    Area area = search->area;
    return (Walk){.search = search,
                  .reference = reference,
                  .source = image_at(&search->coder->source, 0, area.x, area.y),
                  .origin = image_at(&reference->picture.view, 0, area.x, area.y),
                  .sample_size = 1 << sample_log2(&slice->recon),
                  .low_x = max_int(-area.x - area.width, -MAX_SEARCHED),
                  .high_x = min_int(slice->width - area.x, MAX_SEARCHED),
                  .low_y = max_int(-area.y - area.height, -MAX_SEARCHED),
                  .high_y = min_int(slice->height - area.y, MAX_SEARCHED),
                  .cost = INT_MAX};
}

static bool try_whole(Walk *walk, int x, int y)
{
    const SliceEncoder *coder = walk->search->coder;
    const Area *area = &walk->search->area;
    x = clamp_int(x, walk->low_x, walk->high_x);
    y = clamp_int(y, walk->low_y, walk->high_y);
    ptrdiff_t stride = walk->reference->picture.view.stride[0];
    progress_wait(&walk->reference->progress, max_int(area->y + y + area->height, 1));
    int cost = coder->slice.kit->compare.sad(walk->source, coder->source.stride[0],
                                             walk->origin + y * stride + x * walk->sample_size, stride,
                                             area->width, area->height);
    if (cost >= walk->cost)
        return false;
    /* The SAD of an error is smaller than its SATD. */
    cost +=
        satd_of_bits(coder, vector_bits(walk->search, (Vector){(int16_t)(x * WHOLE), (int16_t)(y * WHOLE)})) *
        5 / 8;
    if (cost >= walk->cost)
        return false;
    walk->x = x;
    walk->y = y;
    walk->cost = cost;
    return true;
}

static void walk_downhill(Walk *walk)
{
    for (int step = 0, came_from = -1; step < MAX_WALK; step++) {
        int x = walk->x, y = walk->y, went = -1;
        for (int i = 0; i < 4; i++)
            if (i != came_from && try_whole(walk, x + around[i].x, y + around[i].y))
                went = i;
        if (went < 0)
            return;
        came_from = went ^ 1;
    }
}

static void look_far(Walk *walk)
{
    int x = walk->x, y = walk->y;
    for (int radius = 2; radius <= SEARCH_RANGE / 2; radius += (radius + 1) / 2)
        for (int i = 0; i < 8; i++)
            try_whole(walk, x + radius * around[i].x, y + radius * around[i].y);
    if (walk->x != x || walk->y != y)
        walk_downhill(walk);
}

static int to_whole(int component)
{
    return round_shift(component, VECTOR_FRACTION_BITS);
}

void search_anew(Search *search, const Vector *starts, int count, bool far)
{
    Area area = search->area;
    Walk walk = walk_begin(search);
    uint64_t seen = 0; /* by place in a grid that repeats every eight samples */
    for (int i = 0; i < count; i++) {
        int x = to_whole(starts[i].x), y = to_whole(starts[i].y);
        uint64_t place = 1ULL << ((y & 7) * 8 + (x & 7));
        if (!(seen & place) || abs(x - walk.x) + abs(y - walk.y) >= 8)
            try_whole(&walk, x, y);
        seen |= place;
    }
    walk_downhill(&walk);
    if (far && walk.cost > area.width * area.height * 8)
        look_far(&walk);

    /* A start that is this close is likely nearer the truth than the whole sample, and cheaper to send. */
    Vector start = make_vector(walk.x * WHOLE, walk.y * WHOLE);
    for (int i = 0; i < count; i++) {
        if (abs(starts[i].x - start.x) <= 4 && abs(starts[i].y - start.y) <= 4) {
            start = starts[i];
            break;
        }
    }
    search_near(search, start);
}

/* ---- Between samples, by SATD of the interpolated prediction ---- */

enum {
    MAX_TRIED = 32,
};

typedef struct Refinement {
    alignas(32) uint8_t samples[2][2 * MAX_BLOCK * MAX_BLOCK];
    ptrdiff_t stride;
    Search *search;
    int best; /* which of `samples` holds the best prediction */
    Vector tried[MAX_TRIED];
    int tried_count;
} Refinement;

static bool try_vector(Refinement *refinement, int x, int y)
{
    Search *search = refinement->search;
    const SliceEncoder *coder = search->coder;
    const Toolkit *kit = coder->slice.kit;
    int shift = coder->slice.header.vector_shift, limit = MAX_VECTOR / 2 >> shift;
    Vector vector = make_vector(clamp_int(round_shift(x, shift), -limit, limit) * (1 << shift),
                                clamp_int(round_shift(y, shift), -limit, limit) * (1 << shift));
    for (int i = 0; i < refinement->tried_count; i++)
        if (vector_equal(vector, refinement->tried[i]))
            return false;
    if (refinement->tried_count < MAX_TRIED)
        refinement->tried[refinement->tried_count++] = vector;

    Area area = search->area;
    uint8_t *samples = refinement->samples[!refinement->best];
    predict_from(&coder->slice, area, search->ref, vector, PLANES_LUMA,
                 &(StrataImage){.plane = {samples}, .stride = {refinement->stride}});
    if (search->partner)
        kit->interpolate.average(samples, refinement->stride, samples, refinement->stride,
                                 search->partner->plane[0], search->partner->stride[0], area.width,
                                 area.height);
    int satd = kit->compare.satd(image_at(&coder->source, 0, area.x, area.y), coder->source.stride[0],
                                 samples, refinement->stride, area.width, area.height);
    int cost = satd + satd_of_bits(coder, vector_bits(search, vector));
    if (cost >= search->cost)
        return false;
    search->satd = satd;
    search->cost = cost;
    search->best = vector;
    refinement->best = !refinement->best;
    return true;
}

static bool follow_gradient(Refinement *refinement)
{
    const Search *search = refinement->search;
    const SliceEncoder *coder = search->coder;
    Area area = search->area;
    Gradients sums = coder->slice.kit->compare.gradients(
        image_at(&coder->source, 0, area.x, area.y), coder->source.stride[0],
        refinement->samples[refinement->best], refinement->stride, area.width, area.height);
    Vector shift = gradient_shift(sums, area.width * area.height, search->partner);
    return try_vector(refinement, search->best.x + shift.x, search->best.y + shift.y);
}

static bool polish(Refinement *refinement, int distance)
{
    Vector from = refinement->search->best;
    int unit = max_int(distance, 1 << refinement->search->coder->slice.header.vector_shift);
    bool moved = false;
    for (int i = 0; i < 4; i++)
        moved |= try_vector(refinement, from.x + unit * around[i].x, from.y + unit * around[i].y);
    return moved;
}

void search_near(Search *search, Vector start)
{
    const Effort *effort = search->coder->effort;
    Refinement refinement;
    refinement.search = search;
    refinement.stride = MAX_BLOCK << sample_log2(&search->coder->source);
    refinement.best = refinement.tried_count = 0;
    search->cost = INT_MAX;
    try_vector(&refinement, start.x, start.y);
    for (int step = 0; step < effort->gradient_steps && follow_gradient(&refinement);)
        step++;
    for (int distance = 2; distance; distance /= 2)
        for (int step = 0; step < effort->polish_steps && polish(&refinement, distance);)
            step++;
}
