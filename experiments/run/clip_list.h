/* Which clips a study has: those of `clips` and of its [clip] sections, or else those of the command line. */
#ifndef EXPERIMENTS_RUN_CLIP_LIST_H
#define EXPERIMENTS_RUN_CLIP_LIST_H

#include "experiments/jobs/plan.h"

/* Adds them to the plan, each with its name and its settings, and opens none. A listed or `given` clip takes
 * the settings of the section that has its name. */
void clip_list_make(Plan *plan, Strings given);

#endif
