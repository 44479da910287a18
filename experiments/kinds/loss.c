/* Strata streams through a channel that loses packets: the top layer's quality against the loss rate. */
#include "experiments/channel.h"
#include "experiments/coding/coder.h"
#include "experiments/coding/encoder.h"
#include "experiments/coding/measure.h"
#include "experiments/data/files.h"
#include "experiments/kinds/kind.h"
#include "experiments/kinds/loss/report.h"

#include <math.h>

enum {
    MAX_FITTING_PASSES = 8,
};

static const double rate_tolerance = 0.01;

static const Key keys[] = {
    {"loss", KEY_NUMBER, FORM_LIST, .high = 100},
    {"protected", KEY_WHOLE, .high = STRATA_MAX_LAYERS},
    {"burst", KEY_WHOLE, .low = 1, .high = CHANNEL_MAX_BURST},
    {"seeds", KEY_WHOLE, .low = 1, .high = 1000},
    {"conceal", KEY_CHOICE, FORM_LIST, .choices = "layers|upscale|repeat"},
    {0},
};

static StrataStatus plan(Plan *jobs, const Config *config, StrataError *error)
{
    static const char *const defaults[][2] = {{"packet-size", "1200"}, {"loss", "0, 1, 2, 5, 10, 20"},
                                              {"protected", "0"},      {"burst", "1"},
                                              {"seeds", "10"},         {"conceal", "layers"}};
    if (!encoder_of(config->settings)->layered)
        return study_refuse(jobs->study, config->line, error, "in '%s': only Strata's packets can be lost",
                            config->name);
    Config *complete = arena_alloc(jobs->arena, sizeof *complete);
    if (!complete)
        return arena_check(jobs->arena, STRATA_OK, error);
    *complete = *config;
    for (size_t i = 0; i < sizeof defaults / sizeof *defaults; i++)
        complete->settings =
            settings_with_default(jobs->arena, complete->settings, defaults[i][0], defaults[i][1]);
    return coder_plan(jobs, complete, error);
}

/* On a short clip, one pass of rate control is too far off to call two streams equal. So the clip is coded
 * again with a corrected aim, and the closest stream is kept. */
static StrataStatus encode_to_size(Task *task, const char *stream, StrataError *error)
{
    double target = layering_target_kbps(task->settings, &task->format), aim = target, best = INFINITY;
    if (isnan(target))
        return coder_encode_layered(task, task->settings, stream, NULL, error);
    const char *attempt = task_scratch(task, "attempt.stv");
    for (int pass = 0; pass < MAX_FITTING_PASSES && best > rate_tolerance; pass++) {
        Settings settings = settings_with(task->arena, task->settings, "bitrate",
                                          arena_printf(task->arena, "%.3f", fmax(aim, 1)));
        StrataStatus status = coder_encode_layered(task, settings, attempt, NULL, error);
        if (status != STRATA_OK)
            return status;
        double ratio = task_kbps(task, file_bytes(attempt)) / target;
        if (fabs(ratio - 1) < best && (status = file_move(attempt, stream, error)) != STRATA_OK)
            return status;
        best = fmin(best, fabs(ratio - 1));
        aim /= pow(ratio, pass < MAX_FITTING_PASSES / 2 ? 1 : 0.5); /* more gently, if it swings */
    }
    return STRATA_OK;
}

typedef struct Trial {
    Layering layering;
    const char *stream, *loss;
    int seed;
} Trial;

static StrataStatus transmit(Task *task, const Trial *trial, StrataError *error)
{
    Arena *arena = task->arena;
    Strings losses = {0};
    for (int layer = 0; layer < trial->layering.total; layer++)
        LIST_ADD(arena, &losses, layer < settings_number(task->settings, "protected", 0) ? "0" : trial->loss);
    const char *line = arena_printf(
        arena, "{program} channel {input} -o lossy.stv --loss %s --burst {burst} --seed %d --quiet",
        strings_join(arena, losses, ","), trial->seed);
    return task_command(task, line, settings_with(arena, task->settings, "input", trial->stream), NULL,
                        error);
}

static StrataStatus receive(Task *task, const Trial *trial, const char *conceal, StrataError *error)
{
    Table *results = &task->results;
    table_add_row(results);
    table_set_number(results, "kbps", task_kbps(task, file_bytes(trial->stream)), 4);
    table_set(results, "conceal", conceal);
    table_set(results, "loss", trial->loss);
    table_set_number(results, "seed", trial->seed, 0);
    StrataStatus status =
        task_command(task, "{program} decode lossy.stv -o top.y4m --conceal {conceal} --threads 1 --quiet",
                     settings_with(task->arena, task->settings, "conceal", conceal), NULL, error);
    Measurement measurement = {
        &trial->layering, trial->layering.total - 1, task_scratch(task, "top.y4m"), .means = results,
        .crop = trial->seed == 1 ? arena_printf(task->arena, "%s-%s", conceal, trial->loss) : NULL};
    return status == STRATA_OK ? measure_layer(task, &measurement, error) : status;
}

static StrataStatus run(Task *task, StrataError *error)
{
    Arena *arena = task->arena;
    Strings losses = settings_split(arena, settings_text(task->settings, "loss", ""));
    Strings ways = settings_split(arena, settings_text(task->settings, "conceal", ""));
    Trial trial = {layering_of(arena, task->settings),
                   .stream = path_from(arena, task->folder, "stream.stv")};
    StrataStatus status = encode_to_size(task, trial.stream, error);
    for (int i = 0; status == STRATA_OK && i < losses.count; i++) {
        trial.loss = losses.item[i];
        int seeds = number_from_text(trial.loss) > 0 ? (int)settings_number(task->settings, "seeds", 1) : 1;
        for (trial.seed = 1; status == STRATA_OK && trial.seed <= seeds; trial.seed++) {
            status = transmit(task, &trial, error);
            for (int way = 0; status == STRATA_OK && way < ways.count; way++)
                status = receive(task, &trial, ways.item[way], error);
        }
    }
    return status;
}

const StudyKind loss_kind = {"loss", keys,        .codes = true,    plan,
                             run,    loss_report, coder_count_jobs, .measures_layers = true};
