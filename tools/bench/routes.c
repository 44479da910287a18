/* The routes of the public API, on four 8x8 blocks: operations and time, with pruning and zero skipping. */
#include "tools/bench/bench.h"
#include "tools/bench/coded_blocks.h"

#include <stdio.h>
#include <strata/dct.h>

enum {
    ROUTES = STRATA_ROUTE_MATRIX + 1,
};

typedef struct Job {
    StrataDct *dct;
    int kept;
} Job;

static double quads[SAMPLED_QUADS][256];

static void run(const void *context)
{
    const Job *job = context;
    double coeffs[256];
    for (int i = 0; i < SAMPLED_QUADS; i++)
        strata_dct_merge_2d(job->dct, quads[i], job->kept, job->kept, coeffs);
}

static void compare(const char *title, const CoeffBlock (*blocks)[4], int kept)
{
    for (int i = 0; i < SAMPLED_QUADS * 256; i++)
        quads[i / 256][i % 256] = (double)blocks[i / 256][i / 64 % 4].at[i % 64] / (1 << COEFF_FRACTION_BITS);
    Job jobs[ROUTES];
    BenchEntry times[ROUTES];
    StrataDctCounts counts[ROUTES];
    for (int route = 0; route < ROUTES; route++) {
        jobs[route].kept = kept;
        bench_require(strata_dct_create(16, (StrataRoute)route, &jobs[route].dct, NULL), NULL);
        run(&jobs[route]);
        counts[route] = strata_dct_take_counts(jobs[route].dct);
        times[route] = (BenchEntry){run, &jobs[route], 0};
    }
    bench_race(times, ROUTES);

    printf("%-34s %12s %12s %8s %14s\n", title, "multiplies", "additions", "ns", "over matrix");
    for (int route = 0; route < ROUTES; route++) {
        printf("  %-32s %12.0f %12.0f %8.0f %14.2f\n", strata_route_name(route),
               (double)counts[route].multiplications / SAMPLED_QUADS,
               (double)counts[route].additions / SAMPLED_QUADS, times[route].nanoseconds / SAMPLED_QUADS,
               times[route].nanoseconds / times[STRATA_ROUTE_MATRIX].nanoseconds);
        strata_dct_destroy(jobs[route].dct);
    }
}

BENCH_FAMILY(routes)
{
    compare("dense blocks, all 16x16", coded_blocks()->dense, 16);
    compare("dense blocks, low 8x8", coded_blocks()->dense, 8);
    compare("coded blocks, low 8x8", coded_blocks()->coded, 8);
}
