/* Changes while coding, switch points, and frames without delay. */
#include "os/text.h"
#include "tests/support/codec.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "util/arith.h"

#include <math.h>

static StrataEncoder *open_encoder(const Clip *clip, const char *text)
{
    StrataOptions *options;
    StrataEncoder *encoder;
    StrataError error;
    ASSERT_OK(options_parse(text, &options, &error));
    ASSERT_OK(strata_encoder_create(&clip->format, options, &encoder, &error));
    strata_options_destroy(options);
    return encoder;
}

static void assert_decodes_exactly(const Run *encoded, int threads)
{
    Run *decoded = run_decoder(&encoded->stream, (Playback){.settings.threads = threads});
    assert_decoded_exactly(decoded, encoded);
    run_free(decoded);
}

/* A bit for each frame whose layer is of type I, or is left out. */
static uint64_t frames_where(const Run *run, int layer, bool left_out)
{
    uint64_t frames = 0;
    for (int i = 0; i < run->frame_count; i++) {
        const LayerNote *note = &run->frames[i].layer[layer];
        frames |= (uint64_t)(left_out ? note->left_out : note->type == 'I' && !note->left_out) << i;
    }
    return frames;
}

static double kbps_of(const Run *run, int layer, int first, int end)
{
    size_t bytes = 0;
    for (int i = first; i < end; i++)
        for (int lower = 0; lower <= layer; lower++)
            bytes += run->frames[i].layer[lower].bytes;
    return (double)bytes * 8 / 1000 * run->info.format.rate_num / run->info.format.rate_den / (end - first);
}

START_TEST(each_frame_comes_out_before_the_next_goes_in)
{
    Clip clip = clip_make(CONTENT_SCENE, 176, 144, 6);
    StrataOptions *options = strata_options_create();
    StrataEncoder *encoder;
    StrataDecoder *decoder;
    StrataError error;
    ASSERT_OK(strata_options_set(options, "threads", "4", &error));
    ASSERT_OK(strata_options_set(options, _i ? "bitrate" : "qp", _i ? "200" : "30", &error));
    ASSERT_OK(strata_encoder_create(&clip.format, options, &encoder, &error));
    ASSERT_OK(strata_decoder_create(&(StrataDecoderSettings){.threads = 4}, &decoder, &error));
    for (int i = 0; i < clip.frame_count; i++) {
        const StrataFrame *frame;
        const uint8_t *bytes;
        if (i == 3)
            ASSERT_OK(strata_encoder_control(encoder, "layer-off", "2", &error));
        ASSERT_OK(strata_encoder_send(encoder, &clip.pictures[i], &error));
        ck_assert_int_eq(strata_encoder_receive(encoder, &frame, &error), STRATA_OK);
        size_t size = strata_encoder_take_bytes(encoder, &bytes);
        ASSERT_OK(strata_decoder_send(decoder, bytes, size, &error));
        ck_assert_int_eq(strata_decoder_receive(decoder, &frame, &error), STRATA_OK);
        ck_assert_int_eq(strata_frame_number(frame), i);
    }
    strata_decoder_destroy(decoder);
    strata_encoder_destroy(encoder);
    strata_options_destroy(options);
    clip_free(&clip);
}
END_TEST

/* The sets have a bit for each frame. */
static const struct {
    const char *options;
    uint64_t refreshed[3], left_out[3];
} schedules[] = {
    {"@5:key-frame=on", {0x21, 0x21, 0x21}, {0}},
    {"switch-period=6", {1, 0x1041, 0x1041}, {0}},
    {"@5:switch-point=on", {1, 0x21, 0x21}, {0}},
    {"@5:switch-point=on temporal-layers=3", {1, 0x101, 0x101}, {0}},
    {"@5:switch-point=on gop=random-access", {1, 0x10001, 0x10001}, {0}},
    {"@5:switch-point=on inter-layer=off", {0x21, 0x21, 0x21}, {0}},
    {"@5:refresh=1", {1, 0x21, 1}, {0}},
    {"@5:refresh=0,2", {0x21, 1, 0x21}, {0}},
    {"@5:refresh=2 k-svc=on", {1, 0x21, 0x21}, {0}},
    {"@4:layer-off=2 @8:layer-on=2", {1, 1, 0x101}, {0, 0, 0xF0}},
    {"@4:layer-off=0 @8:layer-on=0", {0x101, 1, 1}, {0xF0, 0, 0}},
    {"@4:layer-off=1,2 @6:layer-on=1,2 temporal-layers=3", {1, 0x101, 0x101}, {0, 0xF0, 0xF0}},
    {"@4:layer-off=2 @8:layer-on=2 gop=random-access", {1, 1, 0x10001}, {0, 0, 0xFFF0}},
};

