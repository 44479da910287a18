/* The transcoder's scaler: against the definition of merge, against `strata scale`, and the places of fields.
 */
#include "layers/scale/method.h"
#include "layers/scale/scaler.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "transcoder/core/frame_scaler.h"

#include <math.h>
#include <stdlib.h>

typedef struct Rig {
    ImageBuffer frame;
    FrameScaler scaler;
} Rig;

/* The frame is noise, also beyond what is visible. */
static void rig_up(Rig *rig, FrameScaling scaling)
{
    StrataImage shape = {round_up(scaling.from_width, 16), round_up(scaling.from_height, 32), .depth = 8,
                         .chroma = scaling.chroma};
    ck_assert(buffer_alloc(&rig->frame, shape, 0) &&
              frame_scaler_alloc(&rig->scaler, &scaling, STRATA_CPU_AUTO));
    Random random = {1};
    for (int plane = 0; plane < 3; plane++)
        for (int y = 0; y < image_height(&shape, plane); y++)
            random_fill(&random, image_at(&rig->frame.view, plane, 0, y), (size_t)image_width(&shape, plane));
}

static void rig_down(Rig *rig)
{
    buffer_free(&rig->frame);
    frame_scaler_free(&rig->scaler);
}

START_TEST(hdtv_becomes_sdtv_by_the_usual_ratios)
{
    static const struct {
        int from, to;
        AxisRatio ratio;
    } cases[] = {{1920, 720, {8, 3, 0}}, {1080, 480, {9, 4, 0}},  {1080, 576, {15, 8, 0}},
                 {1440, 720, {2, 1, 0}}, {1280, 720, {16, 9, 0}}, {720, 480, {3, 2, 0}},
                 {1920, 704, {8, 3, 8}}, {720, 704, {1, 1, 8}},   {1920, 64, {30, 1, 0}},
                 {720, 1920, {3, 8, 0}}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        AxisRatio ratio = ratio_between(cases[i].from, cases[i].to);
        ck_assert_mem_eq(&ratio, &cases[i].ratio, sizeof ratio);
    }
}
END_TEST

/* The low `outputs` coefficients of the DCT of `inputs` samples, transformed back, with the gain. */
static double by_definition(const double *cell, int inputs, int outputs, int of)
{
    double sum = 0;
    for (int k = 0; k < outputs; k++)
        for (int n = 0; n < inputs; n++)
            sum += (k ? 2.0 : 1.0) / inputs * cell[n] * cos((2 * n + 1) * k * M_PI / (2 * inputs)) *
                   cos((2 * of + 1) * k * M_PI / (2 * outputs));
    return sum;
}

static const AxisRatio ratios[] = {{8, 3, 0}, {9, 4, 0}, {15, 8, 0}, {3, 2, 0}, {2, 1, 0}, {4, 1, 0}};

START_TEST(a_ratio_keeps_the_low_band_of_its_cell)
{
    int inputs = 8 * ratios[_i].large, outputs = 8 * ratios[_i].small;
    Rig rig;
    rig_up(&rig, frame_scaling_between(16, 2 * inputs, 16, 2 * outputs, STRATA_CHROMA_420, false));
    const StrataImage *scaled = frame_scaler_run(&rig.scaler, &rig.frame.view, false);
    double cell[8 * 15];
    for (int y = 0; y < inputs; y++)
        cell[y] = image_sample(&rig.frame.view, 0, 5, inputs + y);
    for (int y = 0; y < outputs; y++)
        ck_assert_double_eq_tol(image_sample(scaled, 0, 5, outputs + y),
                                fmin(fmax(by_definition(cell, inputs, outputs, y), 0), 255), 0.6);
    rig_down(&rig);
}
END_TEST

static const struct {
    const char *method;
    int factor_x, factor_y, width, height;
} factors[] = {{"merge", 2, 2, 64, 56},
               {"merge", 2, 2, 61, 45},
               {"merge", SCALE_3_2, 2, 50, 38},
               {"merge", 1, 1, 3, 1},
               {"truncate", 4, 2, 70, 50},
               {"merge-direct", 8, 4, 210, 50},
               {"lanczos", 8, 2, 208, 34},
               {"lanczos", SCALE_3_2, SCALE_3_2, 210, 34},
               {"box", 2, 1, 30, 20}};

