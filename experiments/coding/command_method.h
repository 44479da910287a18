/* The [method] sections of a study: programs that scale a clip. */
#ifndef EXPERIMENTS_CODING_COMMAND_METHOD_H
#define EXPERIMENTS_CODING_COMMAND_METHOD_H

#include "experiments/jobs/task.h"

/* In a job's settings, in place of `method`. */
#define METHOD_NAME_KEY "method-name"
#define METHOD_DOWN_KEY "method-command"
#define METHOD_UP_KEY "method-up"

/* Puts those in place of a `method` that names a section. The last comes only `with_up`. */
Settings command_method_resolve(const Plan *plan, Settings settings, bool with_up);

/* Checks the commands of resolved settings, and makes the job depend on them. If a program is missing, the
 * configuration is skipped. */
StrataStatus command_method_plan(Plan *plan, const Config *config, Settings *settings, StrataError *error);

/* Runs the command under that key, which is to make `output` with that format and length. Both files are Y4M.
 */
StrataStatus command_method_run(Task *task, const char *key, const char *input, const char *output,
                                const StrataFormat *format, int64_t frames, StrataError *error);

#endif
