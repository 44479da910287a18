/* Whole SCIF frames by each method: the codec's integer pyramid, and the scaler in double precision. */
#include "layers/picture.h"
#include "layers/pyramid.h"
#include "sequences/generator.h"
#include "sequences/scale_image.h"
#include "tools/bench/bench.h"

#include <stdio.h>

enum {
    WIDTH = 704,
    HEIGHT = 576,
};

typedef struct Job {
    const StrataPicture *source, *smaller;
    Pyramid *pyramid;
    Scaler *scaler;
} Job;

static void run_pyramid(const void *context)
{
    const Job *job = context;
    pyramid_build(job->pyramid, job->source, job->smaller);
}

static void run_scaler(const void *context)
{
    const Job *job = context;
    Image from = image_of_picture(job->source), to = image_of_picture(job->smaller);
    bench_require(scale_image(job->scaler, &from, &to, NULL), NULL);
}

static void time_method(int method, const StrataPicture *source, const StrataPicture *smaller)
{
    Job jobs[2];
    for (StrataCpu cpu = STRATA_CPU_AUTO; cpu <= STRATA_CPU_C; cpu++) {
        jobs[cpu] =
            (Job){source, smaller, pyramid_create(WIDTH, HEIGHT, 2, (int[]){method, method}, cpu), NULL};
        bench_require(jobs[cpu].pyramid ? STRATA_OK : STRATA_ERROR_MEMORY, NULL);
    }
    ScaleSettings settings = {.factor_x = 2, .factor_y = 2, .methods = {method}};
    bench_require(scaler_create(&settings, &jobs[0].scaler, NULL), NULL);

    BenchEntry times[] = {{run_pyramid, &jobs[STRATA_CPU_C], 0},
                          {run_pyramid, &jobs[STRATA_CPU_AUTO], 0},
                          {run_scaler, &jobs[0], 0}};
    bench_race(times, 3);
    printf("%-34s %12.3f %12.3f %8.1f %14.2f\n", method_name(method), times[0].nanoseconds / 1e6,
           times[1].nanoseconds / 1e6, times[0].nanoseconds / times[1].nanoseconds,
           times[2].nanoseconds / 1e6);
    scaler_destroy(jobs[0].scaler);
    pyramid_destroy(jobs[0].pyramid);
    pyramid_destroy(jobs[1].pyramid);
}

BENCH_FAMILY(methods)
{
    StrataError error;
    Generator *generator;
    Picture half, quarter;
    bench_require(generator_create("scene", WIDTH, HEIGHT, &generator, &error), &error);
    bool allocated =
        picture_alloc(&half, WIDTH / 2, HEIGHT / 2, 0) && picture_alloc(&quarter, WIDTH / 4, HEIGHT / 4, 0);
    bench_require(allocated ? STRATA_OK : STRATA_ERROR_MEMORY, NULL);

    printf("%-34s %12s %12s %8s %14s\n", "milliseconds a SCIF frame", "3 layers, C", "AVX2", "ratio",
           "scale by 2");
    const StrataPicture *source = generator_draw(generator, 0);
    for (int method = 0; method_name(method); method++)
        time_method(method, source, (StrataPicture[]){half.view, quarter.view});
    picture_free(&half);
    picture_free(&quarter);
    generator_destroy(generator);
}
