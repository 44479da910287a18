#include "experiments/kinds/rate_distortion/sections.h"
#include "experiments/kinds/rate_distortion/views.h"

#include <math.h>
#include <string.h>

typedef struct ClipSection {
    const Findings *findings;
    Report *report;
    const char *name;
    Qualities qualities;
    Table results;   /* of this clip */
    Strings configs; /* of the whole study, so that each keeps its style */
} ClipSection;

/* `how` ends the title and the file's name, and `which` only the name. */
static void draw_curves(const ClipSection *section, const Table *points, Quality quality, const char *how,
                        const char *which)
{
    Arena *arena = points->arena;
    Chart chart = curves_of(section->findings, points, quality, true);
    chart.title = arena_printf(arena, "%s, %sx%s%s", section->name, table_text(points, 0, "width"),
                               table_text(points, 0, "height"), how);
    report_chart(section->report,
                 arena_printf(arena, "%s %s%s %s", section->name, table_text(points, 0, "scale"), how, which),
                 &chart);
}

static void draw_scale(const ClipSection *section, const char *scale)
{
    Table points = table_where(&section->results, "scale", scale);
    const char *how = table_distinct(&points, "original").count <= 1 ? "" : ", each against its own picture";
    for (int i = 0; i < section->qualities.count; i++)
        draw_curves(section, &points, section->qualities.item[i], how,
                    i ? section->qualities.item[i].column : "");
    Views views = views_of(section->findings);
    for (const View *view = views.item; view < views.item + views.count; view++)
        if (view->upscaled && strcmp(view->scale, scale) == 0)
            draw_curves(section, &points, view->quality, view->heading + strlen(scale), "");
}

/* For each configuration, the point whose rate is nearest to the first one's second lowest: there the
 * pictures differ visibly, and the comparison is as fair as the points allow. */
static Table comparable_points(const ClipSection *section, const char *scale)
{
    Table all = table_where(&section->results, "scale", scale), points = findings_of_jobs(&all);
    Table chosen = {.arena = points.arena, .columns = points.columns};
    Strings configs = table_distinct(&points, "config");
    Chart first = {0};
    Table own = table_where(&points, "config", table_text(&points, 0, "config"));
    chart_add(&first, "", 0, &own, "kbps", "kbps");
    for (int i = 0; first.series.count && i < configs.count; i++) {
        double target = first.series.item[0].item[first.series.item[0].count > 1].x;
        own = table_where(&points, "config", configs.item[i]);
        int best = 0;
        for (int row = 1; row < own.rows.count; row++)
            if (fabs(log(table_number(&own, row, "kbps") / target)) <
                fabs(log(table_number(&own, best, "kbps") / target)))
                best = row;
        if (own.rows.count)
            LIST_ADD(points.arena, &chosen.rows, own.rows.item[best]);
    }
    return chosen;
}

static const char *point_caption(const Table *points, int row)
{
    return arena_printf(points->arena, "%s, %s, %.0f kbit/s", table_text(points, row, "config"),
                        table_text(points, row, "point"), table_number(points, row, "kbps"));
}

static void draw_frames(const ClipSection *section)
{
    Arena *arena = section->results.arena;
    Table points = comparable_points(section, "full");
    Chart quality = {CHART_TRACES, arena_printf(arena, "%s, quality of each frame", section->name), "Frame",
                     .y_label = section->qualities.item[0].label};
    Chart bytes = {CHART_TRACES, arena_printf(arena, "%s, size of each frame", section->name), "Frame",
                   "Bytes of the top layer", .log_y = true};
    for (int row = 0; row < points.rows.count; row++) {
        Table all = findings_frames(section->findings, &points, row),
              frames = table_where(&all, "scale", "full");
        int style = strings_find(section->configs, table_text(&points, row, "config"));
        chart_add(&quality, point_caption(&points, row), style, &frames, "frame",
                  section->qualities.item[0].column);
        chart_add(&bytes, point_caption(&points, row), style, &frames, "frame", "bytes");
    }
    report_chart(section->report, arena_printf(arena, "%s frames", section->name), &quality);
    report_chart(section->report, arena_printf(arena, "%s bytes", section->name), &bytes);
}

static void show_crops(const ClipSection *section, const char *scale)
{
    Arena *arena = section->results.arena;
    Table points = comparable_points(section, scale);
    if (!points.rows.count)
        return;
    report_text(section->report, "The most detailed part of the middle frame at %sx%s, enlarged:",
                table_text(&points, 0, "width"), table_text(&points, 0, "height"));
    for (int row = 0; row < points.rows.count; row++) {
        const char *original = table_text(&points, row, "original");
        if (strcmp(original, table_text(&points, row - 1, "original")) != 0)
            report_crop(
                section->report,
                findings_file(section->findings, &points, row, arena_printf(arena, "%s-original.png", scale)),
                arena_printf(arena, "Uncoded (%s)", original));
        report_crop(section->report,
                    findings_file(section->findings, &points, row, arena_printf(arena, "%s.png", scale)),
                    point_caption(&points, row));
    }
}

void section_clip(const Findings *findings, const Clip *clip, Report *report)
{
    ClipSection section = {findings,
                           report,
                           clip->name,
                           qualities_of(findings, (Settings){0}),
                           table_where(&findings->results, "clip", clip->name),
                           table_distinct(&findings->results, "config")};
    Strings scales = scales_of(&section.results);
    if (!scales.count || !section.qualities.count)
        return;
    report_heading(report, clip->name);
    for (int i = 0; i < scales.count; i++)
        draw_scale(&section, scales.item[i]);
    draw_frames(&section);
    show_crops(&section, scales.item[0]);
    if (scales.count > 1)
        show_crops(&section, scales.item[scales.count - 1]);
}
