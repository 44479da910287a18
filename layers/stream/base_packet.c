#include "layers/stream/base_packet.h"

#include "layers/block.h"

enum {
    QP_MASK = 0x3F,
    FLAG_DISPOSABLE = 0x40,
};

BaseNote base_note_of(const Packet *packet)
{
    const uint8_t *note = packet->payload;
    return (BaseNote){.qp = MIN_DEEP_QP + (note[0] & QP_MASK),
                      .disposable = note[0] & FLAG_DISPOSABLE,
                      .check = (uint16_t)(note[1] | note[2] << 8)};
}

static void put_note(Bytes *payload, BaseNote note)
{
    _Static_assert(MAX_QP - MIN_DEEP_QP == QP_MASK, "every value is a QP");
    bytes_put(payload, (unsigned)(note.qp - MIN_DEEP_QP) | (note.disposable ? FLAG_DISPOSABLE : 0U));
    bytes_put(payload, note.check & 0xFFU);
    bytes_put(payload, note.check >> 8);
}

void base_packets_write(const PacketFormat *format, Packet envelope, BaseNote note, size_t limit, Bytes *out)
{
    const uint8_t *unit = envelope.payload;
    size_t left = envelope.payload_size;
    envelope.payload_size = limit;
    size_t room = limit ? 2 * limit - packet_size(format, &envelope) - BASE_NOTE_SIZE : left;
    Bytes payload = {0};
    do {
        size_t size = left < room ? left : room;
        payload.size = 0;
        put_note(&payload, note);
        bytes_append(&payload, unit, size);
        left -= size;
        unit = left ? unit + size : NULL;
        envelope.more = left;
        envelope.payload = payload.data;
        envelope.payload_size = payload.size;
        packet_write(format, &envelope, out);
    } while (left);
    out->failed |= payload.failed;
    bytes_free(&payload);
}
