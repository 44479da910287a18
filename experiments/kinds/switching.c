/* Strata streams through a forwarder that follows bandwidth traces: what is sent, and what a receiver gets.
 */
#include "experiments/coding/coder.h"
#include "experiments/coding/encoder.h"
#include "experiments/data/csv.h"
#include "experiments/data/files.h"
#include "experiments/kinds/kind.h"
#include "experiments/kinds/switching/report.h"
#include "experiments/live/bandwidth_trace.h"
#include "util/arith.h"
#include "util/error.h"
#include "util/picture.h"

#include <math.h>

#define DEFAULT_TRACE "2000 150@2 2000@4"

static const Key keys[] = {
    {.name = "traces"},
    {"delay", KEY_WHOLE, .low = 1, .high = 60000},
    {0},
};

static Strings traces_of(Arena *arena, Settings settings, const char *key)
{
    return strings_split(arena, settings_text(settings, key, DEFAULT_TRACE), ",");
}

/* A job is described by its settings alone, so a trace's file is copied into them, as link_parse reads it. */
static StrataStatus spell_out(const Plan *plan, const char *trace, const char **spelled, StrataError *error)
{
    Arena *arena = plan->arena;
    Link link;
    *spelled = trace;
    if (link_parse(arena, trace, &link))
        return STRATA_OK;
    StrataStatus status =
        bandwidth_trace_load(arena, path_from(arena, plan->study_folder, trace), &link, error);
    Strings words = {0};
    for (int i = 0; status == STRATA_OK && i < link.steps.count; i++) {
        RateStep step = link.steps.item[i];
        LIST_ADD(
            arena, &words,
            arena_printf(arena, "%.9g@%.9g", fmin(fmax(step.kbps, LINK_MIN_KBPS), LINK_MAX_KBPS), step.from));
    }
    *spelled = strings_join(arena, words, " ");
    return status;
}

static StrataStatus plan(Plan *jobs, const Config *config, StrataError *error)
{
    Arena *arena = jobs->arena;
    if (!encoder_of(config->settings)->layered)
        return study_refuse(jobs->study, config->line, error,
                            "in '%s': only Strata's streams can be forwarded", config->name);
    Strings traces = traces_of(arena, config->settings, "traces");
    for (int i = 0; i < traces.count; i++) {
        StrataError cause;
        if (spell_out(jobs, traces.item[i], &traces.item[i], &cause) != STRATA_OK)
            return study_refuse(jobs->study, settings_find(config->settings, "traces")->line, error,
                                "traces takes CSV files, or kbit/s and their changes as in " DEFAULT_TRACE
                                ": %s",
                                cause.message);
    }
    Config *complete = arena_alloc(arena, sizeof *complete);
    if (!complete)
        return FAIL_MEMORY(error);
    *complete = *config;
    complete->settings = settings_with(arena, config->settings, "links", strings_join(arena, traces, ","));
    complete->settings = settings_with_default(arena, complete->settings, "delay", "1000");
    return coder_plan(jobs, complete, error);
}

/* One frame of a decoder's log. */
typedef struct Shown {
    double bytes, psnr; /* of all layers; of the top one */
    int layer;          /* the best that came; -1 if none did */
} Shown;

/* `*frames` has one entry for each frame of the clip. */
static StrataStatus play(Task *task, const char *stream, Shown **frames, StrataError *error)
{
    Table log;
    Settings values = settings_with(task->arena, task->settings, "source", task->clip);
    StrataStatus status =
        task_command(task, "{program} decode {input} --reference {source} --log log.csv --threads 1 --quiet",
                     settings_with(task->arena, values, "input", stream), NULL, error);
    if (status == STRATA_OK)
        status = csv_load(task->arena, task_scratch(task, "log.csv"), &log, error);
    if (status != STRATA_OK)
        return status;
    *frames = arena_alloc(task->arena, (size_t)task->frame_count * sizeof **frames);
    if (!*frames)
        return FAIL_MEMORY(error);
    for (int64_t i = 0; i < task->frame_count; i++)
        (*frames)[i].layer = -1;
    for (int row = 0; row < log.rows.count; row++) {
        double number = table_number(&log, row, "frame");
        if (!(number >= 0 && number < (double)task->frame_count) || table_number(&log, row, "concealed") != 0)
            return FAIL(error, STRATA_ERROR_INPUT, "frame %g of %s is not sound", number, stream);
        Shown *frame = &(*frames)[(int64_t)number];
        frame->bytes += table_number(&log, row, "bytes");
        frame->psnr = table_number(&log, row, "psnr_y");
        if (table_number(&log, row, "left_out") == 0)
            frame->layer = (int)table_number(&log, row, "layer");
    }
    return STRATA_OK;
}

