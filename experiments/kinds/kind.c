#include "experiments/kinds/kind.h"

#include "util/arith.h"

#include <string.h>

#define KIND_TABLE(ROW)       \
    ROW(rate_distortion_kind) \
    ROW(scaling_kind)         \
    ROW(routes_kind)          \
    ROW(commands_kind)        \
    ROW(loss_kind)            \
    ROW(switching_kind)       \
    ROW(conference_kind)

#define DECLARE(kind) extern const StudyKind kind;
#define ADDRESS(kind) &(kind),

KIND_TABLE(DECLARE)
static const StudyKind *const kinds[] = {KIND_TABLE(ADDRESS)};

const StudyKind *kind_get(int index)
{
    return index < COUNT_OF(kinds) ? kinds[index] : NULL;
}

const StudyKind *kind_find(const char *name)
{
    for (int i = 0; i < COUNT_OF(kinds); i++)
        if (strcmp(kinds[i]->name, name) == 0)
            return kinds[i];
    return NULL;
}
