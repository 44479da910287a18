/* Depths, chroma formats, tags and times through the native calls. */
#include "tests/support/codec.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "util/picture.h"

#include <math.h>

enum {
    WIDTH = 53,
    HEIGHT = 39,
    FRAMES = 4,
};

static const int64_t times[FRAMES + 1] = {0, 40, 45, 1045, 1100}; /* the last is the end */

static StrataVideo video_of(int depth, StrataChroma chroma)
{
    return (StrataVideo){.format = {.width = WIDTH, .height = HEIGHT, .rate_num = 40, .rate_den = 11},
                         .depth = depth,
                         .chroma = chroma};
}

/* A moving wave with noise in every bit. */
static ImageBuffer make_image(const StrataVideo *video, int frame)
{
    ImageBuffer buffer;
    ck_assert(buffer_alloc(&buffer,
                           (StrataImage){WIDTH, HEIGHT, .depth = video->depth, .chroma = video->chroma}, 0));
    const StrataImage *image = &buffer.view;
    Random random = {(uint64_t)frame};
    for (int plane = 0; plane < plane_count(image); plane++) {
        for (int y = 0; y < image_height(image, plane); y++) {
            for (int x = 0; x < image_width(image, plane); x++) {
                double level = 0.5 + 0.4 * sin((x + 2 * frame) / 5.0 + plane) * cos(y / 7.0);
                put_sample(image_at(image, plane, 0, y), x,
                           (int)ldexp(level, video->depth) + random_int(&random, 0, 15), sample_log2(image));
            }
        }
    }
    return buffer;
}

static Bytes encode(const StrataVideo *video, const char *text)
{
    StrataOptions *options;
    StrataEncoder *encoder;
    StrataError error;
    Bytes stream = {0};
    ASSERT_OK(options_parse(text, &options, &error));
    ASSERT_OK(strata_encoder_create_native(video, options, &encoder, &error));
    for (int i = 0; i <= FRAMES; i++) {
        const StrataFrame *frame;
        const uint8_t *bytes;
        ImageBuffer image = make_image(video, i);
        ASSERT_OK(strata_encoder_send_image(encoder, i < FRAMES ? &image.view : NULL, times[i], &error));
        while (strata_encoder_receive(encoder, &frame, &error) == STRATA_OK)
            continue;
        size_t size = strata_encoder_take_bytes(encoder, &bytes);
        bytes_append(&stream, bytes, size);
        buffer_free(&image);
    }
    strata_encoder_destroy(encoder);
    strata_options_destroy(options);
    return stream;
}

static double psnr_of(const StrataImage *a, const StrataImage *b, int plane)
{
    double sum = 0, peak = (1 << a->depth) - 1;
    for (int y = 0; y < image_height(a, plane); y++)
        for (int x = 0; x < image_width(a, plane); x++)
            sum += pow(get_sample(image_at(a, plane, 0, y), x, a->depth > 8) -
                           get_sample(image_at(b, plane, 0, y), x, b->depth > 8),
                       2);
    return fmin(10 * log10(peak * peak * image_width(a, plane) * image_height(a, plane) / sum),
                STRATA_PSNR_CAP);
}

