/* Coding a task's clip at one rate point, and decoding it again, by any encoder. */
#ifndef EXPERIMENTS_CODING_CODER_H
#define EXPERIMENTS_CODING_CODER_H

#include "experiments/coding/coded.h"

/* Checks the configuration, and adds a job for each of its rate points, unless its encoder is missing. */
StrataStatus coder_plan(Plan *plan, const Config *config, StrataError *error);
int coder_count_jobs(Arena *arena, Settings settings);

/* The streams are kept in the task's folder. */
StrataStatus coder_run(Task *task, Coded *coded, StrataError *error);

/* Only the first step of that, for Strata. `settings` are the task's, or changed ones. `cost`
 * may be NULL. */
StrataStatus coder_encode_layered(Task *task, Settings settings, const char *stream, Cost *cost,
                                  StrataError *error);

#endif
