/* A table for a program, a page, a paper or a manual. Columns of numbers are set flush right. */
#ifndef EXPERIMENTS_DATA_TABLE_OUTPUT_H
#define EXPERIMENTS_DATA_TABLE_OUTPUT_H

#include "experiments/data/table.h"
#include "os/json.h"

typedef void TableWriter(OutputFile *output, const Table *table);

TableWriter table_write_csv, table_write_html, table_write_markdown;
TableWriter table_write_latex; /* a tabular that needs no package */

/* For a terminal, without a line feed at its end. */
const char *table_as_text(const Table *table);

/* An array of objects, whose values are all strings. */
void table_write_json(Json *json, const char *key, const Table *table);

/* For CSV that is written piece by piece: the rows alone, with the cells of those `columns`. */
void table_write_csv_rows(OutputFile *output, const Table *table, Strings columns);

StrataStatus table_save(const Table *table, TableWriter *write, const char *path, StrataError *error);

#endif
