/* The forwarder, what packets say that they depend on, and what a lost one stops. */
#include "tests/support/codec.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "util/arith.h"

#include <stdio.h>
#include <strata/forwarder.h>

enum {
    FRAMES = 96,
    PHASES = 6, /* of 16 frames */
};

#define LADDER "preset=fast bitrate=30,90,240 keyint=0 switch-period=8 "

static const double wide[PHASES] = {1e5, 1e5, 1e5, 1e5, 1e5, 1e5};

static Run *encode(const char *options)
{
    Clip clip = clip_make(CONTENT_SCENE, 96, 64, FRAMES);
    Run *run = run_encoder(&clip, "%s", options);
    clip_free(&clip);
    return run;
}

static StrataParser *parser_of(const Bytes *stream)
{
    StrataParser *parser;
    StrataError error;
    ASSERT_OK(strata_parser_create(&parser, &error));
    ASSERT_OK(strata_parser_send(parser, stream->data, stream->size, &error));
    ASSERT_OK(strata_parser_send(parser, NULL, 0, &error));
    return parser;
}

static Bytes forward(const Bytes *stream, StrataForwarderSettings settings, const double kbps[PHASES])
{
    StrataParser *parser = parser_of(stream);
    StrataForwarder *forwarder;
    StrataError error;
    const StrataPacket *packet;
    Bytes sent = {0};
    ASSERT_OK(strata_forwarder_create(parser, &settings, &forwarder, &error));
    while (strata_parser_receive(parser, &packet, &error) == STRATA_OK) {
        const uint8_t *bytes;
        ASSERT_OK(
            strata_forwarder_set_bandwidth(forwarder, kbps[packet->frame * PHASES / (FRAMES + 1)], &error));
        ASSERT_OK(strata_forwarder_send(forwarder, packet, &error));
        size_t size = strata_forwarder_take_bytes(forwarder, &bytes);
        bytes_append(&sent, bytes, size);
    }
    strata_forwarder_destroy(forwarder);
    strata_parser_destroy(parser);
    return sent;
}

/* Holds that there is no damage, and that whatever arrives is the encoder's picture. */
static Run *receive(const Run *encoded, Bytes sent)
{
    Run *got = run_decoder(&sent, (Playback){0});
    const StrataDamage *damage = &got->damage;
    ck_assert_msg(!damage->skipped_bytes && !damage->concealed_frames && !damage->cut_short &&
                      !damage->mismatched_frames && got->frame_count * got->info.frame_step == FRAMES,
                  "%s: damaged", encoded->label);
    for (int i = 0; i < got->frame_count; i++) {
        for (int layer = 0; layer < got->info.layer_count; layer++) {
            const LayerNote *note = &got->frames[i].layer[layer];
            if (!note->left_out && !note->repeated &&
                note->digest != encoded->frames[i * got->info.frame_step].layer[layer].digest)
                ck_abort_msg("%s: frame %d differs in layer %d", encoded->label, i, layer);
        }
    }
    bytes_free(&sent);
    return got;
}

static Run *through(const Run *encoded, const double kbps[PHASES])
{
    return receive(encoded, forward(&encoded->stream, (StrataForwarderSettings){0}, kbps));
}

static int best_layer(const Run *got, int frame)
{
    int layer = got->info.layer_count - 1;
    while (layer >= 0 && got->frames[frame].layer[layer].left_out)
        layer--;
    return layer;
}

static double kbps_of(const Run *got, int first, int end)
{
    size_t bytes = 0;
    for (int i = first; i < end; i++)
        for (int layer = 0; layer < got->info.layer_count; layer++)
            bytes += got->frames[i].layer[layer].bytes;
    return (double)bytes * 8 / 1000 * got->info.format.rate_num / got->info.format.rate_den / (end - first);
}

START_TEST(a_wide_channel_changes_no_byte)
{
    Run *encoded = encode(LADDER);
    Bytes sent = forward(&encoded->stream, (StrataForwarderSettings){0}, wide);
    ck_assert_uint_eq(sent.size, encoded->stream.size);
    ck_assert_mem_eq(sent.data, encoded->stream.data, sent.size);
    bytes_free(&sent);
    run_free(encoded);
}
END_TEST

