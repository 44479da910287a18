#include "experiments/run/configs.h"

#include "experiments/coding/encoder.h"
#include "experiments/kinds/kind.h"
#include "os/text.h"

#include <strata/strata.h>
#include <string.h>

static const Key *own_key(const StudyKind *kind, const char *name)
{
    const Key *key = key_find(kind->keys, name);
    return key || !kind->codes ? key : key_find(coding_keys, name);
}

static Strings alternatives(const Study *study, const Setting *setting)
{
    const Key *key = own_key(study->kind, setting->name);
    if (key ? key->form == FORM_SWEEP : strcmp(setting->name, "label") != 0)
        return strings_split(study->arena, setting->value, "|");
    Strings whole = {0};
    LIST_ADD(study->arena, &whole, setting->value);
    return whole;
}

bool configs_is_sweep(const Study *study, const Setting *setting)
{
    return alternatives(study, setting).count > 1;
}

static void offer_keys(Nearest *nearest, const Key *table)
{
    for (const Key *key = table; key && key->name; key++)
        nearest_offer(nearest, key->name);
}

static StrataStatus refuse_key(const Study *study, const Setting *setting, const Key *others,
                               StrataError *error)
{
    if (is_encoder_option(setting->name))
        return study_refuse(study, setting->line, error,
                            "unknown key '%s' for a study of kind %s, which takes no encoder options",
                            setting->name, study->kind->name);
    if (strcmp(setting->name, "label") == 0)
        return study_refuse(study, setting->line, error, "label belongs in a [config NAME]");
    Nearest nearest = {.word = setting->name};
    offer_keys(&nearest, others);
    offer_keys(&nearest, study->kind->keys);
    offer_keys(&nearest, study->kind->codes ? coding_keys : NULL);
    for (int i = 0; study->kind->codes && strata_option_info(i); i++)
        nearest_offer(&nearest, strata_option_info(i)->name);
    if (nearest.name && strcmp(nearest.name, setting->name) == 0)
        return study_refuse(study, setting->line, error, "%s belongs in [study]", setting->name);
    if (nearest.name)
        return study_refuse(study, setting->line, error, "unknown key '%s'; did you mean %s?", setting->name,
                            nearest.name);
    return study_refuse(study, setting->line, error, "unknown key '%s' for a study of kind %s", setting->name,
                        study->kind->name);
}

static StrataStatus check_setting(const Study *study, const Setting *setting, const Key *others,
                                  StrataError *error)
{
    const Key *key = own_key(study->kind, setting->name);
    if (!key && !(study->kind->codes && is_encoder_option(setting->name)))
        return refuse_key(study, setting, others, error);
    Strings values = alternatives(study, setting);
    if (!*setting->value || !values.count)
        return study_refuse(study, setting->line, error, "%s has no value", setting->name);
    for (int i = 0; i < values.count; i++) {
        if (strcmp(setting->name, "method") == 0 && sections_find(study->methods, values.item[i]))
            continue;
        StrataError cause;
        StrataStatus status =
            key ? key_check(study->arena, key, values.item[i], &cause)
                : encoder_check_options(
                      (Settings){&(Setting){.name = setting->name, .value = values.item[i]}, 1}, &cause);
        bool meant_a_sweep = (!key || key->form == FORM_SWEEP) && strchr(values.item[i], ',');
        if (status != STRATA_OK)
            return study_refuse(study, setting->line, error, "%s%s",
                                cause.message + strspn(cause.message, "-"),
                                meant_a_sweep ? "; a sweep is written with bars, as in a | b" : "");
    }
    return STRATA_OK;
}

StrataStatus configs_check(const Study *study, Settings settings, const Key *others, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < settings.count; i++)
        status = check_setting(study, &settings.item[i], others, error);
    return status;
}

static double count_combinations(const Study *study, Settings settings)
{
    double count = 1;
    for (int i = 0; i < settings.count; i++)
        count *= alternatives(study, &settings.item[i]).count;
    return count;
}

/* Chooses among the alternatives of the settings from `first` on. The last one varies fastest. */
static void unfold(Study *study, Config config, Settings settings, int first)
{
    Arena *arena = study->arena;
    if (first == settings.count) {
        const char *label = settings_text(config.settings, "label", NULL);
        if (label)
            label = arena_printf(arena, "%s%s", label, config.name + strlen(config.section));
        config.name = *config.name ? text_printable(arena, config.name) : "default";
        config.label = label ? text_printable(arena, label) : config.name;
        config.settings = settings_without(arena, config.settings, "label");
        config.index = study->configs.count;
        LIST_ADD(arena, &study->configs, config);
        return;
    }
    Setting setting = settings.item[first];
    Strings values = alternatives(study, &setting);
    for (int i = 0; i < values.count; i++) {
        Config chosen = config;
        setting.value = values.item[i];
        chosen.settings = settings_put(arena, config.settings, setting);
        if (values.count > 1) {
            chosen.name = arena_printf(arena, "%s%s%s=%s", config.name, *config.name ? " " : "", setting.name,
                                       setting.value);
            chosen.swept = settings_put(arena, config.swept, setting);
        }
        unfold(study, chosen, settings, first + 1);
    }
}

StrataStatus configs_add_sweep(Study *study, const char *name, int line, Settings settings,
                               StrataError *error)
{
    int points = study->kind->count_jobs ? study->kind->count_jobs(study->arena, settings) : 1;
    study->jobs_per_clip += count_combinations(study, settings) * (points > 1 ? points : 1);
    LIST_ADD(study->arena, &study->configs, (Config){name, line, settings, .section = name});
    return study_check_size(study, 1, error);
}

void configs_unfold(Study *study)
{
    Configs sweeps = study->configs;
    study->configs = (Configs){0};
    for (const Config *sweep = sweeps.item; sweep < sweeps.item + sweeps.count; sweep++)
        unfold(study, (Config){sweep->name, sweep->line, .section = sweep->name}, sweep->settings, 0);
}
