#include "experiments/data/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void table_add_row(Table *table)
{
    LIST_ADD(table->arena, &table->rows, (Strings){0});
}

void table_set(Table *table, const char *column, const char *text)
{
    if (strings_find(table->columns, column) < 0)
        LIST_ADD(table->arena, &table->columns, column);
    int index = strings_find(table->columns, column);
    if (index < 0 || !table->rows.count)
        return;
    Strings *row = &table->rows.item[table->rows.count - 1];
    for (int i = row->count; i <= index; i++)
        LIST_ADD(table->arena, row, "");
    if (index < row->count)
        row->item[index] = text;
}

void table_set_number(Table *table, const char *column, double value, int decimals)
{
    if (fabs(value) < 0.5 * pow(10, -decimals))
        value = 0; /* never "-0.0" */
    table_set(table, column, isfinite(value) ? arena_printf(table->arena, "%.*f", decimals, value) : "");
}

void table_set_all(Table *table, const Table *from, int row)
{
    for (int column = 0; column < from->columns.count; column++)
        table_set(table, from->columns.item[column], table_cell(from, row, column));
}

const char *table_cell(const Table *table, int row, int column)
{
    bool present = row >= 0 && row < table->rows.count && column >= 0 && column < table->rows.item[row].count;
    return present ? table->rows.item[row].item[column] : "";
}

const char *table_text(const Table *table, int row, const char *column)
{
    return table_cell(table, row, strings_find(table->columns, column));
}

double table_number(const Table *table, int row, const char *column)
{
    return number_from_text(table_text(table, row, column));
}

Table table_where(const Table *table, const char *column, const char *text)
{
    Table part = {.arena = table->arena, .columns = table->columns};
    int index = strings_find(table->columns, column);
    for (int row = 0; row < table->rows.count; row++)
        if (strcmp(table_cell(table, row, index), text) == 0)
            LIST_ADD(table->arena, &part.rows, table->rows.item[row]);
    return part;
}

Strings table_distinct(const Table *table, const char *column)
{
    Strings texts = {0};
    int index = strings_find(table->columns, column);
    for (int row = 0; row < table->rows.count; row++)
        if (strings_find(texts, table_cell(table, row, index)) < 0)
            LIST_ADD(table->arena, &texts, table_cell(table, row, index));
    return texts;
}

double table_mean(const Table *table, const char *column)
{
    double sum = 0;
    for (int row = 0; row < table->rows.count; row++)
        sum += table_number(table, row, column);
    return table->rows.count ? sum / table->rows.count : NAN;
}

double number_from_text(const char *text)
{
    if (text[strspn(text, "0123456789+-.eE")])
        return NAN;
    char *end;
    double value = strtod(text, &end);
    return end != text && !*end && isfinite(value) ? value : NAN;
}
