/* From the sections of a study file to its configurations. */
#ifndef EXPERIMENTS_RUN_CONFIGS_H
#define EXPERIMENTS_RUN_CONFIGS_H

#include "experiments/study/keys.h"
#include "experiments/study/study.h"

/* Checks the settings of a section that describes configurations. `others` has the further keys that may
 * stand in it, for suggestions. */
StrataStatus configs_check(const Study *study, Settings settings, const Key *others, StrataError *error);

bool configs_is_sweep(const Study *study, const Setting *setting);

/* Adds it as one configuration, and counts its jobs. `name` may be empty. */
StrataStatus configs_add_sweep(Study *study, const char *name, int line, Settings settings,
                               StrataError *error);

/* Replaces each of those by one for every combination of its alternatives. */
void configs_unfold(Study *study);

#endif
