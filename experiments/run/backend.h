/* Where jobs run. Every backend starts `strata-run --job FOLDER` for each, so all give the same results. */
#ifndef EXPERIMENTS_RUN_BACKEND_H
#define EXPERIMENTS_RUN_BACKEND_H

#include "experiments/jobs/plan.h"

#include <signal.h>

/* Starts with the first six filled. */
typedef struct Batch {
    Plan *plan;
    int parallel; /* the most jobs at once; 0 leaves it to the backend */
    void (*on_end)(const struct Batch *batch, const Job *job);
    void *context;
    int file_wait; /* seconds that the files of a job on another machine may take to appear */
    const volatile sig_atomic_t *stop; /* a signal handler may set it; only the Slurm backend needs that */

    struct {
        int *item; /* indices into the plan's jobs */
        int count;
    } pending;
    int ended;
} Batch;

/* Lists the jobs that are not done. Writes nothing. */
void batch_collect(Batch *batch);
/* Checks the kernels that those will use, and writes what they need: their folders and the copies of their
 * clips. */
StrataStatus batch_prepare(Batch *batch, StrataError *error);

/* These run the pending jobs. A job that fails gets its `failure`, and is no failure of theirs. */
StrataStatus backend_local(Batch *batch, StrataError *error);
StrataStatus backend_slurm(Batch *batch, StrataError *error);

/* ---- For the backends ---- */

static inline Job *batch_job(const Batch *batch, int pending)
{
    return &batch->plan->jobs.item[batch->pending.item[pending]];
}

/* Whether its folder has results or a failure. */
bool batch_has_outcome(const Job *job);
/* `otherwise` is the failure if the folder has neither. */
void batch_end_job(Batch *batch, Job *job, const char *otherwise);

#endif
