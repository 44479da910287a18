#include "experiments/coding/command_method.h"

#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "experiments/jobs/sampling.h"
#include "util/error.h"

#include <unistd.h>

Settings command_method_resolve(const Plan *plan, Settings settings, bool with_up)
{
    Arena *arena = plan->arena;
    const Section *method = sections_find(plan->study->methods, settings_text(settings, "method", ""));
    if (!method)
        return settings;
    settings =
        settings_with(arena, settings_without(arena, settings, "method"), METHOD_NAME_KEY, method->name);
    settings =
        settings_with(arena, settings, METHOD_DOWN_KEY, settings_text(method->settings, "command", ""));
    return settings_with_default(arena, settings, METHOD_UP_KEY,
                                 with_up ? settings_text(method->settings, "up", NULL) : NULL);
}

static Settings placeholders(Arena *arena, const char *input, const char *output, const StrataFormat *format,
                             PixelFormat pixels, int64_t frames)
{
    Settings values = sampling_placeholders(arena, task_files(arena, (Settings){0}, input, output), pixels);
    return task_placeholders(arena, values, format, frames);
}

StrataStatus command_method_plan(Plan *plan, const Config *config, Settings *settings, StrataError *error)
{
    Arena *arena = plan->arena;
    Settings values = placeholders(arena, "", "", &plan->clip->format, plan->clip->pixels, 0);
    StrataStatus status = STRATA_OK;
    for (int up = 0; status == STRATA_OK && up < 2; up++) {
        const char *line = settings_text(*settings, up ? METHOD_UP_KEY : METHOD_DOWN_KEY, NULL);
        Strings words;
        if (line && (status = command_expand(arena, line, settings_with(arena, values, "scratch", ""), &words,
                                             error)) == STRATA_OK)
            plan_use_tool(plan, config, words, settings);
    }
    return status;
}

StrataStatus command_method_run(Task *task, const char *key, const char *input, const char *output,
                                const StrataFormat *format, int64_t frames, StrataError *error)
{
    const char *line = settings_text(task->settings, key, "");
    unlink(output);
    StrataStatus status = task_tool(
        task, line, placeholders(task->arena, input, output, format, task->pixels, frames), NULL, error);
    if (status == STRATA_OK && file_bytes(output) <= 0)
        return FAIL(error, STRATA_ERROR_INPUT, "this command wrote no output: %s", line);
    return status;
}
