#include "encoder/links.h"

#include <stdlib.h>

enum {
    MAX_KEPT = MAX_LEVELS * KEPT_AT_LEVEL_0,
    OTHER_SHOT_GAP = 64,
};

/* Whether the frame draws on lower temporal layers alone. Then losing it stops only the frames that are
 * predicted from it, and a receiver can take up its temporal layer at any time. In the middle of random
 * access's hierarchy that costs half a percent, so there it is left to streams that are made for switching or
 * for loss. */
static bool is_nested(const Settings *settings, const Frame *frame)
{
    const StreamHeader *stream = &settings->stream;
    int temporal = header_temporal_layer(stream, frame->level);
    bool stored = stream->gop == GOP_RANDOM_ACCESS && !settings->switch_period && !settings->packet_size;
    return temporal && (!stored || temporal == stream->temporal_layers - 1);
}

/* The layers that are predicted from other frames. */
static unsigned predicted_layers(const Frame *frame)
{
    unsigned layers = 0;
    for (int layer = 0; layer < frame->layer_count; layer++)
        layers |= (unsigned)(frame_has_layer(frame, layer) && !frame_refreshes(frame, layer)) << layer;
    return layers;
}

/* The kept frames that are still there when this frame's temporal layer is the highest, and for a receiver
 * that came in at `earliest`. */
static int list_usable(const Settings *settings, const FrameStore *store, int64_t earliest,
                       const Frame *frame, Frame *usable[MAX_KEPT])
{
    if (frame->marks.switch_point) {
        usable[0] = store->last_switch;
        return 1;
    }
    int count = 0, highest = header_temporal_layer(store->stream, frame->level) - is_nested(settings, frame);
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

Frame *choose_links(const Settings *settings, const FrameStore *store, Shots *shots, int64_t earliest,
                    Frame *frame, References *references)
{
    if (!predicted_layers(frame))
        return NULL;
    FrameLinks *links = &frame->links;
    Frame *usable[MAX_KEPT];
    int count = list_usable(settings, store, earliest, frame, usable);
    Frame *alike = most_alike(usable, count, frame);

    /* The nearest frame comes first. After it, a finely quantised one is worth some distance. */
    for (int i = 0; i < settings->effort[0].references; i++) {
        int level_gap = settings->stream.gop == GOP_RANDOM_ACCESS || !i ? 0 : i == 1 ? 8 : 2;
        Frame *ref = i % 2 ? take_best(usable, count, shots, frame, true, 0) : NULL;
        ref = ref ? ref : take_best(usable, count, shots, frame, false, level_gap);
        if (!ref)
            break;
        references->ref[links->ref_count] = frame_hold(ref);
        links->distance[links->ref_count++] = (int)(frame->number - ref->number);
    }
    if (is_nested(settings, frame))
        alike = most_alike(references->ref, links->ref_count, frame);
    if (alike && (settings->stream.tools & TOOL_SHARED_CONTEXTS)) {
        references->context_source = frame_hold(alike);
        links->context_distance = (int)(frame->number - alike->number);
    }
    return frame_hold(alike);
}
