#include "experiments/conference/report.h"

#include "util/arith.h"

static const struct {
    const char *column, *title;
    int decimals;
    bool traced;
} figures[] = {
    {"kbps", "kbit/s", 1, false},
    {"psnr_y", "PSNR Y (dB)", 2, true},
    {"fps", "Frames a second", 1, true},
    {"delay_ms", "Delay (ms)", 0, true},
    {"worst_delay_ms", "Worst delay (ms)", 0, false},
};

static void report_means(const Table *results, const char *name, const char *caption, Report *report)
{
    Table table = {.arena = report->arena};
    Strings participants = table_distinct(results, "participant");
    for (int i = 0; i < participants.count; i++) {
        Table own = table_where(results, "participant", participants.item[i]);
        Strings configs = table_distinct(&own, "config");
        for (int j = 0; j < configs.count; j++) {
            Table calls = table_where(&own, "config", configs.item[j]);
            table_add_row(&table);
            table_set(&table, "Participant", participants.item[i]);
            table_set(&table, "Bridge", configs.item[j]);
            for (int k = 0; k < COUNT_OF(figures); k++)
                table_set_number(&table, figures[k].title, table_mean(&calls, figures[k].column),
                                 figures[k].decimals);
        }
    }
    report_table(report, name, caption, &table);
}

static void report_traces(const Findings *findings, const Table *results, const char *clip,
                          const char *participant, Report *report)
{
    Strings configs = table_distinct(&findings->results, "config");
    Table own = table_where(results, "participant", participant);
    const char *title = arena_printf(report->arena, "%s, participant %s", clip, participant);
    Table *calls = arena_alloc(report->arena, (size_t)own.rows.count * sizeof *calls);
    if (!calls)
        return;
    for (int row = 0; row < own.rows.count; row++) {
        Table frames = findings_frames(findings, &own, row);
        calls[row] = table_where(&frames, "participant", participant);
    }
    for (int i = 0; i < COUNT_OF(figures); i++) {
        Chart chart = {
            .type = CHART_TRACES, .title = title, .x_label = "Seconds", .y_label = figures[i].title};
        for (int row = 0; row < own.rows.count && figures[i].traced; row++) {
            const char *config = table_text(&own, row, "config");
            chart_add(&chart, config, strings_find(configs, config), &calls[row], "seconds",
                      figures[i].column);
        }
        report_chart(report, arena_printf(report->arena, "%s-%s-%s", clip, participant, figures[i].column),
                     &chart);
    }
}

static void report_time(const Table *timings, Report *report)
{
    Table table = {.arena = report->arena, .metric = "CPU time (ms a second)"};
    Strings configs = table_distinct(timings, "config"), clips = table_distinct(timings, "clip");
    for (int i = 0; i < configs.count; i++) {
        Table own = table_where(timings, "config", configs.item[i]);
        table_add_row(&table);
        table_set(&table, "Bridge", configs.item[i]);
        for (int j = 0; j < clips.count; j++) {
            Table call = table_where(&own, "clip", clips.item[j]);
            table_set_number(&table, clips.item[j],
                             table_mean(&call, "bridge_cpu_ms_per_second") * call.rows.count, 3);
        }
    }
    report_heading(report, "The bridge's CPU time");
    report_table(
        report, "bridge-time",
        "Milliseconds for each second of the call, for all participants. ffmpeg's time to start is left out.",
        &table);
}

void conference_report(const Findings *findings, Report *report)
{
    report_text(
        report,
        "A participant is named by their link: kbit/s, then each new rate and the second at which it comes. "
        "PSNR compares every frame of the CIF source with the newest picture sent, enlarged if it is QCIF. "
        "Delay is from the camera to the screen, in the queues and on the lines; it has no time for "
        "computing. "
        "Where two bridges forward the same stream, one line of a chart hides the other.");
    Strings clips = table_distinct(&findings->results, "clip");
    report_means(&findings->results, "participants", "What each participant got: the mean of the calls.",
                 report);
    report_time(&findings->timings, report);
    for (int i = 0; i < clips.count; i++) {
        Table results = table_where(&findings->results, "clip", clips.item[i]);
        Strings participants = table_distinct(&results, "participant");
        report_heading(report, clips.item[i]);
        if (clips.count > 1)
            report_means(&results, clips.item[i], "Over this call.", report);
        for (int j = 0; j < participants.count; j++)
            report_traces(findings, &results, clips.item[i], participants.item[j], report);
    }
}
