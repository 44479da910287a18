/* One description of the fields serves writing and reading, so the two cannot disagree. */
#include "layers/stream/slice_header.h"

#include "util/bits.h"

#include <stdlib.h>

enum {
    MAX_SUPERBLOCKS = 1 << 20,
};

typedef struct Bits {
    BitWriter *out; /* NULL when reading */
    BitReader in;
    bool unsound;
    Trace *trace; /* of what is read, or NULL */
} Bits;

/* Gives what was read, or the low `count` bits of `value`, which were written. */
static int code_bits(Bits *bits, int value, int count)
{
    if (!bits->out)
        return bits_read(&bits->in, count);
    value &= (1 << count) - 1;
    bits_put(bits->out, value, count);
    return value;
}

static int code_bit(Bits *bits, int bit)
{
    return code_bits(bits, bit, 1);
}

/* Gives `value`, which has just been coded. */
static int named(Bits *bits, const char *name, int value)
{
    if (bits->trace)
        trace_add(bits->trace, name, value, (double)bits->in.position);
    return value;
}

static int within(Bits *bits, int value, int limit)
{
    bits->unsound |= abs(value) > limit;
    return bits->unsound ? 0 : value;
}

/* Exp-Golomb. */
static int code_number(Bits *bits, int value, int limit)
{
    int length = 0, needed = floor_log2((uint32_t)value + 1);
    while (length < 24 && code_bit(bits, length < needed))
        length++;
    return within(bits, (1 << length) - 1 + code_bits(bits, value + 1, length), limit);
}

static int code_signed(Bits *bits, int value, int limit)
{
    int magnitude = code_number(bits, abs(value), limit);
    return magnitude && code_bit(bits, value < 0) ? -magnitude : magnitude;
}

static int code_distance(Bits *bits, int distance, const StreamHeader *stream)
{
    int magnitude = 1 + code_number(bits, max_int(abs(distance) - 1, 0), MAX_DISTANCE - 1);
    return stream->gop == GOP_RANDOM_ACCESS && code_bit(bits, distance < 0) ? -magnitude : magnitude;
}

static void code_links(Bits *bits, FrameLinks *links, const StreamHeader *stream)
{
    links->ref_count = named(bits, "ref_count", 1 + code_bits(bits, max_int(links->ref_count - 1, 0), 2));
    for (int i = 0; i < links->ref_count; i++)
        links->distance[i] = named(bits, "ref_distance", code_distance(bits, links->distance[i], stream));
    if ((stream->tools & TOOL_SHARED_CONTEXTS) &&
        named(bits, "has_context_source", code_bit(bits, links->context_distance != 0)))
        links->context_distance =
            named(bits, "context_distance", code_distance(bits, links->context_distance, stream));
}

/* With shared contexts a layer cannot be parsed without its base, so it does not repeat the links of that. */
bool slice_header_has_links(const StreamHeader *stream, const Packet *packet)
{
    int below = packet->layer - 1;
    bool follows = stream->version == 1
                       ? below >= 0
                       : packet_has_base(stream, packet) && !header_is_external(stream, below) &&
                             !(packet->marks.refreshed >> below & 1);
    return !packet_is_refresh(packet) && !(follows && (stream->tools & TOOL_SHARED_CONTEXTS));
}

bool slice_header_parse_links(FrameLinks *links, const StreamHeader *stream, const Packet *packet)
{
    Bits bits = {.in = {.data = packet->payload, .end = 8 * packet->payload_size}};
    *links = (FrameLinks){0};
    code_links(&bits, links, stream);
    return !bits.unsound && !bits_overrun(&bits.in);
}

Packet left_out_notice(const StreamHeader *stream, const Packet *packet)
{
    Packet notice = {.frame = packet->frame,
                     .time = packet->time,
                     .tag = packet->tag,
                     .key = packet->key,
                     .marks = packet->marks};
    int level = header_level(stream, packet->frame, packet->key);
    while (notice.layer < stream->coded_layers - 1 &&
           (header_is_external(stream, notice.layer) || !header_has_layer(stream, notice.layer, level)))
        notice.layer++;
    return notice;
}

static bool is_zero(const void *data, size_t size)
{
    const uint8_t *bytes = data;
    while (size && !bytes[size - 1])
        size--;
    return !size;
}

static void code_filter_change(Bits *bits, Wiener *change)
{
    if (!named(bits, "wiener_changes", code_bit(bits, !is_zero(change, sizeof *change))))
        return;
    for (int filter_class = 0; filter_class < WIENER_CLASSES; filter_class++) {
        int8_t *weights = change->weights[filter_class];
        if (!named(bits, "wiener_class_changes", code_bit(bits, !is_zero(weights, WIENER_TAPS))))
            continue;
        for (int tap = 0; tap < WIENER_TAPS; tap++)
            weights[tap] =
                (int8_t)named(bits, "wiener_change", code_signed(bits, weights[tap], 2 * WIENER_MAX_WEIGHT));
    }
}

