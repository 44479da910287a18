#include "experiments/run/planner.h"

#include "experiments/data/files.h"
#include "experiments/jobs/sampling.h"
#include "experiments/kinds/kind.h"
#include "experiments/run/clip_list.h"
#include "experiments/study/clip_keys.h"
#include "util/error.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static StrataStatus probe_clip(const Plan *plan, Clip *clip, StrataError *error)
{
    const Study *study = plan->study;
    StrataStatus status = clip_probe(plan->arena, clip, error);
    if (status != STRATA_OK)
        return status;
    clip->pixels = sampling_measured(study, clip->settings, clip->own);
    for (int i = 0; clip->pixels.model == COLOR_GRAY && i < study->qualities.count; i++) {
        const char *column = study->qualities.item[i];
        if (column_metric(column) >= 0 && strcmp(strrchr(column, '_'), "_y") != 0)
            return study_refuse(study, settings_find(study->general, "quality")->line, error,
                                "%s is coded as 4:0:0, which has no %s", clip->source, column);
    }
    return STRATA_OK;
}

static StrataStatus plan_clip(Plan *plan, Clip *clip, StrataError *error)
{
    const Study *study = plan->study;
    Config *configs = arena_alloc(plan->arena, (size_t)study->configs.count * sizeof *configs);
    StrataStatus status = probe_clip(plan, clip, error);
    plan->clip = clip;
    for (int i = 0; configs && status == STRATA_OK && i < study->configs.count; i++) {
        configs[i] = study->configs.item[i];
        configs[i].settings = settings_on_clip(plan->arena, configs[i].settings, clip->settings);
        if (!plan_skips(plan, &configs[i]))
            status = study->kind->plan(plan, &configs[i], error);
        if (status == STRATA_OK && plan->jobs.count > STUDY_MAX_JOBS)
            status =
                FAIL(error, STRATA_ERROR_LIMIT, "%s: it has too many jobs, and the limit is %d; split it",
                     study->text.name, STUDY_MAX_JOBS);
    }
    return status;
}

/* One warning serves all the configurations that lack the same keys. */
static void warn_of_unreached_keys(Plan *plan)
{
    Arena *arena = plan->arena;
    Table lacks = {.arena = arena};
    for (int i = 0; i < plan->study->configs.count; i++) {
        if (!plan->notes[i].unreached.count || plan->notes[i].skipped)
            continue;
        const Config *config = &plan->study->configs.item[i];
        table_add_row(&lacks);
        table_set(&lacks, "keys", strings_join(arena, plan->notes[i].unreached, ", "));
        table_set(&lacks, "config", arena_printf(arena, "'%s'", config_sweep_name(config)));
    }
    Strings sets = table_distinct(&lacks, "keys");
    for (int i = 0; i < sets.count; i++) {
        Table alike = table_where(&lacks, "keys", sets.item[i]);
        plan_warn(plan, "these keys do not reach %s: %s",
                  strings_join(arena, table_distinct(&alike, "config"), ", "), sets.item[i]);
    }
}

/* For a whole study `frames` is an upper limit, but a clip's own is a condition, and so is one that imported
 * results are taken to share. */
static void warn_of_other_lengths(Plan *plan, const Clip *clip)
{
    Table all = table_where(&plan->imported, "clip", clip->name), top = table_where(&all, "scale", "full");
    const Setting *asked = settings_find(clip->reading, "frames"),
                  *common = settings_find(plan->study->general, "frames");
    bool is_own = asked && (!common || common->line != asked->line);
    if (asked && (is_own || all.rows.count) && clip->frames < clip_keys_read(clip->reading).frames)
        plan_warn(plan, "%s has only %" PRId64 " of the %s frames that are asked for", clip->name,
                  clip->frames, asked->value);
    for (int row = 0; row < top.rows.count; row++) {
        double frames = table_number(&top, row, "frames");
        if (!isnan(frames) && frames != (double)clip->frames)
            plan_warn(plan, "%s has %" PRId64 " frames here, but its imported results are of %.0f",
                      clip->name, clip->frames, frames);
    }
}

static void name_job(Plan *plan, Job *job)
{
    Arena *arena = plan->arena, scratch = {0};
    Settings settings = sampling_resolve(arena, job->settings, job->clip->own);
    settings = settings_with(&scratch, settings, "kind", plan->study->kind->name);
    settings = settings_with(&scratch, settings, "version", JOB_FORMAT);
    job->settings = settings_with(arena, settings, "clip", job->clip->file);
    job->id = arena_printf(arena, "%.16s", checksum_text(&scratch, settings_write(&scratch, job->settings)));
    job->folder = arena_printf(arena, "%s/" JOBS_FOLDER "/%s", plan->folder, job->id);
    arena->failed |= scratch.failed;
    arena_free(&scratch);
}

typedef struct JobPlace {
    Job *job;
} JobPlace;

static int by_id(const void *first, const void *second)
{
    const Job *a = ((const JobPlace *)first)->job, *b = ((const JobPlace *)second)->job;
    int order = strcmp(a->id, b->id);
    return order ? order : (a > b) - (a < b);
}

static void mark_repeats(Plan *plan)
{
    JobPlace *sorted = arena_alloc(plan->arena, (size_t)plan->jobs.count * sizeof *sorted);
    if (!sorted)
        return;
    for (int i = 0; i < plan->jobs.count; i++)
        sorted[i].job = &plan->jobs.item[i];
    qsort(sorted, (size_t)plan->jobs.count, sizeof *sorted, by_id);
    for (int i = 1; i < plan->jobs.count; i++)
        sorted[i].job->repeats = strcmp(sorted[i - 1].job->id, sorted[i].job->id) == 0;
}

/* Reading the clips through takes time, so it comes after all that a study file can have wrong. */
static StrataStatus complete(Plan *plan, StrataError *error)
{
    for (Clip *clip = plan->clips.item; clip < plan->clips.item + plan->clips.count; clip++) {
        StrataStatus status = clip_examine(plan->arena, clip, plan->notices, error);
        if (status != STRATA_OK)
            return status;
        warn_of_other_lengths(plan, clip);
    }
    for (int i = 0; i < plan->jobs.count; i++)
        name_job(plan, &plan->jobs.item[i]);
    mark_repeats(plan);
    warn_of_unreached_keys(plan);
    return STRATA_OK;
}

StrataStatus plan_make(Plan *plan, Strings clips, StrataError *error)
{
    const Study *study = plan->study;
    plan->programs.arena = plan->imported.arena = plan->arena = study->arena;
    plan->notes = arena_alloc(plan->arena, (size_t)study->configs.count * sizeof *plan->notes);
    clip_list_make(plan, clips);
    if (!plan->clips.count)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: it names no clips; add `clips = FILE` to [study], or give --clips",
                    study->text.name);
    StrataStatus status = arena_check(plan->arena, study_check_size(study, plan->clips.count, error), error);
    for (int i = 0; status == STRATA_OK && i < plan->clips.count; i++)
        status = plan_clip(plan, &plan->clips.item[i], error);
    if (status == STRATA_OK)
        status = complete(plan, error);
    for (int i = 0; status == STRATA_OK && i < plan->warnings.count; i++)
        notice(&plan->notices, "%s", plan->warnings.item[i]);
    if (status == STRATA_OK && !plan->jobs.count && !plan->imports.count)
        status = FAIL(error, STRATA_ERROR_INPUT, "%s: every configuration is skipped", study->text.name);
    return arena_check(plan->arena, status, error);
}
