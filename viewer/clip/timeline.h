/* The few figures per frame that the charts need. They arrive in any order, and may be replaced. */
#ifndef VIEWER_CLIP_TIMELINE_H
#define VIEWER_CLIP_TIMELINE_H

#include "experiments/frame_log.h"

typedef struct FrameStats {
    double seconds; /* when it is shown */
    uint8_t type;   /* a PictureType; 0 while nothing is known */
    uint8_t temporal_layer;
    uint8_t repeated; /* a bit for each layer that passes over this frame */
    uint8_t left_out; /* likewise for each that did not arrive, on purpose */
    bool concealed, measured;
    uint32_t bytes[STRATA_MAX_LAYERS];
    float psnr[STRATA_MAX_LAYERS]; /* of luma */
} FrameStats;

/* Starts as all zero. */
typedef struct Timeline {
    FrameStats *frame_stats;
    int64_t room;
    int64_t known;                     /* how many frames */
    uint64_t bytes[STRATA_MAX_LAYERS]; /* of those */
} Timeline;

/* One record for each layer. False when out of memory. */
bool timeline_put(Timeline *timeline, const FrameRecord *records, int layer_count, unsigned repeated);
FrameStats timeline_get(const Timeline *timeline, int64_t frame);
void timeline_free(Timeline *timeline);

#endif
