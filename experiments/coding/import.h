/* A configuration that was measured elsewhere, whose `results` name a CSV file of its rate points. */
#ifndef EXPERIMENTS_CODING_IMPORT_H
#define EXPERIMENTS_CODING_IMPORT_H

#include "experiments/jobs/plan.h"

/* Adds the file's points of the clip that is being planned to the plan's `imported`. */
StrataStatus import_plan(Plan *plan, const Config *config, StrataError *error);

#endif
