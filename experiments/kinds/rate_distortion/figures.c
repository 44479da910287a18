#include "experiments/kinds/rate_distortion/figures.h"

#include "experiments/data/table_output.h"
#include "experiments/jobs/summary.h"

#include <math.h>

#define MARKED_HEADING "Small overlap"

Figures figures_start(Arena *arena, const char *metric)
{
    return (Figures){{arena, .metric = metric}, {.arena = arena}, {.arena = arena}, "Class"};
}

static const char *last_cell(const Table *table, const char *heading)
{
    return table_text(table, table->rows.count - 1, heading);
}

void figures_add_note(Figures *figures, const char *note)
{
    if (strings_find(figures->shown.notes, note) < 0)
        LIST_ADD(figures->shown.arena, &figures->shown.notes, note);
}

void figures_add_row(Figures *figures, const Config *config, const char *group)
{
    bool repeated = strcmp(last_cell(&figures->plain, CONFIG_HEADING), config->label) == 0;
    table_add_row(&figures->shown);
    table_add_row(&figures->plain);
    table_add_row(&figures->further);
    table_set(&figures->shown, CONFIG_HEADING, repeated ? "" : config->label);
    table_set(&figures->plain, CONFIG_HEADING, config->label);
    table_set(&figures->further, "Metric", figures->shown.metric);
    table_set(&figures->further, MARKED_HEADING, "");
    for (int i = 0; group && i < 2; i++)
        table_set(i ? &figures->plain : &figures->shown, figures->group_heading, group);
}

static void append_to_cell(Table *table, const char *heading, const char *separator, const char *text)
{
    const char *before = last_cell(table, heading);
    table_set(table, heading,
              *text ? arena_printf(table->arena, "%s%s%s", before, *before ? separator : "", text) : before);
}

/* Gives the figure for readers. */
static const char *put_plain(Figures *figures, const char *heading, Delta delta)
{
    table_set_number(&figures->plain, heading, delta.rate, 1);
    const char *figure = last_cell(&figures->plain, heading);
    if (!*figure || !delta.small_overlap)
        return figure;
    figures_add_note(figures, SMALL_OVERLAP_NOTE);
    append_to_cell(&figures->further, MARKED_HEADING, "; ", heading);
    return arena_printf(figures->shown.arena, "%s" TABLE_MARK, figure);
}

void figures_set_delta(Figures *figures, const char *heading, Delta delta)
{
    table_set(&figures->shown, heading, put_plain(figures, heading, delta));
}

void figures_set_deltas(Figures *figures, const char *heading, Qualities qualities, const Delta deltas[])
{
    Arena *arena = figures->shown.arena;
    Strings shown = {0};
    bool any = false;
    for (int i = 0; i < qualities.count; i++) {
        const char *figure =
            put_plain(figures, arena_printf(arena, "%s, %s", heading, qualities.item[i].heading), deltas[i]);
        LIST_ADD(arena, &shown, *figure ? figure : "-");
        any |= *figure != '\0';
    }
    table_set(&figures->shown, heading, any ? strings_join(arena, shown, TABLE_BESIDE) : "");
}

static void set_time(Figures *figures, const char *stage, TimeRatio time)
{
    Arena *arena = figures->shown.arena;
    const char *heading = arena_printf(arena, "%s time", stage),
               *spread = arena_printf(arena, "%s spread", stage);
    table_set_number(&figures->plain, heading, time.ratio, 2);
    table_set_number(&figures->further, spread, time.spread, 2);
    table_set(&figures->shown, heading, last_cell(&figures->plain, heading));
    append_to_cell(&figures->shown, heading, TABLE_SPREAD, last_cell(&figures->further, spread));
    if (time.mostly_startup)
        figures_add_note(figures, "A time that is mostly the start of a program is left out.");
    else if (time.imported)
        figures_add_note(figures, isnan(time.ratio) ? "The imported results have no times."
                                                    : "Imported times may be those of another machine.");
}

void figures_set_times(Figures *figures, const Deltas *deltas, const Config *anchor, const Config *config,
                       Group group)
{
    set_time(figures, "Encoding", deltas_time(deltas, anchor, config, "encode", group));
    set_time(figures, "Decoding", deltas_time(deltas, anchor, config, "decode", group));
}

void figures_report(Figures *figures, Report *report, const char *name, const char *caption)
{
    Table whole = {.arena = report->arena};
    for (int row = 0; row < figures->plain.rows.count; row++) {
        table_add_row(&whole);
        table_set_all(&whole, &figures->plain, row);
        table_set_all(&whole, &figures->further, row);
    }
    report_marked_table(report, name, caption, &figures->shown, &whole);
}

void figures_add_to_digest(const Figures *figures, Report *report)
{
    if (figures->shown.rows.count)
        LIST_ADD(report->arena, &report->digest, table_as_text(&figures->shown));
}
