/* A channel's bandwidth over time, from a CSV file with the columns seconds and kbps. */
#ifndef EXPERIMENTS_LIVE_BANDWIDTH_TRACE_H
#define EXPERIMENTS_LIVE_BANDWIDTH_TRACE_H

#include "experiments/conference/link.h"
#include "experiments/data/text_file.h"

/* Each rate holds until the next row's time, and the first also before its own. */
StrataStatus bandwidth_trace_parse(Arena *arena, const Text *text, Link *link, StrataError *error);
StrataStatus bandwidth_trace_load(Arena *arena, const char *path, Link *link, StrataError *error);

/* The text of such a file. */
const char *bandwidth_trace_text(Arena *arena, const Link *link);

#endif
