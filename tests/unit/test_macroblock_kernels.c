/* The transcoder's kernels: prediction against the standards' formula, and each vector kernel against C. */
#include "dsp/macroblock.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "transcoder/core/axis.h"

#include <stdlib.h>

enum {
    STRIDE = 80,
    SAMPLES = STRIDE * STRIDE,
    ROUNDS = 400,
};

/* Noise, of only black and white in every other round. */
static void fill(Random *random, uint8_t *samples, int round)
{
    random_fill(random, samples, SAMPLES);
    for (int i = 0; i < SAMPLES && round % 2; i++)
        samples[i] = samples[i] < 128 ? 0 : 255;
}

/* H.262, 7.6.4 and 7.6.7.1. */
static int predicted(const uint8_t *at, int mode, int before)
{
    const int values[4] = {at[0], (at[0] + at[1] + 1) / 2, (at[0] + at[STRIDE] + 1) / 2,
                           (at[0] + at[1] + at[STRIDE] + at[STRIDE + 1] + 2) / 4};
    return mode & AVERAGED ? (values[mode - AVERAGED] + before + 1) / 2 : values[mode];
}

START_TEST(prediction_and_its_sad_are_the_standards)
{
    MacroblockKernels kernels;
    macroblock_kernels_init(&kernels, (StrataCpu)_i);
    Random random = {1};
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t from[SAMPLES], to[SAMPLES], expected[SAMPLES];
        fill(&random, from, round);
        fill(&random, to, round);
        memcpy(expected, to, SAMPLES);
        int width = 8 << random_int(&random, 0, 1), height = 4 << random_int(&random, 0, 2);
        int mode = random_int(&random, 0, 2 * AVERAGED - 1), sad = 0;
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++) {
                uint8_t *sample = &expected[2 * y * STRIDE + x];
                *sample = (uint8_t)predicted(&from[y * STRIDE + x + 3], mode, *sample);
                sad += abs(*sample - to[2 * y * STRIDE + x]);
            }
        if (width == 16 && !(mode & AVERAGED))
            ck_assert_int_eq(kernels.sad(to, 2 * STRIDE, from + 3, STRIDE, height, mode), sad);
        (width == 16 ? kernels.predict16 : kernels.predict8)(to, 2 * STRIDE, from + 3, STRIDE, height, mode);
        ck_assert(memcmp(to, expected, SAMPLES) == 0);
    }
}
END_TEST

START_TEST(reaching_marks_what_reaches_the_threshold)
{
    MacroblockKernels kernels;
    macroblock_kernels_init(&kernels, (StrataCpu)_i);
    Random random = {2};
    for (int round = 0; round < ROUNDS; round++) {
        int limit = 1 << random_int(&random, 1, 15), threshold = random_int(&random, 1, limit - 1);
        CoeffBlock block;
        uint64_t expected = 0;
        for (int i = 0; i < BLOCK_COEFFS; i++) {
            block.at[i] =
                (int16_t)(i == round % BLOCK_COEFFS ? -limit : random_int(&random, -limit, limit - 1));
            expected |= (uint64_t)(abs(block.at[i]) >= threshold) << i;
        }
        ck_assert_uint_eq(kernels.reaching(&block, (int16_t)threshold), expected);
    }
}
END_TEST

START_TEST(combing_tells_fields_from_a_slope)
{
    MacroblockKernels kernels, plain;
    macroblock_kernels_init(&kernels, (StrataCpu)_i);
    macroblock_kernels_init(&plain, STRATA_CPU_C);
    uint8_t a[SAMPLES], b[SAMPLES], flat[16] = {0};
    for (int i = 0; i < SAMPLES; i++) {
        a[i] = i / STRIDE % 2 ? 255 : 0;
        b[i] = (uint8_t)(i / STRIDE);
    }
    ck_assert_int_eq(kernels.combing(a, STRIDE, flat, 0), 14 * 16 * 255);
    ck_assert_int_eq(kernels.combing(b, STRIDE, flat, 0), -14 * 16);
    Random random = {3};
    for (int round = 0; round < ROUNDS; round++) {
        fill(&random, a, round);
        fill(&random, b, round);
        ck_assert_int_eq(kernels.combing(a, STRIDE, b, STRIDE), plain.combing(a, STRIDE, b, STRIDE));
    }
}
END_TEST

START_TEST(the_vector_resampler_gives_the_bits_of_c)
{
    Random random = {4};
    for (int round = 0; round < 40; round++) {
        AxisPlan plan = {.lines = round % 3 - 1, .inputs = random_int(&random, 1, STRIDE), .padded = STRIDE};
        plan.outputs = random_int(&random, 3, STRIDE);
        plan.ratio = ratio_between(plan.inputs, plan.outputs);
        ResampleAxis axis;
        ck_assert(resample_axis_alloc(&axis, &plan));
        uint8_t from[SAMPLES], to[2][SAMPLES];
        fill(&random, from, round);
        int16_t words[SAMPLES];
        for (int i = 0; i < SAMPLES; i++)
            words[i] = from[i];
        for (int cpu = 0; cpu < 2; cpu++) {
            ResampleKernels kernels;
            resample_kernels_init(&kernels, cpu ? (StrataCpu)_i : STRATA_CPU_C);
            PairRow rows[SAMPLES / RESAMPLE_GROUP / 2];
            PairColumns between = {rows, axis.groups, STRIDE / 2};
            for (int line = 0; line < STRIDE; line += RESAMPLE_GROUP)
                kernels.across(&axis, &words[line * STRIDE], STRIDE, &between, line);
            for (int group = 0; group < axis.groups; group++)
                kernels.down(&axis, group, &between, &to[cpu][group * RESAMPLE_GROUP * STRIDE], STRIDE);
        }
        ck_assert(memcmp(to[0], to[1], SAMPLES) == 0);
        resample_axis_free(&axis);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("macroblock kernels");
    TCase *tests = tcase_create("kernels");
    const TTest *both[] = {prediction_and_its_sad_are_the_standards,
                           reaching_marks_what_reaches_the_threshold, combing_tells_fields_from_a_slope};
    for (int i = 0; i < COUNT_OF(both); i++) {
        tcase_add_loop_test(tests, both[i], STRATA_CPU_C, STRATA_CPU_C + 1);
        add_vector_test(tests, both[i], STRATA_CPU_AUTO);
    }
    add_vector_test(tests, the_vector_resampler_gives_the_bits_of_c, STRATA_CPU_AUTO);
    suite_add_tcase(suite, tests);
    return suite;
}
