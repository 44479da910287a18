/* A base layer from the caller's codec, and lower pictures from the caller. */
#include "os/text.h"
#include "tests/support/codec.h"
#include "tests/support/option_values.h"
#include "tests/support/suite.h"
#include "tests/support/toy_base.h"
#include "util/picture.h"

#include <stdlib.h>

enum {
    FRAMES = 37,
};

static const char *const structures[] = {
    "layers=2",
    "layers=3 gop=random-access keyint=21 threads=3",
    "layers=2 gop=intra temporal-layers=2",
    "layers=2 temporal-layers=3 keyint=10 packet-size=300 checksum=on",
    "layers=3 frame-step=2,1,1 keyint=7 gop=random-access",
    "layers=2 ratio=3:2 high-precision=on lookahead=4 preset=fast",
    "layers=1 quality-layers=2 bitrate=900,1000 preset=fast",
    "layers=1",
};

static const ToyHabits habits[] = {{0}, {.b_frames = 1}, {.b_frames = 5, .delay = 3}};

static Run *encode_over(ToyHabits toy, const Clip *clip, const char *options)
{
    Run *run = calloc(1, sizeof *run);
    StrataBaseCodec codec = toy_base(toy);
    StrataError error;
    ASSERT_OK(try_encode_over(&codec, clip, options, run, &error));
    ck_assert_int_eq(run->frame_count, clip->frame_count);
    return run;
}

static Run *decode_over(ToyHabits toy, const Bytes *stream, Playback playback)
{
    StrataBaseCodec codec = toy_base(toy);
    playback.base = &codec;
    return run_decoder(stream, playback);
}

static size_t total_bytes(const Run *run)
{
    size_t bytes = 0;
    for (int i = 0; i < run->frame_count; i++)
        for (int layer = 0; layer < run->frames[i].layer_count; layer++)
            bytes += run->frames[i].layer[layer].bytes;
    return bytes;
}

static void check_extractions(const Run *encoded, ToyHabits toy)
{
    for (int layers = 1; layers <= encoded->info.layer_count; layers++) {
        int most = encoded->info.temporal_layers -
                   __builtin_ctz((unsigned)encoded->info.layer_frame_step[layers - 1]);
        for (int temporal = 1; temporal <= most; temporal += 2) {
            Bytes part = {0};
            StrataError error;
            ASSERT_OK(try_extract(&encoded->stream, layers, temporal, NULL, NULL, &part, &error));
            Run *decoded = decode_over(toy, &part, (Playback){.settings.threads = temporal});
            assert_decoded_exactly(decoded, encoded);
            run_free(decoded);
            bytes_free(&part);
        }
    }
}

START_TEST(every_structure_decodes_over_every_habit)
{
    Clip clip = clip_make(CONTENT_SCENE, 70, 50, FRAMES);
    for (int i = 0; i < COUNT_OF(habits); i++) {
        Run *encoded = encode_over(habits[i], &clip, structures[_i]);
        ck_assert_str_eq(encoded->info.base_codec, "toy");
        ToyHabits slower = habits[i];
        slower.delay += 2; /* a decoder need not be as prompt as the encoder's was */
        Run *decoded =
            decode_over(slower, &encoded->stream, (Playback){.piece = 97, .settings.analyze = true});
        assert_decoded_exactly(decoded, encoded);
        ck_assert_str_eq(decoded->info.base_encoder, "tests");
        ck_assert_int_eq(decoded->frames[0].layer[0].check == STRATA_CHECK_PASSED, decoded->info.checksums);
        ck_assert_uint_eq(total_bytes(decoded), total_bytes(encoded));
        ck_assert_uint_lt(encoded->stream.size - total_bytes(encoded),
                          100); /* the header and the end marker */
        check_extractions(encoded, habits[i]);
        run_free(decoded);
        run_free(encoded);
    }
    clip_free(&clip);
}
END_TEST

