/* The packets of an external base layer. The payload of each is a note, and then the other codec's bytes. */
#ifndef LAYERS_STREAM_BASE_PACKET_H
#define LAYERS_STREAM_BASE_PACKET_H

#include "layers/stream/header.h"

enum {
    BASE_NOTE_SIZE = 3,
};

/* What the layers above need to know of a picture, and cannot ask the other codec. */
typedef struct BaseNote {
    int qp;          /* at which Strata's own quantiser would leave about the same error */
    bool disposable; /* else the packet belongs to temporal layer 0, whatever its frame */
    uint16_t check;  /* the low bits of the decoded picture's checksum */
} BaseNote;

static inline bool is_base_packet(const StreamHeader *stream, const Packet *packet)
{
    return header_is_external(stream, packet->layer) && !packet->end;
}

/* The payload has at least BASE_NOTE_SIZE bytes. */
BaseNote base_note_of(const Packet *packet);

/* Writes the envelope's payload, which is a unit, in packets of at most `limit` bytes; 0 is no limit. */
void base_packets_write(const PacketFormat *format, Packet envelope, BaseNote note, size_t limit, Bytes *out);

#endif
