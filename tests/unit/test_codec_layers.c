/* What layers are for: each stands without those above it, and together they cost less than apart. */
#include "tests/support/codec.h"
#include "tests/support/suite.h"
#include "util/arith.h"

#include <math.h>

static const char *const structures[] = {
    "temporal-layers=3",
    "temporal-layers=5 keyint=7",
    "gop=random-access",
    "gop=random-access keyint=11 layers=2 quality-layers=2 qp=30,34,28",
    "gop=random-access temporal-layers=2 keyint=5 inter-layer=off",
    "gop=intra temporal-layers=3 layers=2",
    "temporal-layers=4 packet-size=120 bitrate=80",
    "temporal-layers=2 layers=5 quality-layers=4 preset=fast",
};

static void check_extraction(const Run *encoded, int layers, int temporal_layers)
{
    Bytes part = {0}, again = {0}, direct = {0};
    StrataError error;
    ASSERT_OK(try_extract(&encoded->stream, layers, temporal_layers, NULL, NULL, &part, &error));
    Run *decoded = run_decoder(&part, (Playback){0});
    const StrataFormat *format = &decoded->info.format, *source = &encoded->info.format;
    int step = 1 << (encoded->info.temporal_layers - temporal_layers);
    ck_assert_int_eq(decoded->info.frame_step, step);
    ck_assert_uint_eq(format->rate_num * source->rate_den * (unsigned)step,
                      source->rate_num * format->rate_den);
    ck_assert_int_eq(decoded->frames[0].layer_count, layers);
    assert_decoded_exactly(decoded, encoded);

    /* A second node on the way can cut it down further. */
    ASSERT_OK(try_extract(&part, 1, 1, NULL, NULL, &again, &error));
    ASSERT_OK(try_extract(&encoded->stream, 1, 1, NULL, NULL, &direct, &error));
    ck_assert(again.size == direct.size && memcmp(again.data, direct.data, direct.size) == 0);
    run_free(decoded);
    bytes_free(&part);
    bytes_free(&again);
    bytes_free(&direct);
}

