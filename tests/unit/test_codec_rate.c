/* Rate control, and where key frames fall. */
#include "tests/support/codec.h"
#include "tests/support/suite.h"
#include "util/arith.h"
#include "util/picture.h"

#include <math.h>
#include <stdio.h>

/* The sender's queue for the layers up to `top`: frames enter in coding order, and the channel drains it. */
typedef struct Queue {
    int top;
    double drain, bits, peak, total; /* `drain` is for one frame */
    int64_t frame;
} Queue;

static bool queue_packet(const StrataPacket *packet, void *context)
{
    Queue *queue = context;
    if (packet->frame != queue->frame)
        queue->bits = fmax(queue->bits - queue->drain, 0);
    queue->frame = packet->frame;
    if (packet->layer <= queue->top) {
        queue->bits += 8.0 * (double)packet->size;
        queue->total += 8.0 * (double)packet->size;
    }
    queue->peak = fmax(queue->peak, queue->bits);
    return false;
}

static void assert_fits_within(double tolerance, const Run *run, int top, double kbps, int buffer_ms)
{
    Queue queue = {.top = top, .drain = 1000 * kbps * run->info.format.rate_den / run->info.format.rate_num};
    Bytes none = filter_packets(run, queue_packet, &queue);
    bytes_free(&none);
    double error = queue.total / (queue.drain * run->frame_count) - 1;
    ck_assert_msg(fabs(error) <= tolerance, "%s: layer %d is off by %+.1f%%", run->label, top, 100 * error);
    ck_assert_msg(queue.peak <= kbps * buffer_ms, "%s: layer %d needs a buffer of %.0f ms", run->label, top,
                  queue.peak / kbps);
}

static const struct {
    const char *options;
    double base_kbps, kbps; /* without the first, the encoder divides the total */
    int buffer_ms;
    Content second_half;
} channels[] = {
    {"gop=low-delay", 12, 28.8, 1000, CONTENT_SCENE},
    {"gop=low-delay keyint=30", 0, 60, 250, CONTENT_SCENE},
    {"gop=low-delay packet-size=200", 20, 64, 500, CONTENT_ZONE_PLATE},
    {"gop=low-delay scene-cuts=off", 0, 100, 300, CONTENT_NOISE},
    {"gop=random-access", 15, 40, 1000, CONTENT_SCENE},
    {"gop=random-access keyint=32", 0, 80, 2000, CONTENT_ZONE_PLATE},
    {"switch-period=8 k-svc=on", 20, 60, 500, CONTENT_SCENE},
    {"gop=intra", 40, 128, 200, CONTENT_ZONE_PLATE},
};

/* Ten seconds. */
START_TEST(every_layer_holds_its_rate_and_its_buffer)
{
    Clip clip = clip_make(CONTENT_SCENE, 80, 64, 150);
    clip.format.rate_num = 15;
    clip_cut_to(&clip, channels[_i].second_half, 70);
    char base[32] = "";
    if (channels[_i].base_kbps > 0)
        snprintf(base, sizeof base, "%g,", channels[_i].base_kbps);
    Run *run = run_encoder(&clip, "layers=2 preset=fast %s bitrate=%s%g buffer=%d", channels[_i].options,
                           base, channels[_i].kbps, channels[_i].buffer_ms);
    assert_fits_within(0.03, run, 1, channels[_i].kbps, channels[_i].buffer_ms);
    if (base[0])
        assert_fits_within(0.03, run, 0, channels[_i].base_kbps, channels[_i].buffer_ms);
    run_free(run);
    clip_free(&clip);
}
END_TEST

static const struct {
    const char *options;
    int frames, buffer_ms;
    double tolerance;
} hard_cases[] = {
    {"gop=low-delay", 16, 1000, 0.05},     {"gop=low-delay", 33, 500, 0.05},
    {"gop=random-access", 33, 1000, 0.05}, {"gop=random-access", 45, 1000, 0.05},
    {"gop=low-delay", 60, 50, 0.1},
};

START_TEST(a_short_clip_or_buffer_holds_its_rate)
{
    Clip clip = clip_make(CONTENT_SCENE, 128, 96, hard_cases[_i].frames);
    Run *run = run_encoder(&clip, "layers=2 preset=fast bitrate=80,200 buffer=%d %s",
                           hard_cases[_i].buffer_ms, hard_cases[_i].options);
    assert_fits_within(hard_cases[_i].tolerance, run, 0, 80, hard_cases[_i].buffer_ms);
    assert_fits_within(hard_cases[_i].tolerance, run, 1, 200, hard_cases[_i].buffer_ms);
    run_free(run);
    clip_free(&clip);
}
END_TEST

START_TEST(the_key_frames_of_a_still_stay_alike)
{
    Clip clip = clip_make(CONTENT_SCENE, 96, 64, 241);
    for (int i = 1; i < clip.frame_count; i++)
        picture_copy(&clip.pictures[i], &clip.pictures[0]);
    Run *run = run_encoder(&clip, "layers=1 preset=fast bitrate=20 keyint=60");
    for (int frame = 120; frame < run->frame_count; frame += 60)
        ck_assert_double_eq_tol(run->frames[frame].layer[0].psnr, run->frames[60].layer[0].psnr, 2);
    run_free(run);
    clip_free(&clip);
}
END_TEST

