#include "viewer/clip/timeline.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Nearly ten hours at 30 frames a second. A stream can claim any number; later frames go uncharted. */
    MAX_FRAMES = 1 << 20,
};

static bool make_room(Timeline *timeline, int64_t frame)
{
    if (frame < timeline->room)
        return true;
    int64_t room = frame + frame / 2 + 256;
    FrameStats *frame_stats = realloc(timeline->frame_stats, (size_t)room * sizeof *frame_stats);
    if (!frame_stats)
        return false;
    memset(&frame_stats[timeline->room], 0, (size_t)(room - timeline->room) * sizeof *frame_stats);
    timeline->frame_stats = frame_stats;
    timeline->room = room;
    return true;
}

bool timeline_put(Timeline *timeline, const FrameRecord *records, int layer_count, unsigned repeated)
{
    if (records->frame >= MAX_FRAMES)
        return true;
    if (!make_room(timeline, records->frame))
        return false;
    FrameStats *stats = &timeline->frame_stats[records->frame];
    timeline->known += !stats->type;
    stats->seconds = records->seconds;
    stats->repeated = (uint8_t)repeated;
    stats->type = (uint8_t)records->type;
    stats->temporal_layer = (uint8_t)records->temporal_layer;
    stats->measured = records->measured;
    stats->concealed = false;
    stats->left_out = 0;
    for (int layer = 0; layer < layer_count; layer++) {
        timeline->bytes[layer] += records[layer].bytes - stats->bytes[layer];
        stats->bytes[layer] = (uint32_t)records[layer].bytes;
        stats->psnr[layer] = (float)records[layer].psnr[0];
        stats->left_out |= (uint8_t)(records[layer].left_out << layer);
        stats->concealed |= records[layer].concealed;
    }
    return true;
}

FrameStats timeline_get(const Timeline *timeline, int64_t frame)
{
    return frame >= 0 && frame < timeline->room ? timeline->frame_stats[frame] : (FrameStats){0};
}

void timeline_free(Timeline *timeline)
{
    free(timeline->frame_stats);
    *timeline = (Timeline){0};
}
