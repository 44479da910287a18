/* Each kernel of Strata has a C version and a vector one, and only the second runs. So a study of an edit to
 * the first would measure nothing, and say nothing of it. */
#ifndef EXPERIMENTS_CODING_KERNEL_CHECK_H
#define EXPERIMENTS_CODING_KERNEL_CHECK_H

#include "experiments/jobs/plan.h"

/* Codes a small clip both ways, with the job's program and options, and refuses if the streams differ. Passes
 * a job of another encoder, and one whose options do not work on that clip. */
StrataStatus kernel_check(const Plan *plan, const Job *job, StrataError *error);

#endif