/* Rounding to 8 bits alone leaves 58.9 dB. */
START_TEST(every_format_comes_back_finer_than_8_bits)
{
    const double beyond_8_bits = 58.9 + 3.5; /* dB; rounding to 8 bits alone leaves 58.9 */
    StrataVideo video = video_of(_i / 4 ? 12 : 10, (StrataChroma)(_i % 4));
    Bytes stream = encode(&video, "layers=2 depth=source chroma=source qp=-12");
    StrataDecoder *decoder;
    StrataMeter *meter;
    StrataError error;
    ASSERT_OK(strata_decoder_create_native(NULL, &decoder, &error));
    ASSERT_OK(strata_decoder_send(decoder, stream.data, stream.size, &error));
    ASSERT_OK(strata_decoder_send(decoder, NULL, 0, &error));
    ASSERT_OK(strata_meter_create(strata_decoder_info(decoder), STRATA_CPU_AUTO, &meter, &error));
    for (int i = 0; i < FRAMES; i++) {
        const StrataFrame *frame;
        ASSERT_OK(strata_decoder_receive(decoder, &frame, &error));
        const StrataLayerFrame *top = strata_frame_layer(frame, 1);
        ImageBuffer source = make_image(&video, i);
        ck_assert(top->image.depth == video.depth && top->image.chroma == video.chroma &&
                  !top->picture.plane[0]);
        ASSERT_OK(strata_meter_measure_image(meter, frame, &source.view, &error));
        for (int plane = 0; plane < plane_count(&top->image); plane++) {
            double psnr = psnr_of(&source.view, &top->image, plane);
            ck_assert_double_gt(psnr, beyond_8_bits);
            ck_assert_double_eq_tol(strata_meter_quality(meter, 1)->psnr[plane], psnr, 1e-6);
            ck_assert_double_gt(strata_meter_quality(meter, 0)->psnr[plane], beyond_8_bits);
        }
        buffer_free(&source);
    }
    strata_meter_destroy(meter);
    strata_decoder_destroy(decoder);
    bytes_free(&stream);
}
END_TEST

START_TEST(a_qp_is_the_same_step_at_every_depth)
{
    Clip clip = clip_make(CONTENT_SCENE, 96, 80, 4);
    Run *narrow = run_encoder(&clip, "qp=30"), *deep = run_encoder(&clip, "qp=30 depth=%d", _i ? 12 : 10);
    ck_assert_double_eq_tol(mean_psnr(deep, 2), mean_psnr(narrow, 2), 0.3);
    ck_assert_double_eq_tol((double)deep->stream.size / (double)narrow->stream.size, 1, 0.05);
    run_free(narrow);
    run_free(deep);
    clip_free(&clip);
}
END_TEST

static void assert_narrowed(const StrataFrame *frame, void *unused)
{
    (void)unused;
    const StrataLayerFrame *layer = strata_frame_layer(frame, 0);
    for (int y = 0; y + 1 < layer->picture.height; y++) {
        for (int x = 0; x + 1 < layer->picture.width; x++) {
            int luma = get_sample(image_at(&layer->image, 0, 0, y), x, true), cr = 0;
            for (int i = 0; i < 4; i++)
                cr += get_sample(image_at(&layer->image, 2, 0, (y & ~1) + i / 2), (x & ~1) + i % 2, true);
            ck_assert_int_eq(*sample_at(&layer->picture, 0, x, y), (luma + 2) / 4);
            ck_assert_int_eq(*sample_at(&layer->picture, 2, x / 2, y / 2), (cr + 8) / 16);
        }
    }
}

START_TEST(a_caller_that_knows_only_8_bits_gets_a_converted_picture)
{
    StrataVideo video = video_of(10, STRATA_CHROMA_444);
    Bytes stream = encode(&video, "layers=1 depth=10 chroma=444");
    Run *decoded = run_decoder(&stream, (Playback){.inspect = assert_narrowed});
    ck_assert_int_eq(decoded->frame_count, FRAMES);
    run_free(decoded);
    bytes_free(&stream);
}
END_TEST

static bool is_not_frame_2(const StrataPacket *packet, void *unused)
{
    (void)unused;
    ck_assert_int_eq(packet->time, times[packet->frame]);
    return packet->frame != 2;
}

