#include "cli/run/shipped.h"

#include "experiments/data/files.h"
#include "experiments/run/study_file.h"
#include "os/text.h"
#include "util/error.h"

#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define EXTENSION ".ini"

static const char *shipped_folder(Arena *arena, const char *runner)
{
    const char *home = path_folder(arena, runner);
    const char *installed = path_absolute(arena, path_from(arena, home, "../share/strata/studies"));
    const char *built = path_absolute(arena, path_from(arena, home, "studies"));
    return built ? built : installed ? installed : "";
}

static Strings shipped_names(Arena *arena, const char *folder)
{
    Strings names = {0};
    DIR *listing = opendir(folder);
    if (!listing)
        return names;
    for (const struct dirent *entry; (entry = readdir(listing));)
        if (text_has_extension(entry->d_name, EXTENSION))
            LIST_ADD(arena, &names,
                     arena_trimmed(arena, entry->d_name, strlen(entry->d_name) - strlen(EXTENSION)));
    closedir(listing);
    strings_sort(names);
    return names;
}

StrataStatus shipped_find(Arena *arena, const char *runner, const char *name, const char **path,
                          StrataError *error)
{
    struct stat info;
    *path = name;
    if (strchr(name, '/') || strcmp(name, "-") == 0 || (stat(name, &info) == 0 && !S_ISDIR(info.st_mode)))
        return STRATA_OK;
    const char *folder = shipped_folder(arena, runner);
    *path =
        arena_printf(arena, "%s/%s%s", folder, name, text_has_extension(name, EXTENSION) ? "" : EXTENSION);
    if (*folder && file_bytes(*path) >= 0)
        return STRATA_OK;
    Strings names = shipped_names(arena, folder);
    return FAIL(error, STRATA_ERROR_INPUT, "%s: there is no such file%s%s", name,
                names.count ? ", and the shipped studies are " : "", strings_join(arena, names, ", "));
}

StrataStatus shipped_list(Arena *arena, const char *runner, StrataError *error)
{
    const char *folder = shipped_folder(arena, runner);
    Strings names = shipped_names(arena, folder);
    if (!names.count)
        return FAIL(error, STRATA_ERROR_IO, "the shipped studies are not installed beside %s", runner);
    printf("In %s:\n", folder);
    for (int i = 0; i < names.count; i++) {
        Text text;
        Study study;
        StrataStatus status =
            text_load(arena, arena_printf(arena, "%s/%s" EXTENSION, folder, names.item[i]), &text, error);
        if (status == STRATA_OK)
            status = study_parse(arena, &text, (Settings){0}, &study, error);
        if (status != STRATA_OK)
            return status;
        printf("  %-22s %s\n", names.item[i], settings_text(study.general, "title", ""));
    }
    return STRATA_OK;
}
