/* Reading CSV as people save it. table_output.h writes it. */
#ifndef EXPERIMENTS_DATA_CSV_H
#define EXPERIMENTS_DATA_CSV_H

#include "experiments/data/table.h"
#include "experiments/data/text_file.h"

typedef struct Csv {
    Table table; /* its columns are named in lower case, and its cells are trimmed */
    char delimiter;
    struct {
        int *item;
        int count;
    } lines; /* on which each row starts, from 1 */
} Csv;

/* The header is the first row that has all the `required` columns in any letter case, with commas,
 * semicolons, tabs or bars between its cells. What stands above it and empty rows are passed over. If nothing
 * is required, it is the first row, with commas. */
StrataStatus csv_parse(Arena *arena, const Text *text, Strings required, Csv *csv, StrataError *error);

/* The same, but a cell in the last column may be a list without quotation marks. It comes out with commas. */
StrataStatus csv_parse_lists(Arena *arena, const Text *text, Strings required, Csv *csv, StrataError *error);

/* Of a file that this program wrote. */
StrataStatus csv_load(Arena *arena, const char *path, Table *table, StrataError *error);

/* A number with that decimal mark, in which the other mark, a space or an apostrophe may part thousands.
 * NaN if it is none. */
double csv_number(const char *cell, char decimal_mark);

#endif
