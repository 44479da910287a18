#include "experiments/jobs/task.h"

#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "os/output_file.h"
#include "os/text.h"
#include "util/error.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    STRATA_CONCEALED = 3, /* its exit status */
    SHORT_RUNS = 3,
};

static const double short_seconds = 1;
static const double least_startup_seconds = 0.005; /* for a program that cannot be asked for its version */

const char *task_scratch(const Task *task, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *name = arena_vprintf(task->arena, format, arguments);
    va_end(arguments);
    return path_from(task->arena, task->scratch, name);
}

Settings task_placeholders(Arena *arena, Settings values, const StrataFormat *format, int64_t frames)
{
    values = settings_with(arena, values, "width", arena_printf(arena, "%d", format->width));
    values = settings_with(arena, values, "height", arena_printf(arena, "%d", format->height));
    values = settings_with(arena, values, "frames", arena_printf(arena, "%" PRId64, frames));
    return settings_with(arena, values, "fps",
                         format->rate_den == 1
                             ? arena_printf(arena, "%u", format->rate_num)
                             : arena_printf(arena, "%u/%u", format->rate_num, format->rate_den));
}

Settings task_files(Arena *arena, Settings values, const char *input, const char *output)
{
    return settings_with(arena, settings_with(arena, values, "input", input), "output", output);
}

static Cost cost_of(Task *task, const char *program, const ChildEnd *end)
{
    if (!task->idle_program || strcmp(task->idle_program, program) != 0) {
        task->idle_program = program;
        program_version(task->arena, program, &task->idle);
    }
    double startup = fmin(task->idle.cpu_seconds, end->cpu_seconds);
    return (Cost){end->cpu_seconds - startup, startup, end->peak_mib, .idle_mib = task->idle.peak_mib};
}

static void add_cost(Cost *cost, Cost more)
{
    cost->cpu_seconds += more.cpu_seconds;
    cost->startup_seconds += more.startup_seconds;
    cost->peak_mib = fmax(cost->peak_mib, more.peak_mib);
    cost->idle_mib = fmax(cost->idle_mib, more.idle_mib);
    cost->repeated_seconds += more.repeated_seconds;
    cost->spread_seconds += more.spread_seconds;
}

double cost_spread(const Cost *cost)
{
    return cost->repeated_seconds > 0 ? cost->spread_seconds / cost->repeated_seconds : NAN;
}

bool cost_is_mostly_startup(double seconds, double startup_seconds)
{
    return seconds < fmax(startup_seconds, least_startup_seconds);
}

static StrataStatus run_in(Task *task, const char *folder, const char *line, Settings values, int output,
                           Cost *cost, StrataError *error)
{
    Arena *arena = task->arena;
    Strings words;
    StrataStatus status =
        command_expand(arena, line, settings_with(arena, values, "scratch", task->scratch), &words, error);
    if (status != STRATA_OK)
        return status;
    bool is_strata = strcmp(text_base_name(words.item[0]), STRATA_PROGRAM) == 0;
    const char *path = program_find(arena, task->runner, folder, words.item[0]), *printed;
    words.item[0] = path && *path == '/' ? path : words.item[0];
    dprintf(task->log, "$ %s\n", command_quote(arena, words));

    ChildEnd end;
    if ((status = command_run_into(arena, words, folder, output, &end, &printed, error)) != STRATA_OK)
        return status;
    dprintf(task->log, "%s%s", printed, *printed ? "\n" : "");
    if (end.exit_status != 0 && !(is_strata && end.exit_status == STRATA_CONCEALED))
        return command_blame(arena, words, &end, printed, error);
    if (cost)
        add_cost(cost, cost_of(task, words.item[0], &end));
    return STRATA_OK;
}

StrataStatus task_command(Task *task, const char *line, Settings values, Cost *cost, StrataError *error)
{
    return run_in(task, settings_text(task->settings, "folder", task->scratch), line, values, -1, cost,
                  error);
}

StrataStatus task_tool(Task *task, const char *line, Settings values, const char *printed, StrataError *error)
{
    int output = printed ? open(printed, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666) : -1;
    if (printed && output < 0)
        return output_blame(printed, errno, error);
    StrataStatus status = run_in(task, settings_text(task->settings, STUDY_FOLDER_KEY, task->scratch), line,
                                 values, output, NULL, error);
    if (printed)
        close(output);
    return status;
}

StrataStatus task_make_file(Task *task, const char *line, Settings values, const char *output, Cost *cost,
                            StrataError *error)
{
    unlink(output);
    StrataStatus status = task_command(task, line, values, cost, error);
    if (status == STRATA_OK && file_bytes(output) <= 0)
        return FAIL(error, STRATA_ERROR_INPUT, "this command wrote no output: %s", line);
    return status;
}

StrataStatus task_time_file(Task *task, const char *line, Settings values, const char *output, int runs,
                            Cost *cost, StrataError *error)
{
    Cost least = {0};
    StrataStatus status = task_make_file(task, line, values, output, &least, error);
    double most = least.cpu_seconds;
    if (!runs)
        runs = most < short_seconds && !cost_is_mostly_startup(most, least.startup_seconds) ? SHORT_RUNS : 1;
    for (int run = 1; status == STRATA_OK && run < runs; run++) {
        Cost again = {0};
        status = task_make_file(task, line, values, output, &again, error);
        most = fmax(most, again.cpu_seconds);
        least = again.cpu_seconds < least.cpu_seconds ? again : least;
    }
    least.repeated_seconds = runs > 1 ? least.cpu_seconds : 0;
    least.spread_seconds = most - least.cpu_seconds;
    add_cost(cost, least);
    return status;
}

double task_kbps(const Task *task, int64_t bytes)
{
    return (double)bytes * 8 / 1000 * task->format.rate_num / task->format.rate_den /
           (double)task->frame_count;
}
