/* A line with a queue in front of it, whose rate may change. Like a telephone line it loses nothing: what it
 * cannot carry yet waits, and shows as delay. Times are in seconds from the start of the call. */
#ifndef EXPERIMENTS_CONFERENCE_LINK_H
#define EXPERIMENTS_CONFERENCE_LINK_H

#include "experiments/data/arena.h"

#define LINK_MIN_KBPS 1
#define LINK_MAX_KBPS 100000

typedef struct RateStep {
    double from, kbps;
} RateStep;

typedef struct Link {
    struct {
        RateStep *item; /* in order of time; the first is from 0 */
        int count;
    } steps;
    double idle_at; /* when all that was sent has arrived */
} Link;

/* "128" is constant, and "128 64@3 128@6" has 64 kbit/s from the third second to the sixth. */
bool link_parse(Arena *arena, const char *text, Link *link);

double link_kbps(const Link *link, double time);

/* How long something sent at `time` would stand in the queue. */
double link_wait(const Link *link, double time);

/* Gives the time at which the last bit arrives. */
double link_send(Link *link, double time, size_t bytes);

#endif
