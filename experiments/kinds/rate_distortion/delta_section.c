#include "experiments/jobs/summary.h"
#include "experiments/kinds/rate_distortion/chosen.h"
#include "experiments/kinds/rate_distortion/figures.h"
#include "experiments/kinds/rate_distortion/sections.h"

#include <math.h>

enum {
    MAX_WARNINGS = 8,
};

typedef struct Pair {
    const Config *anchor, *config;
} Pair;

/* All that is compared with one anchor, which may be a sweep. */
typedef struct Against {
    Deltas *deltas;
    Report *report;
    const char *name, *label;
    bool has_summary; /* by class, or by several qualities; the terminal then gets that table */
    Views views;      /* those in which anything is */
    struct {
        Pair *item;
        int count;
    } pairs;
} Against;

static bool is_compared(Deltas *deltas, Pair pair, const View *view)
{
    const Plan *plan = deltas->findings->plan;
    for (int i = 0; i < plan->clips.count; i++)
        if (!isnan(deltas_mean(deltas, pair.anchor, pair.config, view, (Group){.clip = &plan->clips.item[i]})
                       .rate))
            return true;
    return false;
}

static Against find_comparisons(Deltas *deltas, const char *name, Report *report)
{
    const Study *study = deltas->findings->plan->study;
    Against against = {deltas, report, name, .label = study_label(study, name)};
    Views views = views_of(deltas->findings);
    bool *shown = arena_alloc(report->arena, (size_t)views.count * sizeof *shown);
    for (int i = 0; shown && i < study->configs.count; i++) {
        Pair pair = {study_counterpart(study, name, &study->configs.item[i]), &study->configs.item[i]};
        bool any = false;
        for (int view = 0; view < views.count; view++)
            if (is_compared(deltas, pair, &views.item[view]))
                any = shown[view] = true;
        if (any)
            LIST_ADD(report->arena, &against.pairs, pair);
    }
    for (int view = 0; shown && view < views.count; view++)
        if (shown[view])
            LIST_ADD(report->arena, &against.views, views.item[view]);
    return against;
}

/* `quality` is NULL where the headings name theirs. */
static const char *metric_of(const Against *against, const Quality *quality)
{
    return arena_printf(against->report->arena, "%s%sBD-rate (%%) against %s",
                        quality ? quality->heading : "", quality ? " " : "", against->label);
}

static void draw_bars(const Against *against, const Table *means)
{
    Arena *arena = means->arena;
    const View *view = &against->views.item[0];
    Chart chart = {
        CHART_BARS,
        arena_printf(arena, "%s size, against %s", scale_heading(arena, view->scale), against->label),
        .x_label = arena_printf(arena, "Mean BD-rate by %s (%%)", view->quality.heading)};
    chart_add_bars(&chart, means, CONFIG_HEADING, view->heading);
    for (int i = 0; i < chart.series.count; i++)
        chart.note = strstr(chart.series.item[i].figure, TABLE_MARK) ? SMALL_OVERLAP_NOTE : chart.note;
    if (chart.series.count > 1)
        report_chart(against->report, arena_printf(arena, "against %s", against->name), &chart);
}

static void report_means(const Against *against, Qualities qualities)
{
    Arena *arena = against->report->arena;
    Figures figures = figures_start(arena, metric_of(against, qualities.count == 1 ? qualities.item : NULL));
    for (const Pair *pair = against->pairs.item; pair < against->pairs.item + against->pairs.count; pair++) {
        figures_add_row(&figures, pair->config, NULL);
        for (const View *view = against->views.item; view < against->views.item + against->views.count;
             view++) {
            figures_set_delta(&figures, view->heading,
                              deltas_mean(against->deltas, pair->anchor, pair->config, view, ALL_CLIPS));
            if (view->upscaled)
                figures_add_note(&figures,
                                 "A layer that is scaled up is measured by Y PSNR against the source.");
        }
        figures_set_times(&figures, against->deltas, pair->anchor, pair->config, ALL_CLIPS);
    }
    figures_report(&figures, against->report, arena_printf(arena, "against %s", against->name),
                   "The mean of all clips at each size, and CPU time as a multiple of the anchor's, with its "
                   "spread between runs.");
    if (!against->has_summary)
        figures_add_to_digest(&figures, against->report);
    draw_bars(against, &figures.shown);
}

static bool compares_scale(const Against *against, const char *scale)
{
    for (const View *view = against->views.item; view < against->views.item + against->views.count; view++)
        if (!view->upscaled && strcmp(view->scale, scale) == 0)
            return true;
    return false;
}

/* The table of common test conditions: a row for each group, and the qualities of one scale side by side. */
static void report_groups(const Against *against, const char *scale, Groups groups, const char *name)
{
    Arena *arena = against->report->arena;
    bool top = strcmp(scale, "full") == 0, by_clip = groups.item[0].clip;
    const char *metric = metric_of(against, NULL);
    Figures figures = figures_start(arena, top ? metric : scale_append(arena, metric, scale));
    figures.group_heading = by_clip ? "Clip" : "Class";
    Views views = views_of(against->deltas->findings);
    for (const Pair *pair = against->pairs.item; pair < against->pairs.item + against->pairs.count; pair++)
        for (const Group *group = groups.item; group < groups.item + groups.count; group++) {
            figures_add_row(&figures, pair->config, group->name);
            for (const View *view = views.item; view < views.item + views.count; view++)
                if (!view->upscaled && strcmp(view->scale, scale) == 0)
                    figures_set_delta(&figures, view->quality.heading,
                                      deltas_mean(against->deltas, pair->anchor, pair->config, view, *group));
            if (top)
                figures_set_times(&figures, against->deltas, pair->anchor, pair->config, *group);
        }
    if (top && !by_clip)
        figures_add_to_digest(&figures, against->report);
    if (compares_scale(against, scale))
        figures_report(
            &figures, against->report,
            arena_printf(arena, "%s against %s %s", name, against->name, top ? "" : scale),
            arena_printf(arena, "%s size, by %s.", scale_heading(arena, scale), by_clip ? "clip" : "class"));
}

