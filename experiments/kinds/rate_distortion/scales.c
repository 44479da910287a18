#include "experiments/kinds/rate_distortion/sections.h"

#include <ctype.h>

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
