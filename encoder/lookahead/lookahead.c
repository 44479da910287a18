#include "encoder/lookahead/lookahead.h"

#include "encoder/lookahead/propagation.h"
#include "encoder/lookahead/qp_plan.h"
#include "encoder/lookahead/scene_cut.h"
#include "encoder/lookahead/temporal_filter.h"
#include "encoder/rate_control.h"

#include <stdlib.h>

enum {
    FLAT_COST = 16, /* of a block that is predicted exactly */
    MAX_GROUP = 1 << (MAX_LEVELS - 1),
};

typedef struct Filtered {
    Originals pictures; /* allocated when first needed */
    unsigned slots;     /* the bit of the slot that is using them, or 0 */
} Filtered;

struct Lookahead {
    const Settings *settings;
    const Pyramids *pyramids;
    Workers *workers;
    MatchKernels kernels; /* for thumbnails */
    int qp;               /* about that of the finest layer */
    SceneWatch scenes;
    Estimate scene_estimate;
    Propagation propagation;
    TemporalFilter filter;
    Filtered filtered[MAX_FRAMES_IN_FLIGHT];

    int64_t added, last_key;
    bool ended;
    Source *ungrouped;        /* the first whose group of pictures is not complete, or NULL */
    Source *group[MAX_GROUP]; /* the last complete one, in coding order */
    int group_size;
    Source *first, *last; /* of those in complete groups that are not yet taken, in coding order */
    bool weighed;         /* their weights are up to date */
};

Lookahead *lookahead_create(const Settings *settings, const Pyramids *pyramids, Workers *workers)
{
    Lookahead *lookahead = calloc(1, sizeof *lookahead);
    if (!lookahead)
        return NULL;
    lookahead->settings = settings;
    lookahead->pyramids = pyramids;
    lookahead->workers = workers;
    lookahead->qp = rate_expected_qp(settings);
    compare_kernels_init(&lookahead->kernels.compare, settings->cpu);
    interpolate_kernels_init(&lookahead->kernels.interpolate, settings->cpu);
    int width = settings->stream.video.format.width, height = settings->stream.video.format.height;
    int level = source_estimate_level(settings);
    int blocks = (thumbnail_side(width, level) + CELL - 1) / CELL *
                 ((thumbnail_side(height, level) + CELL - 1) / CELL);
    if (scene_watch_alloc(&lookahead->scenes, &lookahead->kernels, width, height) &&
        estimate_alloc(&lookahead->scene_estimate, width, height, scene_watch_level(settings)) &&
        propagation_alloc(&lookahead->propagation, blocks, lookahead->qp,
                          settings->stream.gop == GOP_RANDOM_ACCESS) &&
        filter_alloc(&lookahead->filter, &lookahead->kernels, settings))
        return lookahead;
    lookahead_destroy(lookahead);
    return NULL;
}

void lookahead_destroy(Lookahead *lookahead)
{
    if (!lookahead)
        return;
    scene_watch_free(&lookahead->scenes);
    estimate_free(&lookahead->scene_estimate);
    propagation_free(&lookahead->propagation);
    filter_free(&lookahead->filter);
    for (int i = 0; i < MAX_FRAMES_IN_FLIGHT; i++)
        originals_free(&lookahead->filtered[i].pictures);
    free(lookahead);
}

int lookahead_history(const Settings *settings)
{
    /* In random access the filter stays within a group of pictures. */
    return settings->stream.gop == GOP_RANDOM_ACCESS ? 1 : max_int(settings->filter_reach, 1);
}

static int level_of(const Lookahead *lookahead, const Source *source)
{
    return header_level(&lookahead->settings->stream, source->number, source->key);
}

/* Puts the sources from `first` up to `end` in coding order: the one lowest in the hierarchy, then those
 * before it, then those after it. */
static void order_hierarchy(Lookahead *lookahead, Source *first, Source *end)
{
    if (first == end)
        return;
    Source *pivot = first;
    for (Source *source = first->next; source != end; source = source->next)
        if (level_of(lookahead, source) < level_of(lookahead, pivot))
            pivot = source;
    pivot->references[0] = pivot->key ? NULL : first->previous;
    pivot->references[1] = lookahead->settings->effort[0].references > 1 ? end : NULL;
    pivot->coded_before = lookahead->last;
    pivot->coded_after = NULL;
    *(lookahead->first ? &lookahead->last->coded_after : &lookahead->first) = pivot;
    lookahead->last = lookahead->group[lookahead->group_size++] = pivot;
    order_hierarchy(lookahead, first, pivot);
    order_hierarchy(lookahead, pivot->next, end);
}

/* In low delay the scene watch has done the same work, if it uses the same thumbnails. */
static bool shares_estimate(const Lookahead *lookahead)
{
    return lookahead->settings->stream.gop == GOP_LOW_DELAY &&
           source_estimate_level(lookahead->settings) == lookahead->scene_estimate.level;
}

static void estimate_member(void *context, int index)
{
    const Lookahead *lookahead = context;
    const Source *source = lookahead->group[index];
    if (shares_estimate(lookahead) && !source->key)
        return;
    const Thumbnails *references[2] = {0};
    Vector hints[2] = {0};
    for (int i = 0; i < 2; i++) {
        if (source->references[i]) {
            references[i] = &source->references[i]->thumbnails;
            hints[i] = source_motion_to(source, source->references[i]);
        }
    }
    estimate_picture(&source->estimate, &lookahead->kernels, &source->thumbnails, references, hints);
}

