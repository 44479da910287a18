/* The [metric] sections of a study: programs that print a number for each frame. */
#ifndef EXPERIMENTS_CODING_COMMAND_METRIC_H
#define EXPERIMENTS_CODING_COMMAND_METRIC_H

#include "experiments/jobs/task.h"

/* Checks their commands, and adds them to a job's settings. If a program is missing, the configuration is
 * skipped. */
StrataStatus command_metrics_plan(Plan *plan, const Config *config, Settings *settings, StrataError *error);

/* Whether any of the task's has that placeholder. They name the files below. */
bool command_metrics_read(const Task *task, const char *placeholder);

#define METRIC_FILES 4
/* {reference} and {distorted}, as Y4M and then raw. */
extern const char *const command_metric_files[METRIC_FILES];
const char *command_metric_path(const Task *task, int file);

/* Runs them on those files. `values` gets a column for each, and a row for each frame. */
StrataStatus command_metrics_run(Task *task, const StrataFormat *format, int64_t frames, Table *values,
                                 StrataError *error);

#endif
