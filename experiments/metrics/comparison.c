#include "experiments/metrics/comparison.h"

#include "util/error.h"

#include <ctype.h>
#include <string.h>

static bool is_wanted(const Comparison *comparison, int metric)
{
    return comparison->metrics >> metric & 1;
}

const char *column_name(Arena *arena, const char *spelling)
{
    char *name = arena_alloc(arena, strlen(spelling) + 1);
    for (size_t i = 0; name && spelling[i]; i++)
        name[i] = (char)(spelling[i] == '-' ? '_' : tolower((unsigned char)spelling[i]));
    return name ? name : "";
}

StrataStatus comparison_parse_metrics(const char *names, unsigned *metrics, StrataError *error)
{
    Arena arena = {0};
    Strings given = strings_split(&arena, names, ",| \n"), known = {0};
    for (int i = 0; metric_get(i); i++)
        LIST_ADD(&arena, &known, metric_get(i)->name);
    bool valid = given.count > 0;
    *metrics = 0;
    for (int i = 0; valid && i < given.count; i++) {
        int metric = metric_find(column_name(&arena, given.item[i]));
        valid = metric >= 0;
        *metrics |= valid ? 1U << metric : 0;
    }
    StrataStatus status = valid ? STRATA_OK
                                : FAIL(error, STRATA_ERROR_ARGUMENT, "the metrics are %s, not '%s'",
                                       strings_join(&arena, known, ", "), names);
    status = arena_check(&arena, status, error);
    arena_free(&arena);
    return status;
}

StrataStatus comparison_start(Comparison *comparison, const char *names, StrataError *error)
{
    *comparison = (Comparison){0};
    for (int i = 0; metric_get(i); i++)
        comparison->metrics |= metric_get(i)->on_request ? 0 : 1U << i;
    StrataStatus status = *names ? comparison_parse_metrics(names, &comparison->metrics, error) : STRATA_OK;
    comparison->metrics |= 1U << metric_find("psnr");
    return status;
}

StrataStatus comparison_add(Comparison *comparison, const Image *reference, const Image *test,
                            StrataError *error)
{
    comparison->pixels = reference->pixels;
    comparison->frames++;
    for (int i = 0; metric_get(i); i++)
        for (int plane = 0; is_wanted(comparison, i) && plane < pixel_format_planes(reference->pixels);
             plane++) {
            const Metric *metric = metric_get(i);
            double raw;
            if (!metric->measure(reference, test, plane, &raw))
                return FAIL_MEMORY(error);
            comparison->last[i][plane] = metric->show ? metric->show(raw) : raw;
            comparison->sum[i][plane] += comparison->last[i][plane];
            comparison->raw_sum[i][plane] += raw;
        }
    return STRATA_OK;
}

const char *comparison_planes(PixelFormat pixels)
{
    static const char *const letters[][2] = {
        [COLOR_YUV] = {"yuv", "yuva"}, [COLOR_GRAY] = {"y", "ya"}, [COLOR_RGB] = {"rgb", "rgba"}};
    return letters[pixels.model][pixels.alpha];
}

double comparison_mean(const Comparison *comparison, int metric, int plane)
{
    return comparison->sum[metric][plane] / (double)comparison->frames;
}

static void put_planes(Table *table, PixelFormat pixels, const Metric *metric, const PlaneValues values,
                       const char *ending)
{
    for (int plane = 0; plane < pixel_format_planes(pixels); plane++)
        table_set_number(
            table,
            arena_printf(table->arena, "%s_%c%s", metric->name, comparison_planes(pixels)[plane], ending),
            values[plane], metric->decimals);
    if (pixels.model == COLOR_YUV)
        table_set_number(table, arena_printf(table->arena, "%s_yuv%s", metric->name, ending),
                         (6 * values[0] + values[1] + values[2]) / 8, metric->decimals);
}

void comparison_put_frame(const Comparison *comparison, Table *table)
{
    for (int i = 0; metric_get(i); i++)
        if (is_wanted(comparison, i))
            put_planes(table, comparison->pixels, metric_get(i), comparison->last[i], "");
}

void comparison_put_means(const Comparison *comparison, Table *table)
{
    for (int i = 0; metric_get(i); i++) {
        const Metric *metric = metric_get(i);
        if (!is_wanted(comparison, i))
            continue;
        PlaneValues values;
        for (int plane = 0; plane < IMAGE_MAX_PLANES; plane++)
            values[plane] = comparison_mean(comparison, i, plane);
        put_planes(table, comparison->pixels, metric, values, "");
        if (!metric->show)
            continue;
        for (int plane = 0; plane < IMAGE_MAX_PLANES; plane++)
            values[plane] = metric->show(comparison->raw_sum[i][plane] / (double)comparison->frames);
        put_planes(table, comparison->pixels, metric, values, "_pooled");
    }
}

int column_metric(const char *column)
{
    const char *planes = strrchr(column, '_');
    if (!planes || strings_find((Strings){(const char *[]){"_y", "_u", "_v", "_yuv"}, 4}, planes) < 0)
        return -1;
    size_t length = (size_t)(planes - column);
    for (int i = 0; metric_get(i); i++)
        if (strlen(metric_get(i)->name) == length && strncmp(metric_get(i)->name, column, length) == 0)
            return i;
    return -1;
}

Quality column_quality(Arena *arena, const char *column)
{
    int index = column_metric(column);
    if (index < 0)
        return (Quality){column, column, column, false};
    const Metric *metric = metric_get(index);
    const char *letters = strrchr(column, '_') + 1;
    char planes[sizeof "YUV"] = "";
    for (size_t i = 0; letters[i]; i++)
        planes[i] = (char)toupper((unsigned char)letters[i]);
    const char *label = arena_printf(arena, "%s %s", planes, metric->title);
    return (Quality){column, label, arena_trimmed(arena, label, strcspn(label, "(")),
                     metric->lower_is_better};
}
