/* All that can be wrong with a coding configuration is found here, before any job runs. */
#include "experiments/coding/coder.h"
#include "experiments/coding/command_metric.h"
#include "experiments/coding/encoder.h"
#include "experiments/coding/layer_meter.h"
#include "experiments/coding/layer_source.h"
#include "experiments/coding/outside.h"
#include "experiments/coding/reach.h"
#include "experiments/data/files.h"
#include "experiments/jobs/programs.h"
#include "util/error.h"

#include <string.h>

#define DEFAULT_QPS "22, 27, 32, 37"
#define DEFAULT_LAYERS "3"

enum {
    ENCODER,
    DECODER,
    EXTRACTOR,
    COMMANDS,
};

/* A configuration's own way to give the rate replaces a clip's, and that the study's. */
static StrataStatus take_rate(Plan *plan, const Config *config, Settings *settings, Setting *rate,
                              StrataError *error)
{
    Settings given = *settings;
    *rate = (Setting){0};
    for (int i = 0; i < given.count; i++) {
        const Setting *setting = &given.item[i];
        if (!is_rate_key(setting->name))
            continue;
        if (rate->name && rate->inherited == setting->inherited && rate->of_clip == setting->of_clip &&
            setting->line)
            return study_refuse(plan->study, setting->line, error, "%s and %s exclude each other", rate->name,
                                setting->name);
        *rate = *setting;
        *settings = settings_without(plan->arena, *settings, setting->name);
    }
    if (!rate->name)
        *rate = (Setting){.name = "qp", .value = DEFAULT_QPS};
    const char *idle = strcmp(rate->name, "qp") == 0 ? "bitrate-shares" : "qp-offsets";
    const Setting *misplaced = settings_find(*settings, idle);
    if (misplaced && !misplaced->inherited)
        return study_refuse(plan->study, misplaced->line, error, "%s does not go with %s", idle, rate->name);
    if (misplaced)
        plan_note_unreached(plan, config, idle);
    *settings = settings_without(plan->arena, *settings, idle);
    return STRATA_OK;
}

static Settings with_defaults(const Plan *plan, Settings settings)
{
    Arena *arena = plan->arena;
    const Encoder *encoder = encoder_of(settings);
    settings = settings_with_default(arena, settings, "encoder", encoder->name);
    settings = settings_with_default(arena, settings, "program", encoder->program);
    settings = settings_with_default(arena, settings, "metrics",
                                     settings_text(plan->study->general, "metrics", NULL));
    if (encoder_has_one_stream(settings) || settings_is(settings, "simulcast", "on"))
        settings = settings_with_default(arena, settings, "layers", DEFAULT_LAYERS);
    return encoder->layered
               ? settings_with_default(arena, settings, "threads", "1")
               : settings_with_default(arena, settings, "extension", encoder_extension(arena, settings));
}

/* With stand-ins for what only the job knows. `texts` are the encoder's command and its templates. */
static StrataStatus rehearse(Arena *arena, const Clip *clip, Settings settings, Strings texts,
                             Strings commands[COMMANDS], StrataError *error)
{
    Task task = {arena, settings, .scratch = "/dev/null", .clip = "", .format = clip->format};
    Layering layering = layering_of(arena, settings);
    Settings values = outside_placeholders(&task, settings, &layering, layering.total - 1);
    values = settings_with(arena, task_files(arena, values, "", ""), "scratch", "");
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < texts.count; i++)
        status = i ? command_fill_text(arena, texts.item[i], values, &(const char *){NULL}, error)
                   : command_expand(arena, texts.item[i], values, &commands[ENCODER], error);
    values = settings_without(arena, values, "input-yuv");
    if (status == STRATA_OK && settings_find(settings, "extract"))
        status = command_expand(arena, settings_text(settings, "extract", ""), values, &commands[EXTRACTOR],
                                error);
    values = settings_with(arena, values, "output-yuv", "");
    return status == STRATA_OK
               ? command_expand(arena, encoder_decoder(settings), values, &commands[DECODER], error)
               : status;
}

