#include "experiments/coding/outside.h"

#include "experiments/coding/encoder.h"
#include "experiments/coding/layer_source.h"
#include "experiments/coding/measure.h"
#include "experiments/coding/payload.h"
#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "experiments/jobs/sampling.h"
#include "os/text.h"
#include "util/error.h"

#include <stdio.h>

static Strings template_names(Arena *arena, Settings settings)
{
    return strings_split(arena, settings_text(settings, "template", ""), ",");
}

StrataStatus outside_texts(Arena *arena, Settings settings, const char *folder, Strings *texts,
                           StrataError *error)
{
    Strings names = template_names(arena, settings);
    *texts = (Strings){0};
    LIST_ADD(arena, texts, encoder_command(arena, settings));
    for (int i = 0; i < names.count; i++) {
        const char *text = file_load(arena, path_from(arena, folder, names.item[i]));
        if (!text)
            return FAIL(error, STRATA_ERROR_INPUT, "template: cannot read %s", names.item[i]);
        LIST_ADD(arena, texts, text);
    }
    return arena_check(arena, STRATA_OK, error);
}

static const char *input_path(const Task *task, const Layering *layering, int layer, bool raw)
{
    bool is_clip = !raw && !layering_steps_down(layering, layer) && layering->frame_steps[layer] == 1 &&
                   pixel_format_equal(sampling_of_job(task->settings), task->pixels);
    return is_clip ? task->clip : task_scratch(task, "source%d.%s", layer, raw ? "yuv" : "y4m");
}

/* Those placeholders that differ between layers. */
static Settings layer_values(const Task *task, Settings settings, const Layering *layering, int layer)
{
    Arena *arena = task->arena;
    bool by_qp = settings_find(settings, "qp");
    const char *rate = by_qp ? "qp" : "bitrate";
    Strings rates = settings_split(arena, settings_text(settings, rate, ""));
    const char *point = layer < rates.count ? rates.item[layer] : "";
    StrataFormat format = layering_format(layering, layer, &task->format);
    Settings values =
        settings_with(arena, (Settings){0}, rate, by_qp ? encoder_own_qp(arena, settings, point) : point);
    values = settings_with(arena, values, "input", input_path(task, layering, layer, false));
    values = settings_with(arena, values, "input-yuv", input_path(task, layering, layer, true));
    return task_placeholders(arena, values, &format, layering_frames(layering, layer, task->frame_count));
}

Settings outside_placeholders(const Task *task, Settings settings, const Layering *layering, int layer)
{
    Arena *arena = task->arena;
    Settings values = settings_put_all(arena, settings, layer_values(task, settings, layering, layer));
    for (int each = 0; encoder_has_one_stream(settings) && each < layering->total; each++) {
        Settings own = layer_values(task, settings, layering, each);
        for (int i = 0; i < own.count; i++)
            values = settings_with(arena, values, arena_printf(arena, "%s-%d", own.item[i].name, each),
                                   own.item[i].value);
    }
    Strings templates = template_names(arena, settings);
    if (templates.count)
        values = settings_with(arena, values, "template",
                               task_scratch(task, "%s", text_base_name(templates.item[0])));
    if (settings_is(settings, "encoder", "svt-av1")) /* it has a variable rate only with reordering */
        values = settings_with(arena, values, "rate-control",
                               settings_is(settings, "gop", "low-delay") ? "2" : "1");
    values = settings_with(arena, values, "layer", arena_printf(arena, "%d", layer));
    return sampling_placeholders(arena, values, sampling_of_job(settings));
}

/* Those that `text` names, of the encoder of layer `coded`. */
static StrataStatus write_inputs(const Task *task, const Layering *layering, int coded, const char *text,
                                 StrataError *error)
{
    Arena *arena = task->arena;
    StrataStatus status = STRATA_OK;
    for (int layer = 0; layer <= coded; layer++)
        for (int raw = 0; status == STRATA_OK && raw < 2; raw++) {
            const char *name = raw ? "input-yuv" : "input", *path = input_path(task, layering, layer, raw);
            bool named = (layer == coded && command_places(arena, text, name)) ||
                         command_places(arena, text, arena_printf(arena, "%s-%d", name, layer));
            if (named && path != task->clip)
                status = measure_write_original(task, layering, layer, path, error);
        }
    return status;
}

/* Each under its own name, so that one can refer to another. The log shows them, as it does the commands. */
static StrataStatus write_templates(const Task *task, Strings texts, Settings values, StrataError *error)
{
    Strings names = template_names(task->arena, task->settings);
    values = settings_with(task->arena, values, "scratch", task->scratch);
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < names.count && i + 1 < texts.count; i++) {
        const char *path = task_scratch(task, "%s", text_base_name(names.item[i])), *filled = "";
        status = command_fill_text(task->arena, texts.item[i + 1], values, &filled, error);
        if (status == STRATA_OK)
            status = file_save(path, filled, error);
        dprintf(task->log, "$ cat %s\n%s\n", path, filled);
    }
    return status;
}

