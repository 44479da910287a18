/* The transcoder on made-up pictures: what it writes is read back, whole, in pieces and damaged. */
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/h26x/reader.h"
#include "transcoder/h26x/syntax/codes.h"
#include "transcoder/h26x/transcoder.h"
#include "util/picture.h"

#include <stdlib.h>

static const int merges[3];

/* Every kind of H.261 macroblock, with vectors that may leave the picture. */
static void invent_macroblock(Random *random, const CodedPicture *picture, int column, int row, bool intra)
{
    Macroblock *macroblock = coded_macroblock(picture, column, row);
    *macroblock = (Macroblock){.intra = intra,
                               .cbp = (uint8_t)(intra ? ALL_BLOCKS : random_int(random, 1, ALL_BLOCKS))};
    if (!intra && random_int(random, 0, 1)) {
        macroblock->motion =
            forward_motion((HalfPelVector){2 * random_int(random, -15, 15), 2 * random_int(random, -15, 15)});
        macroblock->filtered = random_int(random, 0, 1);
    }
    memset(coded_block(picture, column, row, 0), 0, MACROBLOCK_BLOCKS * sizeof(CoeffBlock));
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++)
        for (int i = 0; i < 2 && macroblock->cbp & block_bit(block); i++)
            coded_block(picture, column, row, block)->at[zigzag_places[i * random_int(random, 1, 63)]] =
                dequantized(random_int(random, 1, 9) * (random_int(random, 0, 1) ? 1 : -1), 7);
}

static void invent_picture(Random *random, CodedPicture *picture, int percent_sent, int percent_intra)
{
    coded_picture_clear(picture);
    picture->time += picture->duration;
    picture->duration = random_int(random, 1, 3);
    for (int row = 0; row < picture->rows; row++)
        for (int column = 0; column < picture->columns; column++)
            if (random_int(random, 0, 99) < percent_sent)
                invent_macroblock(random, picture, column, row, random_int(random, 0, 99) < percent_intra);
}

typedef struct Rig {
    Random random;
    CodedPicture input;
    H26xTranscoder *transcoder;
    Bytes stream;
} Rig;

static Rig rig_up(int width, int height, H26xSettings settings)
{
    Rig rig = {.random = {7}};
    StrataError error;
    settings.width = width;
    settings.height = height;
    settings.factor_y = settings.factor_x;
    settings.methods = merges;
    ck_assert(coded_picture_alloc(&rig.input, width, height, STRATA_CHROMA_420));
    ASSERT_OK(h26x_transcoder_create(&settings, &rig.transcoder, &error));
    return rig;
}

static H26xResult rig_step(Rig *rig, int percent_sent, int percent_intra)
{
    H26xResult result;
    StrataError error;
    invent_picture(&rig->random, &rig->input, percent_sent, percent_intra);
    ASSERT_OK(h26x_transcode(rig->transcoder, &rig->input, &result, &error));
    if (result.size)
        bytes_append(&rig->stream, result.bytes, result.size);
    return result;
}

static void rig_down(Rig *rig)
{
    coded_picture_free(&rig->input);
    h26x_transcoder_destroy(rig->transcoder);
    bytes_free(&rig->stream);
}

static H26xReader *reader_of(const Bytes *stream)
{
    H26xReader *reader = h26x_reader_create(STANDARD_H263);
    ck_assert_int_eq(h26x_reader_send(reader, stream->data, stream->size, NULL), STRATA_OK);
    ck_assert_int_eq(h26x_reader_send(reader, NULL, 0, NULL), STRATA_OK);
    return reader;
}

static uint64_t fingerprint(const StrataPicture *picture)
{
    uint64_t hash = 0;
    for (int plane = 0; plane < 3; plane++)
        for (int y = 0; y < plane_height(picture, plane); y++)
            for (int x = 0; x < plane_width(picture, plane); x++)
                hash = hash * 1000003 + *sample_at(picture, plane, x, y);
    return hash;
}