/* What motion leaves of the picture to be coded. */
static int64_t cost_of(const Source *source)
{
    const Estimate *estimate = &source->estimate;
    int64_t cost = 0;
    for (int i = 0; i < estimate->columns * estimate->rows; i++)
        cost += estimate->blocks[i].inter + FLAT_COST;
    return cost;
}

static void close_group(Lookahead *lookahead)
{
    lookahead->weighed = false;
    if (!lookahead->ungrouped)
        return;
    lookahead->group_size = 0;
    order_hierarchy(lookahead, lookahead->ungrouped, NULL);
    lookahead->ungrouped = NULL;
    if (!lookahead->settings->cascade)
        return;
    workers_for_each(lookahead->workers, lookahead->group_size, estimate_member, lookahead);
    for (int i = 0; i < lookahead->group_size; i++)
        lookahead->group[i]->cost = cost_of(lookahead->group[i]);
    propagation_learn(&lookahead->propagation, lookahead->group[0]);
}

static bool is_key(const Lookahead *lookahead, const Source *source)
{
    const Settings *settings = lookahead->settings;
    return settings->stream.gop == GOP_INTRA || !source->number || source->key_asked ||
           (settings->scene_cuts && source->cut) ||
           (settings->keyint && source->number - lookahead->last_key >= settings->keyint);
}

void lookahead_add(Lookahead *lookahead, Source *source)
{
    Gop gop = lookahead->settings->stream.gop;
    if (gop != GOP_INTRA) {
        thumbnails_fill(&source->thumbnails, &source->originals.size[0].view);
        scene_watch(&lookahead->scenes, source,
                    shares_estimate(lookahead) ? &source->estimate : &lookahead->scene_estimate);
    }
    source->key = is_key(lookahead, source);
    if (source->key)
        lookahead->last_key = source->number;
    source->last_key = lookahead->last_key;
    lookahead->added++;
    if (!lookahead->ungrouped)
        lookahead->ungrouped = source;
    if (gop != GOP_RANDOM_ACCESS || !level_of(lookahead, source))
        close_group(lookahead);
}

void lookahead_end(Lookahead *lookahead)
{
    lookahead->ended = true;
    close_group(lookahead);
}

const Source *lookahead_peek(const Lookahead *lookahead)
{
    const Source *first = lookahead->first;
    return first && (lookahead->ended || lookahead->added > first->number + lookahead->settings->lookahead)
               ? first
               : NULL;
}

/* The more frames lean on it, the more neighbours are worth their time. */
static int filter_reach(const Lookahead *lookahead, const Source *source)
{
    int level = level_of(lookahead, source), reach = lookahead->settings->filter_reach;
    return level == 0 ? reach : level == 1 ? min_int(reach, 2) : 0;
}

/* Few frames are filtered, so the slots share the room. */
static Originals *claim_room(Lookahead *lookahead, int slot)
{
    Filtered *room = lookahead->filtered;
    while (room->slots)
        room++;
    room->slots = 1U << slot;
    return &room->pictures;
}

/* False when out of memory. */
static bool filter_source(Lookahead *lookahead, Source *source, int slot)
{
    const StreamHeader *stream = &lookahead->settings->stream;
    int reach = filter_reach(lookahead, source);
    int64_t since_key = source->number - source->last_key;
    if (!filter_choose_neighbours(&lookahead->filter, source, since_key < reach ? (int)since_key : reach,
                                  reach))
        return true;
    Originals *room = claim_room(lookahead, slot);
    if (!room->size[0].memory && !originals_alloc(room, stream, SEARCH_BORDER))
        return false;
    filter_picture(&lookahead->filter, lookahead->qp, lookahead->workers, &room->size[0].view);
    originals_scale_down(room, lookahead->pyramids);
    source_pad(room, stream);
    source->coded = room;
    return true;
}

static Outlook look_out(const Lookahead *lookahead, const Source *source)
{
    Outlook outlook = {.cost = source->cost, .ends = lookahead->ended};
    for (const Source *later = source; later; later = later->coded_after) {
        int level = level_of(lookahead, later);
        outlook.frames[level]++;
        outlook.costs[level] += later->key ? 0 : later->cost;
        outlook.predicted[level] += !later->key;
    }
    return outlook;
}

Source *lookahead_take(Lookahead *lookahead, int slot)
{
    Source *source = lookahead->first;
    /* At a set rate, bits saved on the last frames of a clip could no longer be spent. */
    if (lookahead->settings->cascade && !lookahead->weighed)
        propagate(&lookahead->propagation, source, lookahead->last,
                  lookahead->ended && !source->targets.rate_controlled ? NULL : lookahead->group[0]);
    lookahead->weighed = true;
    source->outlook = look_out(lookahead, source);
    lookahead->first = source->coded_after;
    plan_qps(lookahead->settings, &lookahead->filter.kernels.compare, source);
    source->coded = &source->originals;
    for (int i = 0; i < MAX_FRAMES_IN_FLIGHT; i++)
        lookahead->filtered[i].slots &= ~(1U << slot);
    return filter_source(lookahead, source, slot) ? source : NULL;
}
