/* A forwarder sends one receiver the layers that its channel can carry, frame by frame and without decoding.
 * One parser can feed any number of them.
 *
 *     strata_forwarder_create(parser, NULL, &forwarder, &error);
 *     while (strata_parser_receive(parser, &packet, &error) == STRATA_OK) {
 *         strata_forwarder_set_bandwidth(forwarder, measured_kbps(), &error);
 *         strata_forwarder_send(forwarder, packet, &error);
 *         size = strata_forwarder_take_bytes(forwarder, &bytes);
 *         transmit(bytes, size);
 *     }
 *
 * What comes out is a sound stream, whose packets say which layers were left out. The receiver goes down at
 * any frame, and up at a key frame, a switch point or a refresh. examples/forward.c is a whole program. */
#ifndef STRATA_FORWARDER_H
#define STRATA_FORWARDER_H

#include <strata/strata.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct StrataForwarder StrataForwarder;

/* All zero is the default. */
typedef struct StrataForwarderSettings {
    int layer_count; /* the receiver has no use for more; 0, or more than there are: all */
    int delay_ms;    /* the longest queue in front of the channel; 0: 1000 */
    bool keep_base; /* where not even the lowest temporal layer fits, let the queue grow rather than freeze */
    int reserved[8];
} StrataForwarderSettings;

/* After the last whole frame. */
typedef struct StrataForwarding {
    int layer;         /* the highest that was sent of it; -1 if none was */
    int fitting_layer; /* the highest that the channel could carry, or -1; if higher, ask for a switch point
                        */
    double queue_seconds;
    uint64_t frames, frames_left_out;
} StrataForwarding;

/* The parser must have the stream's header, of format 2 or later; it is not kept. The bandwidth has no limit
 * at first. The receiver's stream starts with the next key frame, so ask for one if it joins late. */
STRATA_API StrataStatus strata_forwarder_create(const StrataParser *parser,
                                                const StrataForwarderSettings *settings,
                                                StrataForwarder **forwarder, StrataError *error);
/* In kbit/s, from 0; it holds from the frame of the next packet on. */
STRATA_API StrataStatus strata_forwarder_set_bandwidth(StrataForwarder *forwarder, double kbps,
                                                       StrataError *error);
/* Copies a packet of that stream. A frame is passed on with its last packet, or, if that is lost, with the
 * next packet or with NULL. */
STRATA_API StrataStatus strata_forwarder_send(StrataForwarder *forwarder, const StrataPacket *packet,
                                              StrataError *error);
/* The receiver's bytes since the last call, header first; valid until the next call on this forwarder. */
STRATA_API size_t strata_forwarder_take_bytes(StrataForwarder *forwarder, const uint8_t **bytes);
STRATA_API const StrataForwarding *strata_forwarder_state(const StrataForwarder *forwarder);
STRATA_API void strata_forwarder_destroy(StrataForwarder *forwarder);

#ifdef __cplusplus
}
#endif

#endif
