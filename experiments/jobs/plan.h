/* The jobs of a study.
 *
 * A job is wholly described by its settings: the options, the checksum of its clip and those of the programs
 * that it uses. Its folder is named by the checksum of that description. So a job that is done is simply one
 * whose folder has results, and a change to anything leads to new folders for just the jobs that it affects.
 */
#ifndef EXPERIMENTS_JOBS_PLAN_H
#define EXPERIMENTS_JOBS_PLAN_H

#include "experiments/data/table.h"
#include "experiments/jobs/clip.h"
#include "experiments/study/study.h"

#define JOBS_FOLDER "jobs"
#define CLIPS_FOLDER "clips"

/* In the folder of a job. */
#define JOB_FILE "job.txt"
#define LOG_FILE "log.txt" /* the commands, and what they printed */
#define FAILURE_FILE "failure.txt"
#define RESULTS_FILE "results.csv"
#define FRAMES_FILE "frames.csv"
#define TIMINGS_FILE "timings.csv"

/* JOB_FILE has this besides the description. It follows from the clip, and so is no part of the checksum. */
#define CLIP_FRAMES_KEY "clip-frames"

/* The release that last changed what a job's description means. A later one still uses its results. */
#define JOB_FORMAT "1.0.0"

typedef struct Job {
    const Config *config;
    const char *point; /* such as "qp=27"; empty if the configuration has one job on each clip */
    Settings settings;
    const Clip *clip;
    const char *id, *folder;
    int turn;            /* among the jobs of its configuration on its clip */
    bool repeats;        /* another configuration has the very same job, and runs it */
    bool stale;          /* its results may be those of a damaged copy of the clip, and do not count */
    const char *failure; /* NULL unless it failed in this run */
} Job;

typedef struct Jobs {
    Job *item;
    int count;
} Jobs;

/* What planning finds out about a configuration, on any clip. */
typedef struct ConfigNotes {
    bool skipped;
    Strings unreached; /* keys of [study] and [clip] that do nothing for it */
} ConfigNotes;

/* Starts with the first five filled. */
typedef struct Plan {
    const Study *study;
    const char *runner;       /* the path of strata-run, which has strata beside it */
    const char *study_folder; /* the names in the study file are seen from here */
    const char *folder;       /* of the results */
    Notices notices;

    Arena *arena;
    struct {
        Clip *item;
        int count;
    } clips;
    const Clip *clip;   /* the one that is being planned; its frames are not yet counted */
    Table programs;     /* name, version, sha256 */
    Settings known;     /* what has been found out about them, so that it is asked once */
    ConfigNotes *notes; /* by the configuration's index */
    Strings warnings;   /* for the terminal and the report */
    Jobs jobs;
    Jobs imports;   /* stand-ins for what was measured elsewhere, with no folder */
    Table imported; /* their rows, laid out as those of results.csv */
} Plan;

bool job_is_done(Arena *arena, const Job *job);
/* Such as "foreman, x264, qp=27". */
const char *job_title(Arena *arena, const Job *job);

/* ---- For the kinds of study ---- */

/* A job on the clip that is being planned. */
void plan_add(Plan *plan, const Config *config, const char *point, Settings settings);

/* Leaves the configuration out, with a warning. */
void plan_skip(Plan *plan, const Config *config, const char *reason);

static inline bool plan_skips(const Plan *plan, const Config *config)
{
    return plan->notes[config->index].skipped;
}

/* Each warning is given once, however often it is added. */
void plan_warn(Plan *plan, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Warns that a key which the configuration inherits does not reach it. */
void plan_note_unreached(Plan *plan, const Config *config, const char *key);

#endif
