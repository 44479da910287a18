/* What the jobs of a study found, gathered into tidy tables. */
#ifndef EXPERIMENTS_JOBS_FINDINGS_H
#define EXPERIMENTS_JOBS_FINDINGS_H

#include "experiments/jobs/plan.h"

/* Each row begins with the columns clip, config and point, and has job, which is empty if it was imported.
 * Here a configuration goes by its label; in the files it has its name. */
typedef struct Findings {
    const Plan *plan;
    Table results, timings;
} Findings;

/* Reads the jobs that are done, and writes results.csv, timings.csv and frames.csv into `folder`, unless they
 * would be empty. */
StrataStatus findings_gather(const Plan *plan, const char *folder, Findings *findings, StrataError *error);

/* Those rows that were not imported. */
Table findings_of_jobs(const Table *rows);

/* The path of a file in the folder of the job that gave this row. */
const char *findings_file(const Findings *findings, const Table *table, int row, const char *name);

/* That job's rows for each frame. Of all jobs together they may be too many to hold. */
Table findings_frames(const Findings *findings, const Table *table, int row);

#endif