/* The phases begin at frames 17, 33, 49, 65 and 81. */
START_TEST(it_goes_down_at_once_and_up_at_a_switch_point)
{
    Run *encoded = encode(LADDER), *got = through(encoded, (double[]){400, 45, 45, 130, 130, 400});
    for (int i = 0; i < FRAMES; i++)
        ck_assert_msg(best_layer(got, i) == (i < 17 || i >= 88 ? 2 : i >= 56), "frame %d has layer %d", i,
                      best_layer(got, i));
    ck_assert_double_le(kbps_of(got, 17, 49), 45);
    ck_assert_double_le(kbps_of(got, 49, 81), 130);
    run_free(got);
    run_free(encoded);
}
END_TEST

START_TEST(below_the_base_it_thins_the_frames_and_survives_an_outage)
{
    Run *encoded = encode(LADDER "temporal-layers=3"),
        *got = through(encoded, (double[]){400, 24, 24, 0, 400, 400});
    for (int i = 17; i < 49; i++)
        ck_assert_msg(i % 2 ? best_layer(got, i) == -1 : i % 4 || best_layer(got, i) == 0, "frame %d", i);
    ck_assert_double_le(kbps_of(got, 17, 49), 24 * 1.1);
    ck_assert_int_eq(best_layer(got, 60), -1);
    for (int i = 72; i < FRAMES; i++)
        ck_assert_int_eq(best_layer(got, i), 2);
    run_free(got);
    run_free(encoded);
}
END_TEST

START_TEST(the_top_of_k_svc_needs_lower_layers_only_at_switch_points)
{
    Run *encoded = encode(LADDER "k-svc=on"), *got = through(encoded, wide);
    for (int i = 0; i < FRAMES; i++) {
        ck_assert_int_eq(best_layer(got, i), 2);
        ck_assert_int_eq(got->frames[i].layer[0].left_out, i % 8 != 0);
        ck_assert_int_eq(got->frames[i].layer[1].left_out, i % 8 != 0);
    }
    run_free(got);
    run_free(encoded);
}
END_TEST

START_TEST(a_middle_layer_that_comes_back_finds_its_base)
{
    Run *encoded = encode(_i ? LADDER "k-svc=on @10:layer-off=1 @30:layer-on=1"
                             : LADDER "@10:layer-off=1 @30:layer-on=1");
    Run *got = through(encoded, wide);
    for (int i = 0; i < FRAMES; i++)
        ck_assert_int_eq(best_layer(got, i), 2);
    run_free(got);
    run_free(encoded);
}
END_TEST

static const char *const exclusive_structures[] = {
    "k-svc=on", "inter-layer=off", "k-svc=on temporal-layers=3", "k-svc=on gop=random-access"};

START_TEST(a_receiver_whose_only_layer_goes_off_gets_the_one_below)
{
    char options[256];
    snprintf(options, sizeof options, LADDER "switch-period=0 @21:layer-off=2 %s", exclusive_structures[_i]);
    Run *encoded = encode(options), *got = through(encoded, wide);
    for (int i = 0; i < FRAMES; i++)
        ck_assert_int_eq(best_layer(got, i), encoded->frames[i].layer[2].left_out ? 1 : 2);
    ck_assert_int_eq(best_layer(got, 32), 1);
    run_free(got);
    run_free(encoded);
}
END_TEST

static bool is_late(const StrataPacket *packet, void *context)
{
    (void)context;
    return packet->frame >= 20;
}

START_TEST(a_late_receiver_starts_at_the_next_key_frame)
{
    Run *encoded = encode(LADDER "@37:key-frame=on");
    Bytes late = filter_packets(encoded, is_late, NULL),
          sent = forward(&late, (StrataForwarderSettings){0}, wide);
    Run *got = run_decoder(&sent, (Playback){0});
    ck_assert(!got->damage.skipped_bytes && !got->damage.concealed_frames);
    ck_assert_int_eq(got->frame_count, FRAMES - 37);
    ck_assert(same_pictures(&got->frames[1], &encoded->frames[38]));
    bytes_free(&late);
    bytes_free(&sent);
    run_free(got);
    run_free(encoded);
}
END_TEST