/* Over the half second that ends with this frame, or as much of it as there is. */
static double recent_kbps(const Task *task, const Shown *frames, int64_t last)
{
    int64_t count = clamp_int64(llround(frame_rate(&task->format) / 2), 1, last + 1);
    double bytes = 0;
    for (int64_t i = 0; i < count; i++)
        bytes += frames[last - i].bytes;
    return bytes * 8 / 1000 / playing_seconds(&task->format, count);
}

static void add_rows(Task *task, const char *trace, const Link *link, const Shown *sent, const Shown *got)
{
    double sent_bytes = 0, got_bytes = 0, psnr = 0, frozen = 0, largest = 0;
    for (int64_t i = 0; i < task->frame_count; i++) {
        double seconds = playing_seconds(&task->format, i);
        table_add_row(&task->frames);
        table_set(&task->frames, "trace", trace);
        table_set_number(&task->frames, "frame", (double)i, 0);
        table_set_number(&task->frames, "seconds", seconds, 4);
        table_set_number(&task->frames, "channel_kbps", link_kbps(link, seconds), 1);
        table_set_number(&task->frames, "sender_kbps", recent_kbps(task, sent, i), 1);
        table_set_number(&task->frames, "kbps", recent_kbps(task, got, i), 1);
        table_set_number(&task->frames, "bytes", got[i].bytes, 0);
        table_set_number(&task->frames, "layer", got[i].layer, 0);
        table_set_number(&task->frames, "psnr_y", got[i].psnr, 4);
        sent_bytes += sent[i].bytes;
        got_bytes += got[i].bytes;
        psnr += got[i].psnr;
        largest = i ? fmax(largest, got[i].bytes) : 0;
        frozen += got[i].layer < 0;
    }
    table_add_row(&task->results);
    table_set(&task->results, "trace", trace);
    table_set_number(&task->results, "sender_kbps", task_kbps(task, (int64_t)sent_bytes), 4);
    table_set_number(&task->results, "kbps", task_kbps(task, (int64_t)got_bytes), 4);
    table_set_number(&task->results, "psnr_y", psnr / (double)task->frame_count, 4);
    table_set_number(&task->results, "largest_frame_bytes", largest, 0);
    table_set_number(&task->results, "frozen_percent", 100 * frozen / (double)task->frame_count, 4);
}

static StrataStatus forward(Task *task, const char *stream, const Link *link, Shown **got, StrataError *error)
{
    const char *forwarded = task_scratch(task, "forwarded.stv");
    StrataStatus status =
        file_save(task_scratch(task, "trace.csv"), bandwidth_trace_text(task->arena, link), error);
    if (status == STRATA_OK)
        status = task_make_file(
            task, "{program} extract {input} -o {output} --trace trace.csv --delay {delay} --quiet",
            task_files(task->arena, task->settings, stream, forwarded), forwarded, NULL, error);
    return status == STRATA_OK ? play(task, forwarded, got, error) : status;
}

static StrataStatus run(Task *task, StrataError *error)
{
    Arena *arena = task->arena;
    const char *stream = path_from(arena, task->folder, "stream.stv");
    Strings names = traces_of(arena, task->settings, "traces"),
            links = traces_of(arena, task->settings, "links");
    Shown *sent, *got;
    StrataStatus status = coder_encode_layered(task, task->settings, stream, NULL, error);
    if (status == STRATA_OK)
        status = play(task, stream, &sent, error);
    for (int i = 0; status == STRATA_OK && i < links.count; i++) {
        Link link;
        if (i >= names.count || !link_parse(arena, links.item[i], &link))
            return FAIL(error, STRATA_ERROR_INPUT, "'%s' is not a trace", links.item[i]);
        status = forward(task, stream, &link, &got, error);
        if (status == STRATA_OK)
            add_rows(task, names.item[i], &link, sent, got);
    }
    return status;
}

const StudyKind switching_kind = {"switching",     keys, .codes = true, plan, run, switching_report,
                                  coder_count_jobs};