static StrataStatus check_placed(Arena *arena, Settings settings, const char *text, StrataError *error)
{
    const char *rate = settings_find(settings, "qp") ? "qp" : "bitrate";
    if (!command_places(arena, text, rate) && !strstr(text, arena_printf(arena, "{%s-", rate)))
        return FAIL(error, STRATA_ERROR_INPUT, "%s must pass the rate point on, as {%s}",
                    encoder_of(settings)->program ? "args" : "command", rate);
    if (!command_places(arena, text, "output"))
        return FAIL(error, STRATA_ERROR_INPUT, "command must name its stream as {output}");
    if (strchr(settings_text(settings, "extension", ""), '/'))
        return FAIL(error, STRATA_ERROR_INPUT, "extension is the end of a file's name, such as 264");
    const char *spread = settings_find(settings, "qp") ? "qp-offsets" : "bitrate-shares";
    if (settings_find(settings, "extract") && settings_find(settings, spread) &&
        !strstr(text, arena_printf(arena, "{%s-", rate)))
        return FAIL(error, STRATA_ERROR_INPUT, "%s needs each layer's rate point passed on, as {%s-0}",
                    spread, rate);
    return STRATA_OK;
}

/* `commands` gets the words of each. */
static StrataStatus check_point(const Plan *plan, Arena *arena, Settings settings, Strings commands[COMMANDS],
                                StrataError *error)
{
    Layering layering = layering_of(arena, settings);
    StrataStatus status = encoder_check_depth(settings, error);
    if (status == STRATA_OK)
        status = layering_spread_rate(arena, &layering, &plan->clip->format, &settings, error);
    Settings options = settings;
    if (!encoder_of(settings)->layered)
        options = settings_without(arena, settings, settings_find(settings, "qp") ? "qp" : "bitrate");
    Strings texts;
    if (status == STRATA_OK)
        status = encoder_check_options(options, error);
    if (status == STRATA_OK)
        status = outside_texts(arena, settings, plan->study_folder, &texts, error);
    if (status == STRATA_OK)
        status = check_placed(arena, settings, strings_join(arena, texts, "\n"), error);
    return status == STRATA_OK ? rehearse(arena, plan->clip, settings, texts, commands, error) : status;
}

/* Only the words of the first are kept, as a study may have very many. */
static StrataStatus check_points(const Plan *plan, Settings settings, const char *rate, Strings points,
                                 Strings commands[COMMANDS], StrataError *error)
{
    Arena *arena = plan->arena;
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < points.count; i++) {
        Arena scratch = {0};
        Strings words[COMMANDS] = {0};
        status = check_point(plan, &scratch, settings_with(&scratch, settings, rate, points.item[i]), words,
                             error);
        for (int j = 0; i == 0 && j < COMMANDS; j++)
            for (int k = 0; k < words[j].count; k++)
                LIST_ADD(arena, &commands[j], arena_printf(arena, "%s", words[j].item[k]));
        status = arena_check(&scratch, status, error);
        arena_free(&scratch);
    }
    return arena_check(arena, status, error);
}

static bool ffmpeg_has_codec(Plan *plan, const Config *config, const char *ffmpeg, const char *codec)
{
    Arena *arena = plan->arena;
    Strings words = {(const char *[]){ffmpeg, "-hide_banner", "-h", arena_printf(arena, "encoder=%s", codec)},
                     4};
    const char *question = strings_join(arena, words, " "),
               *answer = settings_text(plan->known, question, NULL);
    if (!answer && command_run(arena, words, NULL, &(ChildEnd){0}, &answer, NULL) == STRATA_OK)
        plan->known = settings_with(arena, plan->known, question, answer);
    if (answer && strstr(answer, "Encoder "))
        return true;
    plan_skip(plan, config, arena_printf(arena, "this ffmpeg has no encoder %s", codec));
    return false;
}

/* False if the configuration is skipped. */
static bool use_programs(Plan *plan, const Config *config, const Strings commands[COMMANDS],
                         Settings *settings)
{
    const Encoder *encoder = encoder_of(*settings);
    const char *program = settings_text(*settings, "program", NULL),
               *codec = settings_text(*settings, "codec", NULL);
    if (encoder->layered && !plan_use_program(plan, config, program, settings))
        return false;
    for (int i = 0; !encoder->layered && i < COMMANDS; i++)
        if (commands[i].count && !plan_use_command(plan, config, commands[i], settings))
            return false;
    Strings templates = strings_split(plan->arena, settings_text(*settings, "template", ""), ",");
    for (int i = 0; i < templates.count; i++)
        plan_use_file(plan, templates.item[i], settings);
    const char *path = program ? program_find(plan->arena, plan->runner, plan->study_folder, program) : NULL;
    if (path && strchr(program, '/') && (path = path_absolute(plan->arena, path)))
        *settings = settings_with(plan->arena, *settings, "program", path);
    return !codec || ffmpeg_has_codec(plan, config, path, codec);
}

