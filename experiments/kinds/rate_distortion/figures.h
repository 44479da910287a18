/* A table of BD-rates and time ratios, made in two forms at once. Readers get marks, spreads and notes.
 * Programs get plain numbers, and the rest in further columns. */
#ifndef EXPERIMENTS_KINDS_RATE_DISTORTION_FIGURES_H
#define EXPERIMENTS_KINDS_RATE_DISTORTION_FIGURES_H

#include "experiments/kinds/rate_distortion/deltas.h"
#include "experiments/report/report.h"

#define SMALL_OVERLAP_NOTE TABLE_MARK " On a clip, the curves share less than half of their range."

typedef struct Figures {
    Table shown, plain, further;
    const char *group_heading; /* "Class" at first */
} Figures;

Figures figures_start(Arena *arena, const char *metric);

/* Each note stands once. */
void figures_add_note(Figures *figures, const char *note);

/* `group` may be NULL, for a table without that column. */
void figures_add_row(Figures *figures, const Config *config, const char *group);
void figures_set_delta(Figures *figures, const char *heading, Delta delta);
/* One for each of the `qualities`. Readers get them in one cell. */
void figures_set_deltas(Figures *figures, const char *heading, Qualities qualities, const Delta deltas[]);
void figures_set_times(Figures *figures, const Deltas *deltas, const Config *anchor, const Config *config,
                       Group group);

void figures_report(Figures *figures, Report *report, const char *name, const char *caption);
void figures_add_to_digest(const Figures *figures, Report *report);

#endif
