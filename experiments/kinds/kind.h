/* A kind of study. Each is one file in this folder and one row in kind.c.
 *
 * The runner does the rest: it reads the study, unfolds its sweeps, converts its clips, runs and resumes its
 * jobs on any backend, gathers their tables, and frames the report. scaling.c is a short example. */
#ifndef EXPERIMENTS_KINDS_KIND_H
#define EXPERIMENTS_KINDS_KIND_H

#include "experiments/jobs/findings.h"
#include "experiments/jobs/task.h"
#include "experiments/report/report.h"
#include "experiments/study/keys.h"

typedef struct StudyKind {
    const char *name; /* as in `kind = NAME` */
    const Key *keys;  /* that its configurations may have; may be NULL */
    bool codes;       /* they may also have the keys of coding/encoder.h, and every encoder option */

    /* Checks a configuration, names the programs that it uses (programs.h), and calls plan_add for each job
     * that it needs on a clip. */
    StrataStatus (*plan)(Plan *plan, const Config *config, StrataError *error);

    /* Does one job, in a process of its own, and fills the task's tables. */
    StrataStatus (*run)(Task *task, StrataError *error);

    /* There is at least one result, but any job may have failed. */
    void (*report)(const Findings *findings, Report *report);

    /* How many times `plan` will call plan_add, so that too large a study is refused before it is unfolded.
     * NULL stands for once. */
    int (*count_jobs)(Arena *arena, Settings settings);

    bool measures_layers; /* by coding/measure.h, and so by a study's [metric] sections too */
} StudyKind;

/* By index from 0, which is the default; NULL past the end. */
const StudyKind *kind_get(int index);
/* NULL if unknown. */
const StudyKind *kind_find(const char *name);

#endif
