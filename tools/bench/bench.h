/* The timing harness of `make bench`. A family of kernels is one file in this folder:
 *
 *     static void run_sad(const void *kernels) { for (i = 0; i < 100; i++) ((const Kernels
 * *)kernels)->sad(...); }
 *
 *     BENCH_FAMILY(motion)
 *     {
 *         bench_twins("sad 16x16", run_sad, &c_kernels, &auto_kernels, 100);
 *     } */
#ifndef TOOLS_BENCH_BENCH_H
#define TOOLS_BENCH_BENCH_H

#include "experiments/timing/race.h"

#include <strata/base.h>

/* Prints one kernel's line: the time for each of the job's `calls` with the C and the vector context, and
 * their ratio. */
void bench_twins(const char *name, BenchJob *job, const void *c_context, const void *vector_context,
                 int calls);

/* Ends the program if `status` is a failure. */
void bench_require(StrataStatus status, const StrataError *error);

void bench_register(const char *name, void (*run)(void));

#define BENCH_FAMILY(name)                                         \
    static void run_##name##_family(void);                         \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        bench_register(#name, run_##name##_family);                \
    }                                                              \
    static void run_##name##_family(void)

#endif
