#include "experiments/run/sections.h"

#include "experiments/kinds/kind.h"
#include "experiments/kinds/rate_distortion/chosen.h"
#include "experiments/run/configs.h"
#include "experiments/study/clip_keys.h"
#include "layers/scale/method.h"
#include "os/text.h"
#include "util/arith.h"

#include <stddef.h>
#include <strings.h>

#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789_"

/* clang-format off */
static const Key clip_keys[] = {{.name = "file"}, {.name = "class"}, CLIP_READING_KEYS, {0}};
static const Key metric_keys[] = {
    {.name = "command"}, {.name = "after"}, {.name = "label"}, {"better", KEY_CHOICE, .choices = "higher|lower"},
    {0}};
static const Key method_keys[] = {{.name = "command"}, {.name = "up"}, {0}};
static const Key chart_keys[] = {
    {.name = "title"}, {.name = "x-label"}, {.name = "y-label"}, {.name = "configs"}, {.name = "clip"},
    {.name = "labels"}, {.name = "scale"}, {.name = "quality"}, {"x-axis", KEY_CHOICE, .choices = "log|linear"},
    {"x-range", KEY_NUMBER, FORM_LIST, .high = 1e9}, {"y-range", KEY_NUMBER, FORM_LIST, .low = -1e9, .high = 1e9},
    {0}};
static const Key table_keys[] = {
    {.name = "against"}, {.name = "configs"}, {.name = "classes"}, {.name = "quality"}, {0}};
/* clang-format on */

typedef struct SectionType {
    const char *word;
    size_t list; /* in Study */
    const Key *keys;
    const char *required; /* a key, or NULL */
    StrataStatus (*check)(Study *study, const Section *section, Settings common, StrataError *error);
} SectionType;

const char *section_name_after(const char *word, const char *section)
{
    size_t length = strlen(word), gap;
    if (strncasecmp(section, word, length) != 0 || !(gap = strspn(section + length, " \t:.")))
        return NULL;
    return section + length + gap;
}

static bool is_command_metric(const Study *study, const char *column)
{
    for (int i = 0; i < study->metrics.count; i++)
        if (strcmp(column_name(study->arena, study->metrics.item[i].name), column) == 0)
            return true;
    return false;
}

static const char *metric_names(Arena *arena, unsigned metrics)
{
    Strings names = {0};
    for (int i = 0; metric_get(i); i++)
        if (metrics >> i & 1)
            LIST_ADD(arena, &names, metric_get(i)->name);
    return strings_join(arena, names, ", ");
}

StrataStatus sections_read_qualities(Study *study, const Setting *quality, Strings *columns,
                                     StrataError *error)
{
    Arena *arena = study->arena;
    *columns = settings_split(arena, column_name(arena, quality ? quality->value : ""));
    for (int i = 0; quality && i < columns->count; i++) {
        const Setting *named = settings_find(study->general, "metrics");
        Comparison measured;
        comparison_start(&measured, named ? named->value : "", NULL);
        int metric = column_metric(columns->item[i]);
        if (is_command_metric(study, columns->item[i]) || (metric >= 0 && measured.metrics >> metric & 1))
            continue;
        if (metric < 0 || !metric_get(metric)->on_request)
            return study_refuse(study, quality->line, error,
                                "quality takes a measured metric and a plane, such as psnr_yuv or ssim_y, or "
                                "the name of a [metric], not '%s'",
                                columns->item[i]);
        study->general = settings_with(arena, study->general, "metrics",
                                       metric_names(arena, measured.metrics | 1U << metric));
    }
    return STRATA_OK;
}

StrataStatus sections_check_config(const Study *study, const Setting *setting, const char *name,
                                   StrataError *error)
{
    if (!study->configs.count || study_counterpart(study, name, NULL))
        return STRATA_OK;
    Nearest nearest = {.word = name};
    for (int i = 0; i < study->configs.count; i++) {
        nearest_offer(&nearest, study->configs.item[i].name);
        nearest_offer(&nearest, study->configs.item[i].section);
    }
    return study_refuse(study, setting->line, error, "no configuration is named '%s'; did you mean '%s'?",
                        name, nearest.name ? nearest.name : study->configs.item[0].name);
}

static StrataStatus check_clip(Study *study, const Section *section, Settings common, StrataError *error)
{
    for (int i = 0; i < section->settings.count; i++) {
        Setting *setting = &section->settings.item[i];
        const Setting *general = settings_find(common, setting->name);
        const char *expected = clip_key_expects(setting);
        if (expected)
            return study_refuse(study, setting->line, error, "%s takes %s, not '%s'", setting->name, expected,
                                setting->value);
        if (key_find(clip_keys, setting->name))
            continue;
        StrataStatus status = configs_check(study, (Settings){setting, 1}, clip_keys, error);
        if (status != STRATA_OK)
            return status;
        if (configs_is_sweep(study, setting) || (general && configs_is_sweep(study, general)))
            return study_refuse(study, setting->line, error, "%s cannot both make a sweep and differ by clip",
                                setting->name);
        setting->inherited = setting->of_clip = true;
    }
    return STRATA_OK;
}

