#include "cli/run/execute.h"

#include "cli/run/shipped.h"
#include "experiments/data/files.h"
#include "experiments/report/report.h"
#include "experiments/run/backend.h"
#include "experiments/run/conclude.h"
#include "os/program.h"
#include "os/progress_line.h"
#include "util/error.h"

#include "experiments/run/planner.h"
#include "experiments/run/study_file.h"
#include <stdio.h>
#include <unistd.h>

typedef struct Watch {
    Progress progress;
    bool quiet;
    int failed;
} Watch;

static volatile sig_atomic_t stopped_by;

static void note_signal(int number)
{
    stopped_by = number;
}

/* Local jobs end with their parent, but those on a cluster have to be cancelled first. */
static StrataStatus run_on_slurm(Batch *batch, StrataError *error)
{
    struct sigaction action = {.sa_handler = note_signal}, before[2];
    const int signals[2] = {SIGINT, SIGTERM};
    for (int i = 0; i < 2; i++)
        sigaction(signals[i], &action, &before[i]);
    StrataStatus status = backend_slurm(batch, error);
    for (int i = 0; i < 2; i++)
        sigaction(signals[i], &before[i], NULL);
    return status;
}

static void show_end(const Batch *batch, const Job *job)
{
    Watch *watch = batch->context;
    const char *title = job_title(batch->plan->arena, job);
    watch->failed += job->failure != NULL;
    if (job->failure)
        program_say("%s: %s; see %s/" LOG_FILE, title, job->failure, job->folder);
    if (!watch->quiet)
        progress_count(&watch->progress, batch->ended, batch->pending.count, title);
}

static void list_jobs(const Batch *batch)
{
    const Plan *plan = batch->plan;
    for (int i = 0; i < plan->jobs.count; i++) {
        const Job *job = &plan->jobs.item[i];
        printf("%s  %-6s %s\n", job->id,
               job_is_done(plan->arena, job) ? "done"
               : job->repeats                ? "shared"
                                             : "to do",
               job_title(plan->arena, job));
    }
}

static StrataStatus run_batch(const Request *request, Batch *batch, StrataError *error)
{
    Watch watch = {progress_start(request->quiet), request->quiet, 0};
    batch->context = &watch;
    StrataStatus status = batch_prepare(batch, error);
    if (status == STRATA_OK && batch->pending.count)
        status = request->backend == BACKEND_SLURM ? run_on_slurm(batch, error) : backend_local(batch, error);
    batch->context = NULL;
    Strings digest = {0};
    if (status == STRATA_OK)
        status = conclude_study(batch->plan, request->command_line, &digest, error);
    if (status != STRATA_OK)
        return status;
    progress_clear();
    for (int i = 0; !request->quiet && i < digest.count; i++)
        fprintf(stderr, "%s%s\n\n", i ? "" : "\n", digest.item[i]);
    if (watch.failed)
        return FAIL(error, STRATA_ERROR_INPUT, "%d job%s failed; %s/" REPORT_FILE " has the rest",
                    watch.failed, plural(watch.failed), request->folder);
    if (!request->quiet)
        fprintf(stderr, "Wrote %s/" REPORT_FILE "\n", request->folder);
    return STRATA_OK;
}

/* Two runs would write the same tables. */
static StrataStatus claim_folder(const Request *request, int *lock, StrataError *error)
{
    StrataStatus status = folder_make(request->folder, error);
    if (status == STRATA_OK)
        status = file_lock(path_from(request->arena, request->folder, ".lock"), false, lock, error);
    if (status == STRATA_AGAIN)
        return FAIL(error, STRATA_ERROR_IO, "%s: another run is using this folder", request->folder);
    return status;
}

static StrataStatus load_study(const Request *request, Study *study, const char **path, StrataError *error)
{
    Text text;
    StrataStatus status = shipped_find(request->arena, request->runner, request->study, path, error);
    if (status == STRATA_OK)
        status = text_load(request->arena, *path, &text, error);
    if (status != STRATA_OK)
        return status;
    if (text.guessed)
        program_say("%s: it is not UTF-8; reading it as Windows-1252", text.name);
    return study_parse(request->arena, &text, request->overrides, study, error);
}

StrataStatus execute_study(const Request *request, StrataError *error)
{
    Study study;
    const char *path;
    StrataStatus status = load_study(request, &study, &path, error);
    if (status != STRATA_OK)
        return status;
    Plan plan = {&study, request->runner, path_folder(request->arena, path), request->folder,
                 .notices = program_notices()};
    if ((status = plan_make(&plan, request->clips, error)) != STRATA_OK)
        return status;

    Batch batch = {&plan, request->parallel, show_end, .file_wait = request->file_wait, .stop = &stopped_by};
    int lock = -1;
    if (!request->dry_run)
        status = claim_folder(request, &lock, error);
    batch_collect(&batch);
    if (status == STRATA_OK && !request->quiet)
        fprintf(stderr, "%d job%s, %d to do\n", plan.jobs.count, plural(plan.jobs.count),
                batch.pending.count);
    if (request->dry_run)
        list_jobs(&batch);
    else if (status == STRATA_OK)
        status = run_batch(request, &batch, error);
    if (lock >= 0)
        close(lock);
    return arena_check(request->arena, status, error);
}
