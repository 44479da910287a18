/* The last step of a run: the tables, the report and the provenance, of whatever jobs are done. */
#ifndef EXPERIMENTS_RUN_CONCLUDE_H
#define EXPERIMENTS_RUN_CONCLUDE_H

#include "experiments/jobs/plan.h"

/* `digest` gets the main tables and the warnings, as paragraphs for a terminal. */
StrataStatus conclude_study(const Plan *plan, const char *command_line, Strings *digest, StrataError *error);

#endif