START_TEST(layers_start_anew_and_stop_where_they_are_told_to)
{
    Clip clip = clip_make(CONTENT_SCENE, 64, 48, 18);
    Run *run = run_encoder(&clip, "preset=fast %s", schedules[_i].options);
    for (int layer = 0; layer < 3; layer++) {
        ck_assert_uint_eq(frames_where(run, layer, false), schedules[_i].refreshed[layer]);
        ck_assert_uint_eq(frames_where(run, layer, true), schedules[_i].left_out[layer]);
    }
    assert_decodes_exactly(run, 1);
    run_free(run);
    clip_free(&clip);
}
END_TEST

START_TEST(a_switch_point_costs_much_less_than_a_key_frame)
{
    Clip clip = clip_make(CONTENT_SCENE, 176, 144, 17);
    Run *keyed = run_encoder(&clip, "keyint=16"), *switched = run_encoder(&clip, "switch-period=16");
    ck_assert_double_lt(kbps_of(switched, 2, 16, 17), 0.7 * kbps_of(keyed, 2, 16, 17));
    run_free(keyed);
    run_free(switched);
    clip_free(&clip);
}
END_TEST

START_TEST(targets_change_from_the_next_picture_on)
{
    Clip clip = clip_make(CONTENT_SCENE, 96, 64, 130);
    Run *run = run_encoder(&clip, "layers=2 preset=fast cascade=off qp=30 @5:qp=35,25 @10:bitrate=30,120 "
                                  "@10:buffer=300 @65:bitrate=20,50 @125:qp=40");
    ck_assert_int_eq(run->frames[4].layer[0].qp, 30);
    ck_assert_int_eq(run->frames[5].layer[0].qp, 35);
    ck_assert_int_eq(run->frames[5].layer[1].qp, 25);
    ck_assert_double_eq_tol(kbps_of(run, 0, 10, 65), 30, 3);
    ck_assert_double_eq_tol(kbps_of(run, 1, 10, 65), 120, 12);
    ck_assert_double_eq_tol(kbps_of(run, 0, 65, 125), 20, 2);
    ck_assert_double_eq_tol(kbps_of(run, 1, 65, 125), 50, 5);
    ck_assert_int_eq(run->frames[125].layer[1].qp, 40);
    run_free(run);
    clip_free(&clip);
}
END_TEST

static double error_of_half(const StrataLayerFrame *layer, int half)
{
    const StrataPicture *got = &layer->picture, *wanted = &layer->original;
    double sum = 0;
    for (int y = 0; y < got->height; y++)
        for (int x = half * got->width / 2; x < (half + 1) * got->width / 2; x++)
            sum +=
                pow(got->plane[0][y * got->stride[0] + x] - wanted->plane[0][y * wanted->stride[0] + x], 2);
    return sum;
}

/* Six QPs double the step, so on noise they make the squared error about four times as large. */
START_TEST(a_qp_map_moves_the_error)
{
    static const int8_t map[4][8] = {{-6, -6, -6, -6}, {-6, -6, -6, -6}, {-6, -6, -6, -6}, {-6, -6, -6, -6}};
    Clip clip = clip_make(CONTENT_NOISE, 128, 64, 2);
    StrataEncoder *encoder = open_encoder(&clip, "layers=2 qp=20 inter-layer=off gop=intra");
    StrataError error;
    ASSERT_OK(_i ? strata_encoder_control(encoder, "roi", "64x64+0+0:-6", &error)
                 : strata_encoder_set_qp_map(encoder, map[0], sizeof map[0], &error));
    for (int i = 0; i < 2; i++) {
        const StrataFrame *frame;
        ASSERT_OK(strata_encoder_send(encoder, &clip.pictures[i], &error));
        ASSERT_OK(strata_encoder_receive(encoder, &frame, &error));
        for (int layer = 0; layer < 2; layer++) {
            const StrataLayerFrame *coded = strata_frame_layer(frame, layer);
            ck_assert_double_eq_tol(log2(error_of_half(coded, 1) / error_of_half(coded, 0)), i ? 0 : 2, 0.5);
        }
        ASSERT_OK(_i ? strata_encoder_control(encoder, "roi", "off", &error)
                     : strata_encoder_set_qp_map(encoder, NULL, 0, &error));
    }
    strata_encoder_destroy(encoder);
    clip_free(&clip);
}
END_TEST

