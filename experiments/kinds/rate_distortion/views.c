#include "experiments/kinds/rate_distortion/views.h"

#include "experiments/coding/layering.h"

#include <ctype.h>

Strings scales_of(const Table *results)
{
    return layering_sort_scales(results->arena, table_distinct(results, "scale"));
}

const char *scale_heading(Arena *arena, const char *scale)
{
    return *scale ? arena_printf(arena, "%c%s", toupper((unsigned char)*scale), scale + 1) : "";
}

const char *scale_append(Arena *arena, const char *text, const char *scale)
{
    bool is_size = !strstr(scale, "-q") && !strstr(scale, "-step");
    return arena_printf(arena, "%s, %s%s", text, scale, is_size ? " size" : "");
}

/* Classes are the sign of common test conditions, whose tables have the planes side by side. */
static const char *default_qualities(const Plan *plan)
{
    for (int i = 0; i < plan->clips.count; i++)
        if (plan->clips.item[i].pixels.model == COLOR_GRAY)
            return "psnr_y";
    return classes_of(plan).count ? "psnr_y, psnr_u, psnr_v" : "psnr_yuv";
}

Qualities qualities_of(const Findings *findings, Settings settings)
{
    const Plan *plan = findings->plan;
    Strings columns =
        settings_split(plan->arena, column_name(plan->arena, settings_text(settings, "quality", "")));
    if (!columns.count)
        columns = plan->study->qualities;
    if (!columns.count)
        columns = settings_split(plan->arena, default_qualities(plan));
    Qualities qualities = {0};
    for (int i = 0; i < columns.count; i++)
        LIST_ADD(plan->arena, &qualities, study_quality(plan->study, columns.item[i]));
    return qualities;
}

const char *qualities_join(Arena *arena, Qualities qualities, const char *separator)
{
    Strings headings = {0};
    for (int i = 0; i < qualities.count; i++)
        LIST_ADD(arena, &headings, qualities.item[i].heading);
    return strings_join(arena, headings, separator);
}

Views views_of(const Findings *findings)
{
    static const char *const upscaled[][2] = {{"psnr_y_upscaled", "up by Lanczos"},
                                              {"psnr_y_upscaled_own", "up its own way"}};
    Arena *arena = findings->plan->arena;
    Strings scales = scales_of(&findings->results);
    Qualities qualities = qualities_of(findings, (Settings){0});
    Views views = {0};
    for (int i = 0; i < scales.count; i++) {
        const char *scale = scales.item[i], *title = scale_heading(arena, scale);
        for (const Quality *each = qualities.item; each < qualities.item + qualities.count; each++)
            LIST_ADD(arena, &views,
                     (View){scale, *each,
                            qualities.count > 1 ? arena_printf(arena, "%s, %s", title, each->heading) : title,
                            false});
        for (int way = 0; way < 2 && strncmp(scale, "full", 4) != 0; way++)
            if (strings_find(findings->results.columns, upscaled[way][0]) >= 0)
                LIST_ADD(arena, &views,
                         (View){scale,
                                {upscaled[way][0], "Y PSNR against the source (dB)", "Y PSNR", false},
                                arena_printf(arena, "%s, %s", title, upscaled[way][1]),
                                true});
    }
    return views;
}

Groups classes_of(const Plan *plan)
{
    Strings names = {0};
    Groups classes = {0};
    for (const Clip *clip = plan->clips.item; clip < plan->clips.item + plan->clips.count; clip++)
        if (*clip->class && strings_find(names, clip->class) < 0) {
            LIST_ADD(plan->arena, &names, clip->class);
            LIST_ADD(plan->arena, &classes, (Group){clip->class, .class = clip->class});
        }
    return classes;
}

bool group_has(Group group, const Clip *clip)
{
    return (!group.clip || group.clip == clip) && (!group.class || strcmp(group.class, clip->class) == 0);
}

Chart curves_of(const Findings *findings, const Table *points, Quality quality, bool log_rate)
{
    Chart chart = {CHART_CURVES, "", "Rate with the layers below (kbit/s)", quality.label, .log_x = log_rate};
    chart_add_each(&chart, points, "config", table_distinct(&findings->results, "config"), "kbps",
                   quality.column);
    return chart;
}
