#include "decoder/layer_choice.h"

#define MEMORY_SECONDS 1.0

enum {
    FIRST_FRAME_WEIGHT = 6, /* in frames, or a key frame by itself would seem to fit no channel */
};

static bool rate_fits(const LayerChoice *choice, int layer, int temporal_layers)
{
    double bits = 0;
    for (int temporal = 0; temporal < temporal_layers; temporal++)
        bits += choice->recent_bits[layer][temporal];
    return bits <= choice->bandwidth * choice->recent_seconds;
}

int fitting_layer(const LayerChoice *choice)
{
    int layer = choice->layer_count - 1;
    while (layer >= 0 && !rate_fits(choice, layer, choice->temporal_layers))
        layer--;
    return layer;
}

/* What has the rate to pay it back may fill the queue. All else leaves half of it to the layers below. */
static bool has_room(const LayerChoice *choice, const Offer *offer, int layer, bool pays_back)
{
    return choice->queue + offer->bits[layer] <=
           choice->bandwidth * choice->longest_wait / (pays_back ? 1 : 2);
}

static bool carries(const LayerChoice *choice, const Offer *offer, int layer)
{
    if (rate_fits(choice, layer, choice->temporal_layers))
        return has_room(choice, offer, layer, layer <= choice->layer);
    bool last_chance = choice->exclusive && offer->entry;
    return layer <= choice->layer && !last_chance && choice->bandwidth >= choice->taken_at &&
           has_room(choice, offer, layer, false);
}

/* For the lowest layer that is left. Without a frame of its temporal layer 0 the picture would freeze until
 * the next entry, so that may wait longest. */
static bool carries_thinned(const LayerChoice *choice, const Offer *offer, int layer)
{
    bool fits = rate_fits(choice, layer, offer->temporal_layer + 1);
    if (offer->temporal_layer)
        return fits && has_room(choice, offer, layer, false);
    return fits || offer->entry || choice->keeps_base || has_room(choice, offer, layer, layer == 0);
}

static void remember(LayerChoice *choice, const Offer *offer, double seconds)
{
    double kept = MEMORY_SECONDS / (MEMORY_SECONDS + seconds);
    choice->recent_seconds = choice->recent_seconds * kept + seconds;
    for (int layer = 0; layer < choice->layer_count; layer++) {
        for (int temporal = 0; temporal < choice->temporal_layers; temporal++)
            choice->recent_bits[layer][temporal] *= kept;
        choice->recent_bits[layer][offer->temporal_layer] += offer->bits[layer];
    }
}

/* The highest layer that the channel carries, else the lowest that is decodable; or NO_LAYER. */
static int best_layer(const LayerChoice *choice, const Offer *offer)
{
    int best = NO_LAYER;
    for (int layer = 0; layer < choice->layer_count; layer++)
        if (offer->decodable >> layer & 1 && (best == NO_LAYER || carries(choice, offer, layer)))
            best = layer;
    return best;
}

int choose_layer(LayerChoice *choice, const Offer *offer)
{
    bool first = choice->recent_seconds == 0;
    if (first) {
        choice->layer = choice->layer_count - 1;
        choice->taken_at = choice->bandwidth;
        remember(choice, offer, FIRST_FRAME_WEIGHT * offer->seconds);
    }
    double carried = choice->bandwidth * offer->seconds;
    choice->queue = choice->queue > carried ? choice->queue - carried : 0;

    /* The rates are those before this frame, or a switch point would count against itself. */
    int layer = best_layer(choice, offer);
    bool sent = layer != NO_LAYER && (carries(choice, offer, layer) || carries_thinned(choice, offer, layer));
    /* The frames that lead up to a switch point lack what was taken up there. */
    if (layer != NO_LAYER && (offer->newest || offer->decodable >> choice->layer & 1)) {
        if (rate_fits(choice, layer, choice->temporal_layers))
            choice->taken_at = choice->bandwidth;
        choice->layer = layer;
    }
    if (!first)
        remember(choice, offer, offer->seconds);
    return sent ? layer : NO_LAYER;
}
