#include "layers/stream/packet.h"

#include <assert.h>
#include <strata/strata.h>

enum {
    SYNC = 0xA7,
    SECOND_SYNC = 0x5C, /* format 1 has this and a longer checksum where later ones have the tag */
    FLAG_LAYER = 0x07,
    FLAG_KEY = 0x08,
    FLAG_MORE = 0x10,
    FLAG_END = 0x20,
    FLAG_CHECKSUM = 0x40,
    FLAG_MARKS = 0x80,
};

/* The bytes up to and with the flags. */
static size_t fixed_size(const PacketFormat *format)
{
    return format->tagged ? 4 : 3;
}

static size_t checksum_size(const PacketFormat *format)
{
    return format->tagged ? 3 : 4;
}

void packet_seal(const PacketFormat *format, uint8_t *data, size_t size)
{
    size_t at = size - checksum_size(format);
    for (uint32_t checksum = checksum_of(format->seed, data, at); at < size; checksum >>= 8)
        data[at++] = (uint8_t)checksum;
}

bool packet_is_sound(const PacketFormat *format, const uint8_t *data, size_t size)
{
    size_t at = size - checksum_size(format);
    for (uint32_t checksum = checksum_of(format->seed, data, at); at < size; checksum >>= 8)
        if (data[at++] != (uint8_t)checksum)
            return false;
    return true;
}

/* The layers' bits take turns, so that three layers fit one byte. */
static uint64_t pack_marks(FrameMarks marks)
{
    uint64_t packed = marks.switch_point;
    for (int layer = 0; layer < STRATA_MAX_LAYERS; layer++)
        packed |= ((marks.refreshed >> layer & 1) * 2 + (marks.left_out >> layer & 1) * 4) << 2 * layer;
    return packed;
}

static FrameMarks unpack_marks(uint64_t packed)
{
    FrameMarks marks = {.switch_point = packed & 1};
    for (int layer = 0; layer < STRATA_MAX_LAYERS; layer++, packed >>= 2) {
        marks.refreshed |= (unsigned)(packed >> 1 & 1) << layer;
        marks.left_out |= (unsigned)(packed >> 2 & 1) << layer;
    }
    return marks;
}

void packet_write(const PacketFormat *format, const Packet *packet, Bytes *out)
{
    assert(format->tagged);
    size_t start = out->size;
    uint64_t marks = pack_marks(packet->marks);
    bytes_put(out, SYNC);
    bytes_put(out, packet->tag & 0xFFU);
    bytes_put(out, packet->tag >> 8);
    bytes_put(out, (unsigned)packet->layer | (packet->key ? FLAG_KEY : 0U) | (packet->more ? FLAG_MORE : 0U) |
                       (packet->end ? FLAG_END : 0U) | (packet->checksum ? FLAG_CHECKSUM : 0U) |
                       (marks ? FLAG_MARKS : 0U));
    if (marks)
        bytes_put_varint(out, marks);
    bytes_put_varint(out, (uint64_t)packet->frame);
    if (format->timed)
        bytes_put_varint(out, (uint64_t)packet->time);
    bytes_put_varint(out, packet->payload_size);
    bytes_append(out, packet->payload, packet->payload_size);
    bytes_append(out, (const uint8_t[CHECKSUM_SIZE]){0}, checksum_size(format));
    if (!out->failed)
        packet_seal(format, out->data + start, out->size - start);
}

static size_t varint_size(uint64_t value)
{
    size_t size = 1;
    for (; value > 0x7F; value >>= 7)
        size++;
    return size;
}

size_t packet_size(const PacketFormat *format, const Packet *packet)
{
    uint64_t marks = pack_marks(packet->marks);
    return fixed_size(format) + (marks ? varint_size(marks) : 0) + varint_size((uint64_t)packet->frame) +
           (format->timed ? varint_size((uint64_t)packet->time) : 0) + varint_size(packet->payload_size) +
           packet->payload_size + checksum_size(format);
}

StrataStatus packet_parse(const PacketFormat *format, const uint8_t *data, size_t size, size_t max_payload,
                          Packet *packet, size_t *used)
{
    *packet = (Packet){0};
    if (size < fixed_size(format))
        return STRATA_AGAIN;
    unsigned flags = data[fixed_size(format) - 1];
    if (data[0] != SYNC || (!format->tagged && (data[1] != SECOND_SYNC || flags >= FLAG_CHECKSUM)))
        return STRATA_ERROR_INPUT;
    Cursor cursor = {.next = data + fixed_size(format), .end = data + size};
    FrameMarks marks = unpack_marks(flags & FLAG_MARKS ? cursor_varint(&cursor) : 0);
    *packet = (Packet){
        .marks = marks,
        .tag = (uint16_t)(format->tagged ? data[1] | data[2] << 8 : 0),
        .layer = (int)(flags & FLAG_LAYER),
        .key = flags & FLAG_KEY,
        .more = flags & FLAG_MORE,
        .end = flags & FLAG_END,
        .checksum = flags & FLAG_CHECKSUM,
        .frame = (int64_t)cursor_varint(&cursor),
    };
    packet->time = format->timed ? (int64_t)cursor_varint(&cursor) : packet->frame;
    uint64_t payload_size = cursor_varint(&cursor);
    if (payload_size > max_payload)
        return STRATA_ERROR_INPUT;
    packet->payload_size = (size_t)payload_size;
    packet->payload = cursor_skip(&cursor, packet->payload_size);
    cursor_skip(&cursor, checksum_size(format));
    *used = (size_t)(cursor.next - data);
    return cursor.overrun ? STRATA_AGAIN : STRATA_OK;
}
