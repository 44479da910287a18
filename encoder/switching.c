#include "encoder/switching.h"

/* Reordered frames must not reach across it either, so there it ends a group of pictures. */
static bool reaches_every_receiver(const StreamHeader *stream, const Source *source)
{
    int level = header_level(stream, source->number, source->key);
    return stream->gop == GOP_RANDOM_ACCESS ? !level : !header_temporal_layer(stream, level);
}

/* A receiver of K-SVC has the lower layers only at switch points. Above an external base, parsing rests on
 * the frame's references, so those must be the same for all layers. */
static bool refreshes_all_or_none(const StreamHeader *stream)
{
    return (stream->tools & TOOL_K_SVC) || header_is_external(stream, 0);
}

static FrameMarks refresh_marks(const Switching *switching, const StreamHeader *stream, const Source *source)
{
    unsigned refreshed = (switching->refreshes_due | switching->off) & ~switching->wanted_off;
    if (!switching->switch_due && !(refreshed && refreshes_all_or_none(stream)))
        return (FrameMarks){.refreshed = refreshed};
    bool base_continues = stream->inter_layer != INTER_LAYER_OFF && !header_is_external(stream, 0) &&
                          switching->last_switch_has_base &&
                          source->number - switching->last_switch <= MAX_DISTANCE;
    refreshed |= (1U << stream->coded_layers) - 1 - base_continues;
    return (FrameMarks){.switch_point = true, .refreshed = refreshed & ~switching->wanted_off};
}

static int frames_to_next(const Settings *settings, const Source *source)
{
    int period = settings->switch_period;
    int to_key = settings->keyint ? settings->keyint - (int)(source->number - source->last_key) : 0;
    int to_switch = period ? period - (int)(source->number % period) : 0;
    return to_key && to_switch ? min_int(to_key, to_switch) : to_key + to_switch;
}

/* Where a receiver has only its own layer, it needs a switch point to leave one that goes off. */
static void plan_stops(Switching *switching, const StreamHeader *stream)
{
    if (stream->coded_layers == 1 || header_serves_above(stream, 0))
        switching->off |= switching->wanted_off;
    else if (switching->wanted_off & ~switching->off)
        switching->switch_due = true;
}

void switching_plan(Switching *switching, const Settings *settings, Source *source)
{
    const StreamHeader *stream = &settings->stream;
    switching->switch_due |= settings->switch_period && source->number % settings->switch_period == 0;
    plan_stops(switching, stream);
    source->marks = (FrameMarks){0};
    source->earliest_reference = switching->last_refresh;
    if (source->key || reaches_every_receiver(stream, source)) {
        if (!source->key)
            source->marks = refresh_marks(switching, stream, source);
        switching->off = switching->wanted_off;
        switching->switch_due = false;
        switching->refreshes_due = 0;
    }
    source->marks.left_out = switching->off;
    if (source->key || source->marks.switch_point) {
        switching->last_switch = source->number;
        switching->last_switch_has_base = !(switching->off & 1);
    } else if (source->marks.refreshed & 1) {
        /* Whoever asked for that may have lost the last switch point's base as well. */
        switching->last_switch_has_base = false;
    }
    if (source->key || source->marks.switch_point || source->marks.refreshed)
        switching->last_refresh = source->number;
    source->interval = frames_to_next(settings, source);
}
