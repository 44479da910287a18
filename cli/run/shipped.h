/* The studies that come with Strata: in studies/ beside the program, as built, or in
 * ../share/strata/studies/, as installed. */
#ifndef CLI_RUN_SHIPPED_H
#define CLI_RUN_SHIPPED_H

#include "experiments/data/arena.h"

/* `name` itself if that is a file; otherwise the shipped study of that name, with or without ".ini". */
StrataStatus shipped_find(Arena *arena, const char *runner, const char *name, const char **path,
                          StrataError *error);

/* Prints the name and the title of each. */
StrataStatus shipped_list(Arena *arena, const char *runner, StrataError *error);

#endif
