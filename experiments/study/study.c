#include "experiments/study/study.h"

#include "util/error.h"

StrataStatus study_refuse(const Study *study, int line, StrataError *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(study->arena, format, arguments);
    va_end(arguments);
    if (!line)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--set: %s", message);
    return FAIL(error, STRATA_ERROR_INPUT, "%s:%d: %s", study->text.name, line, message);
}

StrataStatus study_check_size(const Study *study, int clip_count, StrataError *error)
{
    double jobs = clip_count * study->jobs_per_clip;
    if (jobs <= STUDY_MAX_JOBS)
        return STRATA_OK;
    return FAIL(error, STRATA_ERROR_LIMIT, "%s: it has %.15g jobs or more, and the limit is %d; split it",
                study->text.name, jobs, STUDY_MAX_JOBS);
}

static bool shares_sweep(const Config *config, const Config *other)
{
    for (int i = 0; i < config->swept.count; i++)
        if (!settings_is(other->settings, config->swept.item[i].name, config->swept.item[i].value))
            return false;
    return true;
}

const Config *study_counterpart(const Study *study, const char *name, const Config *other)
{
    const Config *found = NULL;
    for (const Config *each = study->configs.item; each < study->configs.item + study->configs.count;
         each++) {
        if (strcmp(each->name, name) == 0)
            return each;
        if (!found && strcmp(each->section, name) == 0 && (!other || shares_sweep(each, other)))
            found = each;
    }
    return found;
}

const char *study_label(const Study *study, const char *name)
{
    const Config *config = study_counterpart(study, name, NULL);
    if (!config)
        return name;
    size_t swept = strlen(config->name) - strlen(name); /* the label ends as the name does */
    return arena_trimmed(study->arena, config->label, strlen(config->label) - swept);
}

Settings settings_on_clip(Arena *arena, Settings settings, Settings of_clip)
{
    if (!of_clip.count)
        return settings;
    Settings result = settings_put_all(arena, settings, of_clip);
    for (int i = 0; i < settings.count; i++)
        if (!settings.item[i].inherited || !settings.item[i].line)
            result = settings_put(arena, result, settings.item[i]);
    return result;
}

Quality study_quality(const Study *study, const char *column)
{
    for (int i = 0; i < study->metrics.count; i++) {
        const Section *metric = &study->metrics.item[i];
        const char *label = settings_text(metric->settings, "label", metric->name);
        if (strcmp(column_name(study->arena, metric->name), column) == 0)
            return (Quality){column, label, label, settings_is(metric->settings, "better", "lower")};
    }
    return column_quality(study->arena, column);
}
