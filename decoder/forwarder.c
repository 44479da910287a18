/* The forwarder's front: gathers each frame's packets, works out which layers the receiver could decode, and
 * passes on those that are chosen. */
#include "decoder/layer_choice.h"
#include "decoder/parser.h"
#include "layers/stream/base_packet.h"
#include "layers/stream/slice_header.h"
#include "util/error.h"

#include <stdlib.h>

enum {
    DEFAULT_DELAY_MS = 1000,
    HISTORY = 2 * (MAX_DISTANCE + 1),
};

#define NO_LIMIT_KBPS 1e12

typedef struct Withheld {
    int64_t frame;
    unsigned layers;
} Withheld;

typedef struct HeldFrame {
    Packet envelope; /* of its first packet */
    int64_t number;  /* counted on through joined clips */
    int temporal_layer;
    Bytes packets;
    size_t bytes[STRATA_MAX_LAYERS];
    unsigned due;     /* the layers that it should have */
    unsigned cut_off; /* the layers that are predicted from a frame that was withheld */
    bool alone;       /* a layer goes without those below it */
} HeldFrame;

struct StrataForwarder {
    StreamHeader stream;
    LayerChoice choice;
    double next_bandwidth;
    StrataForwarding state;
    bool joined;           /* a key frame has come */
    HeldFrame held;        /* none while it has no packets */
    size_t external_bytes; /* of an external base, since the last frame */
    int64_t newest, newest_time;
    Withheld withheld[HISTORY];
    /* The layers that the receiver is following. What was lost on its way here is taken to have been sent in
     * those, where the receiver will conceal it, and to have been withheld in the others. */
    unsigned followed;
    Bytes out;
    bool out_taken;
};

StrataStatus strata_forwarder_create(const StrataParser *parser, const StrataForwarderSettings *settings,
                                     StrataForwarder **forwarder, StrataError *error)
{
    if (forwarder)
        *forwarder = NULL;
    if (!forwarder || !parser)
        return FAIL_NULL(error, forwarder ? "parser" : "forwarder");
    StrataForwarderSettings asked = settings ? *settings : (StrataForwarderSettings){0};
    if (asked.layer_count < 0 || asked.delay_ms < 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a forwarder setting is out of range");
    if (!parser->has_header)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a forwarder needs a parser that has the stream's header");
    const StreamHeader *stream = &parser->header;
    if (stream->version < 2)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "a stream of format 1 cannot say which layers were left out; encode it again");
    StrataForwarder *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    int layers = asked.layer_count ? min_int(asked.layer_count, stream->kept_layers) : stream->kept_layers;
    made->stream = *stream;
    made->choice =
        (LayerChoice){.layer_count = layers,
                      .temporal_layers = stream->temporal_layers,
                      .longest_wait = (asked.delay_ms ? asked.delay_ms : DEFAULT_DELAY_MS) / 1000.0,
                      .keeps_base = asked.keep_base,
                      .exclusive = !header_serves_above(stream, 0)};
    made->next_bandwidth = 1000 * NO_LIMIT_KBPS;
    made->state.layer = made->state.fitting_layer = NO_LAYER;
    made->newest = -1;
    for (int i = 0; i < HISTORY; i++)
        made->withheld[i].frame = -1;
    header_limit_frame_rate(&made->stream, layers);
    header_copy_extracted(parser->header_bytes.data, parser->header_bytes.size, layers,
                          made->stream.kept_temporal_layers, &made->out);
    if (made->out.failed) {
        strata_forwarder_destroy(made);
        return FAIL_MEMORY(error);
    }
    *forwarder = made;
    return STRATA_OK;
}

StrataStatus strata_forwarder_set_bandwidth(StrataForwarder *forwarder, double kbps, StrataError *error)
{
    if (!forwarder)
        return FAIL_NULL(error, "forwarder");
    if (!(kbps >= 0))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a bandwidth cannot be %g kbit/s", kbps);
    forwarder->next_bandwidth = 1000 * (kbps < NO_LIMIT_KBPS ? kbps : NO_LIMIT_KBPS);
    return STRATA_OK;
}

/* The layers that the held frame should have packets of. */
static unsigned due_layers(const StrataForwarder *forwarder)
{
    const StreamHeader *stream = &forwarder->stream;
    const Packet *envelope = &forwarder->held.envelope;
    int level = header_level(stream, envelope->frame, envelope->key);
    unsigned due = 0;
    for (int layer = 0; layer < forwarder->choice.layer_count; layer++)
        due |= (unsigned)(header_has_layer(stream, layer, level) && !header_is_external(stream, layer))
               << layer;
    return due & ~envelope->marks.left_out;
}

