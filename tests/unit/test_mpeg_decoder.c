/* The MPEG decoder on made-up streams. What they mean is for ffmpeg and libmpeg2 to say. */
#include "os/child.h"
#include "tests/support/made_mpeg.h"
#include "tests/support/random.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"
#include "transcoder/core/axis.h"
#include "transcoder/core/frame_store.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    WIDTH = 96,
    HEIGHT = 64,
    LUMA = WIDTH * HEIGHT,
    WHOLE = 1 << 20,
    ROUNDING = 3, /* what two conforming inverse DCTs may come to differ by, over a few predictions */
};

#define TYPES "IPBBPBBIBBPPIPPP"

static const MpegRecipe recipes[] = {
    {2, WIDTH, HEIGHT, STRATA_CHROMA_420, TYPES, .field_percent = 100},
    {3, WIDTH, HEIGHT, STRATA_CHROMA_420, TYPES, .field_percent = 100},
    {4, WIDTH, HEIGHT, STRATA_CHROMA_420, TYPES, .field_percent = 0},
    {5, WIDTH, HEIGHT, STRATA_CHROMA_420, TYPES, .field_percent = 50},
    {6, WIDTH, HEIGHT, STRATA_CHROMA_422, TYPES, .field_percent = 50},
    {7, WIDTH, HEIGHT, STRATA_CHROMA_420, TYPES, .progressive = true},
};

/* What the program writes. It must not complain, if `is_strict`. NULL if it is not installed. */
static uint8_t *output_of(const char *const words[], bool is_strict, size_t *size)
{
    int output = open("output", O_WRONLY | O_CREAT, 0600),
        messages = open("messages", O_WRONLY | O_CREAT, 0600);
    pid_t process;
    ChildEnd end;
    StrataError error;
    ASSERT_OK(child_start(words, NULL, output, messages, &process, &error));
    ASSERT_OK(child_wait(process, &end, &error));
    close(output);
    close(messages);
    if (end.exit_status == CHILD_NOT_STARTED) {
        printf("skip: needs %s\n", words[0]);
        return NULL;
    }
    char *said = scratch_read("messages", NULL);
    ck_assert_msg(end.exit_status == 0 && !(is_strict && *said), "%s: %s", words[0], said);
    free(said);
    return (uint8_t *)scratch_read("output", size);
}

static int largest_difference(const uint8_t *a, const uint8_t *b, size_t size)
{
    int largest = 0;
    for (size_t i = 0; i < size; i++)
        largest = max_int(largest, abs(a[i] - b[i]));
    return largest;
}

static MpegPlayback play_into_file(const MpegRecipe *recipe)
{
    Bytes stream = made_mpeg(recipe);
    scratch_write("a.m2v", stream.data, stream.size);
    MpegPlayback playback = play_mpeg(&stream, WHOLE, false);
    ck_assert_int_eq(playback.count, (int)strlen(recipe->types));
    ck_assert_int_eq(playback.damage.pictures, 0);
    bytes_free(&stream);
    return playback;
}

START_TEST(every_kind_of_macroblock_decodes_as_in_ffmpeg)
{
    MpegPlayback ours = play_into_file(&recipes[_i]);
    size_t size;
    uint8_t *theirs = output_of((const char *[]){"ffmpeg", "-v", "error", "-i", "a.m2v", "-vf",
                                                 "setpts=N/25/TB", "-r", "25", "-f", "rawvideo", "-", NULL},
                                true, &size);
    if (theirs) {
        ck_assert_uint_eq(size, ours.frames.size);
        ck_assert_int_le(largest_difference(ours.frames.data, theirs, size), ROUNDING);
    }
    free(theirs);
    bytes_free(&ours.frames);
}
END_TEST

/* It writes each frame as a PGM, with the rows of Cb and Cr side by side below the luma. */
START_TEST(and_as_in_libmpeg2)
{
    MpegPlayback ours = play_into_file(&recipes[_i]);
    size_t size;
    uint8_t *theirs =
        output_of((const char *[]){"mpeg2dec", "-c", "-o", "pgmpipe", "a.m2v", NULL}, false, &size);
    size_t chroma = (ours.frame_size - LUMA) / 2, each = theirs ? size / (size_t)ours.count : 0;
    for (size_t i = 0; theirs && i < (size_t)ours.count; i++) {
        const uint8_t *frame = ours.frames.data + i * ours.frame_size,
                      *pgm = theirs + (i + 1) * each - ours.frame_size;
        ck_assert_int_le(largest_difference(frame, pgm, LUMA), ROUNDING);
        for (size_t half = 0; half < 2 * chroma / (WIDTH / 2); half++)
            ck_assert_int_le(largest_difference(frame + LUMA + half % 2 * chroma + half / 2 * (WIDTH / 2),
                                                pgm + LUMA + half * (WIDTH / 2), WIDTH / 2),
                             ROUNDING);
    }
    free(theirs);
    bytes_free(&ours.frames);
}
END_TEST

