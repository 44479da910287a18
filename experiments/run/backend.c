#include "experiments/run/backend.h"

#include "experiments/coding/kernel_check.h"
#include "experiments/coding/outside.h"
#include "experiments/data/csv.h"
#include "experiments/data/files.h"
#include "experiments/kinds/kind.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

/* Results that count their frames can be checked even after the copy is gone or mended. */
static bool is_stale(const Job *job)
{
    Arena scratch = {0};
    Table results;
    bool stale = job_is_done(&scratch, job);
    if (stale && job->clip->copy != COPY_DAMAGED) {
        csv_load(&scratch, path_from(&scratch, job->folder, RESULTS_FILE), &results, NULL);
        double frames = table_number(&results, 0, "frames");
        stale = (!isnan(frames) && frames != (double)job->clip->frames) ||
                outside_was_overcharged(&scratch, job, table_number(&results, 0, "bytes"));
    }
    arena_free(&scratch);
    return stale;
}

typedef struct Turn {
    int turn, job;
} Turn;

static int by_turn(const void *first, const void *second)
{
    const Turn *a = first, *b = second;
    return a->turn != b->turn ? a->turn - b->turn : a->job - b->job;
}

/* The configurations take turns, a rate point at a time. A spell in which the machine is slow then falls on
 * all. */
static void take_turns(Batch *batch)
{
    Turn *turns = arena_alloc(batch->plan->arena, (size_t)batch->pending.count * sizeof *turns);
    if (!turns)
        return;
    for (int i = 0; i < batch->pending.count; i++)
        turns[i] = (Turn){batch_job(batch, i)->turn, batch->pending.item[i]};
    qsort(turns, (size_t)batch->pending.count, sizeof *turns, by_turn);
    for (int i = 0; i < batch->pending.count; i++)
        batch->pending.item[i] = turns[i].job;
}

void batch_collect(Batch *batch)
{
    Plan *plan = batch->plan;
    for (Clip *clip = plan->clips.item; clip < plan->clips.item + plan->clips.count; clip++) {
        clip->copy = clip_check_copy(plan->arena, clip, path_from(plan->arena, plan->folder, CLIPS_FOLDER));
        if (clip->copy == COPY_DAMAGED)
            notice(&plan->notices,
                   "%s/" CLIPS_FOLDER "/%s: this copy of %s is damaged, so its jobs are done again",
                   plan->folder, clip->file, clip->name);
    }
    for (int i = 0; i < plan->jobs.count; i++) {
        Job *job = &plan->jobs.item[i];
        job->stale = is_stale(job);
        if (!job->repeats && !job_is_done(plan->arena, job))
            LIST_ADD(plan->arena, &batch->pending, i);
    }
    take_turns(batch);
}

static StrataStatus prepare_job(const Job *job, StrataError *error)
{
    Arena scratch = {0};
    unlink(path_from(&scratch, job->folder, FAILURE_FILE));
    if (job->stale)
        unlink(path_from(&scratch, job->folder, RESULTS_FILE));
    const char *frames = arena_printf(&scratch, "%" PRId64, job->clip->frames);
    const char *description =
        settings_write(&scratch, settings_with(&scratch, job->settings, CLIP_FRAMES_KEY, frames));
    StrataStatus status = arena_check(&scratch, folder_make(job->folder, error), error);
    if (status == STRATA_OK)
        status = file_save(path_from(&scratch, job->folder, JOB_FILE), description, error);
    arena_free(&scratch);
    return status;
}

static bool is_needed(const Batch *batch, const Clip *clip)
{
    for (int i = 0; i < batch->pending.count; i++)
        if (batch_job(batch, i)->clip == clip)
            return true;
    return false;
}

static StrataStatus check_kernels(const Batch *batch, StrataError *error)
{
    const Plan *plan = batch->plan;
    bool *checked = arena_alloc(plan->arena, (size_t)plan->study->configs.count * sizeof *checked);
    StrataStatus status = arena_check(plan->arena, STRATA_OK, error);
    for (int i = 0; checked && status == STRATA_OK && i < batch->pending.count; i++) {
        const Job *job = batch_job(batch, i);
        if (plan->study->kind->codes && !checked[job->config->index])
            status = kernel_check(plan, job, error);
        checked[job->config->index] = true;
    }
    return status;
}

/* The jobs come first, since a damaged copy may be all that tells of their stale results. */
StrataStatus batch_prepare(Batch *batch, StrataError *error)
{
    Plan *plan = batch->plan;
    const char *clips = path_from(plan->arena, plan->folder, CLIPS_FOLDER);
    StrataStatus status = check_kernels(batch, error);
    if (status == STRATA_OK)
        status = folder_make(clips, error);
    for (int i = 0; status == STRATA_OK && i < batch->pending.count; i++)
        status = prepare_job(batch_job(batch, i), error);
    for (int i = 0; i < plan->jobs.count; i++)
        plan->jobs.item[i].stale = false;
    for (int i = 0; status == STRATA_OK && i < plan->clips.count; i++)
        if (plan->clips.item[i].copy != COPY_SOUND && is_needed(batch, &plan->clips.item[i]))
            status = clip_copy(plan->arena, &plan->clips.item[i], clips, error);
    return status;
}

bool batch_has_outcome(const Job *job)
{
    Arena scratch = {0};
    folder_refresh(job->folder);
    bool there = job_is_done(&scratch, job) || file_bytes(path_from(&scratch, job->folder, FAILURE_FILE)) > 0;
    arena_free(&scratch);
    return there;
}

void batch_end_job(Batch *batch, Job *job, const char *otherwise)
{
    Arena *arena = batch->plan->arena;
    const char *cause = file_load(arena, path_from(arena, job->folder, FAILURE_FILE));
    if (!job_is_done(arena, job))
        job->failure = cause ? text_printable(arena, cause) : otherwise;
    batch->ended++;
    batch->on_end(batch, job);
}
