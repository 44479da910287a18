/* Lower layers whose pictures are not the pyramid's: they come from the files of `layer-source`, or from the
 * command of a [method]. Every encoder codes them, and is measured against them. */
#ifndef EXPERIMENTS_CODING_LAYER_SOURCE_H
#define EXPERIMENTS_CODING_LAYER_SOURCE_H

#include "experiments/coding/layering.h"
#include "experiments/jobs/task.h"

/* Puts the clip's name into `layer-source`, and a [method] in place of `method`. */
Settings layer_source_resolve(const Plan *plan, Settings settings);

/* Checks the files or the command of resolved settings, and makes the job depend on them. If the command's
 * program is missing, the configuration is skipped. */
StrataStatus layer_source_plan(Plan *plan, const Config *config, Settings *settings, StrataError *error);

/* Makes the files that are not yet there. Each has every frame of the clip, in the clip's format. */
StrataStatus layer_source_make(Task *task, const Layering *layering, StrataError *error);

/* Of a layer that has its own pictures, in the scratch folder. */
const char *layer_source_name(Arena *arena, int layer);
const char *layer_source_path(const Task *task, int layer);

#endif