/* Of those, the ones that a receiver on this layer is sent. */
static unsigned needed_for(const HeldFrame *held, int layer)
{
    while (layer >= 0 && !(held->due >> layer & 1))
        layer--;
    if (layer < 0)
        return 0;
    return held->alone ? 1U << layer : held->due & ((2U << layer) - 1);
}

/* Reordered frames leave at the mean rate, whenever they are shown. */
static double seconds_since_last(const StrataForwarder *forwarder)
{
    const StreamHeader *stream = &forwarder->stream;
    const StrataVideo *video = &stream->video;
    int64_t ticks = forwarder->held.envelope.time - forwarder->newest_time;
    if (stream->packets.timed && stream->gop != GOP_RANDOM_ACCESS && forwarder->state.frames && ticks > 0)
        return (double)ticks * video->tick_num / video->tick_den;
    return (double)header_frame_step(stream) * video->format.rate_den / video->format.rate_num;
}

static Offer make_offer(const StrataForwarder *forwarder)
{
    const HeldFrame *held = &forwarder->held;
    Offer offer = {.temporal_layer = held->temporal_layer,
                   .entry = held->envelope.key || held->envelope.marks.switch_point,
                   .newest = held->number > forwarder->newest,
                   .seconds = seconds_since_last(forwarder)};
    /* Key frames that follow each other need none before them. */
    offer.entry &= forwarder->stream.gop != GOP_INTRA;
    for (int layer = 0; layer < forwarder->choice.layer_count; layer++) {
        unsigned needed = needed_for(held, layer);
        offer.bits[layer] = 8.0 * (double)forwarder->external_bytes;
        for (int i = 0; i <= layer; i++)
            offer.bits[layer] += needed >> i & 1 ? 8.0 * (double)held->bytes[i] : 0;
        /* A layer that is switched off is no place to go down to. */
        bool is_off = !needed && held->envelope.marks.left_out >> layer & 1;
        offer.decodable |= needed & held->cut_off || is_off ? 0 : 1U << layer;
    }
    return offer;
}

static void write_frame(StrataForwarder *forwarder, unsigned sent)
{
    const StreamHeader *stream = &forwarder->stream;
    const HeldFrame *held = &forwarder->held;
    Packet notice = held->envelope, packet;
    notice.marks.left_out |= held->due & ~sent;
    notice = left_out_notice(stream, &notice);
    if (notice.marks.left_out >> notice.layer & 1 && notice.layer < forwarder->choice.layer_count)
        packet_write(&stream->packets, &notice, &forwarder->out);
    for (size_t at = 0, size; at < held->packets.size; at += size) {
        packet_parse(&stream->packets, held->packets.data + at, held->packets.size - at, SIZE_MAX, &packet,
                     &size);
        packet.marks = notice.marks;
        if (sent >> packet.layer & 1 && packet.payload_size)
            packet_write(&stream->packets, &packet, &forwarder->out);
    }
    forwarder->withheld[held->number % HISTORY] = (Withheld){held->number, notice.marks.left_out};
}

static void update_state(StrataForwarder *forwarder, unsigned sent)
{
    const LayerChoice *choice = &forwarder->choice;
    StrataForwarding *state = &forwarder->state;
    state->layer = sent ? floor_log2(sent) : header_is_external(&forwarder->stream, 0) ? 0 : NO_LAYER;
    state->fitting_layer = fitting_layer(choice);
    while (state->fitting_layer >= 0 && forwarder->held.envelope.marks.left_out >> state->fitting_layer & 1)
        state->fitting_layer--;
    state->queue_seconds = choice->queue / (choice->bandwidth > 1 ? choice->bandwidth : 1);
    state->frames++;
    state->frames_left_out += state->layer == NO_LAYER;
}

static void pass_on(StrataForwarder *forwarder)
{
    HeldFrame *held = &forwarder->held;
    LayerChoice *choice = &forwarder->choice;
    if (!held->packets.size)
        return;
    Offer offer = make_offer(forwarder);
    unsigned sent = needed_for(held, choose_layer(choice, &offer));
    size_t start = forwarder->out.size;
    write_frame(forwarder, sent);
    choice->queue += 8.0 * (double)(forwarder->out.size - start + forwarder->external_bytes);
    if (offer.newest) {
        forwarder->newest = held->number;
        forwarder->newest_time = held->envelope.time;
    }
    update_state(forwarder, sent);
    if (sent && offer.newest && !held->temporal_layer)
        forwarder->followed = choice->exclusive ? 1U << floor_log2(sent) : sent;
    forwarder->external_bytes = 0;
    *held = (HeldFrame){.packets = held->packets};
    held->packets.size = 0;
}

