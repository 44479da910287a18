/* What coding a task's clip leaves to be measured. */
#ifndef EXPERIMENTS_CODING_CODED_H
#define EXPERIMENTS_CODING_CODED_H

#include "experiments/coding/layering.h"
#include "experiments/jobs/task.h"

typedef struct Coded {
    Layering layering;
    int64_t bytes[STRATA_MAX_LAYERS]; /* that it takes to play each layer, or to send all up to it */
    const char *decoded[STRATA_MAX_LAYERS];
    Table log; /* of `strata decode`; empty for another encoder */
    Cost encoding, decoding;
} Coded;

/* For task_time_file. A command of the user's may do more than write its output, so it runs once unless
 * `repeats` says otherwise. */
static inline int coded_runs(Settings settings, bool is_users)
{
    return (int)settings_number(settings, "repeats", is_users);
}

#endif
