/* The MPEG transcoder on made-up streams: the loop is closed, and the headers say what they should. */
#include "tests/support/made_mpeg.h"
#include "tests/support/suite.h"
#include "transcoder/mpeg/transcoder.h"

#include <math.h>

enum {
    WHOLE = 1 << 20,
    MOST_FRAMES = 140,
};

typedef struct Outcome {
    Bytes stream;
    Bytes frames; /* as the transcoder reconstructed them, in the order of display */
    int count;
    size_t sizes[MOST_FRAMES];
    char types[MOST_FRAMES + 1];
    double worst_error; /* of a luma sample from the scaled input, squared, in the mean of a frame */
    MpegShortfall shortfall;
} Outcome;

static double mean_squared_error(const StrataImage *a, const StrataImage *b)
{
    double sum = 0;
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++)
            sum += pow(image_sample(a, 0, x, y) - image_sample(b, 0, x, y), 2);
    return sum / a->width / a->height;
}

static void take_result(Outcome *outcome, const MpegResult *result, Bytes *held)
{
    bytes_append(&outcome->stream, result->bytes, result->size);
    outcome->sizes[outcome->count] = result->size;
    outcome->types[outcome->count++] = (char)result->coded->type;
    outcome->worst_error =
        fmax(outcome->worst_error, mean_squared_error(&result->original, &result->decoded));
    if (result->coded->type != PICTURE_B) {
        bytes_append(&outcome->frames, held->data, held->size);
        held->size = 0;
    }
    append_raw_frame(result->coded->type == PICTURE_B ? &outcome->frames : held, &result->decoded);
}

static Outcome transcoded(const MpegRecipe *recipe, MpegSettings settings)
{
    Outcome outcome = {0};
    Bytes input = made_mpeg(recipe), held = {0};
    settings.measure = true;
    MpegReader *reader = mpeg_reader_create();
    MpegTranscoder *transcoder = mpeg_transcoder_create(&settings);
    mpeg_reader_look_ahead(reader, MPEG_RATE_LOOKAHEAD);
    StrataError error;
    ASSERT_OK(mpeg_reader_send(reader, input.data, input.size, &error));
    ASSERT_OK(mpeg_reader_send(reader, NULL, 0, &error));
    for (const MpegPicture *picture; mpeg_reader_receive(reader, &picture, &error) == STRATA_OK;) {
        MpegResult result;
        ASSERT_OK(mpeg_transcode(transcoder, picture, &result, &error));
        if (result.size)
            take_result(&outcome, &result, &held);
    }
    bytes_append(&outcome.frames, held.data, held.size);
    outcome.shortfall = mpeg_transcoder_shortfall(transcoder);
    mpeg_transcoder_destroy(transcoder);
    mpeg_reader_destroy(reader);
    bytes_free(&input);
    bytes_free(&held);
    return outcome;
}

static void outcome_free(Outcome *outcome)
{
    bytes_free(&outcome->stream);
    bytes_free(&outcome->frames);
}

#define TYPES "IPBBPIBBP"

static const struct {
    MpegRecipe recipe;
    MpegSettings settings;
} jobs[] = {
    {{1, 128, 128, STRATA_CHROMA_420, TYPES, .field_percent = 100},
     {.scale = {2, .factor_y = 2}, .quant = 1}},
    {{2, 128, 96, STRATA_CHROMA_422, TYPES, .field_percent = 50},
     {.scale = {SCALE_3_2, .factor_y = 1}, .quant = 3}},
    {{3, 150, 70, STRATA_CHROMA_420, TYPES, .progressive = true}, {.scale = {4, .factor_y = 2}, .quant = 8}},
    {{4, 128, 120, STRATA_CHROMA_420, TYPES, .broken_links = true}, {.width = 48, .height = 64, .quant = 2}},
    {{5, 64, 64, STRATA_CHROMA_420, TYPES, .smooth = true}, {.scale = {1, .factor_y = 1}, .quant = 31}},
    {{6, 16, 2832, STRATA_CHROMA_420, "IP", .progressive = true}, {.scale = {1, .factor_y = 1}, .quant = 4}},
};

START_TEST(a_decoder_gives_what_the_transcoder_reconstructs)
{
    Outcome outcome = transcoded(&jobs[_i].recipe, jobs[_i].settings);
    MpegPlayback playback = play_mpeg(&outcome.stream, WHOLE, false);
    ck_assert_str_eq(outcome.types, jobs[_i].recipe.types);
    ck_assert(playback.damage.pictures == 0 && playback.damage.skipped_bytes == 0);
    ck_assert_uint_eq(playback.frames.size, outcome.frames.size);
    ck_assert(memcmp(playback.frames.data, outcome.frames.data, outcome.frames.size) == 0);
    /* No error exceeds the coarsest step, 2.8 times the quantiser, and evenly spread ones have a third of
     * that squared. */
    ck_assert_double_lt(outcome.worst_error, pow(2.8 * jobs[_i].settings.quant, 2) / 3);
    bytes_free(&playback.frames);
    outcome_free(&outcome);
}
END_TEST

START_TEST(the_vector_kernels_change_no_bit)
{
    MpegSettings settings = jobs[3].settings;
    Outcome vector = transcoded(&jobs[3].recipe, settings);
    settings.cpu = STRATA_CPU_C;
    Outcome plain = transcoded(&jobs[3].recipe, settings);
    ck_assert(vector.stream.size == plain.stream.size &&
              !memcmp(vector.stream.data, plain.stream.data, plain.stream.size));
    outcome_free(&vector);
    outcome_free(&plain);
}
END_TEST

