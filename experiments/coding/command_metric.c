#include "experiments/coding/command_metric.h"

#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "experiments/jobs/sampling.h"
#include "util/error.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <strata/strata.h>

/* In a job's settings. The last two are followed by a column's name. */
#define COLUMNS_KEY "command-metrics"
#define COMMAND_KEY "metric-command-"
#define AFTER_KEY "metric-after-"

const char *const command_metric_files[METRIC_FILES] = {"reference", "distorted", "reference-yuv",
                                                        "distorted-yuv"};

const char *command_metric_path(const Task *task, int file)
{
    return task_scratch(task, "%s.%s", command_metric_files[file % 2], file < 2 ? "y4m" : "yuv");
}

static Settings placeholders(const Task *task, const StrataFormat *format, int64_t frames)
{
    Settings values = sampling_placeholders(task->arena, (Settings){0}, task->pixels);
    for (int i = 0; i < METRIC_FILES; i++)
        values = settings_with(task->arena, values, command_metric_files[i], command_metric_path(task, i));
    return task_placeholders(task->arena, values, format, frames);
}

StrataStatus command_metrics_plan(Plan *plan, const Config *config, Settings *settings, StrataError *error)
{
    Arena *arena = plan->arena;
    Strings columns = {0};
    for (int i = 0; i < plan->study->metrics.count; i++) {
        const Section *metric = &plan->study->metrics.item[i];
        const Setting *command = settings_find(metric->settings, "command");
        const char *column = column_name(arena, metric->name);
        Task rehearsal = {arena, .scratch = "/dev/null", .pixels = PIXELS_YUV420};
        Settings values =
            settings_with(arena, placeholders(&rehearsal, &plan->clip->format, 0), "scratch", "");
        Strings words;
        if (command_expand(arena, command->value, values, &words, error) != STRATA_OK)
            return study_refuse(plan->study, command->line, error, "%s", error->message);
        if (!plan_use_tool(plan, config, words, settings))
            return STRATA_OK;
        *settings =
            settings_with(arena, *settings, arena_printf(arena, COMMAND_KEY "%s", column), command->value);
        *settings = settings_with_default(arena, *settings, arena_printf(arena, AFTER_KEY "%s", column),
                                          settings_text(metric->settings, "after", NULL));
        LIST_ADD(arena, &columns, column);
    }
    if (columns.count)
        *settings = settings_with(arena, *settings, COLUMNS_KEY, strings_join(arena, columns, " "));
    return STRATA_OK;
}

static Strings columns_of(const Task *task)
{
    return settings_split(task->arena, settings_text(task->settings, COLUMNS_KEY, ""));
}

static const char *setting_of(const Task *task, const char *key, const char *column)
{
    return settings_text(task->settings, arena_printf(task->arena, "%s%s", key, column), "");
}

bool command_metrics_read(const Task *task, const char *placeholder)
{
    Strings columns = columns_of(task);
    for (int i = 0; i < columns.count; i++)
        if (command_places(task->arena, setting_of(task, COMMAND_KEY, columns.item[i]), placeholder))
            return true;
    return false;
}

/* Without `after`, every word is to be a number. With it, the first that follows that text in each line is.
 */
static StrataStatus read_numbers(Arena *arena, const char *printed, const char *after, Strings *numbers,
                                 StrataError *error)
{
    Strings pieces = strings_split(arena, printed, *after ? "\r\n" : " \t\r\n");
    for (int i = 0; i < pieces.count; i++) {
        const char *start = strstr(pieces.item[i], after);
        if (!start)
            continue;
        char *end;
        start += strlen(after);
        double value = strtod(start, &end);
        if (end == start || isnan(value) || value == -INFINITY || (!*after && *end))
            return FAIL(error, STRATA_ERROR_INPUT, "printed '%.60s', where a number was due%s",
                        text_printable(arena, start),
                        *after ? "" : "; the key `after` picks it out of a line");
        LIST_ADD(arena, numbers, arena_printf(arena, "%.9g", isinf(value) ? STRATA_PSNR_CAP : value));
    }
    return STRATA_OK;
}

static StrataStatus run_metric(Task *task, const char *column, Settings values, int64_t frames,
                               Strings *numbers, StrataError *error)
{
    const char *path = task_scratch(task, "printed.txt");
    StrataStatus status = task_tool(task, setting_of(task, COMMAND_KEY, column), values, path, error);
    const char *printed = file_load(task->arena, path);
    if (status != STRATA_OK)
        return status;
    StrataError cause;
    if (read_numbers(task->arena, printed ? printed : "", setting_of(task, AFTER_KEY, column), numbers,
                     &cause) != STRATA_OK)
        return FAIL(error, STRATA_ERROR_INPUT, "the metric %s %s", column, cause.message);
    if (numbers->count != frames)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "the metric %s printed %d number%s for %" PRId64 " frames on its standard output", column,
                    numbers->count, plural(numbers->count), frames);
    return STRATA_OK;
}

StrataStatus command_metrics_run(Task *task, const StrataFormat *format, int64_t frames, Table *values,
                                 StrataError *error)
{
    *values = (Table){.arena = task->arena, .columns = columns_of(task)};
    for (int64_t frame = 0; values->columns.count && frame < frames; frame++)
        table_add_row(values);
    for (int i = 0; i < values->columns.count; i++) {
        Strings numbers = {0};
        StrataStatus status = run_metric(task, values->columns.item[i], placeholders(task, format, frames),
                                         frames, &numbers, error);
        if (status != STRATA_OK)
            return status;
        for (int row = 0; row < numbers.count && row < values->rows.count; row++)
            LIST_ADD(task->arena, &values->rows.item[row], numbers.item[row]);
    }
    return STRATA_OK;
}
