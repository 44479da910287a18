#include "experiments/coding/import.h"

#include "experiments/coding/encoder.h"
#include "experiments/coding/layer_source.h"
#include "experiments/coding/reach.h"
#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "experiments/metrics/curve_file.h"
#include "util/arith.h"
#include "util/error.h"

#include <math.h>
#include <strings.h>

typedef struct Import {
    Plan *plan;
    const Config *config;
    const char *name;  /* of the file */
    Settings settings; /* those that mean something here */
    Table points;
} Import;

/* They say which pictures the file's layers are of. */
static bool describes_layers(Arena *arena, const char *key)
{
    return strings_find(
               strings_split(arena, "layers quality-layers ratio method frame-step layer-source", " "),
               key) >= 0;
}

static StrataStatus read_points(Import *import, StrataError *error)
{
    Plan *plan = import->plan;
    Text text;
    Csv csv;
    StrataStatus status =
        text_load(plan->arena, path_from(plan->arena, plan->study_folder, import->name), &text, error);
    if (status == STRATA_OK)
        status = csv_parse(plan->arena, &text, (Strings){(const char *[]){"clip", "kbps"}, 2}, &csv, error);
    if (status != STRATA_OK)
        return status;
    PointQuery query = {{"kbps", "psnr_y"},
                        where_split(plan->arena, settings_text(import->config->settings, "where", "")),
                        {0}};
    Strings others = plan->study->qualities;
    for (int i = 0; i <= others.count && strings_find(csv.table.columns, query.columns[1]) < 0; i++)
        query.columns[1] = i < others.count ? others.item[i] : "psnr_yuv";
    status = points_parse(plan->arena, &text, &query, &csv, error);
    import->points = csv.table;
    return status;
}

/* A key that the file has as a column picks its rows, as `gop` may. */
static StrataStatus apply_keys(Import *import, StrataError *error)
{
    Settings all = import->config->settings;
    for (const Setting *each = all.item; each < all.item + all.count; each++) {
        bool picks = !is_rate_key(each->name) && strings_find(import->points.columns, each->name) >= 0;
        if (picks)
            import->points = table_where(&import->points, each->name, each->value);
        if (picks || describes_layers(import->plan->arena, each->name) ||
            strcmp(each->name, "results") == 0 || strcmp(each->name, "where") == 0)
            LIST_ADD(import->plan->arena, &import->settings, *each);
        else if (!each->inherited)
            return FAIL(error, STRATA_ERROR_INPUT,
                        "%s does not go with results, whose file has no such column", each->name);
        else if (is_encoder_option(each->name) && !is_rate_key(each->name))
            plan_note_unreached(import->plan, import->config, each->name);
    }
    Table own = table_where(&import->points, "config", import->config->name);
    if (own.rows.count)
        import->points = own;
    return STRATA_OK;
}

/* By the clip's name, or by its file's with or without the extension, in any letter case. */
static Table rows_of_clip(const Table *points, const Clip *clip)
{
    Table rows = table_where(points, "clip", clip->name);
    Strings names = table_distinct(points, "clip");
    for (int i = 0; !rows.rows.count && i < names.count; i++)
        if (strcasecmp(names.item[i], clip->name) == 0 ||
            strcasecmp(clip_short_name(points->arena, names.item[i]),
                       clip_short_name(points->arena, clip->source)) == 0)
            rows = table_where(points, "clip", names.item[i]);
    return rows;
}

static double layer_of(const Table *points, int row)
{
    return strings_find(points->columns, "layer") < 0 ? 0 : table_number(points, row, "layer");
}

/* Unless the configuration itself says how many layers there are, the file's highest is the top one. */
static StrataStatus find_layering(const Import *import, Layering *layering, StrataError *error)
{
    Arena *arena = import->plan->arena;
    int count = 1;
    for (int row = 0; row < import->points.rows.count; row++) {
        double layer = layer_of(&import->points, row);
        if (!(layer >= 0 && layer < STRATA_MAX_LAYERS && layer == floor(layer)))
            return FAIL(error, STRATA_ERROR_INPUT, "%s: a layer is a number from 0 to %d, not '%s'",
                        import->name, STRATA_MAX_LAYERS - 1, table_text(&import->points, row, "layer"));
        count = max_int(count, (int)layer + 1);
    }
    Settings settings = layer_source_resolve(import->plan, import->settings);
    const Setting *given = settings_find(settings, "layers");
    int spatial = count + 1 - (int)settings_number(settings, "quality-layers", 1);
    if (!given || given->inherited)
        settings =
            settings_with(arena, settings, "layers",
                          arena_printf(arena, "%d", min_int(max_int(spatial, 1), STRATA_MAX_SPATIAL_LAYERS)));
    *layering = layering_of(arena, settings);
    if (count > layering->total)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: it has a layer %d, but layers and quality-layers make only %d", import->name,
                    count - 1, layering->total);
    return STRATA_OK;
}