static const H26xSettings ways[] = {
    {.factor_x = 2, .quant = 1},
    {.factor_x = 2, .quant = 12, .open_loop = true},
    {.factor_x = 2, .bits_per_second = 40000},
    {.factor_x = 2, .bits_per_second = 40000, .open_loop = true},
    {.factor_x = 2, .bits_per_second = 5000000},
};

START_TEST(a_decoder_gives_what_the_transcoder_reconstructs_at_the_right_time)
{
    enum {
        PICTURES = 16
    };
    uint64_t shown[PICTURES];
    int64_t times[PICTURES];
    int count = 0;
    Rig rig = rig_up(352, 288, ways[_i]);
    for (int i = 0; i < PICTURES; i++) {
        H26xResult result = rig_step(&rig, 30, 20);
        if (result.size) {
            times[count] = rig.input.time;
            shown[count++] = fingerprint(result.decoded);
        }
    }
    ck_assert_int_gt(count, 2);

    /* The bytes arrive in pieces of any size. */
    H26xReader *reader = h26x_reader_create(STANDARD_H263);
    FrameStore store;
    ck_assert(frame_store_alloc(&store, 176, 144, STRATA_CHROMA_420, STRATA_CPU_C));
    size_t sent = 0;
    for (int i = 0; i < count; i++) {
        const CodedPicture *picture;
        while (h26x_reader_receive(reader, &picture, NULL) == STRATA_AGAIN) {
            size_t size = (size_t)min_int(random_int(&rig.random, 1, 9), (int)(rig.stream.size - sent));
            h26x_reader_send(reader, size ? rig.stream.data + sent : NULL, size, NULL);
            sent += size;
        }
        ck_assert(picture && !picture->damaged);
        StrataPicture decoded = picture_of_image(frame_store_reconstruct(&store, picture));
        ck_assert_int_eq(picture->time, times[i]);
        ck_assert_uint_eq(fingerprint(&decoded), shown[i]);
    }
    frame_store_free(&store);
    h26x_reader_destroy(reader);
    rig_down(&rig);
}
END_TEST

START_TEST(the_rate_follows_a_channel_that_changes)
{
    static const int rates[] = {64000, 20000, 128000};
    Rig rig = rig_up(128, 96, (H26xSettings){.factor_x = 1, .bits_per_second = rates[0]});
    double carried = 0;
    for (int i = 0; i < 300; i++) {
        int rate = rates[i / 100];
        h26x_transcoder_set_rate(rig.transcoder, rate);
        rig_step(&rig, 20, 10);
        carried += rate * ticks_to_seconds(rig.input.duration);
        if (i % 100 > 20)
            ck_assert_double_eq_tol(8.0 * (double)rig.stream.size, carried, 0.2 * rate);
    }
    rig_down(&rig);
}
END_TEST

START_TEST(every_macroblock_is_intra_once_in_132_updates)
{
    Rig rig = rig_up(128, 96, (H26xSettings){.factor_x = 1, .quant = 4, .open_loop = true});
    for (int i = 0; i < 140; i++)
        rig_step(&rig, 100, 0);
    H26xReader *reader = reader_of(&rig.stream);
    int updates[8 * 6] = {0}, most = 0;
    for (const CodedPicture *picture; h26x_reader_receive(reader, &picture, NULL) == STRATA_OK;)
        for (int i = 0; i < COUNT_OF(updates); i++) {
            updates[i] = picture->macroblocks[i].intra ? 0 : updates[i] + (picture->macroblocks[i].cbp != 0);
            most = max_int(most, updates[i]);
        }
    ck_assert_int_eq(most, 131);
    h26x_reader_destroy(reader);
    rig_down(&rig);
}
END_TEST

/* Noise of full contrast: at any quantiser, most coefficients have a level. */
static void invent_noise(Random *random, const CodedPicture *picture)
{
    for (int row = 0; row < picture->rows; row++)
        for (int column = 0; column < picture->columns; column++) {
            *coded_macroblock(picture, column, row) = (Macroblock){.intra = true, .cbp = ALL_BLOCKS};
            for (int block = 0; block < MACROBLOCK_BLOCKS; block++)
                for (int i = 0; i < 64; i++)
                    coded_block(picture, column, row, block)->at[i] =
                        (int16_t)(COEFF_ONE *
                                  (random_int(random, -200, 200) + random_int(random, -200, 200)));
        }
}