START_TEST(every_extraction_gives_the_same_pictures_at_its_rate)
{
    Clip clip = clip_make(CONTENT_SCENE, 60, 44, 33 + _i);
    clip_cut_to(&clip, CONTENT_ZONE_PLATE, 27);
    clip.format.rate_num = _i % 2 ? 25 : 30000;
    clip.format.rate_den = _i % 2 ? 1 : 1001;
    Run *encoded = run_encoder(&clip, "%s", structures[_i]);
    for (int layers = 1; layers <= encoded->info.layer_count; layers++) {
        for (int temporal_layers = 1; temporal_layers <= encoded->info.temporal_layers; temporal_layers++)
            check_extraction(encoded, layers, temporal_layers);
        Run *decoded = run_decoder(&encoded->stream, (Playback){.settings.layer_count = layers});
        ck_assert_int_eq(decoded->frames[0].layer_count, layers);
        assert_decoded_exactly(decoded, encoded);
        run_free(decoded);
    }
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

/* The top layer's bytes, had it the quality of `anchor`: 6 dB is taken to double them. */
static double top_bytes_at_the_quality_of(const Run *run, const Run *anchor)
{
    double bytes = 0;
    for (int i = 0; i < run->frame_count; i++)
        bytes += (double)run->frames[i].layer[1].bytes;
    return bytes * pow(2, (mean_psnr(anchor, 1) - mean_psnr(run, 1)) / 6);
}

START_TEST(layers_cost_less_than_simulcast)
{
    static const char *const setups[] = {"layers=2", "layers=2 gop=random-access", "layers=2 gop=intra",
                                         "layers=1 quality-layers=2"};
    static const char *const modes[] = {"texture", "band", "all"};
    Clip clip = clip_make(CONTENT_SCENE, 144, 112, 6);
    Run *simulcast = run_encoder(&clip, "%s qp=30,27 inter-layer=off", setups[_i]);
    for (int i = 0; i < COUNT_OF(modes); i++) {
        Run *layered = run_encoder(&clip, "%s qp=30,27 inter-layer=%s", setups[_i], modes[i]);
        double ratio = top_bytes_at_the_quality_of(layered, simulcast) /
                       top_bytes_at_the_quality_of(simulcast, simulcast);
        ck_assert_msg(ratio < 0.97 && layered->stream.size < simulcast->stream.size,
                      "%s: %.3f; %zu bytes against %zu", layered->label, ratio, layered->stream.size,
                      simulcast->stream.size);
        run_free(layered);
    }
    run_free(simulcast);
    clip_free(&clip);
}
END_TEST

START_TEST(each_quality_layer_is_better)
{
    Clip clip = clip_make(CONTENT_SCENE, 64, 48, 5);
    Run *run = run_encoder(&clip, "layers=1 quality-layers=4 qp=40,34,28,22");
    for (int layer = 1; layer < 4; layer++)
        ck_assert_double_gt(mean_psnr(run, layer), mean_psnr(run, layer - 1) + 2);
    run_free(run);
    clip_free(&clip);
}
END_TEST

typedef struct Ledger {
    size_t bytes[RUN_MAX_FRAMES][STRATA_MAX_LAYERS], largest;
    uint64_t end;
} Ledger;

static bool enter_packet(const StrataPacket *packet, void *context)
{
    Ledger *ledger = context;
    ck_assert(ledger->end ? packet->offset == ledger->end : packet->offset <= 256);
    ledger->end = packet->offset + packet->size;
    ledger->bytes[packet->frame][packet->layer] += packet->size;
    ledger->largest = packet->size > ledger->largest ? packet->size : ledger->largest;
    return true;
}

START_TEST(packets_keep_to_their_size_and_add_up_to_the_frames)
{
    static const int sizes[] = {100, 200, 500, 1400};
    Clip clip = clip_make(CONTENT_SCENE, 176, 144, 3);
    Run *run = run_encoder(&clip, "packet-size=%d qp=%d", sizes[_i], _i ? 27 : 36);
    Ledger ledger = {0};
    Bytes all = filter_packets(run, enter_packet, &ledger);
    ck_assert(run->info.independent_packets);
    ck_assert_double_gt(mean_psnr(run, 2), 25);
    ck_assert_uint_eq(all.size, run->stream.size);
    ck_assert_uint_le(ledger.largest, (size_t)sizes[_i]);
    ck_assert_uint_gt(ledger.largest, (size_t)sizes[_i] / 2);
    for (int frame = 0; frame < run->frame_count; frame++)
        for (int layer = 0; layer < run->info.layer_count; layer++)
            ck_assert_uint_eq(run->frames[frame].layer[layer].bytes, ledger.bytes[frame][layer]);
    bytes_free(&all);
    run_free(run);
    clip_free(&clip);
}
END_TEST

START_TEST(lower_layers_may_have_a_lower_frame_rate)
{
    static const char *const setups[] = {"", "gop=random-access", "gop=intra", "packet-size=200 checksum=on",
                                         "bitrate=20,50,120 ratio=3:2"};
    static const int steps[3] = {4, 2, 1};
    Clip clip = clip_make(CONTENT_SCENE, 64, 48, 18);
    Run *encoded = run_encoder(&clip, "preset=fast frame-step=4,2,1 %s", setups[_i]);
    for (int count = 1; count <= 3; count++) {
        for (int frame = 0; frame < clip.frame_count; frame++) {
            const LayerNote *note = &encoded->frames[frame].layer[count - 1];
            bool left_out = frame % steps[count - 1];
            ck_assert(note->repeated == left_out && !note->bytes == left_out);
            ck_assert(note->digest ==
                      encoded->frames[frame - frame % steps[count - 1]].layer[count - 1].digest);
        }
        Bytes part = {0};
        StrataError error;
        ASSERT_OK(
            try_extract(&encoded->stream, count, encoded->info.temporal_layers, NULL, NULL, &part, &error));
        Run *extracted = run_decoder(&part, (Playback){0});
        Run *limited =
            run_decoder(&encoded->stream, (Playback){.settings = {.layer_count = count, .threads = 3}});
        ck_assert(extracted->info.frame_step == steps[count - 1] &&
                  limited->info.frame_step == steps[count - 1]);
        assert_decoded_exactly(extracted, encoded);
        assert_decoded_exactly(limited, encoded);
        run_free(extracted);
        run_free(limited);
        bytes_free(&part);
    }
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

START_TEST(steps_of_2_and_3_to_2_mix_and_round_up)
{
    Clip clip = clip_make(CONTENT_SCENE, 101, 65, 3);
    Run *layered = run_encoder(&clip, "layers=4 ratio=3:2,2,3:2 cascade=off"),
        *apart = run_encoder(&clip, "layers=4 ratio=3:2,2,3:2 cascade=off inter-layer=off");
    static const int sizes[4][2] = {{23, 15}, {34, 22}, {68, 44}, {101, 65}};
    for (int layer = 0; layer < 4; layer++)
        ck_assert(layered->info.layer[layer].width == sizes[layer][0] &&
                  layered->info.layer[layer].height == sizes[layer][1]);
    ck_assert_uint_lt(layered->stream.size, apart->stream.size * 49 / 50);
    run_free(layered);
    run_free(apart);
    clip_free(&clip);
}
END_TEST

static bool is_not_top_of_frame_2(const StrataPacket *packet, void *spared)
{
    return packet->frame != 2 || packet->layer != 1 || (*(int *)spared)++;
}

START_TEST(checksums_prove_a_picture_or_show_it_wrong)
{
    Clip clip = clip_make(CONTENT_SCENE, 50, 34, 4);
    Run *encoded = run_encoder(&clip, "layers=2 checksum=on packet-size=2000 depth=%d", _i ? 10 : 8);
    Bytes lossy = filter_packets(encoded, is_not_top_of_frame_2, &(int){0});
    Run *whole = run_decoder(&encoded->stream, (Playback){0}), *damaged = run_decoder(&lossy, (Playback){0});
    for (int frame = 0; frame < clip.frame_count; frame++) {
        ck_assert_int_eq(whole->frames[frame].layer[1].check, STRATA_CHECK_PASSED);
        ck_assert_int_eq(damaged->frames[frame].layer[0].check, STRATA_CHECK_PASSED);
        ck_assert_int_eq(damaged->frames[frame].layer[1].check,
                         frame < 2 ? STRATA_CHECK_PASSED : STRATA_CHECK_FAILED);
    }
    ck_assert(damaged->damage.concealed_frames == 1 && damaged->damage.mismatched_frames == 2);
    run_free(whole);
    run_free(damaged);
    run_free(encoded);
    bytes_free(&lossy);
    clip_free(&clip);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codec_layers");
    TCase *tests = tcase_create("codec_layers");
    tcase_add_loop_test(tests, every_extraction_gives_the_same_pictures_at_its_rate, 0, COUNT_OF(structures));
    tcase_add_loop_test(tests, layers_cost_less_than_simulcast, 0, 4);
    tcase_add_test(tests, each_quality_layer_is_better);
    tcase_add_loop_test(tests, packets_keep_to_their_size_and_add_up_to_the_frames, 0, 4);
    tcase_add_loop_test(tests, lower_layers_may_have_a_lower_frame_rate, 0, 5);
    tcase_add_test(tests, steps_of_2_and_3_to_2_mix_and_round_up);
    tcase_add_loop_test(tests, checksums_prove_a_picture_or_show_it_wrong, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
