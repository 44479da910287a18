/* The usual study: every configuration codes every clip at several rates, and the curves are compared. */
#include "experiments/coding/coder.h"
#include "experiments/coding/import.h"
#include "experiments/coding/measure.h"
#include "experiments/kinds/kind.h"
#include "experiments/kinds/rate_distortion/chosen.h"
#include "experiments/kinds/rate_distortion/sections.h"

static const Key keys[] = {
    {"upscaled", KEY_CHOICE, .choices = "on|off"},
    {"repeats", KEY_WHOLE, .low = 1, .high = 100},
    {.name = "results"},
    {"where", .form = FORM_SINGLE},
    {0},
};

static StrataStatus plan(Plan *jobs, const Config *config, StrataError *error)
{
    const Setting *where = settings_find(config->settings, "where");
    if (settings_find(config->settings, "results"))
        return import_plan(jobs, config, error);
    return where ? study_refuse(jobs->study, where->line, error,
                                "where picks rows of results, which is not set")
                 : coder_plan(jobs, config, error);
}

static StrataStatus measure_point(Task *task, const Coded *coded, int layer, StrataError *error)
{
    const Layering *layering = &coded->layering;
    const char *scale = layering_scale(task->arena, layering, layer);
    StrataFormat format = layering_format(layering, layer, &task->format);
    Table *results = &task->results;
    Measurement measurement = {layering,    layer, coded->decoded[layer], results, &task->frames,
                               &coded->log, scale};
    table_add_row(results);
    table_set_number(results, "layer", layer, 0);
    table_set(results, "scale", scale);
    table_set_number(results, "width", format.width, 0);
    table_set_number(results, "height", format.height, 0);
    table_set(results, "original", layering_original(task->arena, layering, layer));
    table_set_number(results, "frames", (double)layering_frames(layering, layer, task->frame_count), 0);
    table_set_number(results, "bytes", (double)coded->bytes[layer], 0);
    table_set_number(results, "kbps", task_kbps(task, coded->bytes[layer]), 4);
    return measure_layer(task, &measurement, error);
}

static void put_timings(Table *timings, int64_t frames, const Cost *encoding, const Cost *decoding)
{
    table_add_row(timings);
    table_set_number(timings, "frames", (double)frames, 0);
    table_set_number(timings, "encode_seconds", encoding->cpu_seconds, 4);
    table_set_number(timings, "decode_seconds", decoding->cpu_seconds, 4);
    table_set_number(timings, "startup_seconds", encoding->startup_seconds + decoding->startup_seconds, 4);
    table_set_number(timings, "encode_mib", encoding->peak_mib, 4);
    table_set_number(timings, "decode_mib", decoding->peak_mib, 4);
    table_set(timings, "host", ""); /* the runner fills these two; they keep the places that scripts know */
    table_set(timings, "job", "");
    table_set_number(timings, "encode_startup_seconds", encoding->startup_seconds, 4);
    table_set_number(timings, "decode_startup_seconds", decoding->startup_seconds, 4);
    table_set_number(timings, "encode_spread", cost_spread(encoding), 4);
    table_set_number(timings, "decode_spread", cost_spread(decoding), 4);
}

static StrataStatus run(Task *task, StrataError *error)
{
    Coded coded;
    StrataStatus status = coder_run(task, &coded, error);
    for (int layer = 0; status == STRATA_OK && layer < coded.layering.total; layer++)
        status = measure_point(task, &coded, layer, error);
    put_timings(&task->timings, task->frame_count, &coded.encoding, &coded.decoding);
    return status;
}

static void report(const Findings *findings, Report *page)
{
    section_deltas(findings, page);
    chosen_charts(findings, page);
    section_costs(findings, page);
    for (int i = 0; i < findings->plan->clips.count; i++)
        section_clip(findings, &findings->plan->clips.item[i], page);
}

const StudyKind rate_distortion_kind = {
    "rate-distortion", keys, .codes = true, plan, run, report, coder_count_jobs, .measures_layers = true};
