/* One frame on its way through the decoder: its packets are gathered, then its layers go to the workers. */
#ifndef DECODER_FRAME_JOB_H
#define DECODER_FRAME_JOB_H

#include "decoder/decode_layer.h"
#include "layers/external/sink.h"

enum {
    UNKNOWN_TIME = -1, /* of a frame that no packet came for */
};

typedef struct FrameJob {
    int layer_count;
    LayerTask *layers;

    int64_t number, time;
    bool key;
    FrameMarks marks;
    bool has_links;
    FrameLinks links;

    Frame *frame; /* set while the workers have it */
    References references;
    Frame *previous;
} FrameJob;

/* NULL when out of memory. */
FrameJob *frame_job_create(const Toolkit *kit, const FrameStore *store,
                           const StrataDecoderSettings *settings);
void frame_job_destroy(FrameJob *job);

void frame_job_begin(FrameJob *job, int64_t number, bool key, FrameMarks marks);

/* STRATA_ERROR_INPUT if the packet makes no sense here, and was left out. */
StrataStatus frame_job_add_packet(FrameJob *job, const Packet *packet, size_t stream_bytes);

/* Makes the frame, keeps it in the store and sets the workers on it. `base` is the picture of an external
 * base, or NULL. False when out of memory. */
bool frame_job_start(FrameJob *job, const BaseFrame *base, FrameStore *store, Workers *workers);

/* Waits for the workers, and lets go of the frames. Does nothing if the job was not started. */
void frame_job_finish(FrameJob *job);

#endif
