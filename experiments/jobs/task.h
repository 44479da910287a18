/* One job as it runs, in a process of its own, on this machine or on a node of a cluster.
 *
 * All that it knows is in its folder, and all that it finds goes there. The results are written last. */
#ifndef EXPERIMENTS_JOBS_TASK_H
#define EXPERIMENTS_JOBS_TASK_H

#include "experiments/jobs/command.h"
#include "experiments/jobs/plan.h"

typedef struct Task {
    Arena *arena;
    Settings settings;
    const char *runner;
    const char *folder;  /* what is put here is kept */
    const char *scratch; /* what is put here is not */
    int log;
    const char *idle_program; /* the last whose start was timed, and what that took */
    ChildEnd idle;

    const char *clip;   /* Y4M */
    PixelFormat pixels; /* 8-bit 4:2:0, unless the kind codes; see sampling.h */
    StrataFormat format;
    int64_t frame_count;

    /* To be filled. The runner adds the names of the clip, the configuration and the point to every row. */
    Table results; /* at least one row, the same on every run */
    Table frames;  /* perhaps rows for each frame, with the same columns in all jobs */
    Table timings; /* perhaps rows of what differs from run to run */
} Task;

/* The path of a scratch file. */
const char *task_scratch(const Task *task, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The placeholders that describe a clip: {width}, {height}, {fps} and {frames}. */
Settings task_placeholders(Arena *arena, Settings values, const StrataFormat *format, int64_t frames);

/* The placeholders {input} and {output}. */
Settings task_files(Arena *arena, Settings values, const char *input, const char *output);

/* Of one or more commands; starts as all zero. ffmpeg takes longer to load its libraries than to code a short
 * clip, so for the programs that can print their version, what that costs is told apart. */
typedef struct Cost {
    double cpu_seconds, startup_seconds; /* the first is without the second */
    double peak_mib, idle_mib;           /* the first is with the second */
    double repeated_seconds;             /* the part of `cpu_seconds` that is the least of several runs */
    double spread_seconds;               /* how much longer the slowest of those took */
} Cost;

/* By how much the slowest runs exceed the fastest, as a part of those; NaN if nothing was repeated. */
double cost_spread(const Cost *cost);

/* Whether a time tells more of starting a program than of its work. `seconds` is without `startup_seconds`.
 */
bool cost_is_mostly_startup(double seconds, double startup_seconds);

/* Runs a line of command.h, with {scratch} among its placeholders, and fails if the program does. Concealment
 * by `strata` is no failure. `cost` may be NULL. */
StrataStatus task_command(Task *task, const char *line, Settings values, Cost *cost, StrataError *error);
/* Likewise, and fails unless it writes `output`. */
StrataStatus task_make_file(Task *task, const char *line, Settings values, const char *output, Cost *cost,
                            StrataError *error);

/* Likewise, several times, and adds the least cost: other work on the machine only ever adds to a time. With
 * `runs` at 0, a short command runs three times, unless it does little but start. */
StrataStatus task_time_file(Task *task, const char *line, Settings values, const char *output, int runs,
                            Cost *cost, StrataError *error);

/* Runs the command of a [metric] or a [method], in the study's folder if it names files there. Its standard
 * output goes to the file `printed`, unless that is NULL. */
StrataStatus task_tool(Task *task, const char *line, Settings values, const char *printed,
                       StrataError *error);

/* Of a file of that size that holds the clip. */
double task_kbps(const Task *task, int64_t bytes);

#endif
