/* A rate-distortion curve from a CSV file that anything may have written. */
#ifndef EXPERIMENTS_METRICS_CURVE_FILE_H
#define EXPERIMENTS_METRICS_CURVE_FILE_H

#include "experiments/data/text_file.h"
#include "experiments/metrics/bd_rate.h"

/* `columns` names the rate and the quality, in any letter case. */
StrataStatus curve_parse(Arena *arena, const Text *text, const char *const columns[2], RateCurve *curve,
                         StrataError *error);

#endif
