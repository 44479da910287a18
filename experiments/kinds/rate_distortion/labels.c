#include "experiments/kinds/rate_distortion/sections.h"
#include "experiments/metrics/metric.h"

#include <ctype.h>
#include <string.h>

const char *quality_label(Arena *arena, const char *column)
{
    size_t length = strcspn(column, "_");
    int metric = metric_find(arena_trimmed(arena, column, length));
    if (metric < 0 || !column[length])
        return column;
    char planes[sizeof "YUV"] = "";
    for (size_t i = 0; i + 1 < sizeof planes && column[length + 1 + i]; i++)
        planes[i] = (char)toupper((unsigned char)column[length + 1 + i]);
    return arena_printf(arena, "%s %s", planes, metric_get(metric)->title);
}

Strings scales_of(const Table *results)
{
    Strings order =
        strings_split(results->arena, "full full-q2 full-q1 full-q0 half quarter eighth sixteenth", " ");
    Strings present = table_distinct(results, "scale"), scales = {0};
    for (int i = 0; i < order.count; i++)
        if (strings_find(present, order.item[i]) >= 0)
            LIST_ADD(results->arena, &scales, order.item[i]);
    return scales;
}

const char *scale_heading(Arena *arena, const char *scale)
{
    return arena_printf(arena, "%c%s", toupper((unsigned char)*scale), scale + 1);
}
