#include "experiments/run/conclude.h"

#include "experiments/kinds/kind.h"
#include "experiments/run/provenance.h"
#include "experiments/run/publish.h"
#include "os/text.h"
#include "util/arith.h"

static void report_gaps(const Plan *plan, Report *report)
{
    for (int i = 0; i < plan->warnings.count; i++)
        report_warning(report, plan->warnings.item[i]);
    Table failures = {.arena = plan->arena};
    for (int i = 0; i < plan->jobs.count; i++) {
        const Job *job = &plan->jobs.item[i];
        if (job_is_done(plan->arena, job))
            continue;
        table_add_row(&failures);
        table_set(&failures, "Job", job_title(plan->arena, job));
        table_set(&failures, "Folder", arena_printf(plan->arena, JOBS_FOLDER "/%s", job->id));
        table_set(&failures, "Cause", job->failure ? job->failure : "that of the other job in this folder");
    }
    if (failures.rows.count)
        report_warning(report, arena_printf(plan->arena, "%d of %d jobs failed, and are missing below.",
                                            failures.rows.count, plan->jobs.count));
    report_table(report, "failures", "The jobs that failed. Running the study again retries them.",
                 &failures);
}

static StrataStatus write_draft(const Plan *plan, const char *draft, const char *command_line, Report *report,
                                StrataError *error)
{
    const Study *study = plan->study;
    Findings findings;
    StrataStatus status = findings_gather(plan, draft, &findings, error);
    if (status != STRATA_OK)
        return status;

    const char *title = settings_text(study->general, "title", text_base_name(study->text.name));
    report_open(report, plan->arena, draft, text_printable(plan->arena, title));
    if (settings_find(study->general, "description"))
        report_text(report, "%s", settings_text(study->general, "description", ""));
    report_gaps(plan, report);
    if (findings.results.rows.count)
        study->kind->report(&findings, report);
    if (report->status == STRATA_OK)
        report->status = provenance_write(plan, command_line, report, &report->error);
    return report_close(report, error);
}

StrataStatus conclude_study(const Plan *plan, const char *command_line, Strings *digest, StrataError *error)
{
    static const char *const beside_report[] = {RESULTS_FILE, TIMINGS_FILE, FRAMES_FILE, PROVENANCE_FILE};
    const char *draft;
    Report report = {0};
    StrataStatus status = draft_open(plan->arena, plan->folder, &draft, error);
    if (status == STRATA_OK)
        status = write_draft(plan, draft, command_line, &report, error);
    *digest = report.digest;
    for (int i = 0; i < COUNT_OF(beside_report); i++)
        LIST_ADD(plan->arena, &report.files, beside_report[i]);
    if (status == STRATA_OK)
        status = draft_publish(plan->arena, plan->folder, report.files, error);
    draft_remove(plan->arena, plan->folder);
    return status;
}