START_TEST(an_endless_chain_of_predictions_is_cut)
{
    char types[MOST_FRAMES + 1] = "I";
    memset(types + 1, 'P', MOST_FRAMES - 1);
    Outcome outcome = transcoded(&(MpegRecipe){1, 32, 16, STRATA_CHROMA_420, types, .progressive = true},
                                 (MpegSettings){.scale = {2, .factor_y = 2}});
    ck_assert_int_eq(strchr(outcome.types + 1, 'I') - outcome.types, 132);
    outcome_free(&outcome);
}
END_TEST

/* H.262, C.3.1 to C.7, from the stream's own headers: rates too low for the pictures, and too high. */
START_TEST(a_constant_rate_stays_inside_the_vbv)
{
    static const int rates[] = {50000, 200000, 4000000};
    Outcome outcome =
        transcoded(&(MpegRecipe){2, 128, 128, STRATA_CHROMA_420, "IPBBPBB" TYPES TYPES, .field_percent = 30},
                   (MpegSettings){.scale = {2, .factor_y = 2}, .bits_per_second = rates[_i]});
    MpegSequence sequence = {0};
    const uint8_t *at = outcome.stream.data;
    double fullness = 0;
    for (int i = 0; i < outcome.count; at += outcome.sizes[i++]) {
        MpegHeaders headers = mpeg_read_headers((ByteSpan){at, at + outcome.sizes[i]}, &sequence, false);
        sequence = headers.sequence;
        const uint8_t *code = at;
        while ((code = mpeg_find_start_code(code, headers.slices.start))[3] != START_PICTURE)
            code += START_CODE_SIZE;
        double stated =
            headers.picture.vbv_delay * (rates[_i] / 90000.0) + 8.0 * (double)(code + START_CODE_SIZE - at);
        fullness = i ? fullness : stated;
        ck_assert_double_eq_tol(stated, fullness, 2 * rates[_i] / 90000.0 + 1);
        ck_assert_double_le(fullness, sequence.vbv_size * VBV_SIZE_UNIT);
        ck_assert_double_ge(fullness -= 8.0 * (double)outcome.sizes[i], 0);
        fullness += rates[_i] / 25.0;
    }
    ck_assert_int_eq(sequence.bit_rate * BIT_RATE_UNIT, rates[_i]);
    ck_assert_int_eq(outcome.shortfall.late, 0);
    outcome_free(&outcome);
}
END_TEST

static const struct {
    MpegSequence input;
    int width, height, aspect_ratio, profile_and_level;
} sequences[] = {
    {{STANDARD_MPEG2, 1920, 1080, 3, 3, .chroma = STRATA_CHROMA_420}, 720, 576, 3, 0x48},
    {{STANDARD_MPEG2, 1920, 1080, 1, 4, .chroma = STRATA_CHROMA_420}, 720, 480, 3, 0x48}, /* square no more */
    {{STANDARD_MPEG2, 1920, 1080, 1, 4, .chroma = STRATA_CHROMA_420}, 960, 540, 1, 0x46},
    {{STANDARD_MPEG2, 1280, 720, 3, 7, .chroma = STRATA_CHROMA_420}, 720, 480, 3, 0x46}, /* 59.94 a second */
    {{STANDARD_MPEG2, 1920, 1080, 3, 3, .chroma = STRATA_CHROMA_422}, 720, 576, 3, 0x85},
    {{STANDARD_MPEG1, 352, 240, 12, 4, .chroma = STRATA_CHROMA_420}, 176, 120, 2, 0x48}, /* Video CD */
    {{STANDARD_MPEG1, 320, 240, 1, 9, .chroma = STRATA_CHROMA_420}, 160, 120, 1, 0x48},  /* 15 a second */
};

START_TEST(the_scaled_sequence_has_the_same_shape_and_rate)
{
    const MpegSequence *input = &sequences[_i].input;
    FrameScaling scaling = frame_scaling_between(input->width, input->height, sequences[_i].width,
                                                 sequences[_i].height, input->chroma, true);
    MpegSequence scaled = mpeg_scaled_sequence(input, &scaling, 0);
    StrataVideo before = mpeg_video_of(input), after = mpeg_video_of(&scaled);
    ck_assert_int_eq(scaled.aspect_ratio, sequences[_i].aspect_ratio);
    ck_assert_int_eq(scaled.profile_and_level, sequences[_i].profile_and_level);
    ck_assert_double_eq_tol(mpeg_distortion(input, &scaling, &scaled), 1, 0.01);
    ck_assert(after.format.rate_num == before.format.rate_num &&
              after.format.rate_den == before.format.rate_den);
    ck_assert_int_le(scaled.rate_code, 8);
    ck_assert_int_eq(after.matrix, input->height >= 720); /* BT.709, which HDTV need not state */
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("mpeg transcoder");
    TCase *tests = tcase_create("made-up streams");
    tcase_add_loop_test(tests, a_decoder_gives_what_the_transcoder_reconstructs, 0, COUNT_OF(jobs));
    add_vector_test(tests, the_vector_kernels_change_no_bit, 0);
    tcase_add_test(tests, an_endless_chain_of_predictions_is_cut);
    tcase_add_loop_test(tests, a_constant_rate_stays_inside_the_vbv, 0, 3);
    tcase_add_loop_test(tests, the_scaled_sequence_has_the_same_shape_and_rate, 0, COUNT_OF(sequences));
    suite_add_tcase(suite, tests);
    return suite;
}
