/* What ffmpeg's encoders never write, in streams that are spelled out here bit by bit. */
#include "tests/support/suite.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/h26x/reader.h"
#include "util/bits.h"

#define H261_PICTURE(reference) "0000000000000001 0000 " reference " 000011 0 " /* QCIF */
#define H261_GROUP(number, quant) "0000000000000001 " number " " quant " 0 "
#define H261_STUFFING "00000001111 "
#define FLAT(mean) mean " 10 "
#define GREY FLAT("11111111")
/* Its luma blocks are 200, 40, 40 and 200. */
#define CHEQUERED "0001 " FLAT("11001000") FLAT("00101000") FLAT("00101000") FLAT("11001000") GREY GREY
#define H261_FIRST H261_PICTURE("11110") H261_GROUP("0001", "00100") "1 " CHEQUERED
#define H263_PICTURE(format, options) \
    "00000000000000001 00000 00000000 10 000 " format " 1 " options " 00100 0 0 "

typedef struct Playback {
    H26xReader *reader;
    FrameStore store;
    const CodedPicture *picture;
} Playback;

static Playback play(Standard standard, const char *text)
{
    BitWriter bits = {0};
    for (; *text; text++)
        if (*text != ' ')
            bits_put(&bits, *text == '1', 1);
    bits_align(&bits);
    StrataError error;
    Playback playback = {.reader = h26x_reader_create(standard)};
    ck_assert(frame_store_alloc(&playback.store, 176, 144, STRATA_CHROMA_420, STRATA_CPU_AUTO));
    ASSERT_OK(h26x_reader_send(playback.reader, bits.bytes.data, bits.bytes.size, &error));
    ASSERT_OK(h26x_reader_send(playback.reader, NULL, 0, &error));
    bytes_free(&bits.bytes);
    return playback;
}

static void advance(Playback *playback, int pictures)
{
    StrataError error;
    for (int i = 0; i < pictures; i++) {
        ASSERT_OK(h26x_reader_receive(playback->reader, &playback->picture, &error));
        frame_store_reconstruct(&playback->store, playback->picture);
    }
}

static int luma(const Playback *playback, int x, int y)
{
    return *image_at(&playback->store.decoded.view, 0, x, y);
}

static void stop(Playback *playback)
{
    h26x_reader_destroy(playback->reader);
    frame_store_free(&playback->store);
}

static void assert_ends(Playback *playback, int damaged_pictures)
{
    ck_assert_int_eq(h26x_reader_receive(playback->reader, &playback->picture, NULL), STRATA_END);
    ck_assert_int_eq(h26x_reader_damage(playback->reader)->pictures, damaged_pictures);
    ck_assert_uint_eq(h26x_reader_damage(playback->reader)->skipped_bytes, 0);
    stop(playback);
}

START_TEST(absent_groups_keep_their_content_and_start_black)
{
    Playback playback =
        play(STANDARD_H261, H261_FIRST H261_PICTURE("11111") H261_GROUP("0101", "00100") "1 " CHEQUERED);
    advance(&playback, 1);
    ck_assert_int_eq(luma(&playback, 0, 96), VIDEO_BLACK);
    advance(&playback, 1);
    ck_assert_int_eq(luma(&playback, 0, 0), 200);
    ck_assert_int_eq(luma(&playback, 0, 48), VIDEO_BLACK);
    ck_assert_int_eq(luma(&playback, 8, 96), 40);
    assert_ends(&playback, 0);
}
END_TEST

START_TEST(temporal_references_jump_and_wrap_and_a_bare_header_is_no_picture)
{
    Playback playback = play(STANDARD_H261, H261_FIRST H261_PICTURE("00011") H261_GROUP("0001", "00100")
                                                H261_PICTURE("00100"));
    advance(&playback, 2);
    ck_assert_int_eq(playback.picture->time, 5);
    ck_assert(playback.picture->last);
    assert_ends(&playback, 0);
}
END_TEST

START_TEST(stuffing_is_passed_over_and_the_quantiser_changes)
{
    /* Level 1 at the first coefficient of the first block, with quantiser 27: 81, which is 10 a pixel. */
    Playback playback =
        play(STANDARD_H261, H261_FIRST H261_PICTURE("11111") H261_GROUP("0001", "00100")
                                H261_STUFFING H261_STUFFING "1 00001 11011 1010 10 10 " H261_STUFFING);
    advance(&playback, 2);
    ck_assert_int_eq(luma(&playback, 7, 7), 210);
    ck_assert_int_eq(luma(&playback, 8, 8), 200);
    assert_ends(&playback, 0);
}
END_TEST

START_TEST(the_loop_filter_smooths_inside_blocks_only)
{
    /* The vector (4, 0) puts the step from 200 to 40 in the middle of the first block. */
    Playback playback =
        play(STANDARD_H261, H261_FIRST H261_PICTURE("11111") H261_GROUP("0001", "00100") "1 001 0000110 1");
    static const int expected[] = {200, 200, 200, 160, 80, 40, 40, 40};
    advance(&playback, 2);
    for (int x = 0; x < 8; x++) {
        ck_assert_int_eq(luma(&playback, x, 3), expected[x]);
        ck_assert_int_eq(luma(&playback, x, 7), expected[x]);
    }
    assert_ends(&playback, 0);
}
END_TEST

START_TEST(damage_ends_at_the_next_start_code)
{
    Playback playback = play(STANDARD_H261, H261_FIRST "1 0001 " FLAT("11001000") "00000000 1111 " H261_GROUP(
                                                "0011", "00100") "1 " CHEQUERED);
    advance(&playback, 1);
    ck_assert_int_eq(luma(&playback, 0, 0), 200);
    ck_assert_int_eq(luma(&playback, 16, 0), VIDEO_BLACK);
    ck_assert_int_eq(luma(&playback, 0, 48), 200);
    assert_ends(&playback, 1);
}
END_TEST

static const char *const annexes[][2] = {
    {H263_PICTURE("010", "1000") "11111111", "Annex D"},
    {H263_PICTURE("010", "0100") "11111111", "Annex E"},
    {H263_PICTURE("010", "0010") "11111111", "Annex F"},
    {H263_PICTURE("010", "0001") "11111111", "Annex G"},
};

START_TEST(annexes_are_refused_by_name)
{
    Playback playback = play(STANDARD_H263, annexes[_i][0]);
    StrataError error;
    ck_assert_int_eq(h26x_reader_receive(playback.reader, &playback.picture, &error),
                     STRATA_ERROR_UNSUPPORTED);
    ASSERT_HAS(error.message, annexes[_i][1]);
    stop(&playback);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("h26x reader");
    TCase *tests = tcase_create("streams");
    tcase_add_test(tests, absent_groups_keep_their_content_and_start_black);
    tcase_add_test(tests, temporal_references_jump_and_wrap_and_a_bare_header_is_no_picture);
    tcase_add_test(tests, stuffing_is_passed_over_and_the_quantiser_changes);
    tcase_add_test(tests, the_loop_filter_smooths_inside_blocks_only);
    tcase_add_test(tests, damage_ends_at_the_next_start_code);
    tcase_add_loop_test(tests, annexes_are_refused_by_name, 0, COUNT_OF(annexes));
    suite_add_tcase(suite, tests);
    return suite;
}
