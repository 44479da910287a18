#include "experiments/run/provenance.h"

#include "experiments/data/files.h"
#include "experiments/data/table_output.h"
#include "experiments/jobs/programs.h"
#include "os/platform.h"
#include "util/arith.h"

#include <string.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

static Table describe_run(Arena *arena, const char *command_line)
{
    char date[32] = "", processor[256];
    platform_processor_name(processor, sizeof processor);
    struct tm parts;
    if (gmtime_r(&(time_t){time(NULL)}, &parts))
        strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &parts);
    struct utsname machine = {0};
    uname(&machine);

    Table run = {.arena = arena};
    table_add_row(&run);
    table_set(&run, "version", strata_version());
    table_set(&run, "compiler", __VERSION__);
    table_set(&run, "command", text_printable(arena, command_line));
    table_set(&run, "date", arena_printf(arena, "%s", date));
    table_set(&run, "host", text_printable(arena, machine.nodename));
    table_set(&run, "system",
              arena_printf(arena, "%s %s %s", machine.sysname, machine.release, machine.machine));
    table_set(&run, "processor", arena_trimmed(arena, processor, strlen(processor)));
    table_set_number(&run, "processors", (double)sysconf(_SC_NPROCESSORS_ONLN), 0);
    return run;
}

static const char *describe_options(Arena *arena, Settings settings)
{
    Strings lines = strings_split(arena, settings_write(arena, settings), "\n");
    return text_printable(arena, strings_join(arena, lines, "; "));
}

static Table describe_clips(const Plan *plan)
{
    Table clips = {.arena = plan->arena};
    for (int i = 0; i < plan->clips.count; i++) {
        const Clip *clip = &plan->clips.item[i];
        table_add_row(&clips);
        table_set(&clips, "name", clip->name);
        table_set(&clips, "source", text_printable(plan->arena, clip->source));
        table_set(&clips, "size",
                  arena_printf(plan->arena, "%dx%d", clip->format.width, clip->format.height));
        table_set_number(&clips, "fps", (double)clip->format.rate_num / clip->format.rate_den, 3);
        table_set_number(&clips, "frames", (double)clip->frames, 0);
        table_set(&clips, "sha256", clip->checksum);
        table_set(&clips, "format",
                  arena_printf(plan->arena, "%s", pixel_format_describe(clip->pixels).text));
        table_set_number(&clips, "depth", clip->pixels.depth, 0);
        const char *checksum = checksum_file(plan->arena, clip->source);
        table_set(&clips, "source_sha256", checksum ? checksum : "");
        table_set(&clips, "source_format",
                  arena_printf(plan->arena, "%s", pixel_format_describe(clip->own).text));
        table_set_number(&clips, "source_depth", clip->own.depth, 0);
        table_set(&clips, "seek", settings_text(clip->reading, "seek", "0"));
        table_set(&clips, "class", clip->class);
        table_set(&clips, "options", describe_options(plan->arena, clip->settings));
    }
    return clips;
}

static Jobs jobs_that_ran(const Plan *plan)
{
    Jobs ran = {0};
    for (int i = 0; i < plan->jobs.count; i++)
        if (job_is_done(plan->arena, &plan->jobs.item[i]))
            LIST_ADD(plan->arena, &ran, plan->jobs.item[i]);
    for (int i = 0; i < plan->imports.count; i++)
        LIST_ADD(plan->arena, &ran, plan->imports.item[i]);
    return ran;
}

/* Each key with the values that it had in any of the jobs, which are the rows of the table. */
static Settings all_values(const Table *jobs)
{
    Arena *arena = jobs->arena;
    Strings internal =
        strings_split(arena, "uses gauge clip kind version range folder " STUDY_FOLDER_KEY, " ");
    Settings options = {0};
    for (int i = 0; i < jobs->columns.count; i++) {
        const char *key = jobs->columns.item[i];
        const char *values = strings_join(arena, table_distinct(jobs, key), " | ");
        if (*values && strings_find(internal, key) < 0)
            LIST_ADD(arena, &options, (Setting){key, .value = values});
    }
    return options;
}

