/* The decoder's front: turns packets in coding order, some of them missing, into every frame in display
 * order. */
#include "decoder/external_base.h"
#include "decoder/frame_job.h"
#include "decoder/parser.h"
#include "util/error.h"

#include <assert.h>
#include <stdlib.h>

enum {
    MAX_WAITING = 64,
    /* A longer gap in the frame numbers is taken for a splice, and is not filled. */
    MAX_GAP = 1 << 14,
    /* A stream whose first packet is within this many frames of the start has lost its start. Any later, and
     * it is being joined. */
    LOST_START = 4,
};

struct StrataDecoder {
    StrataDecoderSettings settings;
    StrataParser *parser;
    Toolkit *kit;
    Workers *workers;
    FrameStore store;
    BaseDecoder base;
    bool overlaps;
    StrataError failure; /* once set, every call repeats it */

    FrameJob *gathering; /* the frame whose packets are arriving */
    enum {
        GATHERING_NOTHING,
        GATHERING_PACKETS,
        GATHERING_DONE
    } state;
    FrameJob *jobs[MAX_FRAMES_IN_FLIGHT]; /* used in turn */
    int next_job;

    int clip; /* of joined streams; the frame numbers below are its own */
    bool joined, input_ended;
    int64_t join_number; /* of the key frame that it was joined at */
    int64_t next_number; /* of the next frame to give */
    int64_t end_number;  /* one past the last frame known to exist */
    Frame *waiting[MAX_WAITING];
    int waiting_count;
    Frame *given;
    int64_t first_time; /* of the clip */
    int64_t last_time;  /* of the last frame given */

    size_t unshown_bytes[STRATA_MAX_LAYERS]; /* of key frames that are never due */
};

StrataStatus strata_decoder_create(const StrataDecoderSettings *settings, StrataDecoder **decoder,
                                   StrataError *error)
{
    if (!decoder)
        return FAIL_NULL(error, "decoder");
    *decoder = NULL;
    if (settings && (settings->layer_count < 0 || settings->threads < 0 || settings->cpu > STRATA_CPU_C ||
                     settings->conceal > STRATA_CONCEAL_REPEAT))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a decoder setting is out of range");
    StrataDecoder *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    if (settings)
        made->settings = *settings;
    made->store.narrows = true;
    made->last_time = -1;
    made->workers = workers_create(made->settings.threads);
    if (!made->workers || strata_parser_create(&made->parser, error) != STRATA_OK) {
        strata_decoder_destroy(made);
        return FAIL_MEMORY(error);
    }
    made->parser->layer_limit = made->settings.layer_count;
    *decoder = made;
    return STRATA_OK;
}

StrataStatus strata_decoder_create_native(const StrataDecoderSettings *settings, StrataDecoder **decoder,
                                          StrataError *error)
{
    StrataStatus status = strata_decoder_create(settings, decoder, error);
    if (status == STRATA_OK)
        (*decoder)->store.narrows = false;
    return status;
}

static bool has_started(const StrataDecoder *decoder)
{
    return decoder->parser->buffer.size || decoder->parser->has_header;
}

StrataStatus strata_decoder_set_base(StrataDecoder *decoder, const StrataBaseCodec *codec, StrataError *error)
{
    StrataStatus status = base_sink_set_codec(decoder ? &decoder->base.sink : NULL, codec,
                                              decoder && has_started(decoder), error);
    return decoder && status == STRATA_OK
               ? base_decoder_prepare(&decoder->base, decoder->settings.layer_count, error)
               : status;
}

StrataStatus strata_decoder_trace_syntax(StrataDecoder *decoder, StrataError *error)
{
    if (!decoder)
        return FAIL_NULL(error, "decoder");
    if (has_started(decoder))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a trace must be asked for before the first bytes");
    decoder->store.traces = true;
    return STRATA_OK;
}

StrataStatus strata_decoder_overlap_frames(StrataDecoder *decoder, bool on, StrataError *error)
{
    if (!decoder)
        return FAIL_NULL(error, "decoder");
    decoder->overlaps = on;
    return STRATA_OK;
}

