#include "experiments/jobs/summary.h"

static double clip_mean(const Table *rows, const Clip *clip, const char *column)
{
    Table own = table_where(rows, "clip", clip->name);
    return table_mean(&own, column);
}

double summary_mean(const Findings *findings, const Table *rows, const char *column)
{
    const Plan *plan = findings->plan;
    double sum = 0;
    for (int i = 0; i < plan->clips.count; i++)
        sum += clip_mean(rows, &plan->clips.item[i], column);
    return sum / plan->clips.count;
}

/* Starts a configuration's row, and gives its tidy rows. */
static Table start_row(Table *summary, const Table *rows, const char *config)
{
    table_add_row(summary);
    table_set(summary, CONFIG_HEADING, config);
    return table_where(rows, "config", config);
}

Table summary_by_clip(const Findings *findings, const Table *rows, SummaryColumn shown)
{
    const Plan *plan = findings->plan;
    Table summary = {.arena = rows->arena, .metric = shown.heading};
    Strings configs = table_distinct(rows, "config");
    for (int i = 0; i < configs.count; i++) {
        Table own = start_row(&summary, rows, configs.item[i]);
        for (const Clip *clip = plan->clips.item; clip < plan->clips.item + plan->clips.count; clip++)
            table_set_number(&summary, clip->name, clip_mean(&own, clip, shown.column), shown.decimals);
        if (plan->clips.count > 1)
            table_set_number(&summary, "Mean", summary_mean(findings, &own, shown.column), shown.decimals);
    }
    return summary;
}

Table summary_of_columns(const Findings *findings, const Table *rows, const SummaryColumn columns[])
{
    Table summary = {.arena = rows->arena};
    Strings configs = table_distinct(rows, "config");
    for (int i = 0; i < configs.count; i++) {
        Table own = start_row(&summary, rows, configs.item[i]);
        for (const SummaryColumn *each = columns; each->column; each++)
            table_set_number(&summary, each->heading, summary_mean(findings, &own, each->column),
                             each->decimals);
    }
    return summary;
}
