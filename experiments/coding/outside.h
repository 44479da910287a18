/* Encoders other than Strata. One codes either each layer by itself, or all in one stream, from which its
 * `extract` command takes the lower ones. */
#ifndef EXPERIMENTS_CODING_OUTSIDE_H
#define EXPERIMENTS_CODING_OUTSIDE_H

#include "experiments/coding/coded.h"

StrataStatus outside_run(Task *task, Coded *coded, StrataError *error);

/* The encoder's command and the texts of its templates, which are seen from `folder`: all that may have its
 * placeholders. */
StrataStatus outside_texts(Arena *arena, Settings settings, const char *folder, Strings *texts,
                           StrataError *error);

/* `settings`, whose rate is spread over the layers, with all the placeholders of one layer's commands but
 * {output} and {scratch}. */
Settings outside_placeholders(const Task *task, Settings settings, const Layering *layering, int layer);

/* Whether an earlier release, which counted `bytes` for the job's base layer, counted what payload.h does
 * not. */
bool outside_was_overcharged(Arena *arena, const Job *job, double bytes);

#endif
