#include "experiments/live/bandwidth_trace.h"

#include "experiments/data/csv.h"
#include "util/error.h"

#include <math.h>
#include <string.h>

/* A comma in a cell is a decimal mark, as spreadsheets write it where they part cells by semicolons. */
static double number_at(const Csv *csv, int row, const char *column)
{
    const char *cell = table_text(&csv->table, row, column);
    return csv_number(cell, csv->delimiter != ',' && strchr(cell, ',') ? ',' : '.');
}

StrataStatus bandwidth_trace_parse(Arena *arena, const Text *text, Link *link, StrataError *error)
{
    Csv csv;
    *link = (Link){0};
    StrataStatus status =
        csv_parse(arena, text, (Strings){(const char *[]){"seconds", "kbps"}, 2}, &csv, error);
    if (status != STRATA_OK)
        return status;
    double previous = -1;
    for (int row = 0; row < csv.table.rows.count; row++) {
        RateStep step = {number_at(&csv, row, "seconds"), number_at(&csv, row, "kbps")};
        int line = csv.lines.item[row];
        if (!(step.from >= 0 && step.from > previous))
            return FAIL(error, STRATA_ERROR_INPUT,
                        "%s:%d: seconds must be numbers that rise from 0, not '%.40s'", text->name, line,
                        table_text(&csv.table, row, "seconds"));
        if (!(step.kbps >= 0))
            return FAIL(error, STRATA_ERROR_INPUT, "%s:%d: kbps must be a number from 0, not '%.40s'",
                        text->name, line, table_text(&csv.table, row, "kbps"));
        previous = step.from;
        step.from = row ? step.from : 0;
        LIST_ADD(arena, &link->steps, step);
    }
    if (!csv.table.rows.count)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it has no row below its header", text->name);
    return arena_check(arena, STRATA_OK, error);
}

StrataStatus bandwidth_trace_load(Arena *arena, const char *path, Link *link, StrataError *error)
{
    Text text;
    StrataStatus status = text_load(arena, path, &text, error);
    return status == STRATA_OK ? bandwidth_trace_parse(arena, &text, link, error) : status;
}

const char *bandwidth_trace_text(Arena *arena, const Link *link)
{
    Strings rows = {0};
    for (int i = 0; i < link->steps.count; i++)
        LIST_ADD(arena, &rows,
                 arena_printf(arena, "%.9g,%.9g\n", link->steps.item[i].from, link->steps.item[i].kbps));
    return arena_printf(arena, "seconds,kbps\n%s", strings_join(arena, rows, ""));
}
