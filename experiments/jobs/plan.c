#include "experiments/jobs/plan.h"

#include "experiments/data/files.h"

void plan_add(Plan *plan, const Config *config, const char *point, Settings settings)
{
    Job job = {.config = config, .point = point, .settings = settings, .clip = plan->clip};
    const Job *last = plan->jobs.count ? &plan->jobs.item[plan->jobs.count - 1] : NULL;
    if (last && last->clip == job.clip && last->config->index == config->index)
        job.turn = last->turn + 1;
    LIST_ADD(plan->arena, &plan->jobs, job);
}

void plan_skip(Plan *plan, const Config *config, const char *reason)
{
    plan_warn(plan, "'%s' is skipped: %s", config->name, reason);
    plan->notes[config->index].skipped = true;
}

void plan_warn(Plan *plan, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *line = text_printable(plan->arena, arena_vprintf(plan->arena, format, arguments));
    va_end(arguments);
    if (strings_find(plan->warnings, line) < 0)
        LIST_ADD(plan->arena, &plan->warnings, line);
}

void plan_note_unreached(Plan *plan, const Config *config, const char *key)
{
    Strings *keys = &plan->notes[config->index].unreached;
    if (strings_find(*keys, key) < 0)
        LIST_ADD(plan->arena, keys, key);
}

bool job_is_done(Arena *arena, const Job *job)
{
    return !job->stale && file_bytes(path_from(arena, job->folder, RESULTS_FILE)) > 0;
}

const char *job_title(Arena *arena, const Job *job)
{
    return arena_printf(arena, "%s, %s%s%s", job->clip->name, job->config->name, *job->point ? ", " : "",
                        job->point);
}
