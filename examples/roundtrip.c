/* Codes a moving pattern in three layers, decodes the stream as it is made, and prints each layer's PSNR.
 *
 *     cc -Iinclude examples/roundtrip.c build/libstrata.a -lz -lm -pthread -o roundtrip */
#include <strata/strata.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    WIDTH = 176,
    HEIGHT = 144,
    FRAMES = 8
};

static StrataError error;

static StrataStatus check(StrataStatus status)
{
    if (status < 0) {
        fprintf(stderr, "roundtrip: %s\n", error.message);
        exit(EXIT_FAILURE);
    }
    return status;
}

/* Valid until the next call. */
static const StrataPicture *draw(int64_t frame)
{
    static uint8_t luma[HEIGHT][WIDTH], chroma[HEIGHT / 2][WIDTH / 2];
    static const StrataPicture picture = {
        WIDTH, HEIGHT, {luma[0], chroma[0], chroma[0]}, {WIDTH, WIDTH / 2, WIDTH / 2}};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            luma[y][x] = (uint8_t)(60 + abs((int)((x + 2 * frame + y * y / 64) % 128) - 64) * 2);
            chroma[y / 2][x / 2] = (uint8_t)(100 + y / 3);
        }
    return &picture;
}

/* Prints the frames that the decoder has ready. */
static void show_frames(StrataDecoder *decoder, StrataMeter *meter)
{
    const StrataFrame *frame;
    while (check(strata_decoder_receive(decoder, &frame, &error)) == STRATA_OK) {
        int64_t number = strata_frame_number(frame);
        check(strata_meter_measure(meter, frame, draw(number), &error));
        for (int i = 0; i < strata_frame_layer_count(frame); i++) {
            const StrataLayerFrame *layer = strata_frame_layer(frame, i);
            printf("frame %d layer %d: %dx%d, %zu bytes, %.2f dB\n", (int)number, i, layer->picture.width,
                   layer->picture.height, layer->bytes, strata_meter_quality(meter, i)->psnr[0]);
        }
    }
}

int main(void)
{
    StrataFormat format = {.width = WIDTH, .height = HEIGHT, .rate_num = 30, .rate_den = 1};
    StrataOptions *options = strata_options_create();
    if (!options)
        return EXIT_FAILURE;
    check(strata_options_set(options, "layers", "3", &error));
    check(strata_options_set(options, "qp", "24", &error));

    StrataEncoder *encoder;
    StrataDecoder *decoder;
    StrataMeter *meter;
    check(strata_encoder_create(&format, options, &encoder, &error));
    check(strata_decoder_create(&(StrataDecoderSettings){0}, &decoder, &error));
    check(strata_meter_create(strata_encoder_info(encoder), STRATA_CPU_AUTO, &meter, &error));
    strata_options_destroy(options);

    for (int number = 0; number <= FRAMES; number++) {
        check(strata_encoder_send(encoder, number < FRAMES ? draw(number) : NULL, &error));
        const StrataFrame *coded;
        while (check(strata_encoder_receive(encoder, &coded, &error)) == STRATA_OK)
            continue; /* the encoder's own pictures, which equal the decoder's */
        const uint8_t *bytes;
        size_t size = strata_encoder_take_bytes(encoder, &bytes);
        if (size > 0)
            check(strata_decoder_send(decoder, bytes, size, &error));
        show_frames(decoder, meter);
    }
    check(strata_decoder_send(decoder, NULL, 0, &error));
    show_frames(decoder, meter);

    strata_meter_destroy(meter);
    strata_decoder_destroy(decoder);
    strata_encoder_destroy(encoder);
    return EXIT_SUCCESS;
}
