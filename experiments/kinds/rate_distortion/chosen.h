/* The [table] and [chart] sections, in which a study says what its paper is to show. */
#ifndef EXPERIMENTS_KINDS_RATE_DISTORTION_CHOSEN_H
#define EXPERIMENTS_KINDS_RATE_DISTORTION_CHOSEN_H

#include "experiments/kinds/rate_distortion/deltas.h"
#include "experiments/report/report.h"

typedef struct ChosenColumn {
    const char *anchor, *scale;
} ChosenColumn;

/* An item of `against`: an anchor, and perhaps a colon and a scale. */
ChosenColumn chosen_column(const Study *study, const char *text);

/* All zero unless that key has two numbers. */
ChartRange chosen_range(Arena *arena, Settings settings, const char *key);

void chosen_tables(Deltas *deltas, Report *report);
void chosen_charts(const Findings *findings, Report *report);

#endif