static const char *const structures[] = {
    "",
    "k-svc=on temporal-layers=2",
    "inter-layer=off",
    "gop=random-access",
    "gop=random-access switch-period=0 keyint=40 references=4",
    "gop=intra bitrate=100,300,900",
    "frame-step=4,2,1 checksum=on",
    "packet-size=100 temporal-layers=3",
    "switch-period=0 @20:refresh=1 @30:layer-off=2 @50:layer-on=2 @60:layer-off=0 @70:switch-point=on",
};

START_TEST(any_bandwidth_gives_a_sound_stream_that_can_be_forwarded_again)
{
    Random random = {(uint64_t)_i};
    char options[256];
    snprintf(options, sizeof options, LADDER "%s", structures[_i]);
    Run *encoded = encode(options);
    for (int trial = 0; trial < 3; trial++) {
        double kbps[2][PHASES];
        for (int i = 0; i < 2 * PHASES; i++)
            kbps[i % 2][i / 2] = (1 << random_int(&random, 0, 7)) * 8 - 8;
        Bytes first = forward(&encoded->stream, (StrataForwarderSettings){.delay_ms = 300}, kbps[0]);
        run_free(
            receive(encoded, forward(&first, (StrataForwarderSettings){.layer_count = trial % 3}, kbps[1])));
        run_free(receive(encoded, first));
    }
    run_free(encoded);
}
END_TEST

/* ---- Loss ---- */

typedef struct Loss {
    int frame, layer;
    unsigned needs_it[FRAMES]; /* the layers of each frame that do, by what their packets say */
} Loss;

static bool survives(const StrataPacket *packet, void *context)
{
    Loss *loss = context;
    bool lost = packet->frame == loss->frame && packet->layer == loss->layer, needs_it = lost;
    needs_it |= packet->uses_layer_below && loss->needs_it[packet->frame] >> (packet->layer - 1) & 1;
    for (int i = 0; i < packet->reference_count; i++)
        needs_it |= loss->needs_it[packet->references[i]] >> packet->layer & 1;
    loss->needs_it[packet->frame] |= (unsigned)needs_it << packet->layer;
    return !lost;
}

static const struct {
    const char *options;
    int frame, layer;
    int first_hurt, last_hurt; /* no frame outside these may be */
    unsigned layers_hurt;
} losses[] = {
    {"gop=random-access", 21, 0, 21, 21, 7},
    {"gop=random-access", 22, 0, 21, 23, 7},
    {"gop=random-access", 24, 1, 17, 31, 6},
    {"gop=random-access temporal-layers=1", 20, 2, 17, 23, 4},
    {"gop=random-access switch-period=32", 20, 0, 17, 23, 7},
    {"temporal-layers=3", 21, 0, 21, 21, 7},
    {"temporal-layers=3", 22, 1, 22, 23, 6},
    {"", 20, 2, 20, FRAMES, 4},
    {"inter-layer=off", 20, 0, 20, FRAMES, 1},
    {"switch-period=16", 20, 1, 20, 31, 6},
    {"switch-period=16", 20, 0, 20, 31, 7},
    {"switch-period=16 k-svc=on", 20, 0, 20, 31, 1},
    {"switch-period=16 @24:refresh=0", 16, 0, 16, 31, 7},
    {"@40:refresh=2", 20, 2, 20, 39, 4},
};

START_TEST(a_loss_hurts_only_what_depends_on_it)
{
    char options[256];
    snprintf(options, sizeof options, "preset=fast qp=30 %s", losses[_i].options);
    Loss loss = {.frame = losses[_i].frame, .layer = losses[_i].layer};
    Run *encoded = encode(options);
    Bytes kept = filter_packets(encoded, survives, &loss);
    Run *got = run_decoder(&kept, (Playback){0});
    ck_assert(got->frames[loss.frame].layer[loss.layer].concealed);
    for (int i = 0; i < FRAMES; i++) {
        bool may_be_hurt = i >= losses[_i].first_hurt && i <= losses[_i].last_hurt;
        ck_assert_msg(!(loss.needs_it[i] & ~(may_be_hurt ? losses[_i].layers_hurt : 0)), "frame %d needs it",
                      i);
        for (int layer = 0; layer < 3; layer++) {
            const LayerNote *note = &got->frames[i].layer[layer];
            if (!(loss.needs_it[i] >> layer & 1) &&
                (note->concealed || note->digest != encoded->frames[i].layer[layer].digest))
                ck_abort_msg("%s: frame %d is hurt in layer %d", options, i, layer);
        }
    }
    bytes_free(&kept);
    run_free(got);
    run_free(encoded);
}
END_TEST

