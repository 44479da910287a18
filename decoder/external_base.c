#include "decoder/external_base.h"

#include "util/error.h"

enum {
    /* In frames of the base. H.264 and HEVC reorder by at most 16 pictures, and as many may lie between two
     * of those. */
    MAX_DELAY = 64,
};

StrataStatus base_decoder_prepare(BaseDecoder *base, int layer_limit, StrataError *error)
{
    if (!base->sink.codec.decode)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the base codec's 'decode' is NULL");
    StrataStatus status = strata_parser_create(&base->parser, error);
    if (status == STRATA_OK)
        base->parser->layer_limit = layer_limit;
    return status;
}

void base_decoder_free(BaseDecoder *base)
{
    base_sink_free(&base->sink);
    strata_parser_destroy(base->parser);
}

StrataStatus base_decoder_send(BaseDecoder *base, const uint8_t *bytes, size_t size, StrataError *error)
{
    if (base->parser && base->parser->has_header && !header_is_external(&base->parser->header, 0)) {
        strata_parser_destroy(base->parser);
        base->parser = NULL;
    }
    return base->parser ? strata_parser_send(base->parser, bytes, size, error) : STRATA_OK;
}

StrataStatus base_decoder_open(BaseDecoder *base, const StreamHeader *stream, StrataCpu cpu,
                               StrataError *error)
{
    if (!header_is_external(stream, 0))
        return STRATA_OK;
    if (!base->parser)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "the stream's base layer is %s, for which this program gives libstrata no decoder",
                    stream->extensions.base_codec);
    StrataBaseSetup setup = base_setup_of(stream, cpu);
    return base_sink_open(&base->sink, stream, &setup, error);
}

static StrataStatus call_codec(BaseDecoder *base, int64_t number, const Bytes *unit, StrataError *error)
{
    const StrataBaseCodec *codec = &base->sink.codec;
    const uint8_t *bytes = !unit ? NULL : unit->data ? unit->data : (const uint8_t *)"";
    return base_callback_result(
        codec->decode(codec->context, number, bytes, unit ? unit->size : 0, &base->sink, error), error);
}

static StrataStatus end_unit(BaseDecoder *base, StrataError *error)
{
    const BaseFrame *frame = base->arriving;
    base->arriving = NULL;
    return frame ? call_codec(base, frame->number, &frame->unit, error) : STRATA_OK;
}

/* A unit that comes twice, or after a later picture has been shown, would only confuse the codec. */
static bool is_stale(const BaseSink *sink, int64_t number)
{
    const BaseFrame *known = base_sink_find(sink, number);
    return number < sink->picture_end || (known && known->has_unit);
}

static StrataStatus take_packet(BaseDecoder *base, const StrataPacket *shown, StrataError *error)
{
    const Packet *packet = &base->parser->packet;
    if (!base->arriving || base->arriving->number != shown->frame) {
        StrataStatus status = end_unit(base, error);
        if (status != STRATA_OK || is_stale(&base->sink, shown->frame))
            return status;
        base->arriving = base_sink_begin_unit(&base->sink, shown->frame, packet->key);
        if (!base->arriving)
            return FAIL_MEMORY(error);
    }
    BaseFrame *frame = base->arriving;
    frame->note = base_note_of(packet);
    frame->note.qp = max_int(frame->note.qp, header_min_qp(base->sink.stream));
    frame->time = packet->time;
    frame->stream_bytes += shown->size;
    bytes_append(&frame->unit, shown->base_bytes, shown->base_size);
    if (frame->unit.failed)
        return FAIL_MEMORY(error);
    bool goes_on = packet->more && frame->unit.size < header_max_payload(base->sink.stream);
    return goes_on ? STRATA_OK : end_unit(base, error);
}

static StrataStatus read_on(BaseDecoder *base, StrataError *error)
{
    const StrataPacket *shown;
    StrataStatus status = strata_parser_receive(base->parser, &shown, error);
    if (status == STRATA_OK && is_base_packet(base->sink.stream, &base->parser->packet))
        return take_packet(base, shown, error);
    if (status != STRATA_END)
        return status;
    base->ended = true;
    status = end_unit(base, error);
    return status == STRATA_OK ? call_codec(base, 0, NULL, error) : status;
}

/* Frames that are decoded only for others' sake count with the next that is shown, or rates would lack them.
 */
static size_t unshown_bytes(const BaseSink *sink, int64_t number)
{
    size_t bytes = 0;
    int step = header_frame_step(sink->stream);
    for (const BaseFrame *frame = sink->frames; frame && number % step == 0; frame = frame->next)
        bytes += frame->number < number && frame->number > number - step ? frame->stream_bytes : 0;
    return bytes;
}

StrataStatus base_decoder_fetch(BaseDecoder *base, int64_t number, const BaseFrame **frame,
                                StrataError *error)
{
    BaseSink *sink = &base->sink;
    *frame = NULL;
    if (!sink->stream)
        return STRATA_OK;
    int64_t patience = (int64_t)MAX_DELAY << sink->stream->rate_shift[0];
    while (!base->ended && sink->picture_end <= number && sink->unit_end <= number + patience) {
        base_decoder_forget(base, number - patience);
        StrataStatus status = read_on(base, error);
        if (status != STRATA_OK)
            return status;
    }
    BaseFrame *found = base_sink_find(sink, number);
    if (found && found->has_unit && found->has_picture) {
        found->stream_bytes += unshown_bytes(sink, number);
        *frame = found;
    }
    return STRATA_OK;
}

void base_decoder_skip(BaseDecoder *base, uint64_t offset)
{
    const StrataPacket *skipped;
    while (base->parser->dropped + base->parser->position <= offset &&
           strata_parser_receive(base->parser, &skipped, NULL) == STRATA_OK)
        ;
}

void base_decoder_forget(BaseDecoder *base, int64_t first_needed)
{
    for (BaseFrame *frame = base->sink.frames, *next; frame; frame = next) {
        next = frame->next;
        if (frame->number < first_needed && frame != base->arriving)
            base_sink_drop(&base->sink, frame);
    }
}
