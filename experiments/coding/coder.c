#include "experiments/coding/coder.h"

#include "experiments/coding/encoder.h"
#include "experiments/coding/layer_source.h"
#include "experiments/coding/outside.h"
#include "experiments/data/csv.h"
#include "experiments/data/files.h"

/* Strata runs in the scratch folder. A whole path might have a comma. */
static Settings with_scratch_sources(Arena *arena, Settings settings, const Layering *layering)
{
    Strings names = {0};
    for (int layer = 0; layer < layering->origins.count; layer++)
        LIST_ADD(arena, &names, layer_source_name(arena, layer));
    return names.count ? settings_with(arena, settings, "layer-source", strings_join(arena, names, ","))
                       : settings;
}

StrataStatus coder_encode_layered(Task *task, Settings settings, const char *stream, Cost *cost,
                                  StrataError *error)
{
    Arena *arena = task->arena;
    Layering layering = layering_of(arena, settings);
    StrataStatus status = layering_spread_rate(arena, &layering, &task->format, &settings, error);
    if (status == STRATA_OK)
        status = layer_source_make(task, &layering, error);
    if (status != STRATA_OK)
        return status;
    settings = with_scratch_sources(arena, settings, &layering);
    const char *line = encoder_command(arena, settings);
    Settings values = task_placeholders(arena, settings, &task->format, task->frame_count);
    values = task_files(arena, values, task->clip, stream);
    return cost ? task_time_file(task, line, values, stream, coded_runs(settings, false), cost, error)
                : task_make_file(task, line, values, stream, NULL, error);
}

static StrataStatus run_layered(Task *task, Coded *coded, StrataError *error)
{
    Arena *arena = task->arena;
    const char *stream = path_from(arena, task->folder, "stream.stv"), *part = task_scratch(task, "part.stv");
    Settings values = task_files(arena, task->settings, stream, part);
    StrataStatus status = coder_encode_layered(task, task->settings, stream, &coded->encoding, error);
    if (status == STRATA_OK)
        status = task_time_file(
            task, "{program} decode {input} --layer all -o layer%d.y4m --log log.csv --threads 1 --quiet",
            values, task_scratch(task, "log.csv"), coded_runs(values, false), &coded->decoding, error);
    if (status == STRATA_OK)
        status = csv_load(arena, task_scratch(task, "log.csv"), &coded->log, error);
    for (int layer = 0; status == STRATA_OK && layer < coded->layering.total; layer++) {
        bool top = layer == coded->layering.total - 1;
        if (!top)
            status = task_make_file(
                task, arena_printf(arena, "{program} extract {input} -o {output} --layer %d --quiet", layer),
                values, part, NULL, error);
        coded->bytes[layer] = file_bytes(top ? stream : part);
        coded->decoded[layer] = task_scratch(task, "layer%d.y4m", layer);
    }
    return status;
}

StrataStatus coder_run(Task *task, Coded *coded, StrataError *error)
{
    *coded = (Coded){.layering = layering_of(task->arena, task->settings), .log.arena = task->arena};
    return (encoder_of(task->settings)->layered ? run_layered : outside_run)(task, coded, error);
}