START_TEST(a_frame_is_what_the_scaler_makes_of_it_to_its_edges)
{
    int method = method_find(factors[_i].method);
    ScaleSettings settings = {factors[_i].factor_x, factors[_i].factor_y,
                              .methods = {method, method, method}};
    StrataImage from = {factors[_i].width, factors[_i].height, .chroma = STRATA_CHROMA_420}, to = from;
    to.width = scaled_length(from.width, settings.factor_x, false);
    to.height = scaled_length(from.height, settings.factor_y, false);
    Rig rig;
    rig_up(&rig, (FrameScaling){from.width, from.height, to.width, to.height, from.chroma,
                                ratio_of_factor(settings.factor_x), ratio_of_factor(settings.factor_y),
                                method ? settings.methods : NULL, false});
    const StrataImage *scaled = frame_scaler_run(&rig.scaler, &rig.frame.view, false);
    Scaler *scaler;
    StrataError error;
    ASSERT_OK(scaler_create(&settings, &scaler, &error));
    for (int plane = 0; plane < 3; plane++) {
        uint8_t expected[32][160];
        SamplePlane large = {rig.frame.view.plane[plane], image_width(&from, plane),
                             image_height(&from, plane), 8, rig.frame.view.stride[plane]};
        SamplePlane small = {expected, image_width(&to, plane), image_height(&to, plane), 8,
                             sizeof expected[0]};
        ASSERT_OK(scaler_run(scaler, &large, &small, &error));
        int largest = 0;
        for (int y = 0; y < small.height; y++)
            for (int x = 0; x < small.width; x++)
                largest = max_int(largest, abs(image_sample(scaled, plane, x, y) - expected[y][x]));
        ck_assert_int_le(largest, 1);
    }
    scaler_destroy(scaler);
    rig_down(&rig);
}
END_TEST

/* A wave down the frame, of some height, with the bottom field 50 levels brighter. */
static double wave(int line, int lines)
{
    return 100 + 50 * (line % 2) + 90 * sin(8 * M_PI * (line + 0.5) / lines);
}

START_TEST(each_field_stays_apart_and_lands_in_its_place)
{
    bool filters = _i == COUNT_OF(ratios);
    AxisRatio ratio = ratios[filters ? _i - 1 : _i];
    int cells = 20 / ratio.large, lanczos = method_find("lanczos");
    FrameScaling scaling = frame_scaling_between(16, 32 * ratio.large * cells, 16, 32 * ratio.small * cells,
                                                 _i % 2 ? STRATA_CHROMA_422 : STRATA_CHROMA_420, true);
    const int methods[SCALE_MAX_STEPS] = {lanczos, lanczos};
    scaling.methods = filters ? methods : NULL;
    Rig rig;
    rig_up(&rig, scaling);
    const StrataImage *frame = &rig.frame.view;
    for (int plane = 0; plane < 3; plane++)
        for (int y = 0; y < image_height(frame, plane); y++)
            memset(image_at(frame, plane, 0, y), (int)lround(wave(y, image_height(frame, plane))), 16);
    const StrataImage *scaled = frame_scaler_run(&rig.scaler, frame, true);
    for (int plane = 0; plane < 3; plane++) {
        int lines = image_height(scaled, plane);
        double sum = 0;
        for (int y = 0; y < lines; y++)
            sum += fabs(image_sample(scaled, plane, 3, y) - wave(y, lines));
        ck_assert_double_lt(sum / lines, 0.9);
    }
    rig_down(&rig);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("frame scaler");
    TCase *tests = tcase_create("scaling");
    tcase_add_test(tests, hdtv_becomes_sdtv_by_the_usual_ratios);
    tcase_add_loop_test(tests, a_ratio_keeps_the_low_band_of_its_cell, 0, COUNT_OF(ratios));
    tcase_add_loop_test(tests, a_frame_is_what_the_scaler_makes_of_it_to_its_edges, 0, COUNT_OF(factors));
    tcase_add_loop_test(tests, each_field_stays_apart_and_lands_in_its_place, 0, COUNT_OF(ratios) + 1);
    suite_add_tcase(suite, tests);
    return suite;
}
