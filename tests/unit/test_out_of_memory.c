/* Fails each allocation of a job in turn. The job must say so, or give the right result all the same, and
 * must free all that it took.
 *
 * mk/checks.mk links this program with --wrap, which sends the project's calls of the allocator here. */
#include "layers/scale/method.h"
#include "tests/support/codec.h"
#include "tests/support/made_jpeg.h"
#include "tests/support/made_mpeg.h"
#include "tests/support/suite.h"
#include "transcoder/h26x/reader.h"
#include "transcoder/h26x/transcoder.h"
#include "transcoder/jpeg/transcode.h"
#include "transcoder/mpeg/transcoder.h"
#include "util/arith.h"
#include "util/error.h"

#include <stdatomic.h>
#include <stdlib.h>

static atomic_long calls, live;
static long failing_call; /* from 1; 0 for none */

static bool may_allocate(void)
{
    return ++calls != failing_call;
}

static void *counted(void *memory)
{
    live += memory != NULL;
    return memory;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker chooses these names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);

void *__wrap_malloc(size_t size)
{
    return may_allocate() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return may_allocate() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_aligned_alloc(size_t alignment, size_t size)
{
    return may_allocate() ? counted(__real_aligned_alloc(alignment, size)) : NULL;
}

void *__wrap_realloc(void *memory, size_t size)
{
    if (!memory)
        return __wrap_malloc(size);
    return may_allocate() ? __real_realloc(memory, size) : NULL;
}

void __wrap_free(void *memory)
{
    live -= memory != NULL;
    __real_free(memory);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* libjpeg gets its memory through these, which a program may replace. */
STRATA_API void *jpeg_get_small(j_common_ptr codec, size_t size)
{
    (void)codec;
    return __wrap_malloc(size);
}

STRATA_API void jpeg_free_small(j_common_ptr codec, void *memory, size_t size)
{
    (void)codec, (void)size;
    __wrap_free(memory);
}

STRATA_API void *jpeg_get_large(j_common_ptr, size_t) __attribute__((alias("jpeg_get_small")));
STRATA_API void jpeg_free_large(j_common_ptr, void *, size_t) __attribute__((alias("jpeg_free_small")));

/* Leaves its result in the run's stream, which has room for it, or in its frames. */
typedef StrataStatus Job(const void *input, const void *settings, Run *run, StrataError *error);

static bool same_result(const Run *got, const Run *wanted)
{
    bool same = got->frame_count == wanted->frame_count && got->stream.size == wanted->stream.size &&
                memcmp(got->stream.data, wanted->stream.data, got->stream.size) == 0;
    for (int i = 0; same && i < got->frame_count; i++)
        same = same_pictures(&got->frames[i], &wanted->frames[i]);
    return same;
}

static void fail_each_allocation(Job *job, const void *input, const void *settings)
{
    Run *wanted = calloc(1, sizeof *wanted), *got = calloc(1, sizeof *got);
    StrataError error;
    ck_assert(bytes_reserve(&wanted->stream, 1 << 18) && bytes_reserve(&got->stream, 1 << 18));
    ASSERT_OK(job(input, settings, wanted, &error));
    int refusals = 0;
    /* Until a job ends before the call that would fail. */
    for (long call = 1, before = live; calls >= call - 1; call++) {
        got->stream.size = 0;
        got->frame_count = 0;
        error = (StrataError){0};
        calls = 0;
        failing_call = call;
        StrataStatus status = job(input, settings, got, &error);
        failing_call = 0;
        refusals += status != STRATA_OK;
        if (status == STRATA_OK ? !same_result(got, wanted)
                                : status != STRATA_ERROR_MEMORY || !strstr(error.message, "memory"))
            ck_abort_msg("allocation %ld: status %d, \"%s\"", call, status, error.message);
        if (live != before)
            ck_abort_msg("allocation %ld: %ld blocks leaked", call, live - before);
    }
    ck_assert_int_gt(refusals, 1);
    run_free(wanted);
    run_free(got);
}

static const char *const setups[] = {
    "layers=2",
    "layers=2 gop=random-access threads=3",
    "layers=2 packet-size=100 bitrate=200 method=lanczos",
};

static StrataStatus encode(const void *clip, const void *options, Run *run, StrataError *error)
{
    return try_encode(clip, options, run, error);
}

START_TEST(the_encoder_and_its_meter)
{
    Clip clip = clip_make(CONTENT_ZONE_PLATE, 32, 24, 3);
    fail_each_allocation(encode, &clip, setups[_i]);
    clip_free(&clip);
}
END_TEST

static StrataStatus decode(const void *stream, const void *playback, Run *run, StrataError *error)
{
    return try_decode(stream, playback, run, error);
}

static StrataStatus extract(const void *stream, const void *unused, Run *run, StrataError *error)
{
    (void)unused;
    return try_extract(stream, 1, 1, NULL, NULL, &run->stream, error);
}

static bool is_not_frame_2(const StrataPacket *packet, void *unused)
{
    (void)unused;
    return packet->frame != 2;
}

START_TEST(the_decoder_its_meter_and_the_parser)
{
    Clip clip = clip_make(CONTENT_ZONE_PLATE, 32, 24, 5);
    Run *encoded = run_encoder(&clip, "%s", setups[_i]);
    Bytes lossy = filter_packets(encoded, is_not_frame_2, NULL);
    Playback playback = {.settings = {.threads = 1 + _i, .analyze = true}, .source = &clip, .piece = 300};
    fail_each_allocation(decode, &lossy, &playback);
    fail_each_allocation(extract, &lossy, NULL);
    bytes_free(&lossy);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

/* A base codec that allocates nothing, and whose every picture is black. */
static StrataStatus decode_black(void *context, int64_t frame, const uint8_t *bytes, size_t size,
                                 StrataBaseSink *sink, StrataError *error)
{
    (void)context, (void)size;
    static uint8_t samples[16 * 12];
    StrataImage image = {16, 12, {samples}, {16}, 8, STRATA_CHROMA_400};
    return bytes ? strata_base_put_picture(sink, frame, &image, error) : STRATA_OK;
}

static StrataStatus encode_black(void *context, const StrataBaseSource *source, StrataBaseSink *sink,
                                 StrataError *error)
{
    static const uint8_t unit[300];
    if (!source)
        return STRATA_OK;
    StrataStatus status =
        strata_base_put_unit(sink, source->frame, unit, sizeof unit, STRATA_UNIT_KEY, error);
    return status == STRATA_OK ? decode_black(context, source->frame, unit, sizeof unit, sink, error)
                               : status;
}

static const StrataBaseCodec black = {.encode = encode_black, .decode = decode_black};

static StrataStatus encode_over_black(const void *clip, const void *options, Run *run, StrataError *error)
{
    return try_encode_over(&black, clip, options, run, error);
}

START_TEST(both_sides_of_an_external_base)
{
    static const char options[] = "layers=2 base=h264 packet-size=200";
    Clip clip = clip_make(CONTENT_ZONE_PLATE, 32, 24, 3);
    fail_each_allocation(encode_over_black, &clip, options);
    Run *encoded = calloc(1, sizeof *encoded);
    StrataError error;
    ASSERT_OK(encode_over_black(&clip, options, encoded, &error));
    fail_each_allocation(decode, &encoded->stream, &(Playback){.base = &black, .settings.analyze = true});
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

static StrataStatus transcode_jpeg(const void *input, const void *settings, Run *run, StrataError *error)
{
    const Bytes *file = input;
    Bytes output = {0};
    JpegReport report;
    StrataStatus status = jpeg_transcode(file->data, file->size, settings, &output, &report, error);
    bytes_append(&run->stream, output.data, output.size);
    bytes_free(&output);
    return status;
}

START_TEST(the_jpeg_transcoder)
{
    Bytes file = made_jpeg(&(JpegRecipe){40, 30, JCS_YCbCr, {0x22}, .coding = (JpegCoding)_i});
    int method = method_find(_i ? "lanczos" : "merge");
    JpegSettings settings = {.scale = {.factor_x = 4, .factor_y = 2, .methods = {method, method}}};
    fail_each_allocation(transcode_jpeg, &file, &settings);
    bytes_free(&file);
}
END_TEST

static StrataStatus pass_on(H26xTranscoder *transcoder, const CodedPicture *picture, Bytes *stream,
                            StrataError *error)
{
    H26xResult result;
    StrataStatus status = h26x_transcode(transcoder, picture, &result, error);
    if (status == STRATA_OK && result.size)
        bytes_append(stream, result.bytes, result.size);
    return status;
}

/* Three CIF pictures of changing grey. */
static Bytes make_h263(void)
{
    H26xSettings settings = {352, 288, 1, 1, (int[]){0}, .quant = 8};
    H26xTranscoder *transcoder;
    CodedPicture picture;
    Bytes stream = {0};
    StrataError error;
    ck_assert(coded_picture_alloc(&picture, settings.width, settings.height, STRATA_CHROMA_420));
    ASSERT_OK(h26x_transcoder_create(&settings, &transcoder, &error));
    for (picture.duration = 1; picture.time < 3; picture.time++) {
        for (int i = 0; i < picture.columns * picture.rows; i++) {
            picture.macroblocks[i] = (Macroblock){.intra = true, .cbp = ALL_BLOCKS};
            CoeffBlock *blocks = coded_block(&picture, i % picture.columns, i / picture.columns, 0);
            memset(blocks, 0, MACROBLOCK_BLOCKS * sizeof *blocks);
            blocks->at[0] = dequantized_intra_dc(20 + (i + 50 * (int)picture.time) % 200, 0);
        }
        ASSERT_OK(pass_on(transcoder, &picture, &stream, &error));
    }
    h26x_transcoder_destroy(transcoder);
    coded_picture_free(&picture);
    return stream;
}

static StrataStatus transcode_h263(const void *input, const void *settings, Run *run, StrataError *error)
{
    const Bytes *stream = input;
    const CodedPicture *picture;
    H26xTranscoder *transcoder = NULL;
    H26xReader *reader = h26x_reader_create(STANDARD_H263);
    StrataStatus status = reader ? h26x_transcoder_create(settings, &transcoder, error) : FAIL_MEMORY(error);
    if (status == STRATA_OK)
        status = h26x_reader_send(reader, stream->data, stream->size, error);
    if (status == STRATA_OK)
        status = h26x_reader_send(reader, NULL, 0, error);
    while (status == STRATA_OK && (status = h26x_reader_receive(reader, &picture, error)) == STRATA_OK)
        status = pass_on(transcoder, picture, &run->stream, error);
    h26x_transcoder_destroy(transcoder);
    h26x_reader_destroy(reader);
    return status == STRATA_END ? STRATA_OK : status;
}

START_TEST(the_video_transcoder_and_its_reader)
{
    Bytes stream = make_h263();
    H26xSettings settings = {352, 288, 2, 2, (int[]){0}, .bits_per_second = 256000, .open_loop = _i};
    fail_each_allocation(transcode_h263, &stream, &settings);
    bytes_free(&stream);
}
END_TEST

static StrataStatus transcode_mpeg(const void *input, const void *settings, Run *run, StrataError *error)
{
    const Bytes *stream = input;
    const MpegPicture *picture;
    MpegResult result;
    MpegReader *reader = mpeg_reader_create();
    MpegTranscoder *transcoder = mpeg_transcoder_create(settings);
    StrataStatus status = reader && transcoder ? mpeg_reader_send(reader, stream->data, stream->size, error)
                                               : FAIL_MEMORY(error);
    while (status == STRATA_OK && (status = mpeg_reader_receive(reader, &picture, error)) == STRATA_OK &&
           (status = mpeg_transcode(transcoder, picture, &result, error)) == STRATA_OK)
        bytes_append(&run->stream, result.bytes, result.size);
    mpeg_transcoder_destroy(transcoder);
    mpeg_reader_destroy(reader);
    return status == STRATA_AGAIN ? STRATA_OK : status;
}

START_TEST(the_mpeg_transcoder_and_its_reader)
{
    Bytes stream = made_mpeg(&(MpegRecipe){1, 48, 32, STRATA_CHROMA_420, "IPB", .progressive = _i});
    MpegSettings settings = {.scale = {2, 2, .methods = {_i ? method_find("box") : 0}}};
    fail_each_allocation(transcode_mpeg, &stream, &settings);
    bytes_free(&stream);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("out_of_memory");
    TCase *tests = tcase_create("out_of_memory");
    tcase_add_loop_test(tests, the_encoder_and_its_meter, 0, COUNT_OF(setups));
    tcase_add_loop_test(tests, the_decoder_its_meter_and_the_parser, 0, COUNT_OF(setups));
    tcase_add_test(tests, both_sides_of_an_external_base);
    tcase_add_loop_test(tests, the_jpeg_transcoder, CODING_BASELINE, CODING_PROGRESSIVE + 1);
    tcase_add_loop_test(tests, the_video_transcoder_and_its_reader, 0, 2);
    tcase_add_loop_test(tests, the_mpeg_transcoder_and_its_reader, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
