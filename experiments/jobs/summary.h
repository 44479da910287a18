/* From tidy rows to tables for reading, with a row for each configuration. */
#ifndef EXPERIMENTS_JOBS_SUMMARY_H
#define EXPERIMENTS_JOBS_SUMMARY_H

#include "experiments/jobs/findings.h"

#define CONFIG_HEADING "Configuration"

/* The mean of the clips' means. NaN if any clip has no value, since a mean over other clips would mislead. */
double summary_mean(const Findings *findings, const Table *rows, const char *column);

typedef struct SummaryColumn {
    const char *column, *heading;
    int decimals;
} SummaryColumn;

/* A column for each clip, and one for their mean. The heading names the table's metric. */
Table summary_by_clip(const Findings *findings, const Table *rows, SummaryColumn shown);

/* The summary_mean of each of the `columns`, which end with a row of zeros. */
Table summary_of_columns(const Findings *findings, const Table *rows, const SummaryColumn columns[]);

#endif
