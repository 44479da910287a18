#include "layers/scale/method.h"

#include "util/arith.h"

#include <string.h>

/* Streams store a method's place in this table, so new rows go at the end. */
#define METHOD_TABLE(ROW)      \
    ROW(merge_method)          \
    ROW(merge_direct_method)   \
    ROW(truncate_method)       \
    ROW(truncate_merge_method) \
    ROW(box_method)            \
    ROW(bilinear_method)       \
    ROW(lanczos_method)

#define DECLARE(method) extern const Method method;
#define ADDRESS(method) &(method),

METHOD_TABLE(DECLARE)
static const Method *const methods[] = {METHOD_TABLE(ADDRESS) NULL};

const Method *method_get(int method)
{
    for (int i = 0; methods[i]; i++)
        if (i == method)
            return methods[i];
    return NULL;
}

const char *method_name(int method)
{
    return method_get(method) ? methods[method]->name : NULL;
}

int method_find(const char *name)
{
    for (int i = 0; methods[i]; i++)
        if (strcmp(methods[i]->name, name) == 0)
            return i;
    return -1;
}

bool method_truncates(int method)
{
    return method_get(method) && methods[method]->truncates;
}

bool method_merges(int method)
{
    return method_get(method)->cell == 2 * BLOCK_SIDE;
}

bool method_has_ratio(int method, Ratio ratio)
{
    return method_get(method) && (ratio == RATIO_2 || (ratio == RATIO_3_2 && methods[method]->has_3_2));
}
