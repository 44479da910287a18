/* Times kernels from a table of ROW(job, name, call), where the call may use the column `x`.
 *
 * The file defines the type `Kernels`, expands its table with DEFINE_JOB, and then with TIME_JOB where
 * `kernels` is an array of them by StrataCpu. */
#ifndef TOOLS_BENCH_KERNEL_TABLE_H
#define TOOLS_BENCH_KERNEL_TABLE_H

#include "tools/bench/bench.h"

enum {
    CALLS = 16,
    STRIDE = 16 * CALLS,
};

#define DEFINE_JOB(job, name, call)            \
    static void run_##job(const void *kernels) \
    {                                          \
        for (int x = 0; x < STRIDE; x += 16)   \
            ((const Kernels *)kernels)->call;  \
    }
#define TIME_JOB(job, name, call) \
    bench_twins(name, run_##job, &kernels[STRATA_CPU_C], &kernels[STRATA_CPU_AUTO], CALLS);

#endif
