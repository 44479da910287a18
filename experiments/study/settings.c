#include "experiments/study/settings.h"

#include "experiments/data/table.h"

#include <string.h>

const Setting *settings_find(Settings settings, const char *name)
{
    for (int i = 0; i < settings.count; i++)
        if (strcmp(settings.item[i].name, name) == 0)
            return &settings.item[i];
    return NULL;
}

const char *settings_text(Settings settings, const char *name, const char *otherwise)
{
    const Setting *setting = settings_find(settings, name);
    return setting ? setting->value : otherwise;
}

double settings_number(Settings settings, const char *name, double otherwise)
{
    const Setting *setting = settings_find(settings, name);
    return setting ? number_from_text(setting->value) : otherwise;
}

bool settings_is(Settings settings, const char *name, const char *value)
{
    return strcmp(settings_text(settings, name, ""), value) == 0;
}

Strings settings_split(Arena *arena, const char *value)
{
    return strings_split(arena, value, ",| \t");
}

Settings settings_without(Arena *arena, Settings settings, const char *name)
{
    size_t capacity = 1; /* with room for one more, and as LIST_ADD expects it */
    while (capacity <= (size_t)settings.count)
        capacity *= 2;
    Settings copy = {arena_alloc(arena, capacity * sizeof(Setting)), 0};
    for (int i = 0; copy.item && i < settings.count; i++)
        if (strcmp(settings.item[i].name, name) != 0)
            copy.item[copy.count++] = settings.item[i];
    return copy;
}

Settings settings_put(Arena *arena, Settings settings, Setting setting)
{
    Settings copy = settings_without(arena, settings, setting.name);
    if (copy.item)
        copy.item[copy.count++] = setting;
    return copy;
}

Settings settings_put_all(Arena *arena, Settings settings, Settings changes)
{
    for (int i = 0; i < changes.count; i++)
        settings = settings_put(arena, settings, changes.item[i]);
    return settings;
}

Settings settings_with(Arena *arena, Settings settings, const char *name, const char *value)
{
    return settings_put(arena, settings, (Setting){.name = name, .value = value});
}

Settings settings_with_default(Arena *arena, Settings settings, const char *name, const char *value)
{
    return !value || settings_find(settings, name) ? settings : settings_with(arena, settings, name, value);
}

const char *settings_write(Arena *arena, Settings settings)
{
    Strings lines = {0};
    for (int i = 0; i < settings.count; i++)
        LIST_ADD(arena, &lines,
                 arena_printf(arena, "%s=%s\n", settings.item[i].name, settings.item[i].value));
    strings_sort(lines);
    return strings_join(arena, lines, "");
}

Settings settings_read(Arena *arena, const char *text)
{
    Settings settings = {0};
    Strings lines = strings_split(arena, text, "\n");
    for (int i = 0; i < lines.count; i++) {
        const char *line = lines.item[i], *equals = strchr(line, '=');
        if (equals)
            settings = settings_with(arena, settings, arena_trimmed(arena, line, (size_t)(equals - line)),
                                     equals + 1);
    }
    return settings;
}