StrataStatus strata_decoder_send(StrataDecoder *decoder, const uint8_t *bytes, size_t size,
                                 StrataError *error)
{
    if (!decoder)
        return FAIL_NULL(error, "decoder");
    StrataStatus status = strata_parser_send(decoder->parser, bytes, size, error);
    return status == STRATA_OK ? base_decoder_send(&decoder->base, bytes, size, error) : status;
}

static int frame_step(const StrataDecoder *decoder)
{
    return header_frame_step(&decoder->parser->header);
}

/* By the time a frame arrives, every frame this far before it has been sent. */
static int reorder_span(const StrataDecoder *decoder)
{
    const StreamHeader *stream = &decoder->parser->header;
    return stream->gop == GOP_RANDOM_ACCESS ? header_period(stream) : 1;
}

static int find_waiting(const StrataDecoder *decoder, int64_t number)
{
    for (int i = 0; i < decoder->waiting_count; i++)
        if (decoder->waiting[i]->number == number)
            return i;
    return -1;
}

/* A key frame between the frames that are kept is decoded, but never due. */
static bool is_due(const StrataDecoder *decoder, int64_t number)
{
    return number >= decoder->next_number && number % frame_step(decoder) == 0 &&
           find_waiting(decoder, number) < 0;
}

/* The first frame before `limit` that has not been started; -1 if there is none. */
static int64_t first_missing(const StrataDecoder *decoder, int64_t limit)
{
    for (int64_t number = decoder->next_number; number < limit; number += frame_step(decoder))
        if (is_due(decoder, number))
            return number;
    return -1;
}

static StrataStatus ensure_job(StrataDecoder *decoder, FrameJob **job)
{
    if (!decoder->kit)
        decoder->kit = (header_is_deep(decoder->store.stream) ? toolkit_create_deep
                                                              : toolkit_create)(decoder->settings.cpu);
    if (!*job && decoder->kit)
        *job = frame_job_create(decoder->kit, &decoder->store, &decoder->settings);
    return *job ? STRATA_OK : FAIL_MEMORY(&decoder->failure);
}

/* The next job in turn, finished with its last frame. */
static FrameJob **take_turn(StrataDecoder *decoder)
{
    FrameJob **job = &decoder->jobs[decoder->next_job];
    decoder->next_job = (decoder->next_job + 1) % workers_depth(decoder->workers);
    frame_job_finish(*job);
    return job;
}

static StrataStatus fetch_base(StrataDecoder *decoder, int64_t number, bool key, const BaseFrame **base)
{
    const StreamHeader *stream = decoder->store.stream;
    *base = NULL;
    if (!header_is_external(stream, 0) || !header_has_layer(stream, 0, header_level(stream, number, key)))
        return STRATA_OK;
    return base_decoder_fetch(&decoder->base, decoder->store.first_frame + number, base, &decoder->failure);
}

static StrataStatus start_job(StrataDecoder *decoder, FrameJob *job, const BaseFrame *base)
{
    assert(decoder->waiting_count < MAX_WAITING);
    if (!frame_job_start(job, base, &decoder->store, decoder->workers))
        return FAIL_MEMORY(&decoder->failure);
    if (is_due(decoder, job->number))
        decoder->waiting[decoder->waiting_count++] = frame_hold(job->frame);
    return STRATA_OK;
}

static StrataStatus conceal_frame(StrataDecoder *decoder, int64_t number)
{
    const BaseFrame *base;
    StrataStatus status = fetch_base(decoder, number, false, &base);
    if (status != STRATA_OK)
        return status;
    FrameJob **job = take_turn(decoder);
    status = ensure_job(decoder, job);
    if (status != STRATA_OK)
        return status;
    frame_job_begin(*job, number, base && base->key, (FrameMarks){0});
    return start_job(decoder, *job, base);
}

