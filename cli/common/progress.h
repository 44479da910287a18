/* The progress line. It shows only on a terminal, and is wiped before any other message. */
#ifndef CLI_COMMON_PROGRESS_H
#define CLI_COMMON_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct Progress {
    bool visible;
    double started, shown; /* in seconds */
} Progress;

Progress progress_start(bool quiet);

/* `done` is the part of the work, from 0 to 1. It and `kbps` are left out when 0. */
void progress_update(Progress *progress, int64_t frames, double done, double kbps);

/* Since the start. */
double progress_seconds(const Progress *progress);

void progress_clear(void);

#endif