static Table describe_configs(const Plan *plan, Jobs ran)
{
    Arena *arena = plan->arena;
    Configs all = plan->study->configs;
    Table configs = {.arena = arena}, *jobs = arena_alloc(arena, (size_t)all.count * sizeof *jobs);
    for (const Job *job = ran.item; jobs && job < ran.item + ran.count; job++) {
        Table *own = &jobs[job->config->index];
        own->arena = arena;
        table_add_row(own);
        for (int i = 0; i < job->settings.count; i++)
            table_set(own, job->settings.item[i].name, job->settings.item[i].value);
    }
    for (int i = 0; jobs && i < all.count; i++) {
        if (!jobs[i].rows.count)
            continue;
        table_add_row(&configs);
        table_set(&configs, "name", all.item[i].name);
        table_set(&configs, "options", describe_options(arena, all_values(&jobs[i])));
        table_set(&configs, "label", all.item[i].label);
    }
    return configs;
}

static Table describe_programs(const Plan *plan, Jobs ran)
{
    Table programs = {.arena = plan->arena, .columns = plan->programs.columns};
    for (int row = 0; row < plan->programs.rows.count; row++) {
        bool used = false;
        for (int i = 0; !used && i < ran.count; i++)
            used = plan_is_used(plan, table_text(&plan->programs, row, "name"), ran.item[i].settings);
        if (used)
            LIST_ADD(plan->arena, &programs.rows, plan->programs.rows.item[row]);
    }
    return programs;
}

typedef struct Part {
    const char *name, *caption;
    Table table;
} Part;

static StrataStatus save_json(const Plan *plan, const char *folder, const Table *run, const Part *parts,
                              int count, StrataError *error)
{
    OutputFile *output = NULL;
    StrataStatus status = output_open(path_from(plan->arena, folder, PROVENANCE_FILE), NULL, &output, error);
    if (status != STRATA_OK)
        return status;
    Json json = {.output = output};
    json_open_object(&json, NULL, JSON_INDENTED);
    for (int i = 0; i < run->columns.count; i++)
        json_string(&json, run->columns.item[i], table_cell(run, 0, i));
    for (int i = 0; i < count; i++)
        table_write_json(&json, parts[i].name, &parts[i].table);
    json_string(&json, "study", plan->study->text.content);
    json_close(&json);
    status = arena_check(plan->arena, STRATA_OK, error);
    if (status == STRATA_OK)
        status = output_commit(output, error);
    output_close(output);
    return status;
}

StrataStatus provenance_write(const Plan *plan, const char *command_line, Report *report, StrataError *error)
{
    Table run = describe_run(plan->arena, command_line), facts = {.arena = plan->arena};
    Jobs ran = jobs_that_ran(plan);
    const Part parts[] = {
        {"clips",
         "The clips. sha256 is of the frames in the format in which they were measured, as a raw file holds "
         "them, and source_sha256 is of the source's file.",
         describe_clips(plan)},
        {"configurations", "The configurations, with the options that reached them.",
         describe_configs(plan, ran)},
        {"programs", "The programs, and the files that their commands name.", describe_programs(plan, ran)},
    };
    for (int i = 0; i < run.columns.count; i++) {
        table_add_row(&facts);
        table_set(&facts, "fact", run.columns.item[i]);
        table_set(&facts, "value", table_cell(&run, 0, i));
    }
    report_heading(report, "Provenance");
    report_table(report, NULL, "This run. timings.csv names the host of each job.", &facts);
    for (int i = 0; i < COUNT_OF(parts); i++)
        report_table(report, NULL, parts[i].caption, &parts[i].table);
    report_listing(report, plan->study->text.content);
    return save_json(plan, report->folder, &run, parts, COUNT_OF(parts), error);
}
