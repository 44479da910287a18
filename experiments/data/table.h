/* Rows of text under named columns: what a job measures, what a CSV file holds and what a report shows.
 *
 *     Table table = {.arena = &arena};
 *     table_add_row(&table);
 *     table_set(&table, "clip", "foreman");
 *     table_set_number(&table, "psnr", 38.61, 4);
 *
 * Numbers are read and written by the C library, so a program that uses tables must not set a locale. */
#ifndef EXPERIMENTS_DATA_TABLE_H
#define EXPERIMENTS_DATA_TABLE_H

#include "experiments/data/arena.h"

typedef struct Table {
    Arena *arena;
    Strings columns;
    struct {
        Strings *item; /* a row may be shorter than `columns` */
        int count;
    } rows;

    /* For readers only, so not in CSV. */
    const char *metric; /* what the numbers are, if the headings do not say; it heads the first column */
    Strings notes;      /* they stand below it */
} Table;

/* In a table for readers, these may go with a number. */
#define TABLE_MARK "\u2020" /* a dagger, which a note explains */
#define TABLE_SPREAD " \u00b1 "
#define TABLE_BESIDE " / "

void table_add_row(Table *table);

/* These fill a cell of the last row, and add the column if it is new. The strings are not copied. */
void table_set(Table *table, const char *column, const char *text);
/* What is not finite leaves the cell empty. */
void table_set_number(Table *table, const char *column, double value, int decimals);
/* All the cells of a row of `from`. */
void table_set_all(Table *table, const Table *from, int row);

/* A cell that is missing is empty, and one that is no number is NaN. */
const char *table_cell(const Table *table, int row, int column);
const char *table_text(const Table *table, int row, const char *column);
double table_number(const Table *table, int row, const char *column);

/* The rows that have `text` in `column`, for reading only. */
Table table_where(const Table *table, const char *column, const char *text);
/* The different texts of a column, in the order in which they first appear. */
Strings table_distinct(const Table *table, const char *column);
/* NaN if there is no row, or any cell is no number. */
double table_mean(const Table *table, const char *column);

/* NaN unless all of `text` is one finite decimal number. */
double number_from_text(const char *text);

#endif