/* What could not be spent then must not fill the buffer later. */
START_TEST(black_at_the_start_costs_the_end_nothing)
{
    double psnr[2] = {0};
    for (int black = 0; black < 2; black++) {
        Clip clip = clip_make(black ? CONTENT_BLACK : CONTENT_SCENE, 96, 64, 224);
        clip_cut_to(&clip, CONTENT_SCENE, 64);
        Run *run =
            run_encoder(&clip, "layers=1 preset=fast bitrate=40 gop=%s", _i ? "random-access" : "low-delay");
        for (int frame = 160; frame < 224; frame++)
            psnr[black] += run->frames[frame].layer[0].psnr / 64;
        run_free(run);
        clip_free(&clip);
    }
    ck_assert_double_gt(psnr[1], psnr[0] - 1);
}
END_TEST

START_TEST(a_low_total_leaves_the_lower_layers_their_coarsest_qp)
{
    Clip clip = clip_make(CONTENT_SCENE, 176, 144, 40);
    Run *fixed = run_encoder(&clip, "preset=fast qp=51"),
        *starved = run_encoder(&clip, "preset=fast bitrate=12");
    for (int layer = 0; layer < 2; layer++)
        ck_assert_double_gt(mean_psnr(starved, layer), mean_psnr(fixed, layer) - 0.5);
    run_free(fixed);
    run_free(starved);
    clip_free(&clip);
}
END_TEST

START_TEST(a_finer_qp_costs_more_and_gives_more)
{
    Clip clip = clip_make(CONTENT_SCENE, 64, 48, 4);
    Run *coarser = run_encoder(&clip, "qp=48");
    for (int qp = 42; qp >= 0; qp -= 6) {
        Run *finer = run_encoder(&clip, "qp=%d", qp);
        ck_assert_uint_gt(finer->stream.size, coarser->stream.size);
        ck_assert_double_gt(mean_psnr(finer, 2), mean_psnr(coarser, 2));
        run_free(coarser);
        coarser = finer;
    }
    run_free(coarser);
    clip_free(&clip);
}
END_TEST

static bool note_key(const StrataPacket *packet, void *keys)
{
    *(uint64_t *)keys |= (uint64_t)packet->key << packet->frame;
    return false;
}

static const struct {
    const char *options;
    Content from_frame_9;
    uint64_t keys; /* a bit for each frame */
} key_cases[] = {
    {"", CONTENT_SCENE, 1},
    {"keyint=6", CONTENT_SCENE, 1 | 1 << 6 | 1 << 12},
    {"keyint=6 gop=random-access", CONTENT_SCENE, 1 | 1 << 6 | 1 << 12},
    {"gop=intra", CONTENT_SCENE, 0xFFFF},
    {"", CONTENT_BARS, 1 | 1 << 9},
    {"", CONTENT_NOISE, 1 | 1 << 9}, /* and not at every frame after it */
    {"gop=random-access layers=1", CONTENT_ZONE_PLATE, 1 | 1 << 9},
    {"keyint=6", CONTENT_BARS, 1 | 1 << 6 | 1 << 9 | 1 << 15},
    {"keyint=0", CONTENT_BARS, 1},
    {"scene-cuts=off", CONTENT_BARS, 1},
};

START_TEST(key_frames_fall_at_the_interval_and_at_cuts)
{
    Clip clip = clip_make(CONTENT_SCENE, 128, 96, 16);
    clip_cut_to(&clip, key_cases[_i].from_frame_9, 9);
    Run *run = run_encoder(&clip, "preset=fast qp=40 %s", key_cases[_i].options);
    uint64_t keys = 0;
    Bytes none = filter_packets(run, note_key, &keys);
    ck_assert_msg(keys == key_cases[_i].keys, "%s: the keys are %#x", run->label, (unsigned)keys);
    for (int frame = 0; frame < run->frame_count; frame++)
        ck_assert_int_eq(run->frames[frame].layer[0].type == 'I', keys >> frame & 1);
    bytes_free(&none);
    run_free(run);
    clip_free(&clip);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codec_rate");
    TCase *tests = tcase_create("codec_rate");
    tcase_add_loop_test(tests, every_layer_holds_its_rate_and_its_buffer, 0, COUNT_OF(channels));
    tcase_add_loop_test(tests, a_short_clip_or_buffer_holds_its_rate, 0, COUNT_OF(hard_cases));
    tcase_add_test(tests, the_key_frames_of_a_still_stay_alike);
    tcase_add_loop_test(tests, black_at_the_start_costs_the_end_nothing, 0, 2);
    tcase_add_test(tests, a_low_total_leaves_the_lower_layers_their_coarsest_qp);
    tcase_add_test(tests, a_finer_qp_costs_more_and_gives_more);
    tcase_add_loop_test(tests, key_frames_fall_at_the_interval_and_at_cuts, 0, COUNT_OF(key_cases));
    suite_add_tcase(suite, tests);
    return suite;
}
