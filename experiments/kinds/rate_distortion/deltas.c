#include "experiments/kinds/rate_distortion/deltas.h"

#include "experiments/jobs/task.h"
#include "experiments/metrics/bd_rate.h"

#include <math.h>

typedef struct Known {
    const Config *anchor;
    const char *scale, *column;
    Delta *by_clip;
} Known;

typedef struct Measured {
    Table results, timings;
    bool imported;
    struct {
        Known *item;
        int count;
    } known;
} Measured;

Deltas deltas_start(const Findings *findings)
{
    Arena *arena = findings->plan->arena;
    Configs configs = findings->plan->study->configs;
    Deltas deltas = {findings,
                     arena_alloc(arena, (size_t)configs.count * sizeof(Measured)),
                     {.arena = arena},
                     {.arena = arena}};
    for (int i = 0; deltas.measured && i < configs.count; i++) {
        Measured *own = &deltas.measured[i];
        own->results = table_where(&findings->results, "config", configs.item[i].label);
        own->imported = settings_find(configs.item[i].settings, "results");
        own->timings = own->imported ? table_where(&own->results, "scale", "full")
                                     : table_where(&findings->timings, "config", configs.item[i].label);
    }
    return deltas;
}

bool deltas_has_results(const Deltas *deltas, const Config *config)
{
    return deltas->measured && config && deltas->measured[config->index].results.rows.count;
}

static void warn(Deltas *deltas, const Clip *clip, const View *view, const char *text)
{
    Table same = table_where(&deltas->warnings, "warning", text),
          again = table_where(&same, "clip", clip->name);
    if (table_where(&again, "view", view->heading).rows.count)
        return;
    table_add_row(&deltas->warnings);
    table_set(&deltas->warnings, "clip", clip->name);
    table_set(&deltas->warnings, "view", view->heading);
    table_set(&deltas->warnings, "warning", text);
}

/* It has no points if it has no such layer or no such quality. */
static RateCurve curve_of(Deltas *deltas, const Config *config, const Clip *clip, const View *view,
                          const char **original)
{
    Arena *arena = deltas->rows.arena;
    const Measured *measured = &deltas->measured[config->index];
    Table all = table_where(&measured->results, "clip", clip->name),
          points = table_where(&all, "scale", view->scale);
    RateCurve curve = {.name = config->label};
    bool has_quality = *table_text(&points, 0, view->quality.column);
    for (int row = 0; has_quality && row < points.rows.count; row++)
        LIST_ADD(arena, &curve,
                 (RatePoint){table_number(&points, row, "kbps"),
                             (view->quality.lower_is_better ? -1 : 1) *
                                 table_number(&points, row, view->quality.column)});
    if (points.rows.count && !has_quality && measured->imported && !view->upscaled)
        warn(deltas, clip, view,
             arena_printf(arena, "the results of %s have no %s", config->label, view->quality.column));
    *original = table_text(&points, 0, "original");
    return curve;
}

static void add_row(Table *rows, const Config *const pair[2], const Clip *clip, const View *view,
                    const BdResult *result)
{
    table_add_row(rows);
    table_set(rows, "anchor", pair[0]->name);
    table_set(rows, "config", pair[1]->name);
    table_set(rows, "clip", clip->name);
    table_set(rows, "scale", view->scale);
    table_set(rows, "quality", view->quality.column);
    table_set_number(rows, "bd_rate", result->rate, 4);
    table_set_number(rows, "bd_quality", result->quality, 6);
    table_set_number(rows, "overlap", result->overlap, 4);
    table_set(rows, "class", clip->class);
}

/* `pair` is the anchor and the other. */
static Delta delta_on_clip(Deltas *deltas, const Config *const pair[2], const Clip *clip, const View *view)
{
    Arena *arena = deltas->rows.arena;
    const char *originals[2], *anchor = pair[0]->label, *other = pair[1]->label;
    RateCurve curves[2];
    for (int i = 0; i < 2; i++)
        curves[i] = curve_of(deltas, pair[i], clip, view, &originals[i]);
    if (!curves[0].count || !curves[1].count || (!view->upscaled && strcmp(originals[0], originals[1]) != 0))
        return (Delta){NAN, false};

    bool cubic = settings_is(deltas->findings->plan->study->general, "interpolation", "cubic");
    BdResult result;
    StrataError error;
    if (bd_compare(&curves[0], &curves[1], cubic ? INTERPOLATION_CUBIC : INTERPOLATION_PCHIP, &result,
                   &error) != STRATA_OK) {
        warn(deltas, clip, view, arena_printf(arena, "%s", error.message));
        return (Delta){NAN, false};
    }
    if (result.overlap < BD_SMALL_OVERLAP)
        warn(deltas, clip, view,
             arena_printf(arena, "%s and %s overlap in only %.0f%% of their range", anchor, other,
                          100 * result.overlap));
    if (result.swings)
        warn(deltas, clip, view,
             arena_printf(arena,
                          "the single cubic swings between the points of %s and %s; pchip gives %+.1f%%",
                          anchor, other, result.piecewise_rate));
    add_row(&deltas->rows, pair, clip, view, &result);
    return (Delta){result.rate, result.overlap < BD_SMALL_OVERLAP};
}

