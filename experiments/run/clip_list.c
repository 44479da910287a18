#include "experiments/run/clip_list.h"

#include "experiments/data/files.h"

#include <string.h>

static const char *source_of(const Plan *plan, const char *name)
{
    bool generated = strncmp(name, GENERATED_PREFIX, strlen(GENERATED_PREFIX)) == 0;
    return generated ? name : path_from(plan->arena, plan->study_folder, name);
}

/* Lines, commas and bars part them, but a line that is a file's name is taken whole. */
static Strings listed_clips(const Plan *plan)
{
    Arena *arena = plan->arena;
    Strings lines = strings_split(arena, settings_text(plan->study->general, "clips", ""), "\n"),
            sources = {0};
    for (int i = 0; i < lines.count; i++) {
        bool whole = file_bytes(path_from(arena, plan->study_folder, lines.item[i])) >= 0;
        Strings names = strings_split(arena, lines.item[i], whole ? "" : ",|");
        for (int j = 0; j < names.count; j++)
            LIST_ADD(arena, &sources, source_of(plan, names.item[j]));
    }
    return sources;
}

static bool has_clip(const Plan *plan, const char *name)
{
    for (int i = 0; i < plan->clips.count; i++)
        if (strcmp(plan->clips.item[i].name, name) == 0)
            return true;
    return false;
}

/* `section` may be NULL. */
static void add_clip(Plan *plan, const char *source, const Section *section)
{
    Arena *arena = plan->arena;
    const char *stem = section ? section->name : text_printable(arena, clip_short_name(arena, source));
    Settings own = section ? section->settings : (Settings){0};
    Clip clip = {source, stem, text_printable(arena, settings_text(own, "class", "")),
                 .reading = settings_on_clip(arena, plan->study->general, own)};
    for (int i = 0; i < own.count; i++)
        if (own.item[i].of_clip)
            LIST_ADD(arena, &clip.settings, own.item[i]);
    for (int copy = 2; has_clip(plan, clip.name) && !arena->failed; copy++)
        clip.name = arena_printf(arena, "%s (%d)", stem, copy);
    LIST_ADD(arena, &plan->clips, clip);
}

/* By its own name, or by that of its file. */
static const Section *section_of(const Plan *plan, const char *source)
{
    Sections sections = plan->study->clips;
    const char *name = clip_short_name(plan->arena, source);
    const Section *found = sections_find(sections, name);
    for (int i = 0; !found && i < sections.count; i++) {
        const char *file = settings_text(sections.item[i].settings, "file", NULL);
        found = file && strcmp(clip_short_name(plan->arena, file), name) == 0 ? &sections.item[i] : NULL;
    }
    return found;
}

void clip_list_make(Plan *plan, Strings given)
{
    Sections sections = plan->study->clips;
    Strings sources = given.count ? given : listed_clips(plan), idle = {0};
    for (int i = 0; i < sources.count; i++) {
        const Section *section = section_of(plan, sources.item[i]);
        bool has_own_file = !given.count && section && settings_find(section->settings, "file");
        add_clip(plan, sources.item[i], has_own_file ? NULL : section);
    }
    for (int i = 0; !given.count && i < sections.count; i++) {
        const Section *section = &sections.item[i];
        const char *file = settings_text(section->settings, "file", NULL);
        if (file)
            add_clip(plan, source_of(plan, file), section);
        else if (!has_clip(plan, section->name))
            LIST_ADD(plan->arena, &idle, section->name);
    }
    if (idle.count)
        plan_warn(plan, "these [clip] sections have no file, and no clip has their name: %s",
                  strings_join(plan->arena, idle, ", "));
}
