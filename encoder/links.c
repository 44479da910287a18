#include "encoder/links.h"

#include <stdlib.h>

enum {
    MAX_KEPT = MAX_LEVELS * KEPT_AT_LEVEL_0,
    LEVEL_GAP = 8,
    OTHER_SHOT_GAP = 64,
};

/* The layers that are predicted from other frames. */
static unsigned predicted_layers(const Frame *frame)
{
    unsigned layers = 0;
    for (int layer = 0; layer < frame->layer_count; layer++)
        layers |= (unsigned)(frame_has_layer(frame, layer) && !frame_refreshes(frame, layer)) << layer;
    return layers;
}

/* The kept frames of the temporal layers up to `highest` that a receiver has who came in at `earliest`. */
static int list_usable(const FrameStore *store, int64_t earliest, const Frame *frame, int highest,
                       Frame *usable[MAX_KEPT])
{
    if (frame->marks.switch_point) {
        usable[0] = store->last_switch;
        return 1;
    }
    int count = 0;
    for (int level = 0; level < MAX_LEVELS && header_temporal_layer(store->stream, level) <= highest;
         level++) {
        for (int i = 0; i < KEPT_AT_LEVEL_0; i++) {
            Frame *kept = store->kept[level][i];
            if (kept && kept->number >= earliest && llabs(frame->number - kept->number) <= MAX_DISTANCE &&
                !(kept->marks.left_out & predicted_layers(frame)))
                usable[count++] = kept;
        }
    }
    return count;
}

/* Takes the nearest frame on one side out of the list, each level counting as `level_gap` frames further.
 * Those of another shot, such as a flash, come last. */
static Frame *take_best(Frame *usable[MAX_KEPT], int count, Shots *shots, const Frame *frame, bool later,
                        int level_gap)
{
    int best = -1;
    int64_t least = INT64_MAX;
    for (int i = 0; i < count; i++) {
        if (!usable[i] || (usable[i]->number > frame->number) != later)
            continue;
        int64_t gap = llabs(usable[i]->number - frame->number) + level_gap * usable[i]->level;
        if (*shot_of(shots, usable[i]->number) != *shot_of(shots, frame->number))
            gap += OTHER_SHOT_GAP;
        if (gap < least) {
            least = gap;
            best = i;
        }
    }
    if (best < 0)
        return NULL;
    Frame *taken = usable[best];
    usable[best] = NULL;
    return taken;
}

/* The first of the highest level up to the frame's own. Those that refresh a layer are unlike all others. */
static Frame *most_alike(Frame *const frames[], int count, const Frame *frame)
{
    Frame *alike = NULL;
    for (int i = 0; i < count; i++)
        if (!frames[i]->key && !frames[i]->marks.refreshed && frames[i]->level <= frame->level &&
            (!alike || frames[i]->level > alike->level))
            alike = frames[i];
    return alike;
}

/* Half are the nearest frames. For the rest, a finely quantised one is worth some distance. */
static void take_references(const Settings *settings, Frame *usable[MAX_KEPT], int count, Shots *shots,
                            Frame *frame, References *references)
{
    FrameLinks *links = &frame->links;
    int nearest = (settings->effort[0].references + 1) / 2;
    for (int i = 0; i < settings->effort[0].references; i++) {
        int level_gap = settings->stream.gop == GOP_RANDOM_ACCESS || i < nearest ? 0 : LEVEL_GAP;
        Frame *ref = i % 2 ? take_best(usable, count, shots, frame, true, 0) : NULL;
        ref = ref ? ref : take_best(usable, count, shots, frame, false, level_gap);
        if (!ref)
            break;
        references->ref[links->ref_count] = frame_hold(ref);
        links->distance[links->ref_count++] = (int)(frame->number - ref->number);
    }
}

Frame *choose_links(const Settings *settings, const FrameStore *store, Shots *shots, int64_t earliest,
                    Frame *frame, References *references)
{
    if (!predicted_layers(frame))
        return NULL;
    const StreamHeader *stream = &settings->stream;
    int temporal = header_temporal_layer(stream, frame->level);
    Frame *usable[MAX_KEPT];
    Frame *alike = most_alike(usable, list_usable(store, earliest, frame, temporal, usable), frame);

    /* A temporal layer draws on lower ones alone, so a receiver can take it up at any time. */
    int count = list_usable(store, earliest, frame, max_int(temporal - 1, 0), usable);
    take_references(settings, usable, count, shots, frame, references);

    /* A loss must stop only the frames that are predicted from it, so contexts come from a reference. In low
     * delay's temporal layer 0, every frame is predicted from all before it anyway. */
    bool chained = stream->gop == GOP_LOW_DELAY && !temporal;
    Frame *source = chained ? alike : most_alike(references->ref, frame->links.ref_count, frame);
    if (source && (stream->tools & TOOL_SHARED_CONTEXTS)) {
        references->context_source = frame_hold(source);
        frame->links.context_distance = (int)(frame->number - source->number);
    }
    /* The frames of the top temporal layer do not wait for each other. */
    return frame_hold(temporal && temporal == stream->temporal_layers - 1 ? source : alike);
}