static void assert_same_frames(const MpegPlayback *a, int a_first, const MpegPlayback *b, int b_first,
                               int count)
{
    ck_assert(a_first + count <= a->count && b_first + count <= b->count);
    ck_assert_mem_eq(a->frames.data + (size_t)a_first * a->frame_size,
                     b->frames.data + (size_t)b_first * a->frame_size, (size_t)count * a->frame_size);
}

/* A stream, and how it plays before a test has changed it. */
typedef struct Sample {
    Bytes stream;
    MpegPlayback whole, changed;
} Sample;

static Sample sample_of(const MpegRecipe *recipe)
{
    Sample sample = {.stream = made_mpeg(recipe)};
    sample.whole = play_mpeg(&sample.stream, WHOLE, false);
    return sample;
}

static const MpegPlayback *play_again(Sample *sample, size_t piece)
{
    bytes_free(&sample->changed.frames);
    sample->changed = play_mpeg(&sample->stream, piece, false);
    return &sample->changed;
}

static void sample_free(Sample *sample)
{
    bytes_free(&sample->stream);
    bytes_free(&sample->whole.frames);
    bytes_free(&sample->changed.frames);
}

/* Where the start code with this last byte comes for the time `number`, from 0. */
static size_t offset_of(const Bytes *stream, int code, int number)
{
    const uint8_t *end = stream->data + stream->size, *at = stream->data;
    while ((at = mpeg_find_start_code(at, end)) < end && (at[3] != code || number-- > 0))
        at += START_CODE_SIZE;
    ck_assert(at < end);
    return (size_t)(at - stream->data);
}

static void cut_out(Bytes *stream, size_t from, size_t to)
{
    memmove(stream->data + from, stream->data + to, stream->size - to);
    stream->size -= to - from;
}

START_TEST(the_size_of_the_pieces_makes_no_difference)
{
    Sample sample = sample_of(&recipes[3]);
    assert_same_frames(play_again(&sample, (size_t)_i), 0, &sample.whole, 0, sample.whole.count);
    ck_assert_int_eq(sample.changed.damage.pictures, 0);
    sample_free(&sample);
}
END_TEST

START_TEST(a_stream_may_begin_anywhere_and_end_without_its_code)
{
    Sample sample = sample_of(&recipes[2]);
    sample.stream.size -= START_CODE_SIZE;
    cut_out(&sample.stream, 0, offset_of(&sample.stream, START_SEQUENCE, 1) * (size_t)_i / 10);
    const MpegPlayback *joined = play_again(&sample, 1000);
    ck_assert_int_eq(joined->count, (int)strlen("IPPIPPP")); /* without the B pictures that lead the group */
    assert_same_frames(joined, 0, &sample.whole, sample.whole.count - joined->count, joined->count);
    ck_assert(joined->damage.pictures == 0 && joined->damage.skipped_bytes == 0);
    sample_free(&sample);
}
END_TEST

/* The frame before the link is cut out. */
START_TEST(after_a_broken_link_nothing_comes_from_before_it)
{
    MpegRecipe recipe = {4, WIDTH, HEIGHT, STRATA_CHROMA_420, "IPIBBP", .broken_links = true};
    Sample sample = sample_of(&recipe);
    cut_out(&sample.stream, offset_of(&sample.stream, START_PICTURE, 1),
            offset_of(&sample.stream, START_SEQUENCE, 1));
    assert_same_frames(play_again(&sample, WHOLE), 1, &sample.whole, 2, 4);
    ck_assert_int_eq(sample.changed.damage.pictures, 0);
    sample_free(&sample);
}
END_TEST

START_TEST(nor_after_an_end_code)
{
    MpegRecipe recipe = {4, WIDTH, HEIGHT, STRATA_CHROMA_420, "IPIBBP", .broken_links = true};
    Sample broken = sample_of(&recipe);
    recipe.broken_links = false;
    Sample joined = sample_of(&recipe);
    size_t second = offset_of(&joined.stream, START_PICTURE, 1);
    cut_out(&joined.stream, second + START_CODE_SIZE, offset_of(&joined.stream, START_SEQUENCE, 1));
    joined.stream.data[second + 3] = START_SEQUENCE_END;
    assert_same_frames(play_again(&joined, WHOLE), 1, &broken.whole, 2, 4);
    sample_free(&broken);
    sample_free(&joined);
}
END_TEST