static StrataStatus encode(Task *task, Coded *coded, Settings spread, int layer, const char *output,
                           StrataError *error)
{
    Arena *arena = task->arena;
    Settings values = outside_placeholders(task, spread, &coded->layering, layer);
    values = settings_with(arena, values, "output", output);
    Strings texts;
    StrataStatus status =
        outside_texts(arena, spread, settings_text(spread, STUDY_FOLDER_KEY, "."), &texts, error);
    if (status == STRATA_OK)
        status = write_inputs(task, &coded->layering, layer, strings_join(arena, texts, "\n"), error);
    if (status == STRATA_OK)
        status = write_templates(task, texts, values, error);
    if (status != STRATA_OK)
        return status;
    return task_time_file(task, encoder_command(arena, spread), values, output,
                          coded_runs(spread, !encoder_of(spread)->program), &coded->encoding, error);
}

/* The decoder gets no more than what was counted, as the file `trimmed`. */
static StrataStatus weigh_and_decode(Task *task, Coded *coded, Settings spread, int layer, const char *stream,
                                     const char *trimmed, StrataError *error)
{
    Arena *arena = task->arena;
    coded->bytes[layer] = file_bytes(stream);
    StrataStatus status = settings_is(spread, "trim", "off")
                              ? file_move(stream, trimmed, error)
                              : payload_trim(stream, trimmed, &coded->bytes[layer], error);
    if (status != STRATA_OK)
        return status;
    const char *decoder = encoder_decoder(spread);
    const char *decoded =
        task_scratch(task, "layer%d.%s", layer, command_places(arena, decoder, "output-yuv") ? "yuv" : "y4m");
    coded->decoded[layer] = decoded;
    Settings values =
        task_files(arena, outside_placeholders(task, spread, &coded->layering, layer), trimmed, decoded);
    values = settings_with(arena, values, "output-yuv", decoded);
    if (encoder_has_one_stream(spread) &&
        layer < coded->layering.total - 1) /* the top layer's time has this one's */
        return task_make_file(task, decoder, values, decoded, NULL, error);
    return task_time_file(task, decoder, values, decoded,
                          coded_runs(spread, settings_find(spread, "decoder")), &coded->decoding, error);
}

static const char *kept_stream(Arena *arena, const char *folder, Settings settings, int layer)
{
    return arena_printf(arena, "%s/stream%d.%s", folder, layer, settings_text(settings, "extension", ""));
}

static StrataStatus run_simulcast(Task *task, Coded *coded, Settings spread, StrataError *error)
{
    const char *output = task_scratch(task, "coded.%s", settings_text(spread, "extension", ""));
    StrataStatus status = STRATA_OK;
    for (int layer = 0; status == STRATA_OK && layer < coded->layering.total; layer++) {
        status = encode(task, coded, spread, layer, output, error);
        if (status == STRATA_OK)
            status = weigh_and_decode(task, coded, spread, layer, output,
                                      kept_stream(task->arena, task->folder, spread, layer), error);
        coded->bytes[layer] += layer ? coded->bytes[layer - 1] : 0;
    }
    return status;
}

/* An extractor may need the SEI messages, so it gets the stream as it was written. */
static StrataStatus run_one_stream(Task *task, Coded *coded, Settings spread, StrataError *error)
{
    const char *extension = settings_text(spread, "extension", ""),
               *whole = task_scratch(task, "coded.%s", extension),
               *part = task_scratch(task, "part.%s", extension);
    int top = coded->layering.total - 1;
    StrataStatus status = encode(task, coded, spread, top, whole, error);
    for (int layer = 0; status == STRATA_OK && layer <= top; layer++) {
        Settings values = outside_placeholders(task, spread, &coded->layering, layer);
        if (layer < top)
            status = task_make_file(task, settings_text(spread, "extract", ""),
                                    task_files(task->arena, values, whole, part), part, NULL, error);
        if (status == STRATA_OK)
            status = weigh_and_decode(task, coded, spread, layer, layer < top ? part : whole,
                                      kept_stream(task->arena, task->folder, spread, layer), error);
    }
    return status;
}

StrataStatus outside_run(Task *task, Coded *coded, StrataError *error)
{
    Settings spread = task->settings;
    StrataStatus status = encoder_check_depth(spread, error); /* `source` has only now become a number */
    if (status == STRATA_OK)
        status = layering_spread_rate(task->arena, &coded->layering, &task->format, &spread, error);
    if (status == STRATA_OK)
        status = layer_source_make(task, &coded->layering, error);
    if (status != STRATA_OK)
        return status;
    return (encoder_has_one_stream(spread) ? run_one_stream : run_simulcast)(task, coded, spread, error);
}

bool outside_was_overcharged(Arena *arena, const Job *job, double bytes)
{
    int64_t payload;
    return settings_find(job->settings, "extension") && !settings_is(job->settings, "trim", "off") &&
           payload_trim(kept_stream(arena, job->folder, job->settings, 0), NULL, &payload, NULL) ==
               STRATA_OK &&
           (double)payload < bytes;
}
