/* Which layer of a frame a forwarder sends.
 *
 * It keeps a model of the queue in front of the channel, and the recent rate of every layer. A layer is taken
 * up only if its rate fits, but kept while the queue is short, so that a burst does not cost it. The frame
 * rate is lowered last, where there is no lower layer to go to. */
#ifndef DECODER_LAYER_CHOICE_H
#define DECODER_LAYER_CHOICE_H

#include <strata/forwarder.h>

enum {
    NO_LAYER = -1,
};

/* A frame, as a choice between layers. For a layer that it lacks, it offers the next below. */
typedef struct Offer {
    double bits[STRATA_MAX_LAYERS]; /* with the lower layers that it needs; 0 if there is nothing */
    unsigned decodable;             /* the layers that need nothing that the receiver lacks */
    int temporal_layer;
    bool entry;     /* a key frame or a switch point, without which no later frame would decode */
    bool newest;    /* no frame before it in the stream is shown later */
    double seconds; /* since the frame before */
} Offer;

typedef struct LayerChoice {
    /* Set by the owner. */
    int layer_count, temporal_layers;
    double longest_wait; /* in seconds */
    bool keeps_base;
    bool exclusive;   /* the layers are not sent together, so a receiver cannot go down at any frame */
    double bandwidth; /* bit/s */

    int layer;             /* that the receiver is on */
    double taken_at;       /* the bandwidth that it was last seen to fit */
    double queue;          /* bits */
    double recent_seconds; /* this and the next fade */
    double recent_bits[STRATA_MAX_LAYERS][STRATA_MAX_TEMPORAL_LAYERS];
} LayerChoice;

/* Due once for each frame. Gives a layer, or NO_LAYER; the owner then adds what it sends to `queue`. */
int choose_layer(LayerChoice *choice, const Offer *offer);

/* The highest layer whose recent rate fits the channel, or NO_LAYER. */
int fitting_layer(const LayerChoice *choice);

#endif
