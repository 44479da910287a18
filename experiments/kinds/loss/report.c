#include "experiments/kinds/loss/report.h"

#include "experiments/jobs/summary.h"

#include <string.h>

/* One row for each clip, configuration, way to conceal and loss: the mean over the seeds, and its gain over
 * `repeat`. Where a configuration has several ways, each counts as a configuration. */
static void add_means(Table *means, const Table *job, const char *quality)
{
    Strings ways = table_distinct(job, "conceal"), losses = table_distinct(job, "loss");
    for (int way = 0; way < ways.count; way++)
        for (int i = 0; i < losses.count; i++) {
            Table at_loss = table_where(job, "loss", losses.item[i]),
                  own = table_where(&at_loss, "conceal", ways.item[way]);
            Table repeated = table_where(&at_loss, "conceal", "repeat");
            table_add_row(means);
            table_set_all(means, &own, 0);
            if (ways.count > 1)
                table_set(
                    means, "config",
                    arena_printf(job->arena, "%s, conceal=%s", table_text(job, 0, "config"), ways.item[way]));
            table_set_number(means, "quality", table_mean(&own, quality), 6);
            table_set_number(means, "gain", table_mean(&own, quality) - table_mean(&repeated, quality), 6);
            table_set(means, "gains",
                      repeated.rows.count && strcmp(ways.item[way], "repeat") != 0 ? "yes" : "");
        }
}

static Table mean_over_seeds(const Table *results, const char *quality)
{
    Table means = {.arena = results->arena};
    Strings configs = table_distinct(results, "config"), clips = table_distinct(results, "clip");
    for (int i = 0; i < configs.count; i++) {
        Table of_config = table_where(results, "config", configs.item[i]);
        for (int j = 0; j < clips.count; j++) {
            Table job = table_where(&of_config, "clip", clips.item[j]);
            add_means(&means, &job, quality);
        }
    }
    return means;
}

/* Gives the table, and draws its chart. */
static Table mean_over_clips(const Findings *findings, const Table *means, Chart *chart)
{
    Arena *arena = means->arena;
    Table table = {.arena = arena, .metric = chart->y_label};
    Strings configs = table_distinct(means, "config"), losses = table_distinct(means, "loss");
    for (int i = 0; i < configs.count; i++) {
        Table own = table_where(means, "config", configs.item[i]), curve = {.arena = arena};
        table_add_row(&table);
        table_set(&table, CONFIG_HEADING, configs.item[i]);
        table_set_number(&table, "kbit/s", summary_mean(findings, &own, "kbps"), 0);
        for (int j = 0; j < losses.count; j++) {
            Table cell = table_where(&own, "loss", losses.item[j]);
            double quality = summary_mean(findings, &cell, "quality");
            table_set_number(&table, arena_printf(arena, "%s%% loss", losses.item[j]), quality,
                             quality > 1 ? 2 : 4);
            table_add_row(&curve);
            table_set(&curve, "loss", losses.item[j]);
            table_set_number(&curve, "quality", quality, 6);
        }
        chart_add(chart, configs.item[i], i, &curve, "loss", "quality");
    }
    return table;
}

static void report_clip(const Findings *findings, const Table *own, Chart chart, Report *page)
{
    const char *clip = table_text(own, 0, "clip"), *worst = table_text(own, own->rows.count - 1, "loss");
    chart.title = arena_printf(page->arena, "%s, %s", clip, table_text(own, 0, "point"));
    chart_add_each(&chart, own, "config", (Strings){0}, "loss", "quality");
    report_text(page, "%s, and its middle frame at %s%% loss with the first seed:", clip, worst);
    if (table_distinct(own, "loss").count > 1)
        report_chart(page, chart.title, &chart);
    Table shown = table_where(own, "loss", worst);
    for (int row = 0; row < shown.rows.count; row++)
        report_crop(
            page,
            findings_file(findings, &shown, row,
                          arena_printf(page->arena, "%s-%s.png", table_text(&shown, row, "conceal"), worst)),
            table_text(&shown, row, "config"));
}

static void report_point(const Findings *findings, const char *point, Report *page)
{
    const Study *study = findings->plan->study;
    Quality quality = study_quality(study, study->qualities.count ? study->qualities.item[0] : "psnr_y");
    const SummaryColumn gain = {"gain", arena_printf(page->arena, "Gain in %s", quality.label), 2};
    Table results = table_where(&findings->results, "point", point),
          means = mean_over_seeds(&results, quality.column);
    const Chart blank = {CHART_CURVES, point, "Packets lost (%)", .y_label = quality.label};
    Chart chart = blank;
    Table table = mean_over_clips(findings, &means, &chart), gains = table_where(&means, "gains", "yes");
    report_heading(page, point);
    report_table(
        page, point,
        arena_printf(page->arena, "%s of the top layer: means over the seeds and the clips.", blank.y_label),
        &table);
    Strings losses = table_distinct(&gains, "loss");
    for (int i = 0; i < losses.count; i++) {
        Table at_loss = table_where(&gains, "loss", losses.item[i]),
              by_clip = summary_by_clip(findings, &at_loss, gain);
        if (number_from_text(losses.item[i]) > 0)
            report_table(
                page, arena_printf(page->arena, "%s gain at %s", point, losses.item[i]),
                arena_printf(page->arena, "The gain over repeating the frame, at %s%% loss.", losses.item[i]),
                &by_clip);
    }
    if (table_distinct(&means, "loss").count > 1 && findings->plan->clips.count > 1)
        report_chart(page, point, &chart);
    Strings clips = table_distinct(&means, "clip");
    for (int i = 0; i < clips.count; i++) {
        Table own = table_where(&means, "clip", clips.item[i]);
        report_clip(findings, &own, blank, page);
    }
}

void loss_report(const Findings *findings, Report *page)
{
    Strings points = table_distinct(&findings->results, "point");
    for (int i = 0; i < points.count; i++)
        report_point(findings, points.item[i], page);
}
