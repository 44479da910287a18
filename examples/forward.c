/* A call in three layers to two receivers, whose bandwidth changes. Each has a forwarder, and when one could
 * go up a layer the sender is asked for a switch point. Prints what they get, each half second.
 *
 *     cc -Iinclude examples/forward.c build/libstrata.a -lz -lm -pthread -o forward */
#include <strata/forwarder.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 176,
    HEIGHT = 144,
    RATE = 30,
    SECONDS = 6,
    RECEIVERS = 2,
    REPORT_FRAMES = RATE / 2,
};

typedef struct Receiver {
    double kbps[SECONDS]; /* of its channel */
    StrataForwarder *forwarder;
    StrataDecoder *decoder;
    size_t bytes; /* this and the next since the last report */
    double psnr_sum;
} Receiver;

static StrataError error;

static StrataStatus check(StrataStatus status)
{
    if (status < 0) {
        fprintf(stderr, "forward: %s\n", error.message);
        exit(EXIT_FAILURE);
    }
    return status;
}

/* Rings that swell and drift. Valid until the next call. */
static const StrataPicture *draw(int frame)
{
    static uint8_t luma[HEIGHT][WIDTH], chroma[HEIGHT / 2][WIDTH / 2];
    static const StrataPicture picture = {
        WIDTH, HEIGHT, {luma[0], chroma[0], chroma[0]}, {WIDTH, WIDTH / 2, WIDTH / 2}};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            int dx = x - frame, dy = y - HEIGHT / 2;
            luma[y][x] = (uint8_t)(60 + abs(((dx * dx + dy * dy) / 16 + 3 * frame) % 128 - 64) * 2);
            chroma[y / 2][x / 2] = (uint8_t)(100 + y / 3);
        }
    return &picture;
}

static StrataEncoder *open_encoder(void)
{
    StrataFormat format = {.width = WIDTH, .height = HEIGHT, .rate_num = RATE, .rate_den = 1};
    StrataOptions *options = strata_options_create();
    StrataEncoder *encoder;
    check(strata_options_set(options, "layers", "3", &error));
    check(strata_options_set(options, "bitrate", "30,80,200", &error));
    check(strata_options_set(options, "preset", "fast", &error));
    check(strata_encoder_create(&format, options, &encoder, &error));
    strata_options_destroy(options);
    return encoder;
}

/* Gives the parser what the encoder has made. A NULL picture ends the call. */
static void send(StrataEncoder *encoder, const StrataPicture *picture, StrataParser *parser)
{
    const StrataFrame *frame;
    const uint8_t *bytes;
    check(strata_encoder_send(encoder, picture, &error));
    while (check(strata_encoder_receive(encoder, &frame, &error)) == STRATA_OK)
        continue;
    size_t size = strata_encoder_take_bytes(encoder, &bytes);
    check(strata_parser_send(parser, bytes, size, &error));
}

/* The top layer always has a picture: where it was left out, the best one that came, scaled up. */
static void receive(Receiver *receiver, StrataMeter *meter, const StrataPicture *source)
{
    const StrataFrame *frame;
    const uint8_t *bytes;
    size_t size = strata_forwarder_take_bytes(receiver->forwarder, &bytes);
    receiver->bytes += size;
    check(strata_decoder_send(receiver->decoder, bytes, size, &error));
    while (check(strata_decoder_receive(receiver->decoder, &frame, &error)) == STRATA_OK) {
        check(strata_meter_measure(meter, frame, source, &error));
        receiver->psnr_sum += strata_meter_quality(meter, strata_frame_layer_count(frame) - 1)->psnr[0];
    }
}

static void report(Receiver *receiver, int index, int frame)
{
    printf("%.1f s, receiver %d: channel %3.0f kbit/s, sent %3.0f kbit/s, layer %d, %.1f dB\n",
           (frame + 1.0) / RATE, index, receiver->kbps[frame / RATE],
           (double)receiver->bytes * 8 * RATE / REPORT_FRAMES / 1000,
           strata_forwarder_state(receiver->forwarder)->layer, receiver->psnr_sum / REPORT_FRAMES);
    receiver->bytes = 0;
    receiver->psnr_sum = 0;
}

static void forward_packets(StrataParser *parser, Receiver receivers[RECEIVERS])
{
    const StrataPacket *packet;
    while (check(strata_parser_receive(parser, &packet, &error)) == STRATA_OK)
        for (int i = 0; i < RECEIVERS; i++)
            check(strata_forwarder_send(receivers[i].forwarder, packet, &error));
}

int main(void)
{
    Receiver receivers[RECEIVERS] = {{.kbps = {300, 300, 45, 45, 300, 300}},
                                     {.kbps = {110, 45, 110, 300, 300, 110}}};
    StrataEncoder *encoder = open_encoder();
    StrataParser *parser;
    StrataMeter *meter;
    const uint8_t *header;
    size_t header_size = strata_encoder_take_bytes(encoder, &header);
    check(strata_parser_create(&parser, &error));
    check(strata_parser_send(parser, header, header_size, &error));
    check(strata_meter_create(strata_encoder_info(encoder), STRATA_CPU_AUTO, &meter, &error));
    for (int i = 0; i < RECEIVERS; i++) {
        check(strata_forwarder_create(parser, NULL, &receivers[i].forwarder, &error));
        check(strata_decoder_create(NULL, &receivers[i].decoder, &error));
    }

    for (int frame = 0; frame < SECONDS * RATE; frame++) {
        const StrataPicture *picture = draw(frame);
        for (int i = 0; i < RECEIVERS; i++) {
            const StrataForwarding *state = strata_forwarder_state(receivers[i].forwarder);
            if (state->fitting_layer > state->layer && frame % 8 == 0) /* not too often: it costs everyone */
                check(strata_encoder_control(encoder, "switch-point", "on", &error));
            check(strata_forwarder_set_bandwidth(receivers[i].forwarder, receivers[i].kbps[frame / RATE],
                                                 &error));
        }
        send(encoder, picture, parser);
        forward_packets(parser, receivers);
        for (int i = 0; i < RECEIVERS; i++) {
            receive(&receivers[i], meter, picture);
            if ((frame + 1) % REPORT_FRAMES == 0)
                report(&receivers[i], i, frame);
        }
    }
    send(encoder, NULL, parser);
    forward_packets(parser, receivers);

    uint64_t concealed = 0;
    for (int i = 0; i < RECEIVERS; i++) {
        receive(&receivers[i], meter, NULL);
        concealed += strata_decoder_damage(receivers[i].decoder)->concealed_frames;
        strata_decoder_destroy(receivers[i].decoder);
        strata_forwarder_destroy(receivers[i].forwarder);
    }
    printf("%d frames were concealed\n", (int)concealed);
    strata_meter_destroy(meter);
    strata_parser_destroy(parser);
    strata_encoder_destroy(encoder);
    return EXIT_SUCCESS;
}
