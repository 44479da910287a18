/* Named values, as a section of a study file holds them and as a job is described. */
#ifndef EXPERIMENTS_STUDY_SETTINGS_H
#define EXPERIMENTS_STUDY_SETTINGS_H

#include "experiments/data/arena.h"

typedef struct Setting {
    const char *name, *value;
    int line;       /* in the study file; 0 if it is from elsewhere */
    bool inherited; /* by a configuration, from [study] or [clip] */
    bool of_clip;
} Setting;

/* Each name stands once. What was set last comes last. */
typedef struct Settings {
    Setting *item;
    int count;
} Settings;

/* NULL if it is not set. */
const Setting *settings_find(Settings settings, const char *name);
const char *settings_text(Settings settings, const char *name, const char *otherwise);
double settings_number(Settings settings, const char *name, double otherwise);
bool settings_is(Settings settings, const char *name, const char *value);

/* The items of a value such as "22, 27, 32", "22 27 32" or "22 | 27 | 32". */
Strings settings_split(Arena *arena, const char *value);

/* These give a changed copy. */
Settings settings_put_all(Arena *arena, Settings settings, Settings changes);
Settings settings_put(Arena *arena, Settings settings, Setting setting);
Settings settings_with(Arena *arena, Settings settings, const char *name, const char *value);
/* Unless it is set, or `value` is NULL. */
Settings settings_with_default(Arena *arena, Settings settings, const char *name, const char *value);
Settings settings_without(Arena *arena, Settings settings, const char *name);

/* A line "name=value" for each, sorted by name; and back. No value may hold a line feed. */
const char *settings_write(Arena *arena, Settings settings);
Settings settings_read(Arena *arena, const char *text);

#endif