static void code_weights(Bits *bits, Weights weights[MAX_REFS])
{
    if (!named(bits, "weighted", code_bit(bits, !is_zero(weights, MAX_REFS * sizeof *weights))))
        return;
    for (Weights *own = weights; own < weights + MAX_REFS; own++) {
        if (!named(bits, "ref_weighted", code_bit(bits, !is_zero(own, sizeof *own))))
            continue;
        own->scale = (int16_t)named(bits, "scale", code_signed(bits, own->scale, MAX_WEIGHT_FIELD));
        own->offset = (int16_t)named(bits, "offset", code_signed(bits, own->offset, MAX_WEIGHT_FIELD));
        own->chroma_scale =
            (int16_t)named(bits, "chroma_scale", code_signed(bits, own->chroma_scale, MAX_WEIGHT_FIELD));
    }
}

/* Without these, and without links, a header is one byte. */
static bool has_extras(const SliceHeader *header)
{
    return header->vector_shift || header->off_grid || !is_zero(header->weights, sizeof header->weights) ||
           !is_zero(&header->filter_change, sizeof header->filter_change);
}

static void code_header(Bits *bits, SliceHeader *header, const StreamHeader *stream, const Packet *packet)
{
    if (slice_header_has_links(stream, packet))
        code_links(bits, &header->links, stream);
    if (stream->tools & TOOL_SLICES) {
        header->first_superblock =
            named(bits, "first_superblock", code_number(bits, header->first_superblock, MAX_SUPERBLOCKS));
        header->superblock_count =
            named(bits, "superblock_count", code_number(bits, header->superblock_count, MAX_SUPERBLOCKS));
    }
    int least = header_min_qp(stream);
    header->qp = named(bits, "qp", within(bits, least + code_bits(bits, header->qp - least, 6), MAX_QP));
    header->chroma_qp_offset = stream->version > 1
                                   ? stream->chroma_qp_offset[packet->layer]
                                   : named(bits, "chroma_qp_offset",
                                           code_signed(bits, header->chroma_qp_offset, MAX_CHROMA_QP_OFFSET));
    if (stream->tools & TOOL_BLOCK_QP)
        header->qp_deltas = named(bits, "qp_deltas", code_bit(bits, header->qp_deltas));
    if (stream->version > 1 && !named(bits, "has_extras", code_bit(bits, has_extras(header))))
        return;
    header->vector_shift = named(bits, "vector_shift", code_bits(bits, header->vector_shift, 2));
    if (stream->tools & TOOL_GRID_FILTERS)
        header->off_grid = named(bits, "off_grid", code_bit(bits, header->off_grid));
    if ((stream->tools & TOOL_WEIGHTED_PREDICTION) && !packet_is_refresh(packet))
        code_weights(bits, header->weights);
    if (stream->tools & TOOL_WIENER)
        code_filter_change(bits, &header->filter_change);
}

void slice_header_write(const SliceHeader *header, const StreamHeader *stream, const Packet *packet,
                        Bytes *out)
{
    SliceHeader copy = *header;
    BitWriter writer = {.bytes = *out};
    code_header(&(Bits){.out = &writer}, &copy, stream, packet);
    bits_align(&writer);
    *out = writer.bytes;
}

size_t slice_header_parse(SliceHeader *header, const StreamHeader *stream, const Packet *packet)
{
    Bits bits = {.in = {.data = packet->payload, .end = 8 * packet->payload_size}};
    *header = (SliceHeader){0};
    code_header(&bits, header, stream, packet);
    return bits.unsound || bits_overrun(&bits.in) ? 0 : (bits.in.position + 7) / 8;
}

void slice_header_trace(const StreamHeader *stream, const Packet *packet, Trace *trace)
{
    Bits bits = {.in = {.data = packet->payload, .end = 8 * packet->payload_size}, .trace = trace};
    trace_move(trace, 0, 0);
    trace->position = -8.0 * (double)(packet_size(&stream->packets, packet) - packet->payload_size);
    named(&bits, "packet", (int)packet->payload_size);
    if (packet->checksum) {
        trace_add(trace, "checksum", packet->payload[0] | packet->payload[1] << 8, 8 * CHECKSUM_SIZE);
        return;
    }
    code_header(&bits, &(SliceHeader){0}, stream, packet);
    named(&bits, "alignment", code_bits(&bits, 0, (int)(-bits.in.position % 8)));
    trace->position = 0;
}
