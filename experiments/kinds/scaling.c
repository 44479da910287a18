/* Scaling methods by themselves, with no coding: down, and up again by the method's own way back. */
#include "experiments/coding/command_method.h"
#include "experiments/coding/crop.h"
#include "experiments/jobs/programs.h"
#include "experiments/jobs/summary.h"
#include "experiments/kinds/kind.h"
#include "experiments/kinds/scaling/round_trip.h"
#include "experiments/metrics/artefacts.h"
#include "experiments/metrics/comparison.h"
#include "layers/scale/method.h"
#include "sequences/generator.h"
#include "util/error.h"

#include <math.h>
#include <string.h>

enum {
    PLATE_SIDE = 576, /* the report shows it halved, sample for sample */
};

static const Key keys[] = {
    {.name = "method"},
    {"factors", KEY_CHOICE, FORM_LIST, .choices = "2|4|3:2"},
    {0},
};

static Strings factors_of(Arena *arena, Settings settings)
{
    return settings_split(arena, settings_text(settings, "factors", "2, 4"));
}

static int count_jobs(Arena *arena, Settings settings)
{
    return factors_of(arena, settings).count;
}

static StrataStatus check_method(Plan *jobs, const Config *config, Settings *settings, StrataError *error)
{
    Strings factors = factors_of(jobs->arena, *settings);
    for (int i = 0; i < factors.count; i++) {
        ScaleSettings scale;
        if (!trip_settings(jobs->arena, *settings, factors.item[i], &scale))
            return FAIL(error, STRATA_ERROR_INPUT, "'%s' is no method; `strata scale --help` lists them",
                        settings_text(*settings, "method", ""));
        if (scale_check_settings(&scale, error) != STRATA_OK)
            return STRATA_ERROR_INPUT;
    }
    if (settings_find(*settings, METHOD_NAME_KEY) && !settings_find(*settings, METHOD_UP_KEY))
        return FAIL(error, STRATA_ERROR_INPUT, "a round trip needs the key up in its [method]");
    return command_method_plan(jobs, config, settings, error);
}

static StrataStatus plan(Plan *jobs, const Config *config, StrataError *error)
{
    Arena *arena = jobs->arena;
    Settings settings = command_method_resolve(jobs, config->settings, true);
    if (check_method(jobs, config, &settings, error) != STRATA_OK)
        return study_refuse(jobs->study, config->line, error, "in '%s': %s", config->name, error->message);
    settings = settings_with(arena, settings, "metrics", settings_text(jobs->study->general, "metrics", ""));
    Strings factors = factors_of(arena, settings);
    bool runnable = !plan_skips(jobs, config) && plan_use_program(jobs, config, RUNNER_PROGRAM, &settings);
    for (int i = 0; runnable && i < factors.count; i++)
        plan_add(jobs, config, arena_printf(arena, "factor=%s", factors.item[i]),
                 settings_with(arena, settings, "factors", factors.item[i]));
    return STRATA_OK;
}

static StrataStatus measure_frames(Task *task, VideoReader *reader, const RoundTrip *trip, StrataError *error)
{
    Comparison comparison;
    StrataStatus status = comparison_start(&comparison, settings_text(task->settings, "metrics", ""), error);
    Steps before = {0}, after = {0};
    StrataPicture back = image_as_picture(&trip->back);
    const StrataPicture *picture;
    while (status == STRATA_OK &&
           (status = video_reader_next_picture(reader, &picture, error)) == STRATA_OK &&
           (status = trip_run(trip, picture, error)) == STRATA_OK) {
        steps_add(&before, picture);
        steps_add(&after, &back);
        Image source = image_of_picture(picture);
        if (comparison.frames == task->frame_count / 2)
            status = crop_save(task, "trip", &source, &trip->back, error);
        if (status == STRATA_OK)
            status = comparison_add(&comparison, &source, &trip->back, error);
    }
    comparison_put_means(&comparison, &task->results);
    /* At 3:2 the edges of blocks fall on other lines, some of them those that stand for "between". */
    bool on_grid = !settings_is(task->settings, "factors", ratio_names[RATIO_3_2]);
    table_set_number(&task->results, "edges_8", on_grid ? steps_edge_strength(&after, &before, 8) : NAN, 4);
    table_set_number(&task->results, "edges_32",
                     on_grid ? steps_edge_strength(&after, &before, STEP_PHASES) : NAN, 4);
    return status == STRATA_END ? STRATA_OK : status;
}