static bool was_withheld(const StrataForwarder *forwarder, int64_t frame, int layer)
{
    const Withheld *withheld = &forwarder->withheld[(uint64_t)frame % HISTORY];
    return (withheld->frame == frame ? withheld->layers : ~forwarder->followed) >> layer & 1;
}

static void note_dependencies(StrataForwarder *forwarder, const StrataPacket *packet)
{
    HeldFrame *held = &forwarder->held;
    unsigned bit = 1U << packet->layer;
    if (packet->refresh || packet->reference_count)
        held->cut_off &= ~bit;
    for (int i = 0; i < packet->reference_count; i++)
        held->cut_off |= was_withheld(forwarder, packet->references[i], packet->layer) ? bit : 0;
}

static void begin_frame(StrataForwarder *forwarder, const StrataPacket *shown, const Packet *packet)
{
    HeldFrame *held = &forwarder->held;
    held->envelope = *packet;
    held->number = shown->frame;
    held->temporal_layer = shown->temporal_layer;
    held->due = due_layers(forwarder);
    held->cut_off = ~forwarder->followed; /* until a layer's own packet says better */
    /* A lower layer that this frame does not use may yet be used by the next, or by the next switch point. */
    bool meets_lower =
        forwarder->stream.inter_layer != INTER_LAYER_OFF && (packet->key || packet->marks.switch_point);
    held->alone = forwarder->choice.exclusive && !meets_lower;
    forwarder->choice.bandwidth = forwarder->next_bandwidth;
}

static void hold(StrataForwarder *forwarder, const StrataPacket *shown, const Packet *packet)
{
    HeldFrame *held = &forwarder->held;
    if (!held->packets.size)
        begin_frame(forwarder, shown, packet);
    if (!bytes_reserve(&held->packets, shown->size))
        return;
    bytes_append(&held->packets, shown->bytes, shown->size);
    held->bytes[packet->layer] += packet->payload_size ? shown->size : 0;
    note_dependencies(forwarder, shown);
}

static void take_packet(StrataForwarder *forwarder, const StrataPacket *shown, const Packet *packet)
{
    const StreamHeader *stream = &forwarder->stream;
    int layers = forwarder->choice.layer_count;
    forwarder->joined |= packet->key;
    if (!forwarder->joined && !packet->end)
        return;
    if (is_base_packet(stream, packet)) {
        bytes_append(&forwarder->out, shown->bytes, shown->size);
        forwarder->external_bytes += shown->size;
        return;
    }
    if (packet->end || shown->frame != forwarder->held.number)
        pass_on(forwarder);
    if (packet->end) {
        bytes_append(&forwarder->out, shown->bytes, shown->size);
    } else if (packet->layer < layers && shown->temporal_layer < stream->kept_temporal_layers) {
        hold(forwarder, shown, packet);
        if (packet_ends_frame(packet, layers))
            pass_on(forwarder);
    }
}

static void reclaim(StrataForwarder *forwarder)
{
    if (forwarder->out_taken)
        forwarder->out.size = 0;
    forwarder->out_taken = false;
}

StrataStatus strata_forwarder_send(StrataForwarder *forwarder, const StrataPacket *packet, StrataError *error)
{
    if (!forwarder)
        return FAIL_NULL(error, "forwarder");
    const PacketFormat *format = &forwarder->stream.packets;
    Packet parsed;
    size_t size;
    reclaim(forwarder);
    if (!packet)
        pass_on(forwarder);
    else if (packet->bytes &&
             packet_parse(format, packet->bytes, packet->size, SIZE_MAX, &parsed, &size) == STRATA_OK &&
             size == packet->size && packet_is_sound(format, packet->bytes, size))
        take_packet(forwarder, packet, &parsed);
    else
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the packet is not one of the forwarder's stream");
    return forwarder->out.failed || forwarder->held.packets.failed ? FAIL_MEMORY(error) : STRATA_OK;
}

size_t strata_forwarder_take_bytes(StrataForwarder *forwarder, const uint8_t **bytes)
{
    if (!forwarder || !bytes)
        return 0;
    reclaim(forwarder);
    forwarder->out_taken = true;
    *bytes = forwarder->out.data;
    return forwarder->out.size;
}

const StrataForwarding *strata_forwarder_state(const StrataForwarder *forwarder)
{
    return forwarder ? &forwarder->state : NULL;
}

void strata_forwarder_destroy(StrataForwarder *forwarder)
{
    if (!forwarder)
        return;
    bytes_free(&forwarder->held.packets);
    bytes_free(&forwarder->out);
    free(forwarder);
}
