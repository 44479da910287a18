/* Builds Strata's layers on a base codec of its own, and decodes them again.
 *
 * The codec is a toy, which keeps the top four bits of each sample. A real one goes in the same three places.
 *
 *     cc examples/own_base.c $(pkg-config --cflags --libs strata) -o own_base */
#include <strata/external.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 128,
    HEIGHT = 96,
    FRAMES = 10,
    BASE_WIDTH = WIDTH / 2,
    BASE_HEIGHT = HEIGHT / 2,
    BASE_SAMPLES = BASE_WIDTH * BASE_HEIGHT,
};

static StrataStatus toy_open(void *context, StrataBaseSetup *setup, StrataError *error)
{
    (void)context, (void)error;
    snprintf(setup->codec, sizeof setup->codec, "four bits");
    return STRATA_OK;
}

static StrataStatus toy_decode(void *context, int64_t frame, const uint8_t *bytes, size_t size,
                               StrataBaseSink *sink, StrataError *error)
{
    (void)context;
    if (!bytes || size != BASE_SAMPLES / 2) /* the end, or damage */
        return STRATA_OK;
    uint8_t samples[BASE_SAMPLES];
    for (int i = 0; i < BASE_SAMPLES; i++)
        samples[i] = (uint8_t)((bytes[i / 2] << i % 2 * 4 & 0xF0) + 8);
    StrataImage image = {BASE_WIDTH, BASE_HEIGHT, {samples}, {BASE_WIDTH}, 8, STRATA_CHROMA_400};
    return strata_base_put_picture(sink, frame, &image, error);
}

static StrataStatus toy_encode(void *context, const StrataBaseSource *source, StrataBaseSink *sink,
                               StrataError *error)
{
    if (!source) /* it holds no picture back */
        return STRATA_OK;
    uint8_t unit[BASE_SAMPLES / 2], *next = unit;
    for (int y = 0; y < BASE_HEIGHT; y++) {
        const uint8_t *row = source->image.plane[0] + y * source->image.stride[0];
        for (int x = 0; x < BASE_WIDTH; x += 2)
            *next++ = (uint8_t)((row[x] & 0xF0) | row[x + 1] >> 4);
    }
    StrataStatus status = strata_base_put_unit(sink, source->frame, unit, sizeof unit,
                                               STRATA_UNIT_KEY | STRATA_UNIT_DISPOSABLE, error);
    return status == STRATA_OK ? toy_decode(context, source->frame, unit, sizeof unit, sink, error) : status;
}

static const StrataBaseCodec toy = {.open = toy_open, .encode = toy_encode, .decode = toy_decode};

static StrataError error;

static StrataStatus check(StrataStatus status)
{
    if (status < 0) {
        fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
    return status;
}

static StrataEncoder *create_encoder(void)
{
    StrataVideo video = {.format = {.width = WIDTH, .height = HEIGHT, .rate_num = 30, .rate_den = 1},
                         .depth = 8,
                         .chroma = STRATA_CHROMA_400};
    StrataEncoder *encoder;
    StrataOptions *options = strata_options_create();
    check(strata_options_set(options, "layers", "2", &error));
    check(strata_options_set(options, "chroma", "400", &error));
    check(strata_encoder_create_native(&video, options, &encoder, &error));
    check(strata_encoder_set_base(encoder, &toy, &error));
    strata_options_destroy(options);
    return encoder;
}

/* Rings that drift to the right. NULL after the last. */
static const StrataImage *draw(int frame)
{
    static uint8_t samples[HEIGHT][WIDTH];
    static const StrataImage image = {WIDTH, HEIGHT, {samples[0]}, {WIDTH}, 8, STRATA_CHROMA_400};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            samples[y][x] = (uint8_t)abs(((x - frame) * (x - frame) + y * y) / 16 % 400 - 200);
    return frame < FRAMES ? &image : NULL;
}

int main(void)
{
    StrataEncoder *encoder = create_encoder();
    StrataDecoder *decoder;
    check(strata_decoder_create_native(NULL, &decoder, &error));
    check(strata_decoder_set_base(decoder, &toy, &error));

    const StrataFrame *frame;
    for (int number = 0; number <= FRAMES; number++) {
        check(strata_encoder_send_image(encoder, draw(number), 0, &error));
        while (check(strata_encoder_receive(encoder, &frame, &error)) == STRATA_OK)
            ;
        const uint8_t *bytes;
        size_t size = strata_encoder_take_bytes(encoder, &bytes);
        check(strata_decoder_send(decoder, bytes, size, &error));
    }
    check(strata_decoder_send(decoder, NULL, 0, &error));

    int sound = 0;
    while (check(strata_decoder_receive(decoder, &frame, &error)) == STRATA_OK) {
        const StrataLayerFrame *base = strata_frame_layer(frame, 0), *top = strata_frame_layer(frame, 1);
        sound += !base->concealed && !top->concealed;
        printf("frame %d: %zu bytes of '%s', and %zu of Strata above\n", (int)strata_frame_number(frame),
               base->bytes, strata_decoder_info(decoder)->base_codec, top->bytes);
    }
    strata_decoder_destroy(decoder);
    strata_encoder_destroy(encoder);
    return sound == FRAMES ? EXIT_SUCCESS : EXIT_FAILURE;
}