START_TEST(tags_and_times_survive_extraction)
{
    StrataVideo video = video_of(10, STRATA_CHROMA_420);
    video.primaries = video.matrix = 9;
    video.transfer = 16;
    video.mastering = (StrataMastering){
        {{35400, 14600}, {8500, 39850}, {6550, 2300}}, {15635, 16450}, 10000000, 50, 1000, 400};
    video.rotation = 270;
    video.mirrored = true;
    video.tick_num = 1;
    video.tick_den = 1000;
    Bytes stream = encode(&video, "depth=10 temporal-layers=2 packet-size=400"), base = {0}, halved = {0};
    StrataError error;
    ASSERT_OK(try_extract(&stream, 1, 2, is_not_frame_2, NULL, &base, &error));
    ASSERT_OK(try_extract(&stream, 2, 1, NULL, NULL, &halved, &error));

    Run *lossy = run_decoder(&base, (Playback){0}), *slow = run_decoder(&halved, (Playback){0});
    const StrataVideo *got = &lossy->info.video;
    ck_assert(got->primaries == 9 && got->transfer == 16 && got->matrix == 9 && got->rotation == 270 &&
              got->mirrored);
    ck_assert(got->tick_num == 1 && got->tick_den == 1000);
    ck_assert_mem_eq(&got->mastering, &video.mastering, sizeof video.mastering);
    ck_assert(lossy->frames[1].time == times[1] && lossy->frames[3].time == times[3]);
    ck_assert(lossy->frames[2].time > times[1] && lossy->frames[2].time < times[3]);
    ck_assert(slow->frame_count == 2 && slow->frames[1].time == times[2]);

    Bytes twice = {0};
    for (int i = 0; i < 2; i++)
        bytes_append(&twice, stream.data, stream.size);
    Run *joined = run_decoder(&twice, (Playback){0});
    ck_assert_int_eq(joined->frames[FRAMES + 1].time, times[FRAMES] + times[1]);
    run_free(joined);
    run_free(lossy);
    run_free(slow);
    bytes_free(&twice);
    bytes_free(&halved);
    bytes_free(&base);
    bytes_free(&stream);
}
END_TEST

START_TEST(senseless_video_images_and_times_are_refused)
{
    StrataVideo sound = video_of(10, STRATA_CHROMA_422), wrong[] = {sound, sound, sound, sound, sound};
    wrong[0].depth = 7;
    wrong[1].chroma = (StrataChroma)4;
    wrong[2].transfer = -1;
    wrong[3].rotation = 360;
    wrong[4].tick_den = 1;
    StrataEncoder *encoder;
    StrataError error;
    for (int i = 0; i < COUNT_OF(wrong); i++)
        ck_assert_int_eq(strata_encoder_create_native(&wrong[i], NULL, &encoder, NULL),
                         STRATA_ERROR_ARGUMENT);
    ck_assert_int_eq(strata_encoder_create_native(NULL, NULL, &encoder, NULL), STRATA_ERROR_ARGUMENT);
    ck_assert_int_eq(strata_decoder_create_native(NULL, NULL, NULL), STRATA_ERROR_ARGUMENT);
    ck_assert_int_eq(strata_encoder_send_image(NULL, NULL, 0, NULL), STRATA_ERROR_ARGUMENT);

    sound.tick_num = sound.tick_den = 1;
    ImageBuffer image = make_image(&sound, 0);
    StrataImage in_samples = image.view;
    in_samples.stride[0] = WIDTH + 1;
    ASSERT_OK(strata_encoder_create_native(&sound, NULL, &encoder, &error));
    ck_assert_int_eq(strata_encoder_send_image(encoder, &in_samples, 5, NULL), STRATA_ERROR_ARGUMENT);
    ASSERT_OK(strata_encoder_send_image(encoder, &image.view, 5, &error));
    ck_assert_int_eq(strata_encoder_send_image(encoder, &image.view, 5, &error), STRATA_ERROR_ARGUMENT);
    ASSERT_HAS(error.message, "must rise");
    strata_encoder_destroy(encoder);
    buffer_free(&image);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codec_formats");
    TCase *tests = tcase_create("codec_formats");
    tcase_add_loop_test(tests, every_format_comes_back_finer_than_8_bits, 0, 8);
    tcase_add_loop_test(tests, a_qp_is_the_same_step_at_every_depth, 0, 2);
    tcase_add_test(tests, a_caller_that_knows_only_8_bits_gets_a_converted_picture);
    tcase_add_test(tests, tags_and_times_survive_extraction);
    tcase_add_test(tests, senseless_video_images_and_times_are_refused);
    suite_add_tcase(suite, tests);
    return suite;
}
