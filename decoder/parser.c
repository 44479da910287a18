#include "decoder/parser.h"

#include "layers/stream/base_packet.h"
#include "util/error.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

StrataStatus strata_parser_create(StrataParser **parser, StrataError *error)
{
    if (!parser)
        return FAIL_NULL(error, "parser");
    *parser = calloc(1, sizeof **parser);
    return *parser ? STRATA_OK : FAIL_MEMORY(error);
}

static StrataStatus read_header(StrataParser *parser, StrataError *error)
{
    size_t size;
    StrataStatus status =
        header_parse(parser->buffer.data, parser->buffer.size, &parser->header, &size, error);
    if (status == STRATA_AGAIN && parser->input_ended)
        return FAIL(error, STRATA_ERROR_INPUT,
                    parser->buffer.size ? "the stream ends inside its header" : "the stream is empty");
    if (status != STRATA_OK)
        return status;
    if (!bytes_reserve(&parser->header_bytes, size) || !bytes_reserve(&parser->extracted_header, size))
        return FAIL_MEMORY(error);
    bytes_append(&parser->header_bytes, parser->buffer.data, size);
    if (parser->layer_limit && parser->layer_limit < parser->header.kept_layers)
        header_limit_frame_rate(&parser->header, parser->layer_limit);
    header_describe(&parser->header, &parser->info);
    parser->position = size;
    parser->has_header = true;
    return STRATA_OK;
}

StrataStatus strata_parser_send(StrataParser *parser, const uint8_t *bytes, size_t size, StrataError *error)
{
    if (!parser)
        return FAIL_NULL(error, "parser");
    Bytes *buffer = &parser->buffer;
    if (bytes && parser->input_ended)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "bytes were sent after the end of the stream");
    /* Moving only once half is used up keeps the work linear. */
    if (parser->position > buffer->size / 2) {
        buffer->size -= parser->position;
        memmove(buffer->data, buffer->data + parser->position, buffer->size);
        parser->dropped += parser->position;
        parser->position = 0;
    }
    if (!bytes)
        parser->input_ended = true;
    else if (bytes_reserve(buffer, size))
        bytes_append(buffer, bytes, size);
    else
        return FAIL_MEMORY(error);
    StrataStatus status = parser->has_header ? STRATA_OK : read_header(parser, error);
    return status == STRATA_AGAIN ? STRATA_OK : status;
}

static bool is_sound(StrataParser *parser, const uint8_t *data, size_t size)
{
    /* Bytes full of false starts, each claiming a long packet, must not take quadratic time. */
    uint64_t allowance = 64 * (parser->dropped + parser->position) + 4 * header_max_payload(&parser->header);
    if (parser->futile_bytes > allowance)
        return false;
    bool holds = packet_is_sound(&parser->header.packets, data, size);
    parser->futile_bytes += holds ? 0 : size;
    return holds;
}

static void describe_dependencies(StrataParser *parser)
{
    const Packet *packet = &parser->packet;
    const FrameLinks *links = &parser->links;
    StrataPacket *shown = &parser->shown;
    shown->switch_point = packet->marks.switch_point;
    shown->left_out = packet->marks.left_out;
    if (packet->end || packet->marks.left_out >> packet->layer & 1)
        return;
    shown->refresh = packet_is_refresh(packet);
    shown->uses_layer_below = packet_has_base(&parser->header, packet);
    if (shown->refresh || is_base_packet(&parser->header, packet))
        return;
    if (!packet->checksum && slice_header_has_links(&parser->header, packet))
        parser->links_frame =
            slice_header_parse_links(&parser->links, &parser->header, packet) ? shown->frame : -1;
    if (parser->links_frame != shown->frame)
        return;
    bool listed = !links->context_distance;
    for (int i = 0; i < links->ref_count; i++) {
        shown->references[shown->reference_count++] = shown->frame - links->distance[i];
        listed |= links->distance[i] == links->context_distance;
    }
    if (!listed)
        shown->references[shown->reference_count++] = shown->frame - links->context_distance;
}

