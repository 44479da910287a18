#include "experiments/run/study_file.h"

#include "experiments/kinds/kind.h"
#include "experiments/run/configs.h"
#include "experiments/run/sections.h"
#include "experiments/study/clip_keys.h"
#include "util/error.h"

#include <string.h>
#include <strings.h>

static const Key general_keys[] = {
    {.name = "title"},
    {.name = "description"},
    {.name = "kind"},
    {.name = "clips"},
    CLIP_READING_KEYS,
    {.name = "anchor"},
    {.name = "metrics"},
    {.name = "quality"},
    {.name = "interpolation", KEY_CHOICE, .choices = "pchip|cubic"},
    {0},
};

/* What is wrong with a general key's value that its row in the table does not tell, or NULL. */
static const char *read_general(Study *study, const Setting *setting)
{
    if (strcmp(setting->name, "kind") == 0 && !(study->kind = kind_find(setting->value))) {
        Strings names = {0};
        for (int i = 0; kind_get(i); i++)
            LIST_ADD(study->arena, &names, kind_get(i)->name);
        return arena_printf(study->arena, "one of %s", strings_join(study->arena, names, ", "));
    }
    return clip_key_expects(setting);
}

/* A [metric] is always measured, so it is dropped from the list of those that are built in. */
static StrataStatus read_metrics(Study *study, StrataError *error)
{
    Arena *arena = study->arena;
    const Setting *named = settings_find(study->general, "metrics");
    Strings all = settings_split(arena, named ? named->value : ""), built_in = {0};
    for (int i = 0; i < all.count; i++)
        if (!sections_find(study->metrics, all.item[i]))
            LIST_ADD(arena, &built_in, all.item[i]);
    const char *names = built_in.count ? strings_join(arena, built_in, ", ") : "psnr";
    StrataError cause;
    if (named && comparison_start(&(Comparison){0}, names, &cause) != STRATA_OK)
        return study_refuse(study, named->line, error, "%s; any other needs a [metric] section",
                            cause.message);
    if (built_in.count < all.count)
        study->general = settings_with(arena, study->general, "metrics", names);
    return sections_read_qualities(study, settings_find(study->general, "quality"), &study->qualities, error);
}

/* Only a list of clips cares where its lines end. */
static void join_lines(Arena *arena, Settings settings)
{
    for (Setting *each = settings.item; each < settings.item + settings.count; each++)
        if (strcmp(each->name, "clips") != 0)
            each->value = strings_join(arena, strings_split(arena, each->value, "\n"), " ");
}

/* Keeps the general keys of [study], and leaves the others in `common`. */
static StrataStatus take_study_section(Study *study, Settings settings, Settings *common, StrataError *error)
{
    for (int i = 0; i < settings.count; i++) {
        Setting setting = settings.item[i];
        const Key *key = key_find(general_keys, setting.name);
        setting.inherited = true;
        LIST_ADD(study->arena, key ? &study->general : common, setting);
        StrataError cause;
        if (key && key_check(study->arena, key, setting.value, &cause) != STRATA_OK)
            return study_refuse(study, setting.line, error, "%s", cause.message);
        const char *expected = read_general(study, &setting);
        if (expected)
            return study_refuse(study, setting.line, error, "%s takes %s, not '%s'", setting.name, expected,
                                setting.value);
    }
    StrataStatus status = read_metrics(study, error);
    return status == STRATA_OK ? configs_check(study, *common, general_keys, error) : status;
}

/* The study's own settings, and then each line's values in turn with all else left alone. */
static StrataStatus add_ablation(Study *study, const Section *section, Settings common, StrataError *error)
{
    Arena *arena = study->arena;
    StrataStatus status = configs_add_sweep(study, "", section->line, common, error);
    for (int i = 0; status == STRATA_OK && i < section->settings.count; i++) {
        Setting change = section->settings.item[i];
        Strings values = strings_split(arena, change.value, "|");
        for (int j = 0; status == STRATA_OK && j < values.count; j++) {
            change.value = values.item[j];
            status = configs_add_sweep(study, arena_printf(arena, "%s=%s", change.name, change.value),
                                       change.line, settings_put(arena, common, change), error);
        }
    }
    return status;
}

static StrataStatus take_section(Study *study, Section section, Settings common, StrataError *error)
{
    const char *name = section_name_after("config", section.name);
    if (!name && strcasecmp(section.name, "ablation") != 0)
        return study_refuse(study, section.line, error,
                            "[%s] is out of place; a study has one [study], and may have [ablation], and "
                            "[config NAME], [clip NAME], [metric NAME], [method NAME], [chart NAME] and "
                            "[table NAME]",
                            section.name);
    const Setting *label = name ? settings_find(section.settings, "label") : NULL;
    Settings own = label ? settings_without(study->arena, section.settings, "label") : section.settings;
    StrataStatus status = configs_check(study, own, general_keys, error);
    if (status != STRATA_OK || !name)
        return status == STRATA_OK ? add_ablation(study, &section, common, error) : status;
    return configs_add_sweep(study, name, section.line,
                             settings_put_all(study->arena, common, section.settings), error);
}

static StrataStatus check_names(Study *study, StrataError *error)
{
    Strings names = {0}, labels = {0};
    for (int i = 0; i < study->configs.count; i++) {
        LIST_ADD(study->arena, &names, study->configs.item[i].name);
        LIST_ADD(study->arena, &labels, study->configs.item[i].label);
    }
    for (int i = 0; i < 2; i++) {
        Strings each = i ? labels : names;
        const char *repeated = strings_repeated(study->arena, each);
        if (repeated)
            return study_refuse(study, study->configs.item[strings_find(each, repeated)].line, error,
                                "two configurations are %s '%s'", i ? "labelled" : "named", repeated);
    }

    const Setting *anchor = settings_find(study->general, "anchor");
    study->anchors =
        anchor ? strings_split(study->arena, anchor->value, "|") : (Strings){names.item, names.count > 0};
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && anchor && i < study->anchors.count; i++)
        status = sections_check_config(study, anchor, study->anchors.item[i], error);
    return status;
}

/* `sections` are [study] and those that describe configurations. */
static StrataStatus take_configs(Study *study, Sections sections, Settings overrides, StrataError *error)
{
    const Section *head = sections_find(sections, "study");
    if (!head)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it has no [study] section", study->text.name);
    Settings common = {0};
    StrataStatus status =
        take_study_section(study, settings_put_all(study->arena, head->settings, overrides), &common, error);
    for (int i = 0; status == STRATA_OK && i < sections.count; i++)
        if (&sections.item[i] != head)
            status = take_section(study, sections.item[i], common, error);
    if (status == STRATA_OK && sections.count == 1)
        status = configs_add_sweep(study, "", head->line, common, error);
    if (status != STRATA_OK)
        return status;
    configs_unfold(study);
    status = check_names(study, error);
    return status == STRATA_OK ? sections_check(study, common, error) : status;
}

StrataStatus study_parse(Arena *arena, const Text *text, Settings overrides, Study *study, StrataError *error)
{
    *study = (Study){.arena = arena, .text = *text, .kind = kind_get(0)};
    Sections sections;
    StrataStatus status = ini_file_parse(arena, text, &sections, error);
    for (int i = 0; i < sections.count; i++)
        join_lines(arena, sections.item[i].settings);
    if (status == STRATA_OK)
        status = sections_take(study, &sections, error);
    if (status == STRATA_OK)
        status = take_configs(study, sections, overrides, error);
    return arena_check(arena, status, error);
}