START_TEST(a_lost_slice_is_concealed_and_the_others_are_kept)
{
    Sample sample =
        sample_of(&(MpegRecipe){4, WIDTH, HEIGHT, STRATA_CHROMA_420, "IPPIP", .progressive = true});
    cut_out(&sample.stream, offset_of(&sample.stream, 2, 2), offset_of(&sample.stream, 3, 2));
    const MpegPlayback *damaged = play_again(&sample, WHOLE);
    ck_assert(damaged->damage.pictures == 1 && damaged->damage.first_picture == 2);
    for (size_t row = 0; row < HEIGHT / 16; row++) {
        size_t at = 2 * damaged->frame_size + row * 16 * WIDTH;
        ck_assert((largest_difference(damaged->frames.data + at, sample.whole.frames.data + at, 16 * WIDTH) >
                   0) == (row == 1));
    }
    assert_same_frames(damaged, 3, &sample.whole, 3, 2);
    sample_free(&sample);
}
END_TEST

/* The first field of the second frame, its second, or the last of all. */
START_TEST(a_lost_field_does_not_put_the_others_out_of_step)
{
    Sample sample =
        sample_of(&(MpegRecipe){2, WIDTH, HEIGHT, STRATA_CHROMA_420, "IPP", .field_percent = 100});
    int lost = _i == 2 ? 5 : 2 + _i;
    cut_out(&sample.stream, offset_of(&sample.stream, START_PICTURE, lost),
            _i == 2 ? sample.stream.size : offset_of(&sample.stream, START_PICTURE, lost + 1));
    const MpegPlayback *damaged = play_again(&sample, WHOLE);
    ck_assert_int_eq(damaged->count, 3);
    ck_assert(damaged->damage.pictures == 1 && damaged->damage.first_picture == lost / 2);
    sample_free(&sample);
}
END_TEST

START_TEST(a_frame_that_is_lost_whole_is_noticed)
{
    Sample sample =
        sample_of(&(MpegRecipe){4, WIDTH, HEIGHT, STRATA_CHROMA_420, "IPBBPBBPBB", .progressive = true});
    cut_out(&sample.stream, offset_of(&sample.stream, START_PICTURE, _i),
            offset_of(&sample.stream, START_PICTURE, _i + 1));
    ck_assert_int_gt(play_again(&sample, WHOLE)->damage.pictures, 0);
    sample_free(&sample);
}
END_TEST

START_TEST(a_wrong_bit_in_a_repeated_size_is_not_believed)
{
    Sample sample =
        sample_of(&(MpegRecipe){4, WIDTH, HEIGHT, STRATA_CHROMA_420, "IPIP", .progressive = true});
    sample.stream.data[offset_of(&sample.stream, START_SEQUENCE, 1) + START_CODE_SIZE + (size_t)_i] ^= 0x40;
    assert_same_frames(play_again(&sample, WHOLE), 0, &sample.whole, 0, 4);
    ck_assert_int_eq(sample.changed.damage.pictures, 1);
    sample_free(&sample);
}
END_TEST

START_TEST(a_scalable_extension_is_refused_by_name)
{
    static const uint8_t snr_scalable[] = {0, 0, 1, START_EXTENSION, EXTENSION_SCALABLE << 4 | 2 << 2, 0x40};
    Bytes stream = made_mpeg(&recipes[2]);
    size_t group = offset_of(&stream, START_GROUP, 0);
    MpegReader *reader = mpeg_reader_create();
    const MpegPicture *picture;
    StrataError error;
    ASSERT_OK(mpeg_reader_send(reader, stream.data, group, &error));
    ASSERT_OK(mpeg_reader_send(reader, snr_scalable, sizeof snr_scalable, &error));
    ASSERT_OK(mpeg_reader_send(reader, stream.data + group, stream.size - group, &error));
    ck_assert_int_eq(mpeg_reader_receive(reader, &picture, &error), STRATA_ERROR_UNSUPPORTED);
    ASSERT_HAS(error.message, "SNR scalability");
    mpeg_reader_destroy(reader);
    bytes_free(&stream);
}
END_TEST

/* ---- Half the size ---- */

/* A slope has no detail to lose, so at half the size it must be predicted as the same slope. The fields have
 * different offsets, and the second reference is brighter. `x` and `y` are of a full-size frame's luma. */
static double slope(double x, double y, int parity, int reference)
{
    return 20 + 0.5 * x + 1.75 * y + 12 * parity + 25 * reference;
}

static void fill_with_slope(const StrataImage *frame, int scale, bool interlaced, int reference)
{
    for (int plane = 0; plane < 3; plane++)
        for (int y = 0; y < image_height(frame, plane); y++)
            for (int x = 0; x < image_width(frame, plane); x++)
                *image_at(frame, plane, x, y) = (uint8_t)lround(
                    slope((x + 0.5) * (scale << shift_x(frame, plane)),
                          (y + 0.5) * (scale << shift_y(frame, plane)), interlaced ? y % 2 : 0, reference));
}

