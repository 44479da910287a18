#include "layers/stream/packet.h"

enum {
    FLAG_LAYER = 0x07,
    FLAG_KEY = 0x08,
    FLAG_MORE = 0x10,
    FLAG_END = 0x20,
    FLAGS_KNOWN = 0x3F,
    FIXED_SIZE = 3, /* the sync word and the flags */
};

void packet_write(const Packet *packet, Bytes *out)
{
    size_t start = out->size;
    bytes_put(out, PACKET_SYNC_FIRST);
    bytes_put(out, PACKET_SYNC_SECOND);
    bytes_put(out, (unsigned)packet->layer | (packet->key ? FLAG_KEY : 0U) | (packet->more ? FLAG_MORE : 0U) |
                       (packet->end ? FLAG_END : 0U));
    bytes_put_varint(out, (uint64_t)packet->frame);
    bytes_put_varint(out, packet->payload_size);
    bytes_append(out, packet->payload, packet->payload_size);
    bytes_put_checksum(out, start);
}

static size_t varint_size(uint64_t value)
{
    size_t size = 1;
    for (; value > 0x7F; value >>= 7)
        size++;
    return size;
}

size_t packet_size(const Packet *packet)
{
    return FIXED_SIZE + varint_size((uint64_t)packet->frame) + varint_size(packet->payload_size) +
           packet->payload_size + CHECKSUM_SIZE;
}

StrataStatus packet_parse(const uint8_t *data, size_t size, size_t max_payload, Packet *packet, size_t *used)
{
    if (size < FIXED_SIZE)
        return STRATA_AGAIN;
    unsigned flags = data[2];
    if (data[0] != PACKET_SYNC_FIRST || data[1] != PACKET_SYNC_SECOND || flags > FLAGS_KNOWN)
        return STRATA_ERROR_INPUT;

    Cursor cursor = {.next = data + FIXED_SIZE, .end = data + size};
    *packet = (Packet){
        .layer = (int)(flags & FLAG_LAYER),
        .key = flags & FLAG_KEY,
        .more = flags & FLAG_MORE,
        .end = flags & FLAG_END,
        .frame = (int64_t)cursor_varint(&cursor),
    };
    uint64_t payload_size = cursor_varint(&cursor);
    if (payload_size > max_payload)
        return STRATA_ERROR_INPUT;
    packet->payload_size = (size_t)payload_size;
    packet->payload = cursor_skip(&cursor, packet->payload_size);
    cursor_skip(&cursor, CHECKSUM_SIZE);
    *used = (size_t)(cursor.next - data);
    return cursor.overrun ? STRATA_AGAIN : STRATA_OK;
}
