/* A Strata stream behind its checksums, which are put right first: through the parser, as `strata extract`
 * takes it, and through the decoder, whose kernels and threads must not change a sample of any stream. */
#include "layers/stream/header.h"
#include "layers/stream/packet.h"
#include "sequences/base/standard_base.h"
#include "tests/fuzz/fuzz.h"

#include <strata/forwarder.h>

enum {
    HEADER_LAST_BYTE_AT = 5,
    /* A few bytes can ask for thousands of large frames. */
    MAX_PIXELS = 128 * 128,
    MAX_PIXELS_OVER_H263 = 256 * 192, /* twice its smallest size */
    MAX_FRAMES = 20,
};

static void append_sealed(Bytes *stream, const uint8_t *data, size_t size)
{
    size_t start = stream->size;
    bytes_append(stream, data, size - CHECKSUM_SIZE);
    bytes_put_checksum(stream, start);
}

static Bytes with_sound_checksums(const uint8_t *data, size_t size)
{
    Bytes stream = {0};
    size_t at = size > HEADER_LAST_BYTE_AT ? data[HEADER_LAST_BYTE_AT] + 1U : 0;
    if (at > CHECKSUM_SIZE && at <= size)
        append_sealed(&stream, data, at);
    else
        at = 0;
    StreamHeader header = {0};
    size_t header_size;
    header_parse(stream.data, stream.size, &header, &header_size, NULL);
    for (size_t used; at < size; at += used) {
        Packet packet;
        bool whole = packet_parse(&header.packets, data + at, size - at, size, &packet, &used) == STRATA_OK;
        used = whole ? used : 1;
        bytes_append(&stream, data + at, used);
        if (whole && !stream.failed)
            packet_seal(&header.packets, stream.data + stream.size - used, used);
    }
    REQUIRE(!stream.failed);
    return stream;
}

static void extract_base(StrataParser *parser)
{
    const uint8_t *bytes;
    size_t size = strata_parser_header(parser, 1, 1, &bytes), used;
    StreamHeader header;
    REQUIRE(size && header_parse(bytes, size, &header, &used, NULL) == STRATA_OK && used == size);
}

/* Through a channel that changes with every packet. Empty for format 1. */
static Bytes forward(const Bytes *stream, Choices *choices)
{
    StrataForwarderSettings settings = {.layer_count = (int)choose(choices, 3)};
    StrataParser *parser;
    StrataForwarder *forwarder = NULL;
    const StrataPacket *packet;
    const uint8_t *bytes;
    Bytes sent = {0};
    REQUIRE(strata_parser_create(&parser, NULL) == STRATA_OK &&
            strata_parser_send(parser, stream->data, stream->size, NULL) == STRATA_OK);
    if (strata_forwarder_create(parser, &settings, &forwarder, NULL) == STRATA_OK) {
        while (strata_parser_receive(parser, &packet, NULL) == STRATA_OK)
            REQUIRE(strata_forwarder_set_bandwidth(forwarder, (1 << choose(choices, 10)) - 1, NULL) ==
                        STRATA_OK &&
                    strata_forwarder_send(forwarder, packet, NULL) == STRATA_OK);
        REQUIRE(strata_forwarder_send(forwarder, NULL, NULL) == STRATA_OK);
        size_t size = strata_forwarder_take_bytes(forwarder, &bytes);
        bytes_append(&sent, bytes, size);
    }
    strata_forwarder_destroy(forwarder);
    strata_parser_destroy(parser);
    return sent;
}

/* Whether the stream has a sound header, and is small enough to decode. Of the external bases, only H.263 is
 * decoded here. */
static bool parse(Feed feed)
{
    StrataParser *parser;
    StrataError error = {0};
    StrataStatus status = strata_parser_create(&parser, &error);
    while (fuzz_went_well(status, &error) && status != STRATA_END) {
        const StrataPacket *packet;
        status = strata_parser_receive(parser, &packet, &error);
        if (status == STRATA_OK)
            REQUIRE(packet->frame >= 0 && packet->layer < STRATA_MAX_LAYERS &&
                    packet->temporal_layer < STRATA_MAX_TEMPORAL_LAYERS &&
                    packet->reference_count <= COUNT_OF(packet->references));
        if (status == STRATA_AGAIN) {
            Chunk chunk = feed_next(&feed);
            status = strata_parser_send(parser, chunk.bytes, chunk.size, &error);
        }
    }
    const StrataStreamInfo *info = strata_parser_info(parser);
    if (info)
        extract_base(parser);
    int most = !info || !info->base_codec[0]           ? MAX_PIXELS
               : strcmp(info->base_codec, "h263") == 0 ? MAX_PIXELS_OVER_H263
                                                       : 0;
    bool small = info && info->format.width * info->format.height <= most;
    strata_parser_destroy(parser);
    return small;
}

static uint32_t digest_frame(uint32_t digest, const StrataFrame *frame, const StrataStreamInfo *info)
{
    for (int i = 0; i < strata_frame_layer_count(frame); i++) {
        const StrataLayerFrame *layer = strata_frame_layer(frame, i);
        REQUIRE(layer->picture.width == info->layer[i].width);
        REQUIRE(layer->picture.height == info->layer[i].height);
        for (const StrataBlock *block = layer->blocks; block && block < layer->blocks + layer->block_count;
             block++)
            REQUIRE(block->mode <= STRATA_MODE_EXTERNAL && block->vector_count <= 2);
        digest = fuzz_digest(digest, &layer->picture);
    }
    return digest;
}

/* The digest of the first frames. */
static uint32_t decode(Feed feed, const StrataDecoderSettings *settings)
{
    StrataDecoder *decoder;
    uint32_t digest = 0;
    StrataStatus status = strata_decoder_create(settings, &decoder, NULL);
    REQUIRE(standard_decoder_attach(decoder, NULL) == STRATA_OK);
    for (int frames = 0; status != STRATA_END && frames < MAX_FRAMES; frames += status == STRATA_OK) {
        REQUIRE(status >= 0); /* past the header, damage is no failure */
        const StrataFrame *frame;
        status = strata_decoder_receive(decoder, &frame, NULL);
        if (status == STRATA_OK)
            digest = digest_frame(digest, frame, strata_decoder_info(decoder));
        if (status == STRATA_AGAIN) {
            Chunk chunk = feed_next(&feed);
            REQUIRE(strata_decoder_send(decoder, chunk.bytes, chunk.size, NULL) == STRATA_OK);
        }
    }
    strata_decoder_destroy(decoder);
    return digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Choices choices = fuzz_choices(data, size);
    Bytes stream = with_sound_checksums(data, size);
    Feed feed = {stream.data, stream.size, 1 + choose(&choices, 500)};
    if (parse(feed)) {
        StrataDecoderSettings settings = {.threads = 1};
        settings.layer_count = choose(&choices, 4) ? 0 : 1;
        settings.conceal = (StrataConceal)choose(&choices, STRATA_CONCEAL_REPEAT + 1);
        settings.analyze = choose(&choices, 2);
        uint32_t digest = decode(feed, &settings);
        settings.cpu = STRATA_CPU_C;
        settings.threads = 3;
        if (choose(&choices, 8) == 0) /* this is several times slower */
            REQUIRE(decode(feed, &settings) == digest);
        Bytes sent = choose(&choices, 4) ? (Bytes){0} : forward(&stream, &choices);
        if (sent.size)
            decode((Feed){sent.data, sent.size, sent.size}, &(StrataDecoderSettings){.threads = 1});
        bytes_free(&sent);
    }
    bytes_free(&stream);
    return 0;
}