/* Between the means of 4x4 samples of a field, and of 2x2 at half the size. */
static double squared_misfit(const StrataImage *full, const StrataImage *half, Lines lines, int *count)
{
    double sum = 0;
    for (int plane = 0; plane < 3; plane++) {
        Rows large = plane_rows(full, plane, lines), small = plane_rows(half, plane, lines);
        for (int y = 0; y < image_height(half, plane) / 2; y += 2)
            for (int x = 0; x < image_width(half, plane); x += 2, ++*count) {
                /* The weights put both sums at the same height, which differs for the two fields. */
                double lower = lines == LINES_TOP ? 0.625 : 0.375, difference = 0;
                for (int i = 0; i < 4; i++) {
                    int sample = *rows_from(small, x + i % 2, y + i / 2).at;
                    difference += (i < 2 ? 1 - lower : lower) * sample / 2;
                }
                int total = 0;
                for (int i = 0; i < 16; i++)
                    total += *rows_from(large, 2 * x + i % 4, 2 * y + i / 4).at;
                difference -= total / 16.0;
                sum += difference * difference;
            }
    }
    return sum;
}

/* Each picture is decoded at both sizes from the same slopes, so that no drift hides a wrong place. */
START_TEST(at_half_size_every_kind_of_macroblock_lands_in_its_place)
{
    MpegRecipe recipe = recipes[_i];
    recipe.smooth = true;
    Bytes stream = made_mpeg(&recipe);
    MpegReader *reader = mpeg_reader_create();
    FrameStore stores[2];
    ck_assert(frame_store_alloc(&stores[0], WIDTH, HEIGHT, recipe.chroma, STRATA_CPU_AUTO));
    ck_assert(frame_store_alloc_halved(&stores[1], WIDTH, HEIGHT, recipe.chroma, STRATA_CPU_AUTO));
    ck_assert(mpeg_reader_send(reader, stream.data, stream.size, NULL) == STRATA_OK);
    const MpegPicture *picture;
    while (mpeg_reader_receive(reader, &picture, NULL) == STRATA_OK) {
        CodedPicture coded = picture->coded;
        coded.second_field = coded.lines != LINES_FRAME; /* so that it is given at once */
        const StrataImage *frames[2];
        for (int i = 0; i < 2; i++) {
            fill_with_slope(&stores[i].earlier.view, 1 + i, coded.interlaced, 0);
            fill_with_slope(&stores[i].decoded.view, 1 + i, coded.interlaced, 1);
            fill_with_slope(&stores[i].spare.view, 1 + i, coded.interlaced, 0);
            frames[i] = frame_store_reconstruct(&stores[i], &coded);
        }
        int count = 0;
        double sum = squared_misfit(frames[0], frames[1], LINES_TOP, &count) +
                     squared_misfit(frames[0], frames[1], LINES_BOTTOM, &count);
        ck_assert_double_lt(sqrt(sum / count), 0.65); /* rounding gives 0.5, and half a line 0.9 */
    }
    frame_store_free(&stores[0]);
    frame_store_free(&stores[1]);
    mpeg_reader_destroy(reader);
    bytes_free(&stream);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("mpeg decoder");
    TCase *tests = tcase_create("made-up streams");
    tcase_add_checked_fixture(tests, scratch_enter, scratch_leave);
    tcase_add_loop_test(tests, every_kind_of_macroblock_decodes_as_in_ffmpeg, 0, COUNT_OF(recipes));
    tcase_add_loop_test(tests, and_as_in_libmpeg2, 0, COUNT_OF(recipes));
    tcase_add_loop_test(tests, the_size_of_the_pieces_makes_no_difference, 1, 6);
    tcase_add_loop_test(tests, a_stream_may_begin_anywhere_and_end_without_its_code, 1, 11);
    tcase_add_test(tests, after_a_broken_link_nothing_comes_from_before_it);
    tcase_add_test(tests, nor_after_an_end_code);
    tcase_add_test(tests, a_lost_slice_is_concealed_and_the_others_are_kept);
    tcase_add_loop_test(tests, a_lost_field_does_not_put_the_others_out_of_step, 0, 3);
    tcase_add_loop_test(tests, a_frame_that_is_lost_whole_is_noticed, 2, 9);
    tcase_add_loop_test(tests, a_wrong_bit_in_a_repeated_size_is_not_believed, 0, 3);
    tcase_add_test(tests, a_scalable_extension_is_refused_by_name);
    tcase_add_loop_test(tests, at_half_size_every_kind_of_macroblock_lands_in_its_place, 0,
                        COUNT_OF(recipes));
    suite_add_tcase(suite, tests);
    return suite;
}