static void report_clips(const Against *against, const View *view, Groups clips)
{
    Arena *arena = against->report->arena;
    Figures figures =
        figures_start(arena, scale_append(arena, metric_of(against, &view->quality), view->scale));
    for (const Pair *pair = against->pairs.item; pair < against->pairs.item + against->pairs.count; pair++) {
        if (!is_compared(against->deltas, *pair, view))
            continue;
        figures_add_row(&figures, pair->config, NULL);
        for (int i = 0; i <= clips.count; i++)
            figures_set_delta(&figures, i < clips.count ? clips.item[i].name : "Mean",
                              deltas_mean(against->deltas, pair->anchor, pair->config, view,
                                          i < clips.count ? clips.item[i] : ALL_CLIPS));
    }
    figures_report(&figures, against->report,
                   arena_printf(arena, "against %s %s", against->name, view->heading),
                   arena_printf(arena, "%s, on each clip.", view->heading));
}

static void report_against(Against *against)
{
    const Findings *findings = against->deltas->findings;
    const Plan *plan = findings->plan;
    Qualities qualities = qualities_of(findings, (Settings){0});
    Groups classes = classes_of(plan), clips = {0};
    for (const Clip *clip = plan->clips.item; clip < plan->clips.item + plan->clips.count; clip++)
        LIST_ADD(plan->arena, &clips, (Group){clip->name, .clip = clip});
    LIST_ADD(plan->arena, &classes, ALL_CLIPS);
    if (!against->pairs.count || plan->arena->failed)
        return;
    against->has_summary = classes.count > 1 || qualities.count > 1;
    report_means(against, qualities);
    Strings scales = scales_of(&findings->results);
    for (int i = 0; i < scales.count && against->has_summary; i++)
        report_groups(against, scales.item[i], classes, "summary");
    if (clips.count > 1 && qualities.count > 1)
        report_groups(against, "full", clips, "clips");
    for (int i = 0; clips.count > 1 && i < against->views.count; i++)
        report_clips(against, &against->views.item[i], clips);
}

/* The study's anchors that have results, or else the first configuration that has. */
static Strings find_anchors(const Deltas *deltas)
{
    const Study *study = deltas->findings->plan->study;
    const Config *first = study->configs.item, *end = first + study->configs.count;
    Strings present = {0};
    for (int i = 0; i < study->anchors.count; i++)
        for (const Config *config = first; config < end; config++)
            if (config_is_named(config, study->anchors.item[i]) && deltas_has_results(deltas, config) &&
                strings_find(present, study->anchors.item[i]) < 0)
                LIST_ADD(study->arena, &present, study->anchors.item[i]);
    for (const Config *config = first; !present.count && config < end; config++)
        if (deltas_has_results(deltas, config))
            LIST_ADD(study->arena, &present, config->name);
    return present;
}

static void report_warnings(const Table *warnings, Report *report)
{
    Arena *arena = report->arena;
    Strings lines = {0};
    for (int row = 0; row < warnings->rows.count && row < MAX_WARNINGS; row++) {
        const char *line =
            arena_printf(arena, "%s (%s): %s.", table_text(warnings, row, "clip"),
                         table_text(warnings, row, "view"), table_text(warnings, row, "warning"));
        report_warning(report, line);
        LIST_ADD(arena, &lines, line);
    }
    if (warnings->rows.count > MAX_WARNINGS)
        LIST_ADD(arena, &lines,
                 arena_printf(arena, "tables/warnings.csv has all %d warnings.", warnings->rows.count));
    if (lines.count)
        LIST_ADD(arena, &report->digest, strings_join(arena, lines, "\n"));
    report_data(report, "warnings", arena_printf(arena, "All %d warnings:", warnings->rows.count), warnings);
}

void section_deltas(const Findings *findings, Report *report)
{
    const Study *study = findings->plan->study;
    if (table_distinct(&findings->results, "config").count < 2)
        return;
    report_heading(report, "BD-rate");
    bool cubic = settings_is(study->general, "interpolation", "cubic");
    report_text(
        report,
        "How many more bits a configuration needs than the anchor for the same %s, by %s; negative is "
        "better. A layer's rate includes the layers below it. A smaller layer is measured against its own "
        "uncoded picture, and is compared only with layers that have the same one.",
        qualities_join(report->arena, qualities_of(findings, (Settings){0}), " or "),
        cubic ? "a cubic fit" : "piecewise cubic Hermite interpolation");
    Deltas deltas = deltas_start(findings);
    chosen_tables(&deltas, report);
    Strings anchors = find_anchors(&deltas);
    for (int i = 0; i < anchors.count; i++) {
        Against against = find_comparisons(&deltas, anchors.item[i], report);
        report_against(&against);
    }
    report_warnings(&deltas.warnings, report);
    report_data(report, "bd-rates", "Every delta, with the gain in quality and the overlap:", &deltas.rows);
}
