#include "sequences/base/sample.h"

void sample_write(const SampleParts *parts, unsigned kinds, const StreamHeader *stream, const Bytes *header,
                  Bytes *out)
{
    AccessUnit unit = {nal_syntax_of(stream->extensions.base_codec), parts->unit.data, parts->unit.size};
    Bytes layers = {0};
    for (uint32_t checksum = nal_slice_checksum(unit), i = 0; i < CHECKSUM_SIZE; i++, checksum >>= 8)
        bytes_put(&layers, checksum & 0xFFU);
    if (parts->envelope.key)
        bytes_append(&layers, header->data, header->size);
    Packet envelope = parts->envelope;
    envelope.payload_size = 0;
    base_packets_write(&stream->packets, envelope, parts->note, 0, &layers);
    bytes_append(&layers, parts->packets.data, parts->packets.size);
    nal_copy_with_layers(unit, kinds, &layers, out);
    out->failed |= layers.failed || parts->unit.failed || parts->packets.failed;
    bytes_free(&layers);
}

static size_t size_left(const Cursor *cursor)
{
    return (size_t)(cursor->end - cursor->next);
}

/* The size of the header that the cursor has stepped over; 0 if there is none. */
static size_t take_header(SampleReader *reader, Cursor *layers)
{
    StreamHeader stream;
    size_t size;
    if (header_parse(layers->next, size_left(layers), &stream, &size, NULL) != STRATA_OK ||
        !header_is_external(&stream, 0))
        return 0;
    reader->stream = stream;
    layers->next += size;
    return size;
}

static bool take_base_packet(const SampleReader *reader, Cursor *layers, Packet *packet)
{
    const PacketFormat *format = &reader->stream.packets;
    size_t size;
    if (!header_is_external(&reader->stream, 0) ||
        packet_parse(format, layers->next, size_left(layers), BASE_NOTE_SIZE, packet, &size) != STRATA_OK ||
        !packet_is_sound(format, layers->next, size) || packet->payload_size != BASE_NOTE_SIZE)
        return false;
    layers->next += size;
    return true;
}

SampleVerdict sample_read(SampleReader *reader, AccessUnit sample, Bytes *out)
{
    reader->layers.size = reader->unit.size = 0;
    if (!nal_read_layers(sample, &reader->layers))
        return SAMPLE_PLAIN;
    out->failed |= reader->layers.failed;
    if (reader->layers.size <= CHECKSUM_SIZE)
        return SAMPLE_DAMAGED;
    Cursor layers = {.next = reader->layers.data, .end = reader->layers.data + reader->layers.size};
    uint32_t checksum = 0;
    for (int i = 0; i < CHECKSUM_SIZE; i++)
        checksum |= cursor_byte(&layers) << 8 * i;
    const uint8_t *header = layers.next;
    size_t header_size = take_header(reader, &layers);
    Packet packet;
    if (!take_base_packet(reader, &layers, &packet))
        return SAMPLE_DAMAGED;

    /* Where files were joined, another stream begins. */
    if (header_size && (!reader->has_header || packet.tag != reader->tag || packet.frame <= reader->frame))
        bytes_append(out, header, header_size);
    reader->has_header |= header_size;
    if (!reader->has_header)
        return SAMPLE_DAMAGED;
    reader->tag = packet.tag;
    reader->frame = packet.frame;

    BaseNote note = base_note_of(&packet);
    nal_copy(sample, NAL_ANY & ~(unsigned)NAL_LAYERS, &reader->unit);
    out->failed |= reader->unit.failed;
    packet.payload = reader->unit.data;
    packet.payload_size = reader->unit.size;
    base_packets_write(&reader->stream.packets, packet, note, 0, out);
    bytes_append(out, layers.next, size_left(&layers));
    return checksum == nal_slice_checksum(sample) ? SAMPLE_SOUND : SAMPLE_ALTERED;
}

void sample_reader_free(SampleReader *reader)
{
    bytes_free(&reader->layers);
    bytes_free(&reader->unit);
}
