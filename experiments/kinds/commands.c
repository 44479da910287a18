/* What whole programs cost in time and memory, on an input that another command makes of the clip. */
#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "experiments/jobs/summary.h"
#include "experiments/kinds/kind.h"

#include <math.h>

static const Key keys[] = {
    {"prepare", .form = FORM_SINGLE},
    {"command", .form = FORM_SINGLE},
    {.name = "input-name"},
    {.name = "output-name"},
    {"repeats", KEY_WHOLE, .low = 1, .high = 100},
    {0},
};

static StrataStatus plan(Plan *jobs, const Config *config, StrataError *error)
{
    Arena *arena = jobs->arena;
    Settings settings = config->settings;
    Settings stand_ins =
        task_placeholders(arena, task_files(arena, settings_with(arena, settings, "scratch", ""), "", ""),
                          &(StrataFormat){0}, 0);
    const Setting *lines[] = {settings_find(settings, "command"), settings_find(settings, "prepare")};
    if (!lines[0])
        return study_refuse(jobs->study, config->line, error, "'%s' has no command", config->name);
    for (int i = 0; i < 2 && lines[i]; i++) {
        Strings words;
        if (command_expand(arena, lines[i]->value, stand_ins, &words, error) != STRATA_OK)
            return study_refuse(jobs->study, lines[i]->line, error, "%s", error->message);
        if (!plan_use_command(jobs, config, words, &settings))
            return STRATA_OK;
    }
    plan_add(jobs, config, "", settings);
    return STRATA_OK;
}

static StrataStatus run(Task *task, StrataError *error)
{
    Arena *arena = task->arena;
    const char *prepare = settings_text(task->settings, "prepare", NULL);
    const char *input =
        prepare ? task_scratch(task, "in-%s", settings_text(task->settings, "input-name", "")) : task->clip;
    const char *output = task_scratch(task, "out-%s", settings_text(task->settings, "output-name", ""));
    Settings values = task_placeholders(arena, task->settings, &task->format, task->frame_count);
    StrataStatus status =
        prepare
            ? task_make_file(task, prepare, task_files(arena, values, task->clip, input), input, NULL, error)
            : STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < settings_number(task->settings, "repeats", 3); i++) {
        Cost cost = {0};
        status = task_make_file(task, settings_text(task->settings, "command", ""),
                                task_files(arena, values, input, output), output, &cost, error);
        table_add_row(&task->timings);
        table_set_number(&task->timings, "milliseconds", 1000 * cost.cpu_seconds, 4);
        table_set_number(&task->timings, "startup_milliseconds", 1000 * cost.startup_seconds, 4);
        table_set_number(&task->timings, "peak_mib", cost.peak_mib, 4);
        table_set_number(&task->timings, "working_mib", fmax(cost.peak_mib - cost.idle_mib, 0), 4);
    }
    table_add_row(&task->results);
    table_set_number(&task->results, "input_bytes", (double)file_bytes(input), 0);
    table_set_number(&task->results, "output_bytes", (double)file_bytes(output), 0);
    return status;
}

static void report(const Findings *findings, Report *page)
{
    static const SummaryColumn columns[] = {
        {"milliseconds", "CPU time (ms)", 0},
        {"working_mib", "Memory (MiB)", 1},
        {"startup_milliseconds", "Start-up (ms)", 0},
        {"peak_mib", "Memory with the program (MiB)", 1},
        {0},
    };
    Table costs = summary_of_columns(findings, &findings->timings, columns);
    Table sizes = summary_by_clip(findings, &findings->results, (SummaryColumn){"output_bytes", "Bytes", 0});
    report_table(page, "costs",
                 "Means over the clips. What strata, ffmpeg and x264 need merely to print their version is "
                 "taken off the "
                 "first two columns.",
                 &costs);
    for (int i = 0; i < 2; i++) {
        Chart chart = {CHART_BARS, columns[i].heading, .x_label = columns[i].heading};
        chart_add_bars(&chart, &costs, CONFIG_HEADING, columns[i].heading);
        report_chart(page, columns[i].column, &chart);
    }
    report_table(page, "sizes", "Bytes of the output.", &sizes);
}

const StudyKind commands_kind = {"commands", keys, .plan = plan, run, report};
