/* Encoding one layer of one frame into its packets. */
#ifndef ENCODER_ENCODE_LAYER_H
#define ENCODER_ENCODE_LAYER_H

#include "encoder/fit_wiener.h"
#include "encoder/rate_control.h"
#include "encoder/wavefront.h"

typedef struct LayerEncoder {
    SliceEncoder coder; /* what the rows start from */
    Task task;
    Wavefront wavefront;
    const Settings *settings;

    /* Set for each frame. */
    RateControl *rate; /* NULL at a fixed QP */
    Frame *frame;
    const References *references;
    const Weights *weights; /* of each of those */
    RateFrame rated;
    Frame *alike;    /* whose proposed filter to use, or NULL */
    Frame *previous; /* in coding order, for rate control; or NULL */

    Frame *earlier; /* what a layer that the frame lacks may repeat; or NULL */

    int asked_qp, tries; /* rate control may ask for more than MAX_QP */
    int qp;
    WienerFitter fitter;
    RangeEncoder range;
    CoderContexts contexts; /* the rows only decide with theirs */
    Bytes coded;            /* the range coder's bytes of the open packet */
    Trace trace;            /* of those */
    Bytes payload;          /* the same after the slice header */
    Bytes packets;          /* the result */
} LayerEncoder;

/* Gives it to the workers. */
void layer_encoder_start(LayerEncoder *layer);

static inline bool layer_encoder_failed(const LayerEncoder *layer)
{
    return layer->coded.failed || layer->payload.failed || layer->packets.failed ||
           layer->trace.elements.failed || layer->coder.slice.own->trace.elements.failed ||
           wavefront_failed(&layer->wavefront);
}

#endif
