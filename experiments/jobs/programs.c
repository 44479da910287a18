#include "experiments/jobs/programs.h"

#include "experiments/data/files.h"
#include "experiments/jobs/command.h"
#include "os/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    IDENTITY_LENGTH = 16, /* of the digits that stand for a program in a job's description */
};

static bool is_own(const char *name)
{
    return strcmp(name, STRATA_PROGRAM) == 0 || strcmp(name, RUNNER_PROGRAM) == 0;
}

static const char *if_runnable(const char *path)
{
    return file_bytes(path) >= 0 && access(path, X_OK) == 0 ? path : NULL;
}

const char *program_find(Arena *arena, const char *runner, const char *folder, const char *name)
{
    if (strchr(name, '/'))
        return if_runnable(path_from(arena, folder, name));
    const char *found = is_own(name) ? if_runnable(path_from(arena, path_folder(arena, runner), name)) : NULL;
    const char *search = getenv("PATH");
    Strings folders = strings_split(arena, search ? search : "", ":");
    for (int i = 0; !found && i < folders.count; i++)
        found = if_runnable(arena_printf(arena, "%s/%s", folders.item[i], name));
    return found;
}

const char *program_version(Arena *arena, const char *path, ChildEnd *end)
{
    const char *name = text_base_name(path), *printed = "";
    bool is_aom = strcmp(name, "aomenc") == 0; /* it tells at the end of its help */
    bool known = is_own(name) || is_aom ||
                 strings_find(strings_split(arena, "ffmpeg x264 x265 SvtAv1EncApp", " "), name) >= 0;
    const char *flag = is_aom ? "--help" : strcmp(name, "ffmpeg") == 0 ? "-version" : "--version";
    if (!known || command_run(arena, (Strings){(const char *[]){path, flag}, 2}, NULL, end, &printed, NULL) !=
                      STRATA_OK)
        *end = (ChildEnd){0};
    const char *aom_version = is_aom ? strstr(printed, "AOMedia") : NULL;
    return aom_version ? aom_version : printed;
}

/* The version counts too, since a codec may lie in a shared library. Looks at each file once. NULL if it
 * cannot be read. */
static const char *identify(Plan *plan, const char *name, const char *path)
{
    Arena *arena = plan->arena;
    const char *known = settings_text(plan->known, name, NULL);
    if (known)
        return known;
    const char *checksum = path ? checksum_file(arena, path) : NULL;
    if (!checksum)
        return NULL;
    const char *version = program_version(arena, path, &(ChildEnd){0});
    const char *identity = checksum_text(arena, arena_printf(arena, "%s %s", checksum, version));
    table_add_row(&plan->programs);
    table_set(&plan->programs, "name", name);
    table_set(&plan->programs, "version",
              text_printable(arena, arena_trimmed(arena, version, strcspn(version, "\n"))));
    table_set(&plan->programs, "sha256", checksum);
    plan->known = settings_with(arena, plan->known, name, identity);
    return identity;
}

static void note_use(Arena *arena, const char *identity, Settings *settings)
{
    const char *before = settings_text(*settings, "uses", "");
    *settings =
        settings_with(arena, *settings, "uses",
                      arena_printf(arena, "%s%s%.*s", before, *before ? " " : "", IDENTITY_LENGTH, identity));
}

bool plan_use_program(Plan *plan, const Config *config, const char *name, Settings *settings)
{
    const char *identity =
        identify(plan, name, program_find(plan->arena, plan->runner, plan->study_folder, name));
    if (identity)
        note_use(plan->arena, identity, settings);
    else
        plan_skip(plan, config, arena_printf(plan->arena, "%s is not installed, or cannot be run", name));
    return identity;
}

static void note_folder(const Plan *plan, const char *key, Settings *settings)
{
    const char *folder = path_absolute(plan->arena, plan->study_folder);
    if (folder)
        *settings = settings_with(plan->arena, *settings, key, folder);
}

static bool use_words(Plan *plan, const Config *config, Strings words, const char *folder_key,
                      Settings *settings)
{
    if (!plan_use_program(plan, config, words.item[0], settings))
        return false;
    bool local = strchr(words.item[0], '/');
    for (int i = 1; i < words.count; i++) {
        const char *equals = strrchr(words.item[i], '='), *name = equals ? equals + 1 : words.item[i];
        const char *identity = identify(plan, name, path_from(plan->arena, plan->study_folder, name));
        if (identity)
            note_use(plan->arena, identity, settings);
        local |= identity != NULL;
    }
    if (local)
        note_folder(plan, folder_key, settings);
    return true;
}

bool plan_use_command(Plan *plan, const Config *config, Strings words, Settings *settings)
{
    return use_words(plan, config, words, "folder", settings);
}

bool plan_use_tool(Plan *plan, const Config *config, Strings words, Settings *settings)
{
    return use_words(plan, config, words, STUDY_FOLDER_KEY, settings);
}

bool plan_use_file(Plan *plan, const char *name, Settings *settings)
{
    const char *identity = identify(plan, name, path_from(plan->arena, plan->study_folder, name));
    if (identity) {
        note_use(plan->arena, identity, settings);
        note_folder(plan, STUDY_FOLDER_KEY, settings);
    }
    return identity;
}

bool plan_is_used(const Plan *plan, const char *name, Settings settings)
{
    char identity[IDENTITY_LENGTH + 1];
    snprintf(identity, sizeof identity, "%.*s", IDENTITY_LENGTH, settings_text(plan->known, name, "?"));
    return strstr(settings_text(settings, "uses", ""), identity);
}