static void describe_packet(StrataParser *parser, size_t size)
{
    const Packet *packet = &parser->packet;
    int level = packet->end ? 0 : header_level(&parser->header, packet->frame, packet->key);
    parser->shown = (StrataPacket){.bytes = parser->buffer.data + parser->position,
                                   .size = size,
                                   .offset = parser->dropped + parser->position,
                                   .frame = parser->clip.first_frame + packet->frame,
                                   .layer = packet->layer,
                                   .temporal_layer = header_temporal_layer(&parser->header, level),
                                   .key = packet->key,
                                   .end = packet->end,
                                   .clip = parser->clip.index,
                                   .time = parser->clip.first_time + packet->time};
    describe_dependencies(parser);
    if (!is_base_packet(&parser->header, packet))
        return;
    parser->shown.base_bytes = packet->payload + BASE_NOTE_SIZE;
    parser->shown.base_size = packet->payload_size - BASE_NOTE_SIZE;
    if (!base_note_of(packet).disposable)
        parser->shown.temporal_layer = 0;
}

/* The packet `ahead` bytes past the position, without its checksum checked. */
static StrataStatus peek_packet(const StrataParser *parser, size_t ahead, Packet *packet, size_t *size)
{
    size_t at = parser->position + ahead;
    StrataStatus status =
        packet_parse(&parser->header.packets, parser->buffer.data + at, parser->buffer.size - at,
                     header_max_payload(&parser->header), packet, size);
    bool hopeless = parser->lost && parser->clip.has_tag && packet->tag && packet->tag != parser->clip.tag;
    return status == STRATA_AGAIN && (parser->input_ended || hopeless) ? STRATA_ERROR_INPUT : status;
}

static bool is_foreign(const StrataParser *parser)
{
    return parser->clip.has_tag && parser->packet.tag != parser->clip.tag;
}

/* STRATA_OK if the frame numbers start again with the packet at the position. Without a header or an end
 * marker to say so, an old key frame may also be a packet that came twice, and the next frame decides. */
static StrataStatus check_restart(const StrataParser *parser)
{
    const ParsedClip *clip = &parser->clip;
    const Packet *packet = &parser->packet;
    bool is_old = clip->saw_end_marker || packet->frame < clip->frames;
    if (clip->saw_header)
        return is_old || is_foreign(parser) ? STRATA_OK : STRATA_END;
    /* An external base may run ahead of the layers above. */
    bool follows_base = packet->layer && header_is_external(&parser->header, 0) && !clip->saw_end_marker;
    if (!is_old || !packet->key || follows_base ||
        (packet->frame == clip->last_frame && !clip->saw_end_marker))
        return STRATA_END;
    Packet next;
    size_t size;
    for (size_t ahead = 0; ahead / STRATA_MAX_LAYERS < header_max_payload(&parser->header); ahead += size) {
        StrataStatus status = peek_packet(parser, ahead, &next, &size);
        if (status != STRATA_OK)
            return status;
        if (next.frame != packet->frame)
            return clip->saw_end_marker || next.frame < clip->frames ? STRATA_OK : STRATA_END;
    }
    return STRATA_END;
}

static void begin_clip(StrataParser *parser)
{
    const ParsedClip *last = &parser->clip;
    int64_t step = header_frame_step(&parser->header);
    int64_t first_frame = (last->first_frame + last->frames + step - 1) / step * step;
    int64_t first_time = parser->header.packets.timed ? last->first_time + last->end_time : first_frame;
    parser->damage.cut_short |= !last->saw_end_marker;
    parser->clip = (ParsedClip){.index = last->index < INT_MAX ? last->index + 1 : 0,
                                .first_frame = first_frame < INT64_MAX / 2 ? first_frame : 0,
                                .first_time = first_time < INT64_MAX / 2 ? first_time : 0};
}