static StrataStatus measure_zone_plate(Task *task, StrataError *error)
{
    RoundTrip trip = {0};
    Generator *generator = NULL;
    StrataFormat format = generator_format(PLATE_SIDE, PLATE_SIDE);
    StrataStatus status = generator_create("zoneplate", PLATE_SIDE, PLATE_SIDE, &generator, error);
    const StrataPicture *plate = status == STRATA_OK ? generator_draw(generator, 0) : NULL;
    const char *path = task_scratch(task, "plate.y4m");
    Image image = plate ? image_of_picture(plate) : (Image){0};
    if (plate && (status = picture_save(path, &format, &image, error)) == STRATA_OK)
        status = trip_open(&trip, task, path, &format, 1, error);
    if (plate && status == STRATA_OK && (status = trip_run(&trip, plate, error)) == STRATA_OK) {
        StrataPicture small = image_as_picture(&trip.small);
        ZoneResponse response = zone_response(plate, &small);
        table_set_number(&task->results, "zone_detail", response.detail, 4);
        table_set_number(&task->results, "zone_aliasing", response.aliasing, 4);
        status = crop_save_whole(task, "zone", &trip.small, error);
    }
    trip_close(&trip);
    generator_destroy(generator);
    return status;
}

static StrataStatus run(Task *task, StrataError *error)
{
    RoundTrip trip = {0};
    VideoReader *reader = NULL;
    table_add_row(&task->results);
    table_set(&task->results, "factor", settings_text(task->settings, "factors", ""));
    StrataStatus status = trip_open(&trip, task, task->clip, &task->format, task->frame_count, error);
    if (status == STRATA_OK)
        status = video_reader_open(task->clip, NULL, &reader, error);
    if (status == STRATA_OK)
        status = measure_frames(task, reader, &trip, error);
    video_reader_close(reader);
    trip_close(&trip);
    return status == STRATA_OK ? measure_zone_plate(task, error) : status;
}

static void show_pictures(const Findings *findings, const Table *rows, Report *page)
{
    for (int i = 0; i < findings->plan->clips.count; i++) {
        Table own = table_where(rows, "clip", findings->plan->clips.item[i].name);
        if (i == 0)
            report_text(page, "The zone plate, scaled down. Any rings but the central ones are aliasing.");
        for (int row = 0; i == 0 && row < own.rows.count; row++)
            report_crop(page, findings_file(findings, &own, row, "zone.png"),
                        table_text(&own, row, "config"));
        report_text(page, "%s after the round trip, enlarged:", findings->plan->clips.item[i].name);
        report_crop(page, findings_file(findings, &own, 0, "trip-original.png"), "Source");
        for (int row = 0; row < own.rows.count; row++)
            report_crop(page, findings_file(findings, &own, row, "trip.png"),
                        table_text(&own, row, "config"));
    }
}

static void report_factor(const Findings *findings, const char *factor, Report *page)
{
    static const SummaryColumn columns[] = {
        {"psnr_y", "Y PSNR (dB)", 2},
        {"ssim_y", "Y SSIM", 4},
        {"edges_8", "Edges, 8 (dB)", 2},
        {"edges_32", "Edges, 32 (dB)", 2},
        {"zone_detail", "Detail (dB)", 2},
        {"zone_aliasing", "Aliasing (dB)", 1},
        {0},
    };
    const char *title = arena_printf(page->arena, "Factor %s", factor);
    Table rows = table_where(&findings->results, "factor", factor);
    Table summary = summary_of_columns(findings, &rows, columns),
          by_clip = summary_by_clip(findings, &rows, columns[0]);
    report_heading(page, title);
    report_table(page, title, "Means over the clips.", &summary);
    if (findings->plan->clips.count > 1)
        report_table(page, arena_printf(page->arena, "%s psnr", title), "Y PSNR (dB) on each clip.",
                     &by_clip);
    for (const SummaryColumn *shown = columns; shown->column; shown++) {
        Chart chart = {CHART_BARS, title, .x_label = shown->heading};
        chart_add_bars(&chart, &summary, CONFIG_HEADING, shown->heading);
        report_chart(page, arena_printf(page->arena, "%s %s", title, shown->column), &chart);
    }
    show_pictures(findings, &rows, page);
}

static void report(const Findings *findings, Report *page)
{
    report_text(
        page,
        "PSNR and SSIM are of the round trip, rounded to 8 bits both ways. Edges: how much stronger the "
        "steps between samples are on every 8th or 32nd line than between the lines; 0 is no grid, and at "
        "3:2 they are not measured. "
        "Detail: what a zone plate keeps from 1/2 to 3/4 of the new Nyquist frequency. Aliasing: what "
        "it keeps beyond 5/4 of it.");
    Strings factors = table_distinct(&findings->results, "factor");
    for (int i = 0; i < factors.count; i++)
        report_factor(findings, factors.item[i], page);
}

const StudyKind scaling_kind = {"scaling", keys, .plan = plan, run, report, count_jobs};
