#include "experiments/metrics/curve_file.h"

#include "experiments/metrics/summary_row.h"
#include "util/arith.h"
#include "util/error.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum {
    RATE,
    QUALITY,
};

enum {
    MAX_LISTED = 12,
};

static int find_column(const Table *table, const char *name)
{
    for (int i = 0; i < table->columns.count; i++)
        if (strcasecmp(table->columns.item[i], name) == 0)
            return i;
    return -1;
}

/* The last point or comma of the first cell that has one, or 0. A `sure` mark cannot be parting thousands. */
static char find_mark(const Table *table, int column, bool sure)
{
    for (int row = 0; row < table->rows.count; row++) {
        const char *cell = table_cell(table, row, column), *last = NULL;
        for (const char *at = cell; (at = strpbrk(at, ".,")); at++)
            last = at;
        if (last && (!sure || isnan(csv_number(cell, *last == '.' ? ',' : '.'))))
            return *last;
    }
    return '\0';
}

/* "1,358" is one rate or another. But no quality is in the thousands, so its mark is the decimal one. */
static char decimal_mark(const Csv *csv, const int column[2])
{
    char mark = find_mark(&csv->table, column[QUALITY], false);
    if (!mark)
        mark = find_mark(&csv->table, column[RATE], true);
    char doubtful = find_mark(&csv->table, column[RATE], false);
    if (!mark && (!doubtful || (doubtful == '.' && csv->delimiter == ',')))
        mark = '.';
    return mark;
}

static bool has_figures(const Table *table, int row, const int column[2])
{
    return *table_cell(table, row, column[RATE]) || *table_cell(table, row, column[QUALITY]);
}

/* Keeps the rows that may be points. If every one is labelled as an average, the curve is one of averages. */
static void drop_other_rows(Csv *csv, const int column[2], const char *name, const Notices *notices)
{
    Table *table = &csv->table;
    bool has_plain_rows = false;
    for (int row = 0; row < table->rows.count; row++)
        has_plain_rows |=
            has_figures(table, row, column) && !row_is_labelled_summary(table->arena, table->rows.item[row]);
    int kept = 0;
    for (int row = 0; row < table->rows.count; row++) {
        if (!has_figures(table, row, column))
            continue;
        if (has_plain_rows && row_is_labelled_summary(table->arena, table->rows.item[row])) {
            notice(notices, "%s:%d: this row is an average or a total, and is left out", name,
                   csv->lines.item[row]);
            continue;
        }
        table->rows.item[kept] = table->rows.item[row];
        csv->lines.item[kept++] = csv->lines.item[row];
    }
    table->rows.count = csv->lines.count = kept;
}

Strings where_split(Arena *arena, const char *text)
{
    Strings terms = {0};
    for (const char *start = text, *end = text; *start; start = end += *end != '\0') {
        end += strcspn(end, ",");
        while (*end && end[1 + strcspn(end + 1, ",=")] != '=')
            end += 1 + strcspn(end + 1, ",");
        LIST_ADD(arena, &terms, arena_trimmed(arena, start, (size_t)(end - start)));
    }
    return terms;
}

static const char *list_values(const Table *table, const char *column)
{
    Strings values = table_distinct(table, column);
    const char *more = values.count > MAX_LISTED ? "..." : "";
    values.count = min_int(values.count, MAX_LISTED);
    return arena_printf(table->arena, "%s%s", strings_join(table->arena, values, ", "), more);
}

static StrataStatus keep_rows_where(Csv *csv, const char *name, const char *term, StrataError *error)
{
    Table *table = &csv->table;
    size_t length = strcspn(term, "=");
    if (!term[length])
        return FAIL(error, STRATA_ERROR_ARGUMENT, "rows are picked by COLUMN=VALUE, not by '%s'", term);
    const char *heading = arena_trimmed(table->arena, term, length),
               *value = arena_trimmed(table->arena, term + length + 1, strlen(term + length + 1));
    int column = find_column(table, heading), kept = 0;
    if (column < 0)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it has no column %s, but %s", name, heading,
                    strings_join(table->arena, table->columns, ", "));
    for (int row = 0; row < table->rows.count; row++)
        if (strcmp(table_cell(table, row, column), value) == 0) {
            table->rows.item[kept] = table->rows.item[row];
            csv->lines.item[kept++] = csv->lines.item[row];
        }
    if (!kept)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: no row has %s=%s; there are %s", name, heading, value,
                    list_values(table, table->columns.item[column]));
    table->rows.count = csv->lines.count = kept;
    return STRATA_OK;
}

