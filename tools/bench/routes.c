/* The routes of the public API, on four 8x8 blocks: operations and time, with pruning and zero skipping. */
#include "tests/support/dct_definition.h"
#include "tests/support/random.h"
#include "tools/bench/bench.h"
#include "tools/bench/coded_blocks.h"

#include <math.h>
#include <stdio.h>
#include <strata/dct.h>

enum {
    ROUTES = STRATA_ROUTE_MATRIX + 1,
    LONGEST = 256,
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
    for (int i = 0; i < SAMPLED_QUADS; i++)
        quad_to_doubles(blocks[i], quads[i]);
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

/* The largest error of a merge or a split, for samples spread evenly within +-1. */
static double worst_error(StrataRoute route, int length, Random *random)
{
    double coeffs[LONGEST], halves[LONGEST], merged[LONGEST], split[LONGEST], worst = 0;
    for (int n = 0; n < length; n++)
        halves[n] = random_double(random, -1, 1);
    definition_dct(halves, length, 1, coeffs);
    for (int first = 0; first < length; first += length / 2)
        definition_dct(&halves[first], length / 2, 1, &halves[first]);

    StrataDct *dct;
    bench_require(strata_dct_create(length, route, &dct, NULL), NULL);
    strata_dct_merge(dct, halves, length, merged);
    strata_dct_split(dct, coeffs, length, split);
    strata_dct_destroy(dct);
    for (int k = 0; k < length; k++)
        worst = fmax(worst, fmax(fabs(merged[k] - coeffs[k]), fabs(split[k] - halves[k])));
    return worst;
}

static void print_errors(void)
{
    printf("%-34s %12s %12s %12s\n", "largest error, every even N up to", "16", "64", "256");
    for (int route = 0; route < ROUTES; route++) {
        Random random = {1};
        double worst = 0;
        printf("  %-32s", strata_route_name(route));
        for (int length = 2; length <= LONGEST; length += 2) {
            for (int trial = 0; trial < 4; trial++)
                worst = fmax(worst, worst_error((StrataRoute)route, length, &random));
            if (length == 16 || length == 64 || length == LONGEST)
                printf(" %12.0e", worst);
        }
        printf("\n");
    }
}

BENCH_FAMILY(routes)
{
    compare("dense blocks, all 16x16", coded_blocks()->dense, 16);
    compare("dense blocks, low 8x8", coded_blocks()->dense, 8);
    compare("coded blocks, low 8x8", coded_blocks()->coded, 8);
    print_errors();
}