/* STRATA_OK if a packet starts at the position, and is now the last one received. */
static StrataStatus take_packet(StrataParser *parser)
{
    const Packet *packet = &parser->packet;
    size_t size;
    StrataStatus status = peek_packet(parser, 0, &parser->packet, &size);
    if (status != STRATA_OK)
        return status;
    if (packet->layer >= parser->header.coded_layers ||
        (is_base_packet(&parser->header, packet) && packet->payload_size < BASE_NOTE_SIZE) ||
        !is_sound(parser, parser->buffer.data + parser->position, size))
        return STRATA_ERROR_INPUT;
    status = check_restart(parser);
    if (status == STRATA_AGAIN)
        return status;
    if (status == STRATA_OK)
        begin_clip(parser);
    ParsedClip *clip = &parser->clip;
    /* Once lost, it depends on how the bytes arrive whether such a packet is ever seen whole. */
    parser->damage.foreign_packets |= is_foreign(parser) && !parser->lost;
    if (clip->saw_end_marker || is_foreign(parser))
        return STRATA_ERROR_INPUT;
    describe_packet(parser, size);
    parser->position += size;
    if (packet->frame + !packet->end > clip->frames)
        clip->frames = packet->frame + !packet->end;
    int64_t end_time = packet->time + (packet->end ? 0 : header_ticks(&parser->header, 1));
    if (packet->end || end_time > clip->end_time)
        clip->end_time = end_time;
    clip->has_tag = true;
    clip->tag = packet->tag;
    parser->lost = false;
    clip->last_frame = packet->frame;
    clip->saw_end_marker = packet->end;
    clip->saw_header = false;
    return STRATA_OK;
}

/* Passes over what is no packet: this stream's header once more, another stream, or one byte of damage. */
static StrataStatus pass_over(StrataParser *parser)
{
    const uint8_t *data = parser->buffer.data + parser->position;
    StreamHeader header;
    size_t size;
    StrataStatus status = header_parse(data, parser->buffer.size - parser->position, &header, &size, NULL);
    if (status == STRATA_AGAIN && !parser->input_ended)
        return status;
    if (status == STRATA_AGAIN || status == STRATA_ERROR_INPUT) {
        parser->position++;
        parser->lost = true;
        parser->damage.skipped_bytes++;
    } else if (status == STRATA_OK && size == parser->header_bytes.size &&
               memcmp(data, parser->header_bytes.data, size) == 0) {
        parser->position += size;
        parser->clip.saw_header = true;
        parser->lost = false;
    } else {
        parser->damage.next_stream_offset = parser->dropped + parser->position;
    }
    return STRATA_OK;
}

StrataStatus strata_parser_receive(StrataParser *parser, const StrataPacket **packet, StrataError *error)
{
    if (!parser || !packet)
        return FAIL_NULL(error, parser ? "packet" : "parser");
    StrataStatus status = parser->has_header ? STRATA_OK : read_header(parser, error);
    if (status != STRATA_OK)
        return status;
    StrataDamage *damage = &parser->damage;
    while (parser->position < parser->buffer.size && !damage->next_stream_offset) {
        status = take_packet(parser);
        if (status == STRATA_OK)
            *packet = &parser->shown;
        if (status >= 0)
            return status;
        if (pass_over(parser) == STRATA_AGAIN)
            return STRATA_AGAIN;
    }
    damage->next_stream_bytes += parser->buffer.size - parser->position;
    damage->skipped_bytes += parser->buffer.size - parser->position;
    parser->position = parser->buffer.size;
    if (!parser->input_ended)
        return STRATA_AGAIN;
    damage->cut_short |= !parser->clip.saw_end_marker || parser->clip.saw_header;
    return STRATA_END;
}

void parser_unread(StrataParser *parser)
{
    parser->position -= parser->shown.size;
    parser->clip.saw_end_marker = false;
}

const StrataStreamInfo *strata_parser_info(const StrataParser *parser)
{
    return parser && parser->has_header ? &parser->info : NULL;
}

const StrataDamage *strata_parser_damage(const StrataParser *parser)
{
    return parser ? &parser->damage : NULL;
}

size_t strata_parser_header(StrataParser *parser, int layer_count, int temporal_layers, const uint8_t **bytes)
{
    if (!parser || !bytes || !parser->has_header || layer_count < 1 ||
        layer_count > parser->header.kept_layers || temporal_layers < 1 ||
        temporal_layers > parser->header.kept_temporal_layers)
        return 0;
    parser->extracted_header.size = 0;
    header_copy_extracted(parser->header_bytes.data, parser->header_bytes.size, layer_count, temporal_layers,
                          &parser->extracted_header);
    *bytes = parser->extracted_header.data;
    return parser->extracted_header.size;
}

void strata_parser_destroy(StrataParser *parser)
{
    if (!parser)
        return;
    bytes_free(&parser->buffer);
    bytes_free(&parser->header_bytes);
    bytes_free(&parser->extracted_header);
    free(parser);
}