START_TEST(random_options_decode_over_random_habits)
{
    Random random = {(uint64_t)_i};
    char options[500];
    random_options(&random, options, 400);
    text_append(options, sizeof options, " chroma=420 depth=8 qp=30"); /* all that the toy has */
    StrataOptions *parsed;
    if (options_parse(options, &parsed, &(StrataError){0}) != STRATA_OK) /* it has a bitrate */
        *strrchr(options, ' ') = '\0';
    strata_options_destroy(parsed);
    ToyHabits toy = {.b_frames = random_int(&random, 0, 3) * 3, .delay = random_int(&random, 0, 2)};
    int width = random_int(&random, 1, 70), height = random_int(&random, 1, 50);
    Clip clip = clip_make(CONTENT_SCENE, width, height, random_int(&random, 1, 24));
    clip_cut_to(&clip, CONTENT_BARS, random_int(&random, 1, 40));
    Run *encoded = encode_over(toy, &clip, options);
    check_extractions(encoded, toy);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

START_TEST(the_stream_does_not_depend_on_threads_or_kernels)
{
    Clip clip = clip_make(CONTENT_SCENE, 160, 96, 20);
    Run *one = encode_over(habits[2], &clip, "gop=random-access cpu=c"),
        *many = encode_over(habits[2], &clip, "gop=random-access threads=4");
    ck_assert_uint_eq(one->stream.size, many->stream.size);
    ck_assert_mem_eq(one->stream.data, many->stream.data, one->stream.size);
    run_free(one);
    run_free(many);
    clip_free(&clip);
}
END_TEST

START_TEST(the_layer_above_gains_from_the_base)
{
    Clip clip = clip_make(CONTENT_SCENE, 192, 128, 9);
    Run *alone = encode_over(habits[0], &clip, "layers=2 qp=36 inter-layer=off"),
        *layered = encode_over(habits[0], &clip, "layers=2 qp=36");
    ck_assert_double_gt(mean_psnr(layered, 1), mean_psnr(alone, 1));
    ck_assert_uint_lt(total_bytes(layered), total_bytes(alone));
    run_free(alone);
    run_free(layered);
    clip_free(&clip);
}
END_TEST

START_TEST(a_precoded_base_dictates_the_key_frames)
{
    Clip clip = clip_make(CONTENT_SCENE, 64, 48, FRAMES);
    Run *encoded = encode_over((ToyHabits){.own_keyint = 11}, &clip, "layers=2 keyint=5 gop=random-access");
    for (int i = 0; i < FRAMES; i++)
        for (int layer = 0; layer < 2; layer++)
            ck_assert_int_eq(encoded->frames[i].layer[layer].type == 'I', i % 11 == 0);
    check_extractions(encoded, habits[0]);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

/* From the first packet that reaches a frame. */
static bool from_frame_on(const StrataPacket *packet, void *context)
{
    int64_t *first = context;
    *first = packet->frame >= *first ? 0 : *first;
    return !*first;
}

START_TEST(a_stream_can_be_joined_at_a_key_frame_and_played_twice)
{
    Clip clip = clip_make(CONTENT_SCENE, 64, 48, FRAMES);
    Run *encoded =
        encode_over(habits[2], &clip, _i ? "layers=2 keyint=21 gop=random-access" : "layers=2 keyint=21");
    Bytes tail = filter_packets(encoded, from_frame_on, &(int64_t){_i ? 21 : 15}), twice = {0};
    Run *joined = decode_over(habits[2], &tail, (Playback){0});
    ck_assert_int_eq(joined->frame_count, FRAMES - 21);
    for (int i = 0; i < joined->frame_count; i++)
        ck_assert(same_pictures(&joined->frames[i], &encoded->frames[21 + i]));

    for (int i = 0; i < 2; i++)
        bytes_append(&twice, encoded->stream.data, encoded->stream.size);
    Run *replayed = decode_over(habits[2], &twice, (Playback){0});
    ck_assert_int_eq(replayed->frame_count, 2 * FRAMES);
    for (int i = 0; i < 2 * FRAMES; i++)
        ck_assert(same_pictures(&replayed->frames[i], &encoded->frames[i % FRAMES]));
    run_free(replayed);
    run_free(joined);
    run_free(encoded);
    bytes_free(&twice);
    bytes_free(&tail);
    clip_free(&clip);
}
END_TEST

static bool all_but_frame_6(const StrataPacket *packet, void *layer)
{
    return packet->frame != 6 || packet->layer != *(int *)layer;
}

/* A picture of the base is either right or marked as concealed, and the next key frame mends all. */
START_TEST(a_lost_packet_is_concealed)
{
    Clip clip = clip_make(CONTENT_SCENE, 96, 64, 20);
    Run *encoded = encode_over(habits[1], &clip, "layers=2 keyint=12");
    Bytes damaged = filter_packets(encoded, all_but_frame_6, &(int){_i});
    Run *decoded = decode_over(habits[1], &damaged, (Playback){.source = &clip});
    ck_assert_int_eq(decoded->frame_count, 20);
    for (int i = 0; i < 20; i++) {
        const FrameNote *frame = &decoded->frames[i];
        ck_assert((i > 4 && i < 12) ||
                  (same_pictures(frame, &encoded->frames[i]) && !frame->layer[1].concealed));
        ck_assert(frame->layer[0].concealed ==
                  (frame->layer[0].digest != encoded->frames[i].layer[0].digest));
        ck_assert(!_i || (!frame->layer[0].concealed && frame->layer[1].psnr > 24));
    }
    ck_assert(decoded->frames[6].layer[_i].concealed);
    run_free(decoded);
    run_free(encoded);
    bytes_free(&damaged);
    clip_free(&clip);
}
END_TEST

START_TEST(a_base_that_decodes_differently_is_reported)
{
    Clip clip = clip_make(CONTENT_SCENE, 64, 48, 5);
    Run *encoded = encode_over(habits[0], &clip, _i ? "layers=2 packet-size=5000" : "layers=2");
    Run *decoded = decode_over((ToyHabits){.bias = 1}, &encoded->stream, (Playback){0});
    ck_assert_uint_eq(decoded->damage.mismatched_base_frames, 5);
    ck_assert_uint_eq(decoded->damage.concealed_frames, 5);
    ck_assert_int_eq(decoded->frames[4].layer[0].check, STRATA_CHECK_FAILED);
    run_free(decoded);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

static StrataStatus give_nothing(void *context, const StrataBaseSource *source, StrataBaseSink *sink,
                                 StrataError *error)
{
    (void)source, (void)sink, (void)error;
    return *(StrataStatus *)context;
}

static void assert_encoding_fails(const StrataBaseCodec *codec, const char *options, const char *message)
{
    Clip clip = clip_make(CONTENT_SCENE, 32, 32, 3);
    Run *run = calloc(1, sizeof *run);
    StrataError error;
    ck_assert_int_lt(try_encode_over(codec, &clip, options, run, &error), 0);
    ASSERT_HAS(error.message, message);
    run_free(run);
    clip_free(&clip);
}

START_TEST(a_codec_that_is_missing_or_fails_is_named)
{
    StrataStatus result = STRATA_OK;
    StrataBaseCodec idle = {&result, .encode = give_nothing};
    assert_encoding_fails(NULL, "base=h264", "links no h264 encoder");
    assert_encoding_fails(&idle, "", "has no name");
    assert_encoding_fails(&idle, "base=av1", "gave no unit for frame 0");
    result = STRATA_ERROR_IO;
    assert_encoding_fails(&idle, "base=av1", "the base codec failed");

    Clip clip = clip_make(CONTENT_SCENE, 32, 32, 3);
    Run *encoded = encode_over(habits[0], &clip, ""), *decoded = calloc(1, sizeof *decoded);
    StrataError error;
    ck_assert_int_eq(try_decode(&encoded->stream, &(Playback){0}, decoded, &error), STRATA_ERROR_UNSUPPORTED);
    ASSERT_HAS(error.message, "base layer is toy");
    run_free(decoded);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

static int largest_difference(const StrataPicture *a, const StrataPicture *b)
{
    int largest = 0;
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++)
            largest = max_int(largest, abs(*sample_at(a, 0, x, y) - *sample_at(b, 0, x, y)));
    return largest;
}

/* In random access, so that the temporal filter would replace them if it could. */
START_TEST(lower_pictures_can_be_the_callers)
{
    Clip full = clip_make(CONTENT_SCENE, 96, 64, 4), own = clip_make(CONTENT_ZONE_PLATE, 24, 16, 4);
    StrataOptions *options;
    StrataEncoder *encoder;
    StrataError error;
    ASSERT_OK(options_parse("gop=random-access qp=0,30,30", &options, &error));
    ASSERT_OK(strata_encoder_create(&full.format, options, &encoder, &error));
    for (int i = 0; i < 4; i++) {
        StrataImage base = picture_as_image(&own.pictures[i]), top = picture_as_image(&full.pictures[i]);
        ck_assert_int_lt(
            strata_encoder_send_layers(encoder, (const StrataImage *[]){NULL, &base, &top}, 3, 0, &error), 0);
        ASSERT_HAS(error.message, "24x16, but layer 1 is 48x32");
        ASSERT_OK(
            strata_encoder_send_layers(encoder, (const StrataImage *[]){&base, NULL, &top}, 3, 0, &error));
    }
    ASSERT_OK(strata_encoder_send(encoder, NULL, &error));
    for (int i = 0; i < 4; i++) {
        const StrataFrame *frame;
        ASSERT_OK(strata_encoder_receive(encoder, &frame, &error));
        ck_assert_int_eq(largest_difference(&strata_frame_layer(frame, 0)->original, &own.pictures[i]), 0);
        ck_assert_int_le(largest_difference(&strata_frame_layer(frame, 0)->picture, &own.pictures[i]), 4);
    }
    strata_encoder_destroy(encoder);
    strata_options_destroy(options);
    clip_free(&own);
    clip_free(&full);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codec_external");
    TCase *tests = tcase_create("codec_external");
    tcase_add_loop_test(tests, every_structure_decodes_over_every_habit, 0, COUNT_OF(structures));
    tcase_add_loop_test(tests, random_options_decode_over_random_habits, 0, 12);
    tcase_add_test(tests, the_stream_does_not_depend_on_threads_or_kernels);
    tcase_add_test(tests, the_layer_above_gains_from_the_base);
    tcase_add_test(tests, a_precoded_base_dictates_the_key_frames);
    tcase_add_loop_test(tests, a_stream_can_be_joined_at_a_key_frame_and_played_twice, 0, 2);
    tcase_add_loop_test(tests, a_lost_packet_is_concealed, 0, 2);
    tcase_add_loop_test(tests, a_base_that_decodes_differently_is_reported, 0, 2);
    tcase_add_test(tests, a_codec_that_is_missing_or_fails_is_named);
    tcase_add_test(tests, lower_pictures_can_be_the_callers);
    suite_add_tcase(suite, tests);
    return suite;
}