/* NULL when out of memory. */
static const Delta *deltas_by_clip(Deltas *deltas, const Config *anchor, const Config *config,
                                   const View *view)
{
    const Plan *plan = deltas->findings->plan;
    Measured *own = &deltas->measured[config->index];
    for (const Known *known = own->known.item; known < own->known.item + own->known.count; known++)
        if (known->anchor == anchor && strcmp(known->scale, view->scale) == 0 &&
            strcmp(known->column, view->quality.column) == 0)
            return known->by_clip;
    Delta *by_clip = arena_alloc(plan->arena, (size_t)plan->clips.count * sizeof *by_clip);
    for (int i = 0; by_clip && i < plan->clips.count; i++)
        by_clip[i] = delta_on_clip(deltas, (const Config *[]){anchor, config}, &plan->clips.item[i], view);
    LIST_ADD(plan->arena, &own->known, (Known){anchor, view->scale, view->quality.column, by_clip});
    return by_clip;
}

Delta deltas_mean(Deltas *deltas, const Config *anchor, const Config *config, const View *view, Group group)
{
    const Plan *plan = deltas->findings->plan;
    const Delta *by_clip = deltas_has_results(deltas, anchor) && anchor != config
                               ? deltas_by_clip(deltas, anchor, config, view)
                               : NULL;
    Delta mean = {0};
    int count = 0;
    for (int i = 0; by_clip && i < plan->clips.count; i++)
        if (group_has(group, &plan->clips.item[i])) {
            mean.rate += by_clip[i].rate;
            mean.small_overlap |= by_clip[i].small_overlap;
            count++;
        }
    mean.rate = count ? mean.rate / count : NAN;
    return mean;
}

/* Of the mean job on each clip, added up. */
static Cost cost_over(const Deltas *deltas, const Config *config, const char *stage, Group group, int *clips)
{
    const Plan *plan = deltas->findings->plan;
    const char *time = arena_printf(plan->arena, "%s_seconds", stage),
               *startup = arena_printf(plan->arena, "%s_startup_seconds", stage),
               *spread = arena_printf(plan->arena, "%s_spread", stage);
    Cost cost = {0};
    *clips = 0;
    for (const Clip *clip = plan->clips.item; clip < plan->clips.item + plan->clips.count; clip++) {
        if (!group_has(group, clip))
            continue;
        Table jobs = table_where(&deltas->measured[config->index].timings, "clip", clip->name);
        cost.cpu_seconds += table_mean(&jobs, time);
        cost.startup_seconds += fmax(table_mean(&jobs, startup), 0); /* release 1.0.0 did not note it */
        for (int row = 0; row < jobs.rows.count; row++)
            if (*table_text(&jobs, row, spread)) {
                cost.repeated_seconds += table_number(&jobs, row, time);
                cost.spread_seconds += table_number(&jobs, row, time) * table_number(&jobs, row, spread);
            }
        ++*clips;
    }
    return cost;
}

TimeRatio deltas_time(const Deltas *deltas, const Config *anchor, const Config *config, const char *stage,
                      Group group)
{
    TimeRatio time = {NAN, NAN, false, false};
    if (!deltas_has_results(deltas, anchor))
        return time;
    Cost costs[2];
    for (int i = 0; i < 2; i++) {
        int clips;
        costs[i] = cost_over(deltas, i ? config : anchor, stage, group, &clips);
        time.imported |= deltas->measured[(i ? config : anchor)->index].imported;
        time.mostly_startup |=
            cost_is_mostly_startup(costs[i].cpu_seconds / clips, costs[i].startup_seconds / clips);
        if (costs[i].repeated_seconds > 0)
            time.spread = hypot(fmax(time.spread, 0), cost_spread(&costs[i]));
    }
    double ratio = costs[1].cpu_seconds / costs[0].cpu_seconds;
    time.mostly_startup &=
        !isnan(costs[0].cpu_seconds + costs[1].cpu_seconds); /* else one has no times at all */
    time.ratio = time.mostly_startup ? NAN : ratio;
    time.spread *= time.ratio;
    return time;
}
