#include "viewer/clip/timeline.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Nearly ten hours at 30 frames a second. A stream can claim any number; later frames go uncharted. */
    MAX_MOMENTS = 1 << 20,
};

static bool make_room(Timeline *timeline, int64_t frame)
{
    if (frame < timeline->room)
        return true;
    int64_t room = frame + frame / 2 + 256;
    Moment *moments = realloc(timeline->moments, (size_t)room * sizeof *moments);
    if (!moments)
        return false;
    memset(&moments[timeline->room], 0, (size_t)(room - timeline->room) * sizeof *moments);
    timeline->moments = moments;
    timeline->room = room;
    return true;
}

bool timeline_put(Timeline *timeline, const FrameRecord *records, int layer_count)
{
    if (records->frame >= MAX_MOMENTS)
        return true;
    if (!make_room(timeline, records->frame))
        return false;
    Moment *moment = &timeline->moments[records->frame];
    timeline->known += !moment->type;
    moment->type = records->type;
    moment->temporal_layer = (uint8_t)records->temporal_layer;
    moment->measured = records->measured;
    moment->concealed = false;
    for (int layer = 0; layer < layer_count; layer++) {
        timeline->bytes[layer] += records[layer].bytes - moment->bytes[layer];
        moment->bytes[layer] = (uint32_t)records[layer].bytes;
        moment->psnr[layer] = (float)records[layer].psnr[0];
        moment->concealed |= records[layer].concealed;
    }
    return true;
}

Moment timeline_get(const Timeline *timeline, int64_t frame)
{
    return frame >= 0 && frame < timeline->room ? timeline->moments[frame] : (Moment){0};
}

void timeline_free(Timeline *timeline)
{
    free(timeline->moments);
    *timeline = (Timeline){0};
}
