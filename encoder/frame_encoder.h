/* One frame on its way through the encoder: its layers go to the workers, and their packets come back. */
#ifndef ENCODER_FRAME_ENCODER_H
#define ENCODER_FRAME_ENCODER_H

#include "encoder/encode_layer.h"
#include "encoder/source.h"

typedef struct FrameEncoder {
    Source *source; /* set while the workers have it */
    References references;
    Weights weights[MAX_REFS];
    Frame *alike, *previous, *earlier;
    int layer_count;
    LayerEncoder layers[];
} FrameEncoder;

/* NULL when out of memory. */
FrameEncoder *frame_encoder_create(const Settings *settings, const Toolkit *kit, Workers *workers);
void frame_encoder_destroy(FrameEncoder *job);

/* The source has its frame, and the job its references. `rates` has one entry per layer. */
void frame_encoder_start(FrameEncoder *job, Source *source, RateControl *rates);

/* Waits for the workers, appends the packets and lets go of the references. False when out of memory. */
bool frame_encoder_finish(FrameEncoder *job, Bytes *stream);

#endif
