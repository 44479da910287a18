/* The programs that jobs use: where they are, and what tells one version from another. */
#ifndef EXPERIMENTS_JOBS_PROGRAMS_H
#define EXPERIMENTS_JOBS_PROGRAMS_H

#include "experiments/jobs/plan.h"
#include "os/child.h"

#define STRATA_PROGRAM "strata"
#define RUNNER_PROGRAM "strata-run" /* for a job that does its work in the runner's own code */

/* This project's own two are beside `runner`. A name with a slash is seen from `folder`, and any other is
 * looked for on the PATH. NULL if there is none that can be run. */
const char *program_find(Arena *arena, const char *runner, const char *folder, const char *name);

/* All that it says of its version, and what that took; nothing unless it is a program known to tell. */
const char *program_version(Arena *arena, const char *path, ChildEnd *end);

/* Adds the program's identity to a job's `settings`, so that another version makes another job, and enters it
 * in the provenance. If it is not installed, skips the configuration and returns false. */
bool plan_use_program(Plan *plan, const Config *config, const char *name, Settings *settings);

/* Likewise for a command: its program, and every file that one of its words names. */
bool plan_use_command(Plan *plan, const Config *config, Strings words, Settings *settings);

/* A job whose tools or files lie in the study's folder has this key. Its encoder may run elsewhere. */
#define STUDY_FOLDER_KEY "study-folder"

/* Likewise for the command of a [metric] or a [method], which task_tool runs. */
bool plan_use_tool(Plan *plan, const Config *config, Strings words, Settings *settings);

/* Likewise for a file that is seen from the study's folder. False if it cannot be read. */
bool plan_use_file(Plan *plan, const char *name, Settings *settings);

/* Whether a job with those settings uses that program or file of the plan's. */
bool plan_is_used(const Plan *plan, const char *name, Settings settings);

#endif