/* Two points of a layer with the same name belong to two curves. */
static StrataStatus check_one_curve(const Import *import, StrataError *error)
{
    const Table *points = &import->points;
    Strings names = {0};
    for (int row = 0; row < points->rows.count; row++)
        if (*table_text(points, row, "qp") || *table_text(points, row, "point"))
            LIST_ADD(points->arena, &names,
                     arena_printf(points->arena, "%s%s of layer %g", table_text(points, row, "qp"),
                                  table_text(points, row, "point"), layer_of(points, row)));
    const char *repeated = strings_repeated(points->arena, names);
    return repeated
               ? FAIL(error, STRATA_ERROR_INPUT,
                      "%s: %s has the point %s twice; pick one curve's rows, as in `where = config=NAME`",
                      import->name, import->plan->clip->name, repeated)
               : STRATA_OK;
}

static void set_if_empty(Table *table, const char *column, const char *text)
{
    if (!*table_text(table, table->rows.count - 1, column))
        table_set(table, column, text);
}

static void add_weighted_mean(Table *rows, const Metric *metric)
{
    double sum = 0;
    for (const char *plane = "yuv"; *plane; plane++)
        sum +=
            (*plane == 'y' ? 6 : 1) * table_number(rows, rows->rows.count - 1,
                                                   arena_printf(rows->arena, "%s_%c", metric->name, *plane));
    if (!isnan(sum))
        set_if_empty(rows, arena_printf(rows->arena, "%s_yuv", metric->name),
                     arena_printf(rows->arena, "%.*f", metric->decimals, sum / 8));
}

static void add_point(const Import *import, const Layering *layering, int row)
{
    Plan *plan = import->plan;
    Arena *arena = plan->arena;
    const Table *points = &import->points;
    Table *rows = &plan->imported;
    int layer = (int)layer_of(points, row);
    StrataFormat format = layering_format(layering, layer, &plan->clip->format);
    const char *qp = table_text(points, row, "qp");
    table_add_row(rows);
    for (int i = 0; i < points->columns.count; i++)
        if (*points->columns.item[i])
            table_set(rows, column_name(arena, points->columns.item[i]), table_cell(points, row, i));
    table_set(rows, "clip", plan->clip->name);
    table_set(rows, "config", import->config->name);
    table_set(rows, "job", "");
    table_set_number(rows, "layer", layer, 0);
    set_if_empty(rows, "point", *qp ? arena_printf(arena, "qp=%s", qp) : "");
    set_if_empty(rows, "scale", layering_scale(arena, layering, layer));
    set_if_empty(rows, "original", layering_original(arena, layering, layer));
    set_if_empty(rows, "width", arena_printf(arena, "%d", format.width));
    set_if_empty(rows, "height", arena_printf(arena, "%d", format.height));
    for (int i = 0; metric_get(i); i++)
        add_weighted_mean(rows, metric_get(i));
    if (!*table_text(points, row, "scale") &&
        table_number(rows, rows->rows.count - 1, "width") != format.width)
        plan_warn(plan, "layer %d of %s is %s wide in %s, but %d here; see to ratio and layers", layer,
                  plan->clip->name, table_text(points, row, "width"), import->name, format.width);
}

static StrataStatus add_points(Import *import, StrataError *error)
{
    Plan *plan = import->plan;
    if (!import->points.rows.count) {
        plan_skip(plan, import->config, arena_printf(plan->arena, "%s has no rows for it", import->name));
        return STRATA_OK;
    }
    import->points = rows_of_clip(&import->points, plan->clip);
    if (!import->points.rows.count)
        plan_warn(plan, "%s lacks points of the clip %s", import->name, plan->clip->name);
    Layering layering;
    StrataStatus status = find_layering(import, &layering, error);
    if (status == STRATA_OK)
        status = check_one_curve(import, error);
    if (status != STRATA_OK || !import->points.rows.count)
        return status;
    for (int row = 0; row < import->points.rows.count; row++)
        add_point(import, &layering, row);
    plan_use_file(plan, import->name, &import->settings);
    LIST_ADD(plan->arena, &plan->imports,
             (Job){.config = import->config, .settings = import->settings, .clip = plan->clip});
    return STRATA_OK;
}

StrataStatus import_plan(Plan *plan, const Config *config, StrataError *error)
{
    Import import = {plan, config, .name = settings_text(config->settings, "results", "")};
    StrataStatus status = read_points(&import, error);
    if (status == STRATA_OK)
        status = apply_keys(&import, error);
    if (status == STRATA_OK)
        status = add_points(&import, error);
    return status == STRATA_OK
               ? status
               : study_refuse(plan->study, config->line, error, "in '%s': %s", config->name, error->message);
}
