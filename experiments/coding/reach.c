#include "experiments/coding/reach.h"

#include "experiments/coding/encoder.h"
#include "experiments/coding/outside.h"

typedef struct Reach {
    Arena *arena;
    Settings settings;
    const Encoder *encoder;
    const char *own_words; /* what the configuration has written itself, in commands and templates */
} Reach;

static bool is_among(const char *name, const char *names)
{
    size_t length = strlen(name);
    for (const char *at = names; *at; at += strcspn(at, " "), at += *at != '\0')
        if (strcspn(at, " ") == length && strncmp(at, name, length) == 0)
            return true;
    return false;
}

bool is_rate_key(const char *name)
{
    return is_among(name, "qp bitrate bits-per-pixel");
}

static bool args_have(const Reach *reach, const char *flag)
{
    Strings words = strings_split(reach->arena, settings_text(reach->settings, "args", ""), " =");
    return strings_find(words, flag) >= 0;
}

/* Of `gop` and `keyint`, for an encoder that is ready to be told them. */
static bool is_told(const Reach *reach, const char *name)
{
    const Structure *structure = &reach->encoder->structure;
    if (!structure->intra || !is_among(name, "gop keyint"))
        return false;
    bool by_keyint = strcmp(name, "keyint") == 0 || settings_is(reach->settings, "gop", "intra");
    return !args_have(reach, by_keyint ? structure->keyint_flag : structure->gop_flag);
}

static bool reaches(const Reach *reach, const char *name)
{
    const Encoder *encoder = reach->encoder;
    bool one_stream = encoder_has_one_stream(reach->settings);
    if (is_rate_key(name) || is_among(name, "depth chroma"))
        return true;
    if (is_among(name, "layers method ratio frame-step qp-offsets bitrate-shares layer-source"))
        return one_stream || settings_is(reach->settings, "simulcast", "on");
    if (is_among(name, "quality-layers"))
        return one_stream;
    if (is_file_option(name))
        return encoder->layered;
    if (is_among(name, "simulcast"))
        return !one_stream;
    if (is_among(name, "extension decoder extract template trim"))
        return !encoder->layered;
    if (is_among(name, "codec"))
        return strcmp(encoder->name, "ffmpeg") == 0;
    if (is_among(name, "command program"))
        return !encoder->program == is_among(name, "command");
    return encoder->layered || !is_encoder_option(name) || is_told(reach, name) ||
           command_places(reach->arena, reach->own_words, name);
}

static StrataStatus refuse(const Plan *plan, const Reach *reach, const Setting *setting, StrataError *error)
{
    const char *remedy =
        reach->encoder->layered ? "its simulcast is inter-layer = off, and other keys need another encoder"
        : is_encoder_option(setting->name) && !is_among(setting->name, "layers method ratio frame-step")
            ? arena_printf(plan->arena, "its options go in args, where {%s} stands for this key",
                           setting->name)
            : "layers need either simulcast = on, or an extract command";
    return study_refuse(plan->study, setting->line, error, "%s means nothing to the encoder %s; %s",
                        setting->name, reach->encoder->name, remedy);
}

static Settings with_structure(Plan *plan, const Config *config, const Reach *reach, Settings settings)
{
    static const char *const defaults[][2] = {{"gop", "low-delay"}, {"keyint", "256"}};
    const Structure *structure = &reach->encoder->structure;
    for (int i = 0; !reach->encoder->layered && i < 2; i++)
        if (command_places(plan->arena, reach->own_words, defaults[i][0]) ||
            (is_told(reach, defaults[i][0]) && !structure->has_own_default))
            settings = settings_with_default(plan->arena, settings, defaults[i][0], defaults[i][1]);
    if (structure->has_own_default && is_told(reach, "gop") && !settings_find(reach->settings, "gop"))
        plan_warn(plan, "'%s' has B frames unless gop is set, but Strata's default is low-delay",
                  config_sweep_name(config));
    return settings;
}

StrataStatus reach_settings(Plan *plan, const Config *config, Settings *settings, StrataError *error)
{
    Arena *arena = plan->arena;
    Reach reach = {arena, config->settings, encoder_of(config->settings), ""};
    Strings texts = {0};
    if (!reach.encoder->layered &&
        outside_texts(arena, reach.settings, plan->study_folder, &texts, error) != STRATA_OK)
        return study_refuse(plan->study, config->line, error, "in '%s': %s", config->name, error->message);
    if (texts.count && reach.encoder->program)
        texts.item[0] = settings_text(reach.settings, "args", "");
    reach.own_words = strings_join(arena, texts, "\n");

    *settings = reach.settings;
    for (const Setting *each = reach.settings.item; each < reach.settings.item + reach.settings.count;
         each++) {
        if (reaches(&reach, each->name))
            continue;
        if (!each->inherited)
            return refuse(plan, &reach, each, error);
        plan_note_unreached(plan, config, each->name);
        *settings = settings_without(arena, *settings, each->name);
    }
    *settings = with_structure(plan, config, &reach, *settings);
    return STRATA_OK;
}
