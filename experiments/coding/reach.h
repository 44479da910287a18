/* Which keys reach a configuration's encoder. One that does not is refused if it is the configuration's own,
 * and reported if it is inherited: otherwise `gop = intra` would seem to hold for an encoder that never hears
 * of it. */
#ifndef EXPERIMENTS_CODING_REACH_H
#define EXPERIMENTS_CODING_REACH_H

#include "experiments/jobs/plan.h"

/* Those that give the rate points. */
bool is_rate_key(const char *name);

/* Gives the settings that reach it, and Strata's `gop` and `keyint` where the encoder takes them and the
 * study is silent. The rest must not be in a job's description, or a change to them would rerun the job. */
StrataStatus reach_settings(Plan *plan, const Config *config, Settings *settings, StrataError *error);

#endif
