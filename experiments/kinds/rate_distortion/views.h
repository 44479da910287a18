/* The ways to look at a study's curves: at which size, by which quality, and over which clips. */
#ifndef EXPERIMENTS_KINDS_RATE_DISTORTION_VIEWS_H
#define EXPERIMENTS_KINDS_RATE_DISTORTION_VIEWS_H

#include "experiments/jobs/findings.h"
#include "experiments/report/chart.h"

/* Of the results, the largest first. */
Strings scales_of(const Table *results);

/* Such as "Half" for "half". */
const char *scale_heading(Arena *arena, const char *scale);
/* Such as "x264, half size" for "x264" and "half". */
const char *scale_append(Arena *arena, const char *text, const char *scale);

typedef struct Qualities {
    Quality *item;
    int count;
} Qualities;

/* Those that `settings` list as `quality`, or else the study's, or else the defaults. There is at least one.
 */
Qualities qualities_of(const Findings *findings, Settings settings);

/* Their headings. */
const char *qualities_join(Arena *arena, Qualities qualities, const char *separator);

/* One quality of one scale, by which curves are compared. */
typedef struct View {
    const char *scale;
    Quality quality;
    const char *heading;
    bool upscaled; /* against the source, and not against a picture of its own that both curves must share */
} View;

typedef struct Views {
    View *item;
    int count;
} Views;

Views views_of(const Findings *findings);

/* Clips over which a mean is taken. */
typedef struct Group {
    const char *name;
    const Clip *clip;  /* only this one, unless it is NULL */
    const char *class; /* only those of this class, likewise */
} Group;

typedef struct Groups {
    Group *item;
    int count;
} Groups;

#define ALL_CLIPS ((Group){.name = "All"})

/* The classes, in the order of their first clips. */
Groups classes_of(const Plan *plan);
bool group_has(Group group, const Clip *clip);

/* A chart of rate and quality with a curve for each configuration among `points`, in the style that it has
 * throughout the report. */
Chart curves_of(const Findings *findings, const Table *points, Quality quality, bool log_rate);

#endif