static bool is_not_at(const StrataPacket *packet, void *context)
{
    const Loss *loss = context;
    return packet->frame != loss->frame || packet->layer < loss->layer;
}

/* Between frames 49 and 56 the upper layers would fit again, but must wait for the switch point. */
START_TEST(a_loss_before_the_forwarder_does_not_let_a_receiver_up_early)
{
    Run *encoded = encode(LADDER "packet-size=1200");
    Bytes kept = filter_packets(encoded, is_not_at, &(Loss){.frame = 51, .layer = _i});
    Bytes sent = forward(&kept, (StrataForwarderSettings){0}, (double[]){400, 45, 45, 400, 400, 400});
    Run *got = run_decoder(&sent, (Playback){0});
    ck_assert_uint_eq(got->damage.concealed_frames, _i == 0);
    for (int i = 52; i < FRAMES; i++) {
        ck_assert_int_eq(best_layer(got, i), i < 56 ? 0 : 2);
        ck_assert(i < 56 || same_pictures(&got->frames[i], &encoded->frames[i]));
    }
    bytes_free(&kept);
    bytes_free(&sent);
    run_free(got);
    run_free(encoded);
}
END_TEST

START_TEST(wrong_arguments_are_refused)
{
    Clip clip = clip_make(CONTENT_BLACK, 32, 32, 1);
    Run *own = run_encoder(&clip, "layers=2"), *other = run_encoder(&clip, "layers=1");
    StrataParser *parser = parser_of(&own->stream), *foreign = parser_of(&other->stream), *empty;
    StrataForwarder *forwarder;
    const StrataPacket *packet;
    StrataError error;
    ASSERT_OK(strata_parser_create(&empty, &error));
    ck_assert_int_eq(strata_forwarder_create(empty, NULL, &forwarder, &error), STRATA_ERROR_ARGUMENT);
    ck_assert_int_eq(strata_forwarder_create(NULL, NULL, &forwarder, &error), STRATA_ERROR_ARGUMENT);
    ck_assert_int_eq(
        strata_forwarder_create(parser, &(StrataForwarderSettings){.delay_ms = -1}, &forwarder, &error),
        STRATA_ERROR_ARGUMENT);
    ASSERT_OK(strata_forwarder_create(parser, NULL, &forwarder, &error));
    ck_assert_int_eq(strata_forwarder_set_bandwidth(forwarder, -1, &error), STRATA_ERROR_ARGUMENT);
    ASSERT_OK(strata_parser_receive(foreign, &packet, &error));
    ck_assert_int_eq(strata_forwarder_send(forwarder, packet, &error), STRATA_ERROR_ARGUMENT);
    strata_forwarder_destroy(forwarder);
    strata_parser_destroy(parser);
    strata_parser_destroy(foreign);
    strata_parser_destroy(empty);
    run_free(own);
    run_free(other);
    clip_free(&clip);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("forwarder");
    TCase *tests = tcase_create("forwarder");
    tcase_add_test(tests, a_wide_channel_changes_no_byte);
    tcase_add_test(tests, it_goes_down_at_once_and_up_at_a_switch_point);
    tcase_add_test(tests, below_the_base_it_thins_the_frames_and_survives_an_outage);
    tcase_add_test(tests, the_top_of_k_svc_needs_lower_layers_only_at_switch_points);
    tcase_add_loop_test(tests, any_bandwidth_gives_a_sound_stream_that_can_be_forwarded_again, 0,
                        COUNT_OF(structures));
    tcase_add_loop_test(tests, a_loss_hurts_only_what_depends_on_it, 0, COUNT_OF(losses));
    tcase_add_loop_test(tests, a_loss_before_the_forwarder_does_not_let_a_receiver_up_early, 0, 3);
    tcase_add_loop_test(tests, a_middle_layer_that_comes_back_finds_its_base, 0, 2);
    tcase_add_loop_test(tests, a_receiver_whose_only_layer_goes_off_gets_the_one_below, 0,
                        COUNT_OF(exclusive_structures));
    tcase_add_test(tests, a_late_receiver_starts_at_the_next_key_frame);
    tcase_add_test(tests, wrong_arguments_are_refused);
    suite_add_tcase(suite, tests);
    return suite;
}