static const struct {
    int width, height, bpp_max_kb; /* H.263, Table 1 */
    H26xSettings settings;
} limits[] = {
    {128, 96, 64, {.factor_x = 1, .quant = 1}},
    {176, 144, 64, {.factor_x = 1, .quant = 31}},
    {176, 144, 64, {.factor_x = 1, .quant = 1, .open_loop = true}},
    {176, 144, 64, {.factor_x = 1, .bits_per_second = 100000000}},
    {352, 288, 256, {.factor_x = 1, .quant = 31}},
    {704, 576, 512, {.factor_x = 1, .quant = 31, .open_loop = true}},
    {1408, 1152, 1024, {.factor_x = 1, .quant = 31, .open_loop = true}},
};

START_TEST(no_picture_exceeds_bpp_max_kb)
{
    Rig rig = rig_up(limits[_i].width, limits[_i].height, limits[_i].settings);
    int pictures = limits[_i].width > 352 ? 1 : 3;
    rig.input.duration = 1;
    for (; rig.input.time < pictures; rig.input.time++) {
        H26xResult result;
        invent_noise(&rig.random, &rig.input);
        ck_assert_int_eq(h26x_transcode(rig.transcoder, &rig.input, &result, NULL), STRATA_OK);
        ck_assert_int_le(8 * (int)result.size, 1024 * limits[_i].bpp_max_kb);
        ck_assert_int_gt(8 * (int)result.size, 1024 * limits[_i].bpp_max_kb / 3); /* more than INTRADC */
    }
    ck_assert_int_eq(h26x_transcoder_limited_pictures(rig.transcoder), pictures);
    rig_down(&rig);
}
END_TEST

/* Whatever is made of damaged bytes, the transcoder's own stream is sound. */
START_TEST(damage_never_reaches_the_output_syntax)
{
    Rig source = rig_up(176, 144, (H26xSettings){.factor_x = 1, .quant = 8});
    for (int i = 0; i < 8; i++)
        rig_step(&source, 30, 20);
    source.random.state += (uint64_t)_i;
    for (int i = 0; i < 12; i++)
        source.stream.data[random_int(&source.random, 8, (int)source.stream.size - 1)] =
            (uint8_t)random_next(&source.random);

    Rig rig = rig_up(176, 144, (H26xSettings){.factor_x = 1, .quant = 2, .open_loop = _i % 2});
    H26xReader *reader = reader_of(&source.stream);
    const CodedPicture *picture;
    int count = 0;
    for (H26xResult result; h26x_reader_receive(reader, &picture, NULL) == STRATA_OK; count++) {
        ck_assert_int_eq(h26x_transcode(rig.transcoder, picture, &result, NULL), STRATA_OK);
        bytes_append(&rig.stream, result.bytes, result.size);
    }
    ck_assert_int_ge(count, 7);
    ck_assert_int_gt(h26x_reader_damage(reader)->pictures, 0);
    h26x_reader_destroy(reader);

    reader = reader_of(&rig.stream);
    for (; h26x_reader_receive(reader, &picture, NULL) == STRATA_OK; count--)
        ck_assert(!picture->damaged);
    ck_assert_int_eq(count, 0);
    h26x_reader_destroy(reader);
    rig_down(&rig);
    rig_down(&source);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("h26x transcoder");
    TCase *tests = tcase_create("made-up pictures");
    tcase_add_loop_test(tests, a_decoder_gives_what_the_transcoder_reconstructs_at_the_right_time, 0,
                        COUNT_OF(ways));
    tcase_add_test(tests, the_rate_follows_a_channel_that_changes);
    tcase_add_test(tests, every_macroblock_is_intra_once_in_132_updates);
    tcase_add_loop_test(tests, no_picture_exceeds_bpp_max_kb, 0, COUNT_OF(limits));
    tcase_add_loop_test(tests, damage_never_reaches_the_output_syntax, 0, 20);
    suite_add_tcase(suite, tests);
    return suite;
}
