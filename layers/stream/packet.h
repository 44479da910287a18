/* The envelope of a packet: all that extraction and recovery from damage need to see. */
#ifndef LAYERS_STREAM_PACKET_H
#define LAYERS_STREAM_PACKET_H

#include "util/bytes.h"
#include <strata/base.h>

#define MAX_PACKET_NUMBER ((INT64_C(1) << 7 * MAX_VARINT_SIZE) - 1) /* of a frame or a time */

/* What a stream's header says about its packets. */
typedef struct PacketFormat {
    bool tagged; /* from format 2 on */
    bool timed;
    uint32_t seed; /* of their checksums, which so hold under this header only */
} PacketFormat;

/* What sets a frame apart for switching; all zero for most. Each of its packets says the same. */
typedef struct FrameMarks {
    bool switch_point;  /* the decoder keeps it until the next one, whose base is predicted from it */
    unsigned refreshed; /* a bit for each layer that is predicted from no other frame */
    unsigned left_out;  /* likewise for each that is missing on purpose */
} FrameMarks;

static inline bool marks_equal(FrameMarks a, FrameMarks b)
{
    return a.switch_point == b.switch_point && a.refreshed == b.refreshed && a.left_out == b.left_out;
}

typedef struct Packet {
    int64_t frame;
    int64_t time; /* if the format is timed */
    uint16_t tag; /* the same throughout a stream, and different in others; 0 in format 1 */
    int layer;
    bool key;
    bool more;     /* another packet of this layer and frame follows */
    bool end;      /* the end marker: no payload, and `frame` is the number of frames */
    bool checksum; /* the payload is the CRC of the layer's decoded picture */
    FrameMarks marks;
    const uint8_t *payload;
    size_t payload_size;
} Packet;

/* Whether its layer starts anew, as all do in a key frame. */
static inline bool packet_is_refresh(const Packet *packet)
{
    return packet->key || packet->marks.refreshed >> packet->layer & 1;
}

/* Whether no later packet of its frame is due, within the lowest `layers`. */
static inline bool packet_ends_frame(const Packet *packet, int layers)
{
    return !packet->more && !((~packet->marks.left_out & ((1U << layers) - 1)) >> (packet->layer + 1));
}

/* The format must be the newest. */
void packet_write(const PacketFormat *format, const Packet *packet, Bytes *out);
size_t packet_size(const PacketFormat *format, const Packet *packet);

/* Reads the envelope at `data` without checking its checksum. STRATA_AGAIN if the packet runs past `size`;
 * STRATA_ERROR_INPUT if none with a payload of up to `max_payload` starts here. */
StrataStatus packet_parse(const PacketFormat *format, const uint8_t *data, size_t size, size_t max_payload,
                          Packet *packet, size_t *used);

/* For the bytes of a whole packet: whether its checksum is right, and making it so. */
bool packet_is_sound(const PacketFormat *format, const uint8_t *data, size_t size);
void packet_seal(const PacketFormat *format, uint8_t *data, size_t size);

#endif