static StrataStatus check_metric(Study *study, const Section *section, Settings common, StrataError *error)
{
    (void)common;
    Arena *arena = study->arena;
    const char *column = column_name(arena, section->name);
    Strings taken = strings_split(
        arena,
        "clip config point job layer scale width height original frame frames bytes kbps conceal loss seed",
        " ");
    if (!study->kind->measures_layers)
        return study_refuse(study, section->line, error, "a study of kind %s takes no [metric]",
                            study->kind->name);
    if (column[strspn(column, NAME_LETTERS)])
        return study_refuse(study, section->line, error,
                            "a metric's name has letters, digits and dashes; give any other as its label");
    if (strings_find(taken, column) >= 0 || metric_find(column) >= 0 || column_metric(column) >= 0)
        return study_refuse(study, section->line, error, "the results have a column or a metric %s already",
                            column);
    return STRATA_OK;
}

static StrataStatus check_method(Study *study, const Section *section, Settings common, StrataError *error)
{
    (void)common;
    return method_find(section->name) < 0
               ? STRATA_OK
               : study_refuse(study, section->line, error, "Strata has a method %s already", section->name);
}

static StrataStatus check_range(const Study *study, const Section *section, const char *key, bool logarithmic,
                                StrataError *error)
{
    const Setting *setting = settings_find(section->settings, key);
    ChartRange range = chosen_range(study->arena, section->settings, key);
    if (!setting || (range.low < range.high && (range.low > 0 || !logarithmic)))
        return STRATA_OK;
    return study_refuse(study, setting->line, error, "%s takes a low end and a high one%s", key,
                        logarithmic ? ", which are above 0 unless x-axis = linear" : "");
}

/* Of a chart or a table. */
static StrataStatus check_chosen(Study *study, const Section *section, Settings common, StrataError *error)
{
    (void)common;
    Settings settings = section->settings;
    if (study->kind != kind_get(0))
        return study_refuse(study, section->line, error, "a study of kind %s takes no [chart] or [table]",
                            study->kind->name);
    StrataStatus status =
        sections_read_qualities(study, settings_find(settings, "quality"), &(Strings){0}, error);
    Strings configs = strings_split(study->arena, settings_text(settings, "configs", ""), "|"),
            columns = strings_split(study->arena, settings_text(settings, "against", ""), "|");
    for (int i = 0; status == STRATA_OK && i < configs.count; i++)
        status = sections_check_config(study, settings_find(settings, "configs"), configs.item[i], error);
    for (int i = 0; status == STRATA_OK && i < columns.count; i++)
        status = sections_check_config(study, settings_find(settings, "against"),
                                       chosen_column(study, columns.item[i]).anchor, error);
    if (status == STRATA_OK)
        status = check_range(study, section, "x-range", !settings_is(settings, "x-axis", "linear"), error);
    return status == STRATA_OK ? check_range(study, section, "y-range", false, error) : status;
}

static const SectionType types[] = {
    {"clip", offsetof(Study, clips), clip_keys, NULL, check_clip},
    {"metric", offsetof(Study, metrics), metric_keys, "command", check_metric},
    {"method", offsetof(Study, methods), method_keys, "command", check_method},
    {"chart", offsetof(Study, charts), chart_keys, NULL, check_chosen},
    {"table", offsetof(Study, tables), table_keys, "against", check_chosen},
};

static Sections *list_of(Study *study, const SectionType *type)
{
    return (Sections *)(void *)((char *)study + type->list);
}

/* A clip may also have the keys of a configuration, which check_clip sees to. */
static StrataStatus check_key(const Study *study, const SectionType *type, const Setting *setting,
                              StrataError *error)
{
    const Key *key = key_find(type->keys, setting->name);
    StrataError cause;
    if (key && !*setting->value)
        return study_refuse(study, setting->line, error, "%s has no value", setting->name);
    if (key && key_check(study->arena, key, setting->value, &cause) != STRATA_OK)
        return study_refuse(study, setting->line, error, "%s", cause.message);
    if (key || type->keys == clip_keys)
        return STRATA_OK;
    Strings names = {0};
    for (key = type->keys; key->name; key++)
        LIST_ADD(study->arena, &names, key->name);
    return study_refuse(study, setting->line, error, "unknown key '%s'; a [%s] has %s", setting->name,
                        type->word, strings_join(study->arena, names, ", "));
}

static StrataStatus take_section(Study *study, const SectionType *type, Section section, StrataError *error)
{
    section.name = text_printable(study->arena, section_name_after(type->word, section.name));
    if (!*section.name || sections_find(*list_of(study, type), section.name))
        return study_refuse(study, section.line, error, "each [%s NAME] needs a name of its own", type->word);
    if (type->required && !settings_find(section.settings, type->required))
        return study_refuse(study, section.line, error, "[%s %s] needs the key %s", type->word, section.name,
                            type->required);
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < section.settings.count; i++)
        status = check_key(study, type, &section.settings.item[i], error);
    LIST_ADD(study->arena, list_of(study, type), section);
    return status;
}

StrataStatus sections_take(Study *study, Sections *sections, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    int kept = 0;
    for (int i = 0; status == STRATA_OK && i < sections->count; i++) {
        const SectionType *type = types;
        while (type < types + COUNT_OF(types) && !section_name_after(type->word, sections->item[i].name))
            type++;
        if (type < types + COUNT_OF(types))
            status = take_section(study, type, sections->item[i], error);
        else
            sections->item[kept++] = sections->item[i];
    }
    sections->count = kept;
    return status;
}

StrataStatus sections_check(Study *study, Settings common, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    for (const SectionType *type = types; type < types + COUNT_OF(types); type++)
        for (int i = 0; status == STRATA_OK && i < list_of(study, type)->count; i++)
            status = type->check(study, &list_of(study, type)->item[i], common, error);
    return status;
}