static const char *const refusals[][3] = {
    {"qp", "52", "0 to 51"},          {"qp", "-3", "at 8 bits"},
    {"qp", "20,30", "3 layers"},      {"bitrate", "300,200,400", "must rise"},
    {"buffer", "500", "needs --bit"}, {"layers", "2", "cannot change"},
    {"key-frame", "off", "takes on"}, {"refresh", "3", "from 0 to 2"},
    {"layer-off", "", "from 0 to 2"}, {"layer-on", "1,", "from 0 to 2"},
    {"roi", "8x8+64+0:1", "picture"}, {"roi", "8x8+0+0", "QP offset"},
};

START_TEST(a_wrong_control_is_refused)
{
    Clip clip = clip_make(CONTENT_BLACK, 64, 48, 1);
    StrataEncoder *encoder = open_encoder(&clip, "");
    StrataError error;
    ck_assert_int_eq(strata_encoder_control(encoder, refusals[_i][0], refusals[_i][1], &error),
                     STRATA_ERROR_ARGUMENT);
    ck_assert_msg(strstr(error.message, refusals[_i][2]), "%s", error.message);
    strata_encoder_destroy(encoder);
    clip_free(&clip);
}
END_TEST

START_TEST(any_controls_decode_exactly_on_any_threads)
{
    static const char *const structures[] = {"",
                                             "gop=random-access",
                                             "temporal-layers=3 k-svc=on",
                                             "gop=intra",
                                             "frame-step=2 checksum=on",
                                             "packet-size=150 lookahead=3",
                                             "inter-layer=off switch-period=5",
                                             "layers=2 quality-layers=2 ratio=3:2"};
    static const char *const controls[] = {"qp=25",
                                           "bitrate=60",
                                           "key-frame=on",
                                           "switch-point=on",
                                           "refresh=0",
                                           "refresh=1",
                                           "layer-off=0",
                                           "layer-off=1,2",
                                           "layer-on=1",
                                           "layer-on=0,2",
                                           "roi=20x20+30+9:-9,1x1+0+0:40"};
    Random random = {(uint64_t)_i};
    char text[400] = "";
    for (int i = 0; i < 10; i++) {
        int frame = random_int(&random, 0, 35);
        text_append(text, sizeof text, " @%d:%s", frame,
                    controls[random_int(&random, 0, COUNT_OF(controls) - 1)]);
    }
    Clip clip = clip_make(CONTENT_SCENE, 70, 50, 36);
    const char *structure = structures[_i % COUNT_OF(structures)];
    Run *one = run_encoder(&clip, "preset=fast %s %s", structure, text);
    Run *several = run_encoder(&clip, "preset=fast threads=3 %s %s", structure, text);
    ck_assert_uint_eq(one->stream.size, several->stream.size);
    ck_assert_mem_eq(one->stream.data, several->stream.data, one->stream.size);
    assert_decodes_exactly(one, 1 + _i % 3);
    run_free(one);
    run_free(several);
    clip_free(&clip);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codec_control");
    TCase *tests = tcase_create("codec_control");
    tcase_add_loop_test(tests, each_frame_comes_out_before_the_next_goes_in, 0, 2);
    tcase_add_loop_test(tests, layers_start_anew_and_stop_where_they_are_told_to, 0, COUNT_OF(schedules));
    tcase_add_test(tests, a_switch_point_costs_much_less_than_a_key_frame);
    tcase_add_test(tests, targets_change_from_the_next_picture_on);
    tcase_add_loop_test(tests, a_qp_map_moves_the_error, 0, 2);
    tcase_add_loop_test(tests, a_wrong_control_is_refused, 0, COUNT_OF(refusals));
    tcase_add_loop_test(tests, any_controls_decode_exactly_on_any_threads, 0, 16);
    suite_add_tcase(suite, tests);
    return suite;
}
