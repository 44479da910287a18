/* A metric needs nothing but its file and its row. This program has a table of its own, with one more row, so
 * the linker leaves metric.c out. */
#include "experiments/metrics/comparison.h"
#include "experiments/run/study_file.h"
#include "tests/support/suite.h"
#include "util/arith.h"

#include <stdlib.h>

static bool measure(const Image *reference, const Image *test, int plane, double *raw)
{
    *raw = abs(image_get(reference, plane, 0, 0) - image_get(test, plane, 0, 0));
    return true;
}

extern const Metric psnr_metric;
static const Metric corner_metric = {"corner_error", "error", 1, measure, .lower_is_better = true};
static const Metric *const metrics[] = {&psnr_metric, &corner_metric};

const Metric *metric_get(int index)
{
    return index < COUNT_OF(metrics) ? metrics[index] : NULL;
}

int metric_find(const char *name)
{
    for (int i = 0; i < COUNT_OF(metrics); i++)
        if (strcmp(metrics[i]->name, name) == 0)
            return i;
    return -1;
}

START_TEST(it_gets_its_columns)
{
    Arena arena = {0};
    StrataError error;
    Image pair[2];
    for (int i = 0; i < 2; i++) {
        ck_assert(image_alloc(&pair[i], 1, 1, (PixelFormat){COLOR_YUV, 0, 0, 8, false}));
        for (int plane = 0; plane < 3; plane++)
            image_set(&pair[i], plane, 0, 0, plane ? 0 : 8 * i);
    }
    Comparison comparison;
    Table means = {.arena = &arena};
    ASSERT_OK(comparison_start(&comparison, "corner_error", &error));
    ASSERT_OK(comparison_add(&comparison, &pair[0], &pair[1], &error));
    table_add_row(&means);
    comparison_put_means(&comparison, &means);
    ck_assert_str_eq(table_text(&means, 0, "corner_error_y"), "8.0");
    ck_assert_str_eq(table_text(&means, 0, "corner_error_yuv"), "6.0");
    image_free(&pair[0]);
    image_free(&pair[1]);
    arena_free(&arena);
}

START_TEST(a_study_may_take_it_as_its_quality)
{
    Arena arena = {0};
    StrataError error;
    Text text = {"s.ini", "[study]\nquality = corner_error_yuv\n", false};
    ASSERT_OK(study_parse(&arena, &text, (Settings){0}, &(Study){0}, &error));
    ck_assert_str_eq(column_quality(&arena, "corner_error_yuv").label, "YUV error");
    ck_assert(column_quality(&arena, "corner_error_yuv").lower_is_better);
    ck_assert(!column_quality(&arena, "psnr_y_upscaled").lower_is_better);
    arena_free(&arena);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("new metric");
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, it_gets_its_columns);
    tcase_add_test(tests, a_study_may_take_it_as_its_quality);
    suite_add_tcase(suite, tests);
    return suite;
}
