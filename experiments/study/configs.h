/* From the sections of a study file to its configurations. */
#ifndef EXPERIMENTS_STUDY_CONFIGS_H
#define EXPERIMENTS_STUDY_CONFIGS_H

#include "experiments/study/keys.h"
#include "experiments/study/study.h"

/* Checks the settings of a section that describes configurations. `others` has the further keys that may
 * stand in it, for suggestions. */
StrataStatus configs_check(const Study *study, Settings settings, const Key *others, StrataError *error);

/* One configuration for each combination of the alternatives. `name` may be empty. */
StrataStatus configs_add_sweep(Study *study, const char *name, int line, Settings settings,
                               StrataError *error);

#endif
