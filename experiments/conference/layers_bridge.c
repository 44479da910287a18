/* The bridge that only drops packets of a Strata stream: it has the library's forwarder for each participant.
 */
#include "experiments/conference/participant.h"

#include "util/error.h"

#include <strata/forwarder.h>

/* The link that each layer is made for, base first. */
static Strings layer_links(const Call *call)
{
    Task *task = call->task;
    Strings links = settings_split(task->arena, settings_text(task->settings, "lower-layers", ""));
    LIST_ADD(task->arena, &links, settings_text(task->settings, "sender", ""));
    return links;
}

static StrataStatus encode(Call *call, StrataError *error)
{
    Task *task = call->task;
    Arena *arena = task->arena;
    Strings links = layer_links(call), rates = {0};
    for (int i = 0; i < links.count; i++)
        LIST_ADD(arena, &rates, arena_printf(arena, "%.3f", number_from_text(links.item[i]) * call->load));
    const char *path = task_scratch(task, "terminal.stv");
    const char *command =
        arena_printf(arena,
                     "strata encode {source} -o {stream} --layers 2 --quality-layers %d --bitrate %s "
                     "--buffer {buffer} --keyint {keyint} --threads 1 %s",
                     links.count - 1, strings_join(arena, rates, ","),
                     settings_text(task->settings, "strata-options", ""));
    StrataStatus status =
        task_command(task, command, settings_with(arena, call->values, "stream", path), NULL, error);
    return status == STRATA_OK ? stream_load(path, &call->stream, error) : status;
}

static StrataStatus open_parser(const Call *call, StrataParser **parser, StrataError *error)
{
    StrataStatus status = strata_parser_create(parser, error);
    if (status == STRATA_OK)
        status = strata_parser_send(*parser, call->stream.data, call->stream.size, error);
    return status == STRATA_OK ? strata_parser_send(*parser, NULL, 0, error) : status;
}

static StrataStatus receive(Call *call, StrataError *error)
{
    StrataParser *parser = NULL;
    const StrataPacket *packet;
    int64_t newest = 0;
    StrataStatus status = encode(call, error);
    if (status == STRATA_OK)
        status = open_parser(call, &parser, error);
    while (status == STRATA_OK && (status = strata_parser_receive(parser, &packet, error)) == STRATA_OK &&
           !packet->end) {
        if (packet->frame < newest || packet->frame >= call->frame_count) {
            status =
                FAIL(error, STRATA_ERROR_INPUT, "the terminal must send the frames of a call in their order");
            break;
        }
        newest = packet->frame;
        call->uplink[newest].bytes += packet->size;
    }
    strata_parser_destroy(parser);
    call_send_up(call);
    return status < 0 ? status : STRATA_OK;
}

static size_t take_bytes(StrataForwarder *forwarder, Bytes *sent)
{
    const uint8_t *bytes;
    size_t size = strata_forwarder_take_bytes(forwarder, &bytes);
    bytes_append(sent, bytes, size);
    return size;
}

static StrataStatus forward(Participant *participant, StrataParser *parser, StrataForwarder *forwarder,
                            Bytes *sent, StrataError *error)
{
    const StrataPacket *packet;
    StrataStatus status;
    size_t waiting = 0;          /* the word that a frame was left out travels with the next one */
    take_bytes(forwarder, sent); /* the header, as part of setting up the call */
    while ((status = strata_parser_receive(parser, &packet, error)) == STRATA_OK) {
        int frame = (int)packet->frame;
        if (!packet->end)
            status = strata_forwarder_set_bandwidth(forwarder, participant_kbps(participant, frame), error);
        if (status == STRATA_OK)
            status = strata_forwarder_send(forwarder, packet, error);
        if (status != STRATA_OK)
            return status;
        size_t size = take_bytes(forwarder, sent);
        waiting += size;
        if (size && !packet->end && strata_forwarder_state(forwarder)->layer >= 0) {
            participant_send(participant, frame, waiting);
            waiting = 0;
        }
    }
    return sent->failed ? FAIL_MEMORY(error) : status == STRATA_END ? STRATA_OK : status;
}

/* The participant scales it up itself, as for every other bridge. */
static StrataStatus show_best_layer(Participant *participant, const StrataFrame *frame, StrataError *error)
{
    for (int i = strata_frame_layer_count(frame) - 1; i >= 0; i--) {
        const StrataLayerFrame *layer = strata_frame_layer(frame, i);
        if (!layer->left_out && !layer->repeated)
            return participant_show(participant, (int)strata_frame_number(frame), &layer->picture, error);
    }
    return STRATA_OK;
}

static StrataStatus play(Participant *participant, const Bytes *sent, StrataError *error)
{
    StrataDecoder *decoder = NULL;
    const StrataFrame *frame;
    StrataStatus status = strata_decoder_create(&(StrataDecoderSettings){.threads = 1}, &decoder, error);
    if (status == STRATA_OK)
        status = strata_decoder_send(decoder, sent->data, sent->size, error);
    if (status == STRATA_OK)
        status = strata_decoder_send(decoder, NULL, 0, error);
    while (status == STRATA_OK && (status = strata_decoder_receive(decoder, &frame, error)) == STRATA_OK)
        status = show_best_layer(participant, frame, error);
    if (status == STRATA_END && strata_decoder_damage(decoder)->concealed_frames)
        status = FAIL(error, STRATA_ERROR_INPUT, "a frame needs a packet that the bridge dropped");
    strata_decoder_destroy(decoder);
    return status == STRATA_END ? STRATA_OK : status;
}

static StrataStatus serve(const Call *call, Participant *participant, StrataError *error)
{
    /* A burst of one buffer's length must pass on top of a queue of another. */
    const StrataForwarderSettings settings = {.delay_ms = (int)(2000 * call->buffer_seconds),
                                              .keep_base = true};
    StrataParser *parser = NULL;
    StrataForwarder *forwarder = NULL;
    Bytes sent = {0};
    double start = cpu_seconds();
    StrataStatus status = open_parser(call, &parser, error);
    if (status == STRATA_OK)
        status = strata_forwarder_create(parser, &settings, &forwarder, error);
    if (status == STRATA_OK)
        status = forward(participant, parser, forwarder, &sent, error);
    participant->bridge_seconds += cpu_seconds() - start;
    if (status == STRATA_OK)
        status = play(participant, &sent, error);
    strata_forwarder_destroy(forwarder);
    strata_parser_destroy(parser);
    bytes_free(&sent);
    return status;
}

const Bridge layers_bridge = {"layers", receive, serve};