static StrataStatus check_figures(const Csv *csv, const char *name, const int column[2], char mark,
                                  StrataError *error)
{
    for (int row = 0; row < csv->table.rows.count; row++)
        for (int i = RATE; i <= QUALITY; i++) {
            const char *cell = table_cell(&csv->table, row, column[i]);
            if (isnan(csv_number(cell, mark)) || (i == QUALITY && strchr(cell, mark == '.' ? ',' : '.')))
                return FAIL(error, STRATA_ERROR_INPUT,
                            "%s:%d: %s is '%.40s', which is not a number such as 38%c5", name,
                            csv->lines.item[row], csv->table.columns.item[column[i]], cell, mark);
        }
    return STRATA_OK;
}

static void rewrite_numbers(Table *table, char mark)
{
    for (Strings *row = table->rows.item; row < table->rows.item + table->rows.count; row++)
        for (int i = 0; i < row->count; i++) {
            double value = csv_number(row->item[i], mark);
            if (!isnan(value) && value != number_from_text(row->item[i]))
                row->item[i] = arena_printf(table->arena, "%.15g", value);
        }
}

StrataStatus points_parse(Arena *arena, const Text *text, const PointQuery *query, Csv *points,
                          StrataError *error)
{
    StrataStatus status = csv_parse(arena, text, (Strings){(const char **)query->columns, 2}, points, error);
    for (int i = 0; status == STRATA_OK && i < query->where.count; i++)
        status = keep_rows_where(points, text->name, query->where.item[i], error);
    if (status != STRATA_OK)
        return status;
    const int column[2] = {find_column(&points->table, query->columns[RATE]),
                           find_column(&points->table, query->columns[QUALITY])};
    drop_other_rows(points, column, text->name, &query->notices);
    char mark = decimal_mark(points, column);
    if (!mark)
        return FAIL(
            error, STRATA_ERROR_INPUT,
            "%s: the marks in column %s may part decimals or thousands; give the qualities decimals too",
            text->name, query->columns[RATE]);
    status = check_figures(points, text->name, column, mark, error);
    rewrite_numbers(&points->table, mark);
    return arena_check(arena, status, error);
}

/* A column whose values each label enough points for a curve; NULL if there is none. */
static const char *column_of_curves(const Table *points)
{
    static const char *const labels[] = {"config", "clip", "scale", "layer"};
    for (int i = 0; i < COUNT_OF(labels); i++) {
        int curves = table_distinct(points, labels[i]).count;
        if (curves > 1 && points->rows.count >= curves * BD_MIN_POINTS)
            return labels[i];
    }
    return NULL;
}

StrataStatus curve_parse(Arena *arena, const Text *text, const PointQuery *query, RateCurve *curve,
                         StrataError *error)
{
    Csv csv;
    StrataStatus status = points_parse(arena, text, query, &csv, error);
    if (status != STRATA_OK)
        return status;
    const Table *points = &csv.table;
    const char *mixed = column_of_curves(points);
    if (mixed)
        return FAIL(
            error, STRATA_ERROR_INPUT,
            "%s: it holds several curves; pick one by %s=NAME, of %s, with --where, --anchor or --test",
            text->name, mixed, list_values(points, mixed));

    *curve = (RateCurve){.name = text->name};
    int rate = find_column(points, query->columns[RATE]),
        quality = find_column(points, query->columns[QUALITY]);
    for (int row = 0; row < points->rows.count; row++)
        LIST_ADD(arena, curve,
                 (RatePoint){number_from_text(table_cell(points, row, rate)),
                             number_from_text(table_cell(points, row, quality))});
    if (ends_with_its_mean(curve))
        notice(&query->notices, "%s:%d: this row is the average of those above, and is left out", text->name,
               csv.lines.item[--curve->count]);
    return arena_check(arena, STRATA_OK, error);
}
