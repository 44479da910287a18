#include "experiments/kinds/switching/report.h"

#include "experiments/jobs/summary.h"
#include "util/arith.h"

static const struct {
    const char *column, *title;
    int decimals;
} means[] = {
    {"sender_kbps", "Sender's kbit/s", 0},
    {"kbps", "Receiver's kbit/s", 0},
    {"psnr_y", "PSNR Y (dB)", 2},
    {"largest_frame_bytes", "Largest frame after the first (bytes)", 0},
    {"frozen_percent", "Frames frozen (%)", 1},
};

static const struct {
    const char *column, *label;
    bool with_channel;
} charted[] = {
    {"psnr_y", "PSNR Y (dB)", false},
    {"kbps", "Receiver's kbit/s", true},
    {"sender_kbps", "Sender's kbit/s", false},
    {"layer", "Layer shown", false},
};

static void report_means(const Table *results, const char *point, Report *report)
{
    Table table = {.arena = report->arena};
    Strings traces = table_distinct(results, "trace"), configs = table_distinct(results, "config");
    for (int i = 0; i < traces.count; i++) {
        Table of_trace = table_where(results, "trace", traces.item[i]);
        for (int j = 0; j < configs.count; j++) {
            Table own = table_where(&of_trace, "config", configs.item[j]);
            if (!own.rows.count)
                continue;
            table_add_row(&table);
            table_set(&table, "Trace", traces.item[i]);
            table_set(&table, CONFIG_HEADING, configs.item[j]);
            for (int k = 0; k < COUNT_OF(means); k++)
                table_set_number(&table, means[k].title, table_mean(&own, means[k].column),
                                 means[k].decimals);
        }
    }
    report_table(report, point, "Means over the clips.", &table);
}

/* `results` are those of one clip, trace and rate point. */
static void report_over_time(const Findings *findings, const Table *results, Report *report)
{
    Arena *arena = report->arena;
    Strings configs = table_distinct(&findings->results, "config");
    const char *trace = table_text(results, 0, "trace");
    const char *title = arena_printf(arena, "%s over %s", table_text(results, 0, "clip"), trace);
    Table *frames = arena_alloc(arena, (size_t)results->rows.count * sizeof *frames);
    for (int row = 0; frames && row < results->rows.count; row++) {
        Table all = findings_frames(findings, results, row);
        frames[row] = table_where(&all, "trace", trace);
    }
    for (int i = 0; frames && i < COUNT_OF(charted); i++) {
        Chart chart = {
            .type = CHART_TRACES, .title = title, .x_label = "Seconds", .y_label = charted[i].label};
        for (int row = 0; row < results->rows.count; row++) {
            const char *config = table_text(results, row, "config");
            chart_add(&chart, config, strings_find(configs, config), &frames[row], "seconds",
                      charted[i].column);
        }
        if (charted[i].with_channel)
            chart_add(&chart, "the channel", configs.count, frames, "seconds", "channel_kbps");
        report_chart(report, arena_printf(arena, "%s %s", title, charted[i].column), &chart);
    }
}

static void report_point(const Findings *findings, const char *point, Report *report)
{
    Table results = table_where(&findings->results, "point", point);
    Strings clips = table_distinct(&results, "clip");
    report_heading(report, point);
    report_means(&results, point, report);
    for (int i = 0; i < clips.count; i++) {
        Table of_clip = table_where(&results, "clip", clips.item[i]);
        Strings traces = table_distinct(&of_clip, "trace");
        for (int j = 0; j < traces.count; j++) {
            Table own = table_where(&of_clip, "trace", traces.item[j]);
            report_over_time(findings, &own, report);
        }
    }
}

void switching_report(const Findings *findings, Report *report)
{
    report_text(
        report,
        "A trace is named by its file, or by its kbit/s, then each new rate and the second at which it "
        "comes. "
        "PSNR compares the source with the best layer that came, scaled up, or with the last picture where "
        "none did. The rates in the charts are over the last half second.");
    Strings points = table_distinct(&findings->results, "point");
    for (int i = 0; i < points.count; i++)
        report_point(findings, points.item[i], report);
}
