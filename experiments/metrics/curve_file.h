/* Rate points from a CSV file that anything may have written. */
#ifndef EXPERIMENTS_METRICS_CURVE_FILE_H
#define EXPERIMENTS_METRICS_CURVE_FILE_H

#include "experiments/data/csv.h"
#include "experiments/metrics/bd_rate.h"
#include "os/notice.h"

typedef struct PointQuery {
    const char *columns[2]; /* the rate and the quality, in any letter case */
    Strings where;          /* terms such as "clip=ice", all of which a row must meet */
    Notices notices;
} PointQuery;

/* The rows that are points, with every number written with a decimal point. A row that is labelled as an
 * average is left out, with a notice. */
StrataStatus points_parse(Arena *arena, const Text *text, const PointQuery *query, Csv *points,
                          StrataError *error);

/* Refuses points that belong to several curves, as those of a study's results.csv do until `where` picks one.
 * A last row that is the average of the others is left out too. */
StrataStatus curve_parse(Arena *arena, const Text *text, const PointQuery *query, RateCurve *curve,
                         StrataError *error);

/* The terms of "clip=ice, layer=0". A comma parts them only before another "name=". */
Strings where_split(Arena *arena, const char *text);

#endif
