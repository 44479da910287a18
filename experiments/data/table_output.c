#include "experiments/data/table_output.h"

#include "experiments/data/escape.h"
#include "experiments/data/latex.h"
#include "experiments/data/text_file.h"
#include "util/arith.h"

#include <math.h>
#include <string.h>

#define HEADER (-1) /* in place of a row's index */

/* A number, or numbers with the signs of table.h. */
static bool is_figure(const char *cell)
{
    return !isnan(number_from_text(cell)) ||
           (strpbrk(cell, "0123456789") && strchr("-0123456789", *cell) &&
            !cell[strspn(cell, "0123456789-." TABLE_MARK TABLE_SPREAD TABLE_BESIDE)] &&
            (strstr(cell, TABLE_MARK) || strstr(cell, TABLE_SPREAD) || strstr(cell, TABLE_BESIDE)));
}

static bool is_numeric(const Table *table, int column)
{
    for (int row = 0; row < table->rows.count; row++) {
        const char *cell = table_cell(table, row, column);
        if (*cell && !is_figure(cell))
            return false;
    }
    return true;
}

static const char *cell_or_heading(const Table *table, int row, int column)
{
    if (row != HEADER)
        return table_cell(table, row, column);
    return column == 0 && table->metric ? table->metric : table->columns.item[column];
}

static void write_row(OutputFile *output, const Table *table, int row,
                      void (*escape)(OutputFile *, const char *), const char *start, const char *between,
                      const char *end)
{
    for (int column = 0; column < table->columns.count; column++) {
        output_printf(output, "%s", column ? between : start);
        escape(output, cell_or_heading(table, row, column));
    }
    output_printf(output, "%s\n", end);
}

void table_write_csv_rows(OutputFile *output, const Table *table, Strings columns)
{
    for (int row = 0; row < table->rows.count; row++)
        for (int i = 0; i < columns.count; i++) {
            escape_csv(output, table_text(table, row, columns.item[i]));
            output_printf(output, i + 1 < columns.count ? "," : "\n");
        }
}

void table_write_csv(OutputFile *output, const Table *table)
{
    write_row(output, &(Table){.columns = table->columns}, HEADER, escape_csv, "", ",", "");
    table_write_csv_rows(output, table, table->columns);
}

void table_write_markdown(OutputFile *output, const Table *table)
{
    write_row(output, table, HEADER, escape_markdown, "| ", " | ", " |");
    for (int column = 0; column < table->columns.count; column++)
        output_printf(output, is_numeric(table, column) ? "|--:" : "|---");
    output_printf(output, "|\n");
    for (int row = 0; row < table->rows.count; row++)
        write_row(output, table, row, escape_markdown, "| ", " | ", " |");
    for (int i = 0; i < table->notes.count; i++) {
        output_printf(output, "\n");
        escape_markdown(output, table->notes.item[i]);
        output_printf(output, "\n");
    }
}

static int count_characters(const char *text)
{
    int count = 0;
    for (; *text; text += text_character(text).length)
        count++;
    return count;
}

static int column_width(const Table *table, int column)
{
    int width = 0;
    for (int row = HEADER; row < table->rows.count; row++)
        width = max_int(width, count_characters(cell_or_heading(table, row, column)));
    return width;
}

const char *table_as_text(const Table *table)
{
    Arena *arena = table->arena;
    Strings lines = {0};
    for (int row = HEADER; row < table->rows.count; row++)
        LIST_ADD(arena, &lines, "");
    for (int column = 0; column < table->columns.count; column++) {
        int width = column_width(table, column);
        bool right = is_numeric(table, column);
        for (int i = 0; i < lines.count; i++) {
            const char *cell = cell_or_heading(table, HEADER + i, column);
            int room = width - count_characters(cell);
            lines.item[i] = arena_printf(arena, "%s%s%*s%s%*s", lines.item[i], column ? "  " : "",
                                         right ? room : 0, "", cell, right ? 0 : room, "");
        }
    }
    for (int i = 0; i < table->notes.count; i++)
        LIST_ADD(arena, &lines, table->notes.item[i]);
    return strings_join(arena, lines, "\n");
}

/* In a formula, a number gets a true minus sign. */
static void write_latex_cell(OutputFile *output, const char *cell)
{
    const char *fence = is_figure(cell) ? "$" : "";
    output_printf(output, "%s", fence);
    escape_latex(output, cell);
    output_printf(output, "%s", fence);
}

static bool needs_latex_definition(const Table *table)
{
    for (int row = HEADER; row < table->rows.count; row++)
        for (int column = 0; column < table->columns.count; column++)
            if (latex_needs_definition(cell_or_heading(table, row, column)))
                return true;
    return false;
}

void table_write_latex(OutputFile *output, const Table *table)
{
    if (needs_latex_definition(table))
        latex_define(output);
    output_printf(output, "\\begin{tabular}{");
    for (int column = 0; column < table->columns.count; column++)
        output_printf(output, is_numeric(table, column) ? "r" : "l");
    output_printf(output, "}\n\\hline\n");
    for (int row = HEADER; row < table->rows.count; row++)
        write_row(output, table, row, write_latex_cell, "", " & ",
                  row == HEADER ? " \\\\\n\\hline" : " \\\\");
    output_printf(output, "\\hline\n");
    for (int i = 0; i < table->notes.count; i++) {
        output_printf(output, "\\multicolumn{%d}{l}{\\footnotesize ", table->columns.count);
        escape_latex(output, table->notes.item[i]);
        output_printf(output, "} \\\\\n");
    }
    output_printf(output, "\\end{tabular}\n");
}

void table_write_html(OutputFile *output, const Table *table)
{
    bool *numeric = arena_alloc(table->arena, (size_t)table->columns.count * sizeof *numeric);
    for (int column = 0; numeric && column < table->columns.count; column++)
        numeric[column] = is_numeric(table, column);
    output_printf(output, "<table>\n");
    for (int row = HEADER; numeric && row < table->rows.count; row++) {
        const char *tag = row == HEADER ? "th" : "td";
        output_printf(output, "<tr>");
        for (int column = 0; column < table->columns.count; column++) {
            output_printf(output, "<%s%s>", tag, numeric[column] ? " class=\"number\"" : "");
            escape_html(output, cell_or_heading(table, row, column));
            output_printf(output, "</%s>", tag);
        }
        output_printf(output, "</tr>\n");
    }
    output_printf(output, "</table>\n");
    for (int i = 0; i < table->notes.count; i++) {
        output_printf(output, "<p class=\"note\">");
        escape_html(output, table->notes.item[i]);
        output_printf(output, "</p>\n");
    }
}

void table_write_json(Json *json, const char *key, const Table *table)
{
    json_open_array(json, key, JSON_INDENTED);
    for (int row = 0; row < table->rows.count; row++) {
        json_open_object(json, NULL, JSON_ONE_LINE);
        for (int column = 0; column < table->columns.count; column++)
            json_string(json, table->columns.item[column], table_cell(table, row, column));
        json_close(json);
    }
    json_close(json);
}

StrataStatus table_save(const Table *table, TableWriter *write, const char *path, StrataError *error)
{
    OutputFile *output = NULL;
    StrataStatus status = output_open(path, NULL, &output, error);
    if (status == STRATA_OK)
        write(output, table);
    status = arena_check(table->arena, status, error);
    if (status == STRATA_OK)
        status = output_commit(output, error);
    output_close(output);
    return status;
}
