#include "experiments/timing/race.h"

#include <math.h>
#include <time.h>

enum {
    BATCH_NANOSECONDS = 1000000,
};

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

/* The clock is slow to read, so it is read after ever longer runs. */
static double time_batch(const BenchEntry *entry)
{
    double start = now(), elapsed = 0;
    int runs = 0;
    for (int goal = 1; elapsed < BATCH_NANOSECONDS; goal *= 2) {
        for (; runs < goal; runs++)
            entry->job(entry->context);
        elapsed = now() - start;
    }
    return elapsed / runs;
}

void bench_race_batches(BenchEntry *entries, int count, int batches)
{
    for (int batch = 0; batch < batches; batch++)
        for (BenchEntry *entry = entries; entry < entries + count; entry++)
            entry->nanoseconds = fmin(batch ? entry->nanoseconds : INFINITY, time_batch(entry));
}