/* Starts the gathered frame, or else one of the lost frames that must come before it. */
static StrataStatus start_gathered(StrataDecoder *decoder)
{
    FrameJob *gathered = decoder->gathering;
    int64_t lost = first_missing(decoder, gathered->number - reorder_span(decoder) + 1);
    for (int i = 0; lost < 0 && i < gathered->links.ref_count; i++) {
        int64_t number = gathered->number - gathered->links.distance[i];
        if (number < gathered->number + reorder_span(decoder) && is_due(decoder, number))
            lost = number;
    }
    if (lost >= 0)
        return conceal_frame(decoder, lost);
    const BaseFrame *base;
    StrataStatus status = fetch_base(decoder, gathered->number, gathered->key, &base);
    if (status != STRATA_OK)
        return status;

    FrameJob **job = take_turn(decoder);
    decoder->gathering = *job;
    *job = gathered;
    decoder->state = GATHERING_NOTHING;
    return start_job(decoder, gathered, base);
}

static bool is_past_gap(const StrataDecoder *decoder, const Packet *packet)
{
    return decoder->joined && packet->frame - decoder->end_number > MAX_GAP;
}

static void forget_waiting(StrataDecoder *decoder)
{
    while (decoder->waiting_count)
        frame_release(decoder->waiting[--decoder->waiting_count]);
}

/* Decides where the frames start, or start again. False if this packet must be passed over. */
static bool join(StrataDecoder *decoder, const Packet *packet)
{
    int step = frame_step(decoder);
    if (decoder->joined && !is_past_gap(decoder, packet))
        return true;
    if (!decoder->joined &&
        packet->frame <= LOST_START * step + (packet->key ? 0 : 2 * reorder_span(decoder))) {
        decoder->joined = true;
        return true;
    }
    if (!packet->key)
        return false;
    decoder->joined = true;
    decoder->join_number = packet->frame;
    decoder->next_number = (packet->frame + step - 1) / step * step;
    forget_waiting(decoder);
    return true;
}

/* A sound stream may hold frames that are not shown: those of a temporal layer that its header drops, and
 * those that follow the key frame it was joined at but lie before it. */
static bool is_needless(const StrataDecoder *decoder, const Packet *packet)
{
    int64_t lead = decoder->join_number - packet->frame;
    return packet->frame % frame_step(decoder) || (lead > 0 && lead < reorder_span(decoder));
}

/* A key frame that is never shown counts with the next frame of each layer, or rates would lack it. */
static size_t counted_bytes(StrataDecoder *decoder, const Packet *packet, size_t size)
{
    size_t *unshown = &decoder->unshown_bytes[packet->layer], sum = *unshown + size;
    *unshown = packet->frame % frame_step(decoder) ? sum : 0;
    return sum;
}

static StrataStatus gather(StrataDecoder *decoder, const Packet *packet, size_t size)
{
    StrataDamage *damage = &decoder->parser->damage;
    if (decoder->state == GATHERING_NOTHING) {
        if (!join(decoder, packet)) {
            damage->skipped_bytes += size;
            return STRATA_OK;
        }
        bool unshown_key = packet->key && packet->frame % frame_step(decoder);
        if (!is_due(decoder, packet->frame) && !unshown_key) {
            damage->skipped_bytes += is_needless(decoder, packet) ? 0 : size;
            return STRATA_OK;
        }
        StrataStatus status = ensure_job(decoder, &decoder->gathering);
        if (status != STRATA_OK)
            return status;
        frame_job_begin(decoder->gathering, packet->frame, packet->key, packet->marks);
        decoder->state = GATHERING_PACKETS;
        if (packet->frame >= decoder->end_number)
            decoder->end_number = packet->frame + 1;
    }
    StrataStatus status =
        frame_job_add_packet(decoder->gathering, packet, counted_bytes(decoder, packet, size));
    if (status == STRATA_ERROR_MEMORY)
        return FAIL_MEMORY(&decoder->failure);
    if (status != STRATA_OK)
        damage->skipped_bytes += size;
    if (packet_ends_frame(packet, decoder->store.layer_count))
        decoder->state = GATHERING_DONE;
    return STRATA_OK;
}

