/* Timing small pieces of code against each other.
 *
 * A time is the thread's CPU time in the fastest of several batches, and things that are compared take turns,
 * so that ratios hold on a busy machine. */
#ifndef EXPERIMENTS_TIMING_RACE_H
#define EXPERIMENTS_TIMING_RACE_H

typedef void BenchJob(const void *context);

typedef struct BenchEntry {
    BenchJob *job;
    const void *context;
    double nanoseconds; /* for one run of the job; filled by bench_race */
} BenchEntry;

/* A batch of each entry takes at least a millisecond. */
void bench_race_batches(BenchEntry *entries, int count, int batches);

static inline void bench_race(BenchEntry *entries, int count)
{
    bench_race_batches(entries, count, 25);
}

#endif
