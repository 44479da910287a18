#include "experiments/coding/layer_source.h"

#include "experiments/coding/command_method.h"
#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "experiments/study/clip_keys.h"
#include "os/text.h"
#include "util/error.h"

#include <inttypes.h>

/* The files are read from the same frame on as the clip, and raw ones in its layout. */
#define SEEK_KEY "layer-source-seek"
#define LAYOUT_KEY "layer-source-pixel-format"

Settings layer_source_resolve(const Plan *plan, Settings settings)
{
    Arena *arena = plan->arena;
    settings = command_method_resolve(plan, settings, false);
    const char *files = settings_text(settings, "layer-source", NULL);
    if (files &&
        command_fill_text(arena, files, settings_with(arena, (Settings){0}, "clip", plan->clip->name), &files,
                          NULL) == STRATA_OK)
        settings = settings_with(arena, settings, "layer-source", files);
    return settings;
}

StrataStatus layer_source_plan(Plan *plan, const Config *config, Settings *settings, StrataError *error)
{
    Arena *arena = plan->arena;
    bool has_files = settings_find(*settings, "layer-source");
    if (settings_find(*settings, METHOD_NAME_KEY))
        return has_files ? FAIL(error, STRATA_ERROR_INPUT, "layer-source and a [method] exclude each other")
                         : command_method_plan(plan, config, settings, error);
    if (!has_files)
        return STRATA_OK;
    Layering layering = layering_of(arena, *settings);
    if (layering.origins.count != layering.spatial - 1)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "layer-source needs a file for each of the %d lower layers, not %d", layering.spatial - 1,
                    layering.origins.count);
    for (int i = 0; i < layering.origins.count; i++)
        if (!plan_use_file(plan, layering.origins.item[i], settings))
            return FAIL(error, STRATA_ERROR_INPUT, "layer-source: cannot read %s", layering.origins.item[i]);
    Settings reading = plan->clip->reading;
    *settings = settings_with_default(arena, *settings, SEEK_KEY, settings_text(reading, "seek", NULL));
    *settings =
        settings_with_default(arena, *settings, LAYOUT_KEY, settings_text(reading, "pixel-format", NULL));
    return STRATA_OK;
}

const char *layer_source_name(Arena *arena, int layer)
{
    return arena_printf(arena, "layer-source%d.y4m", layer);
}

const char *layer_source_path(const Task *task, int layer)
{
    return task_scratch(task, "%s", layer_source_name(task->arena, layer));
}

static StrataStatus take_file(const Task *task, const Layering *layering, int layer, const char *path,
                              StrataError *error)
{
    Arena *arena = task->arena;
    StrataFormat format = layering_format(layering, layer, &task->format);
    Settings keys = settings_with(arena, (Settings){0}, "seek", settings_text(task->settings, SEEK_KEY, "0"));
    if (text_has_extension(path, ".yuv"))
        keys = settings_with_default(arena, keys, "pixel-format",
                                     settings_text(task->settings, LAYOUT_KEY, NULL));
    VideoOptions options = clip_keys_read(keys);
    options.likely_width = format.width;
    options.likely_height = format.height;
    options.rate_num = task->format.rate_num;
    options.rate_den = task->format.rate_den;
    options.frames = task->frame_count;

    Clip pictures = {.source = path, .pixels = task->pixels};
    StrataStatus status = clip_convert(arena, &pictures, &options, layer_source_path(task, layer), error);
    if (status != STRATA_OK ||
        (pictures.format.width == format.width && pictures.format.height == format.height &&
         pictures.frames == task->frame_count))
        return status;
    return FAIL(error, STRATA_ERROR_INPUT,
                "%s gives %" PRId64 " frames of %dx%d, but layer %d needs %" PRId64 " of %dx%d",
                layering->origins.item[layer], pictures.frames, pictures.format.width, pictures.format.height,
                layer, task->frame_count, format.width, format.height);
}

/* One step down from the layer above. */
static StrataStatus run_method(Task *task, const Layering *layering, int layer, const char *output,
                               StrataError *error)
{
    StrataFormat format = layering_format(layering, layer, &task->format);
    format.rate_num = task->format.rate_num;
    format.rate_den = task->format.rate_den;
    const char *input =
        layering_steps_down(layering, layer + 1) ? layer_source_path(task, layer + 1) : task->clip;
    return command_method_run(task, METHOD_DOWN_KEY, input, output, &format, task->frame_count, error);
}

StrataStatus layer_source_make(Task *task, const Layering *layering, StrataError *error)
{
    bool by_command = settings_find(task->settings, METHOD_NAME_KEY);
    const char *folder = settings_text(task->settings, STUDY_FOLDER_KEY, ".");
    StrataStatus status = STRATA_OK;
    for (int layer = layering->origins.count - 1; status == STRATA_OK && layer >= 0; layer--) {
        if (file_bytes(layer_source_path(task, layer)) > 0)
            continue;
        const char *path = by_command ? task_scratch(task, "scaled%d.y4m", layer)
                                      : path_from(task->arena, folder, layering->origins.item[layer]);
        if (by_command)
            status = run_method(task, layering, layer, path, error);
        if (status == STRATA_OK)
            status = take_file(task, layering, layer, path, error);
    }
    return status;
}
