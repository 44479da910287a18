#include "experiments/kinds/rate_distortion/chosen.h"

#include "experiments/jobs/command.h"
#include "experiments/kinds/rate_distortion/figures.h"

#include <strings.h>

ChosenColumn chosen_column(const Study *study, const char *text)
{
    const char *colon = strrchr(text, ':');
    if (!colon || study_counterpart(study, text, NULL))
        return (ChosenColumn){text, "full"};
    return (ChosenColumn){arena_trimmed(study->arena, text, (size_t)(colon - text)),
                          arena_trimmed(study->arena, colon + 1, strlen(colon + 1))};
}

ChartRange chosen_range(Arena *arena, Settings settings, const char *key)
{
    Strings ends = settings_split(arena, settings_text(settings, key, ""));
    return ends.count == 2 ? (ChartRange){number_from_text(ends.item[0]), number_from_text(ends.item[1])}
                           : (ChartRange){0};
}

static Strings listed(Arena *arena, const Section *section, const char *key)
{
    return strings_split(arena, settings_text(section->settings, key, ""), "|");
}

typedef struct Indices {
    int *item;
    int count;
} Indices;

/* Those of `configs`, in that order; or else all that are not among the `anchors`. */
static Indices chosen_configs(const Study *study, const Section *section, Strings anchors)
{
    Strings names = listed(study->arena, section, "configs");
    Indices chosen = {0};
    for (int name = 0; name < names.count || name == 0; name++)
        for (int i = 0; i < study->configs.count; i++) {
            bool wanted = !names.count || config_is_named(&study->configs.item[i], names.item[name]);
            for (int j = 0; !names.count && j < anchors.count; j++)
                wanted &=
                    !config_is_named(&study->configs.item[i], chosen_column(study, anchors.item[j]).anchor);
            if (wanted)
                LIST_ADD(study->arena, &chosen, i);
        }
    return chosen;
}

static void warn(Report *report, const char *line)
{
    report_warning(report, line);
    LIST_ADD(report->arena, &report->digest, line);
}

/* Those of `classes`, in that order; or else all, and their mean. */
static Groups chosen_groups(const Plan *plan, const Section *section, Report *report)
{
    Groups all = classes_of(plan), chosen = {0};
    LIST_ADD(plan->arena, &all, ALL_CLIPS);
    Strings names = listed(plan->arena, section, "classes");
    for (int name = 0; name < names.count; name++) {
        int i = 0;
        while (i < all.count && strcasecmp(all.item[i].name, names.item[name]) != 0)
            i++;
        if (i < all.count)
            LIST_ADD(plan->arena, &chosen, all.item[i]);
        else
            warn(report, arena_printf(plan->arena, "[table %s]: no clip has the class %s.", section->name,
                                      names.item[name]));
    }
    return names.count ? chosen : all;
}

static void set_cell(Deltas *deltas, Figures *figures, ChosenColumn column, Qualities qualities,
                     const Config *config, Group group)
{
    const Study *study = deltas->findings->plan->study;
    Arena *arena = study->arena;
    Delta *cell = arena_alloc(arena, (size_t)qualities.count * sizeof *cell);
    if (!cell)
        return;
    for (int i = 0; i < qualities.count; i++) {
        View view = {
            column.scale, qualities.item[i],
            arena_printf(arena, "%s, %s", scale_heading(arena, column.scale), qualities.item[i].heading),
            false};
        cell[i] = deltas_mean(deltas, study_counterpart(study, column.anchor, config), config, &view, group);
    }
    const char *label = study_label(study, column.anchor);
    figures_set_deltas(figures,
                       strcmp(column.scale, "full") == 0 ? label : scale_append(arena, label, column.scale),
                       qualities, cell);
}

