#include "experiments/jobs/findings.h"

#include "experiments/data/csv.h"
#include "experiments/data/files.h"
#include "experiments/data/table_output.h"

/* A job need not have the file. */
static StrataStatus add_rows(Table *table, const Job *job, const char *name, StrataError *error)
{
    Table own = {0};
    const char *path = path_from(table->arena, job->folder, name);
    StrataStatus status = file_bytes(path) > 0 ? csv_load(table->arena, path, &own, error) : STRATA_OK;
    for (int row = 0; status == STRATA_OK && row < own.rows.count; row++) {
        table_add_row(table);
        table_set(table, "clip", job->clip->name);
        table_set(table, "config", job->config->name);
        table_set(table, "point", job->point);
        table_set_all(table, &own, row);
        table_set(table, "job", job->id);
    }
    return status;
}

static StrataStatus save_frames(const Plan *plan, const char *path, StrataError *error)
{
    OutputFile *output = NULL;
    Strings columns = {0};
    StrataStatus status = output_open(path, NULL, &output, error);
    for (int i = 0; status == STRATA_OK && i < plan->jobs.count; i++) {
        Arena scratch = {0};
        Table frames = {.arena =
                            columns.count ? &scratch : plan->arena}; /* the first one's columns are kept */
        if (job_is_done(&scratch, &plan->jobs.item[i]))
            status = add_rows(&frames, &plan->jobs.item[i], FRAMES_FILE, error);
        if (columns.count)
            table_write_csv_rows(output, &frames, columns);
        else if ((columns = frames.columns).count)
            table_write_csv(output, &frames);
        status = arena_check(&scratch, status, error);
        arena_free(&scratch);
    }
    if (status == STRATA_OK && columns.count)
        status = output_commit(output, error);
    output_close(output);
    return status;
}

static StrataStatus save_table(const Table *table, const char *folder, const char *name, StrataError *error)
{
    return table->rows.count
               ? table_save(table, table_write_csv, path_from(table->arena, folder, name), error)
               : STRATA_OK;
}

static void relabel(const Study *study, Table *table)
{
    int column = strings_find(table->columns, "config");
    const Config *config = NULL;
    for (Strings *row = table->rows.item; row < table->rows.item + table->rows.count; row++) {
        if (column < 0 || column >= row->count)
            continue;
        if (!config || config->name != row->item[column])
            config = study_counterpart(study, row->item[column], NULL);
        row->item[column] = config ? config->label : "";
    }
}

StrataStatus findings_gather(const Plan *plan, const char *folder, Findings *findings, StrataError *error)
{
    *findings = (Findings){plan, {.arena = plan->arena}, {.arena = plan->arena}};
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < plan->jobs.count; i++) {
        const Job *job = &plan->jobs.item[i];
        if (job_is_done(plan->arena, job) &&
            (status = add_rows(&findings->results, job, RESULTS_FILE, error)) == STRATA_OK)
            status = add_rows(&findings->timings, job, TIMINGS_FILE, error);
    }
    for (int row = 0; row < plan->imported.rows.count; row++) {
        table_add_row(&findings->results);
        table_set_all(&findings->results, &plan->imported, row);
    }
    if (status == STRATA_OK)
        status = save_table(&findings->results, folder, RESULTS_FILE, error);
    if (status == STRATA_OK)
        status = save_table(&findings->timings, folder, TIMINGS_FILE, error);
    relabel(plan->study, &findings->results);
    relabel(plan->study, &findings->timings);
    return status == STRATA_OK ? save_frames(plan, path_from(plan->arena, folder, FRAMES_FILE), error)
                               : status;
}

Table findings_of_jobs(const Table *rows)
{
    Table own = {.arena = rows->arena, .columns = rows->columns};
    for (int row = 0; row < rows->rows.count; row++)
        if (*table_text(rows, row, "job"))
            LIST_ADD(rows->arena, &own.rows, rows->rows.item[row]);
    return own;
}

const char *findings_file(const Findings *findings, const Table *table, int row, const char *name)
{
    return arena_printf(table->arena, "%s/" JOBS_FOLDER "/%s/%s", findings->plan->folder,
                        table_text(table, row, "job"), name);
}

Table findings_frames(const Findings *findings, const Table *table, int row)
{
    Table frames = {.arena = table->arena};
    csv_load(table->arena, findings_file(findings, table, row, FRAMES_FILE), &frames, NULL);
    return frames;
}
