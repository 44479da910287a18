/* Everything about one frame that can be shown, copied out of the decoder. It never changes, so threads share
 * it by counting its holders. */
#ifndef VIEWER_CLIP_SNAPSHOT_H
#define VIEWER_CLIP_SNAPSHOT_H

#include "util/picture.h"
#include "viewer/clip/receiver.h"

enum {
    TRANSFORM_CELL = 4, /* luma samples on the side of one entry of `transform_sizes` */
};

typedef struct SnapshotLayer {
    FrameRecord record;
    bool uncoded; /* it passes over this frame or was left out, and so has no prediction and no blocks */
    ImageBuffer decoded, prediction;
    ImageBuffer original; /* empty without a source */
    StrataBlock *blocks;
    size_t block_count;
    uint8_t *transform_sizes;
    StrataResidual *residuals; /* laid out as `transform_sizes` */
    int transform_stride;
} SnapshotLayer;

typedef struct Snapshot {
    atomic_int holders;
    int64_t number;
    int64_t stands_from; /* below `number` if the stream has no frames between the two */
    bool draft;          /* coded from a few frames before it, not from the start of the clip */
    StrataStreamInfo info;
    SnapshotLayer layer[STRATA_MAX_LAYERS];
    ImageBuffer source; /* only if no layer has the full size; see snapshot_source */
} Snapshot;

/* Of the frame that `receiver` has just measured. NULL when out of memory. */
Snapshot *snapshot_create(const Receiver *receiver);
/* Both take NULL. */
Snapshot *snapshot_hold(Snapshot *snapshot);
void snapshot_release(Snapshot *snapshot);

/* About how much memory a snapshot of this stream takes. */
size_t snapshot_bytes(const StrataStreamInfo *info);

/* The uncoded full-size picture; NULL if there is none. */
const StrataImage *snapshot_source(const Snapshot *snapshot);
/* The prediction block that covers a sample; NULL if none does. */
const StrataBlock *snapshot_block_at(const SnapshotLayer *layer, int x, int y);

static inline double block_bits(const StrataBlock *block)
{
    return block->mode_bits + block->motion_bits + block->coefficient_bits;
}

/* A sample's place in `transform_sizes` and `residuals`. */
static inline int transform_index(const SnapshotLayer *layer, int x, int y)
{
    return y / TRANSFORM_CELL * layer->transform_stride + x / TRANSFORM_CELL;
}

#endif