/* The packets of an external base are fetched when a frame starts. Here they only show that it exists. */
static void pass_base_packet(StrataDecoder *decoder, const Packet *packet, const StrataPacket *shown)
{
    if (!join(decoder, packet)) {
        decoder->parser->damage.skipped_bytes += shown->size;
        base_decoder_skip(&decoder->base, shown->offset);
    } else if (packet->frame >= decoder->end_number) {
        decoder->end_number = packet->frame + 1;
    }
}

/* Makes the next frame ready to be given, whether it is at work or lost. */
static StrataStatus settle_next(StrataDecoder *decoder)
{
    int index = find_waiting(decoder, decoder->next_number);
    if (index < 0)
        return conceal_frame(decoder, decoder->next_number);
    frame_wait(decoder->waiting[index]);
    return STRATA_OK;
}

static void begin_clip(StrataDecoder *decoder, const ParsedClip *clip)
{
    forget_waiting(decoder);
    store_restart(&decoder->store, clip->first_frame);
    decoder->clip = clip->index;
    decoder->first_time = clip->first_time;
    decoder->joined = false;
    decoder->join_number = decoder->next_number = decoder->end_number = 0;
}

static StrataStatus take_packet(StrataDecoder *decoder)
{
    StrataParser *parser = decoder->parser;
    const StrataPacket *shown = NULL;
    StrataStatus status = strata_parser_receive(parser, &shown, &decoder->failure);
    if (status < 0 || status == STRATA_AGAIN)
        return status;
    if (!decoder->store.stream) {
        int asked = decoder->settings.layer_count, kept = parser->header.kept_layers;
        decoder->store.stream = &parser->header;
        decoder->store.layer_count = asked ? min_int(asked, kept) : kept;
        decoder->store.analyze = decoder->settings.analyze;
        status = base_decoder_open(&decoder->base, &parser->header, decoder->settings.cpu, &decoder->failure);
        if (status != STRATA_OK)
            return status;
    }
    const Packet *packet = &parser->packet;
    bool restarts = shown && shown->clip != decoder->clip;
    if (decoder->state == GATHERING_PACKETS &&
        (!shown || restarts || packet->end || packet->frame != decoder->gathering->number)) {
        decoder->state = GATHERING_DONE;
        if (shown)
            parser_unread(parser);
    } else if (!shown) {
        decoder->input_ended = true;
    } else if (restarts) {
        parser_unread(parser);
        if (decoder->next_number < decoder->end_number)
            return settle_next(decoder);
        begin_clip(decoder, &parser->clip);
    } else if (packet->end) {
        if (packet->frame > decoder->end_number && packet->frame - decoder->end_number <= MAX_GAP &&
            (decoder->joined || !parser->damage.skipped_bytes))
            decoder->end_number = packet->frame;
    } else if (packet->key && is_past_gap(decoder, packet) && decoder->next_number < decoder->end_number) {
        parser_unread(parser); /* until all frames from before the splice are given */
        return settle_next(decoder);
    } else if (is_base_packet(&parser->header, packet)) {
        pass_base_packet(decoder, packet, shown);
    } else if (packet->layer < decoder->store.layer_count) {
        return gather(decoder, packet, shown->size);
    }
    return STRATA_OK;
}

/* Does one thing towards the next frame. */
static StrataStatus advance(StrataDecoder *decoder)
{
    if (decoder->state == GATHERING_DONE)
        return start_gathered(decoder);
    /* An external base alone has no packets to gather, so its frames all start as lost ones do. */
    bool base_alone = decoder->store.layer_count == 1 && header_is_external(decoder->store.stream, 0);
    int64_t lost = decoder->input_ended || base_alone ? first_missing(decoder, decoder->end_number) : -1;
    if (lost >= 0)
        return conceal_frame(decoder, lost);
    return decoder->input_ended ? STRATA_END : take_packet(decoder);
}