static void report_chosen_table(Deltas *deltas, const Section *section, Report *report)
{
    const Plan *plan = deltas->findings->plan;
    const Study *study = plan->study;
    Arena *arena = plan->arena;
    Qualities qualities = qualities_of(deltas->findings, section->settings);
    Strings columns = listed(arena, section, "against");
    Indices configs = chosen_configs(study, section, columns);
    Groups groups = chosen_groups(plan, section, report);

    Figures figures = figures_start(
        arena, arena_printf(arena, "BD-rate (%%), %s", qualities_join(arena, qualities, TABLE_BESIDE)));
    for (int i = 0; i < configs.count; i++) {
        const Config *config = &study->configs.item[configs.item[i]];
        for (int group = 0; deltas_has_results(deltas, config) && group < groups.count; group++) {
            figures_add_row(&figures, config, groups.count > 1 ? groups.item[group].name : NULL);
            for (int j = 0; j < columns.count; j++)
                set_cell(deltas, &figures, chosen_column(study, columns.item[j]), qualities, config,
                         groups.item[group]);
        }
    }
    figures_report(&figures, report, section->name,
                   arena_printf(arena, "%s: each row against each column.", section->name));
    figures_add_to_digest(&figures, report);
}

void chosen_tables(Deltas *deltas, Report *report)
{
    Sections tables = deltas->findings->plan->study->tables;
    for (int i = 0; i < tables.count; i++)
        report_chosen_table(deltas, &tables.item[i], report);
}

static Chart chosen_chart(const Findings *findings, const Section *section, const Clip *clip, Quality quality)
{
    const Study *study = findings->plan->study;
    Settings settings = section->settings;
    Table of_clip = table_where(&findings->results, "clip", clip->name),
          all = table_where(&of_clip, "scale", settings_text(settings, "scale", "full")),
          points = {.arena = all.arena, .columns = all.columns};
    Indices configs = chosen_configs(study, section, (Strings){0});
    for (int i = 0; i < configs.count; i++) {
        Table own = table_where(&all, "config", study->configs.item[configs.item[i]].label);
        for (int row = 0; row < own.rows.count; row++)
            LIST_ADD(all.arena, &points.rows, own.rows.item[row]);
    }
    Chart chart = curves_of(findings, &points, quality, !settings_is(settings, "x-axis", "linear"));
    chart.title = settings_text(settings, "title", clip->name);
    command_fill_text(all.arena, chart.title, settings_with(all.arena, (Settings){0}, "clip", clip->name),
                      &chart.title, NULL);
    chart.title = text_printable(all.arena, chart.title);
    chart.x_label = text_printable(all.arena, settings_text(settings, "x-label", chart.x_label));
    chart.y_label = text_printable(all.arena, settings_text(settings, "y-label", chart.y_label));
    chart.x_range = chosen_range(all.arena, settings, "x-range");
    chart.y_range = chosen_range(all.arena, settings, "y-range");
    return chart;
}

/* A few curves out of many get the first styles, which differ the most. */
static void name_curves(Chart *chart, const Section *section, Report *report)
{
    Strings labels = listed(report->arena, section, "labels");
    if (labels.count && chart->series.count && labels.count != chart->series.count)
        warn(report,
             arena_printf(report->arena, "[chart %s]: it has %d labels for %d curves, so they are not used.",
                          section->name, labels.count, chart->series.count));
    for (int i = 0; i < chart->series.count; i++) {
        chart->series.item[i].style = i;
        if (labels.count == chart->series.count)
            chart->series.item[i].name = text_printable(report->arena, labels.item[i]);
    }
}

/* Unless it names its clip, there is one for each. */
static void report_chosen_chart(const Findings *findings, const Section *section, Report *report)
{
    const Plan *plan = findings->plan;
    Qualities qualities = qualities_of(findings, section->settings);
    const char *only = settings_text(section->settings, "clip", NULL);
    bool drawn = false;
    for (const Clip *clip = plan->clips.item; qualities.count && clip < plan->clips.item + plan->clips.count;
         clip++) {
        if (only && strcasecmp(only, clip->name) != 0)
            continue;
        Chart chart = chosen_chart(findings, section, clip, qualities.item[0]);
        name_curves(&chart, section, report);
        bool alone = only || plan->clips.count == 1;
        report_chart(report,
                     alone ? section->name : arena_printf(plan->arena, "%s %s", section->name, clip->name),
                     &chart);
        drawn |= chart.series.count > 0;
    }
    if (!drawn)
        warn(report, arena_printf(plan->arena, "[chart %s]: no results have its clip, scale and quality.",
                                  section->name));
}

void chosen_charts(const Findings *findings, Report *report)
{
    Sections charts = findings->plan->study->charts;
    if (charts.count)
        report_heading(report, "Charts");
    for (int i = 0; i < charts.count; i++)
        report_chosen_chart(findings, &charts.item[i], report);
}
