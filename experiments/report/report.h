/* report.html, written from top to bottom, and the files of its charts and tables.
 *
 * The page needs no other file. The first failure is remembered and ends all writing. */
#ifndef EXPERIMENTS_REPORT_REPORT_H
#define EXPERIMENTS_REPORT_REPORT_H

#include "experiments/report/chart.h"
#include "os/output_file.h"

#define REPORT_FILE "report.html"

typedef struct Report {
    Arena *arena;
    const char *folder;
    OutputFile *page;
    Strings files;   /* written so far, as seen from the folder */
    Strings digest;  /* paragraphs for the terminal */
    bool lacks_font; /* and has said so */
    StrataStatus status;
    StrataError error;
} Report;

void report_open(Report *report, Arena *arena, const char *folder, const char *title);
StrataStatus report_close(Report *report, StrataError *error);

/* All texts are plain, never HTML. */
void report_heading(Report *report, const char *text);
void report_text(Report *report, const char *format, ...) __attribute__((format(printf, 2, 3)));
void report_warning(Report *report, const char *text);
void report_listing(Report *report, const char *text);

/* `name` is made fit for a file, and numbered if it is taken. What is empty is left out. */

/* Also saved in tables/, as CSV, LaTeX and Markdown, unless `name` is NULL. */
void report_table(Report *report, const char *name, const char *caption, const Table *table);
/* Likewise, where its cells have marks, and so programs get the `plain` table as CSV. */
void report_marked_table(Report *report, const char *name, const char *caption, const Table *table,
                         const Table *plain);
/* Too long to show: only saved there as CSV, and linked. */
void report_data(Report *report, const char *name, const char *caption, const Table *table);
/* Also saved in charts/, as SVG and PDF. */
void report_chart(Report *report, const char *name, const Chart *chart);

/* A small PNG, enlarged. Those that follow each other stand side by side. */
void report_crop(Report *report, const char *path, const char *caption);

#endif