/* A lost frame comes just after the one before it, so that it cannot overtake the next. */
static void set_time(StrataDecoder *decoder, Frame *frame)
{
    if (!frame->stream->packets.timed)
        frame->time = frame->first_frame + frame->number;
    else if (frame->time == UNKNOWN_TIME || decoder->first_time + frame->time <= decoder->last_time)
        frame->time = decoder->last_time + 1;
    else
        frame->time += decoder->first_time;
    decoder->last_time = frame->time;
}

static StrataStatus give(StrataDecoder *decoder, int index)
{
    Frame *frame = decoder->given = decoder->waiting[index];
    decoder->waiting[index] = decoder->waiting[--decoder->waiting_count];
    decoder->next_number += frame_step(decoder);
    frame_wait(frame);
    set_time(decoder, frame);
    base_decoder_forget(&decoder->base, frame->first_frame + frame->number + 1);
    bool concealed = false, mismatched = false;
    for (int i = 0; i < frame->layer_count; i++) {
        concealed |= frame->layer[i].shown.concealed;
        mismatched |= frame->layer[i].shown.check == STRATA_CHECK_FAILED;
        if (frame->layer[i].blocks.failed || frame->layer[i].trace.elements.failed)
            return FAIL_MEMORY(&decoder->failure);
    }
    decoder->parser->damage.concealed_frames += concealed;
    decoder->parser->damage.mismatched_frames += mismatched;
    decoder->parser->damage.mismatched_base_frames +=
        frame->layer[0].external_type && frame->layer[0].shown.concealed;
    return STRATA_OK;
}

static StrataStatus next_frame(StrataDecoder *decoder)
{
    for (StrataStatus status = STRATA_OK;; status = advance(decoder)) {
        if (status < 0)
            return status;
        /* A frame that was made up as a reference may turn out to lie past the end. */
        int index =
            decoder->next_number < decoder->end_number ? find_waiting(decoder, decoder->next_number) : -1;
        bool backed_up = decoder->waiting_count > MAX_WAITING / 2 + MAX_FRAMES_IN_FLIGHT;
        bool is_awaited = status == STRATA_END || (status == STRATA_AGAIN && !decoder->overlaps);
        if (index >= 0 && (is_awaited || backed_up || frame_is_done(decoder->waiting[index])))
            return give(decoder, index);
        if (status != STRATA_OK)
            return status;
    }
}

StrataStatus strata_decoder_receive(StrataDecoder *decoder, const StrataFrame **frame, StrataError *error)
{
    if (!decoder || !frame)
        return FAIL_NULL(error, decoder ? "frame" : "decoder");
    frame_release(decoder->given);
    decoder->given = NULL;
    StrataStatus status = decoder->failure.status ? decoder->failure.status : next_frame(decoder);
    if (status < 0 && error)
        *error = decoder->failure;
    if (status == STRATA_OK)
        *frame = decoder->given;
    return status;
}

const StrataStreamInfo *strata_decoder_info(const StrataDecoder *decoder)
{
    return decoder ? strata_parser_info(decoder->parser) : NULL;
}

int64_t strata_decoder_end_time(const StrataDecoder *decoder)
{
    if (!decoder)
        return 0;
    const StrataParser *parser = decoder->parser;
    const ParsedClip *clip = &parser->clip;
    return parser->header.packets.timed ? clip->first_time + clip->end_time
                                        : clip->first_frame + clip->frames;
}

const StrataDamage *strata_decoder_damage(const StrataDecoder *decoder)
{
    return decoder ? strata_parser_damage(decoder->parser) : NULL;
}

void strata_decoder_destroy(StrataDecoder *decoder)
{
    if (!decoder)
        return;
    workers_destroy(decoder->workers);
    frame_job_destroy(decoder->gathering);
    for (int i = 0; i < MAX_FRAMES_IN_FLIGHT; i++)
        frame_job_destroy(decoder->jobs[i]);
    store_free(&decoder->store);
    base_decoder_free(&decoder->base);
    strata_parser_destroy(decoder->parser);
    free(decoder->kit);
    free(decoder);
}