/* Release 1.0.0 could mismeasure these, so they must not be taken for its jobs. */
static bool may_be_full_range(Arena *arena, Strings command)
{
    const char *line = strings_join(arena, (Strings){command.item + 1, command.count - 1}, " ");
    return strstr(line, "jpeg") || strstr(line, "yuvj") || strstr(line, "amv") || strstr(line, "range");
}

int coder_count_jobs(Arena *arena, Settings settings)
{
    const char *points = DEFAULT_QPS;
    for (int i = 0; i < settings.count; i++)
        if (is_rate_key(settings.item[i].name))
            points = settings.item[i].value;
    return settings_split(arena, points).count;
}

/* A base stream differs by clip and by rate point, so these names may have {clip}, and {qp} or the like. */
static StrataStatus use_option_files(Plan *plan, Settings *settings, StrataError *error)
{
    static const char *const keys[] = {"base-stream", "control"};
    Arena *arena = plan->arena;
    for (int i = 0; i < 2; i++) {
        const char *name = settings_text(*settings, keys[i], NULL), *path = NULL;
        if (!name)
            continue;
        if (command_fill_text(arena, name, settings_with(arena, *settings, "clip", plan->clip->name), &name,
                              error) != STRATA_OK)
            return STRATA_ERROR_INPUT;
        if (!plan_use_file(plan, name, settings) ||
            !(path = path_absolute(arena, path_from(arena, plan->study_folder, name))))
            return FAIL(error, STRATA_ERROR_INPUT, "%s: cannot read %s", keys[i], name);
        *settings = settings_with(arena, *settings, keys[i], path);
    }
    return STRATA_OK;
}

static StrataStatus add_points(Plan *plan, const Config *config, Settings settings, const char *rate,
                               Strings points, StrataError *error)
{
    Arena *arena = plan->arena;
    const char *extension = settings_text(settings, "extension", "");
    if (strings_find(strings_split(arena, "nut mkv webm mp4 mov avi ts", " "), extension) >= 0)
        plan_warn(plan, "the rate of '%s' includes its container, .%s", config->name, extension);
    Layering layering = layering_of(arena, settings);
    settings = settings_with(arena, settings, "gauge", layer_meter_fingerprint(arena, settings, &layering));
    for (int i = 0; i < points.count; i++) {
        Settings own = settings_with(arena, settings, rate, points.item[i]);
        if (use_option_files(plan, &own, error) != STRATA_OK)
            return study_refuse(plan->study, config->line, error, "in '%s': %s", config->name,
                                error->message);
        plan_add(plan, config, arena_printf(arena, "%s=%s", rate, points.item[i]), own);
    }
    return STRATA_OK;
}

StrataStatus coder_plan(Plan *plan, const Config *config, StrataError *error)
{
    Arena *arena = plan->arena;
    Settings settings;
    Setting rate;
    StrataStatus status = reach_settings(plan, config, &settings, error);
    if (status == STRATA_OK)
        status = take_rate(plan, config, &settings, &rate, error);
    if (status != STRATA_OK)
        return status;
    settings = layer_source_resolve(plan, with_defaults(plan, settings));

    Strings points = settings_split(arena, rate.value), commands[COMMANDS] = {0};
    if (strings_repeated(arena, points))
        return study_refuse(
            plan->study, rate.line, error,
            "%s lists rate points, and repeats one; layers differ by qp-offsets or bitrate-shares",
            rate.name);
    if (check_points(plan, settings, rate.name, points, commands, error) != STRATA_OK ||
        layer_source_plan(plan, config, &settings, error) != STRATA_OK)
        return study_refuse(plan->study, config->line, error, "in '%s': %s", config->name, error->message);
    status = command_metrics_plan(plan, config, &settings, error);
    if (status != STRATA_OK || !points.count || plan_skips(plan, config) ||
        !use_programs(plan, config, commands, &settings))
        return status;
    if (!encoder_of(settings)->layered && may_be_full_range(arena, commands[ENCODER]))
        settings = settings_with(arena, settings, "range", "found");
    return add_points(plan, config, settings, rate.name, points, error);
}
