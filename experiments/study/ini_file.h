/* The sections of an INI file, with the line of everything in them. */
#ifndef EXPERIMENTS_STUDY_INI_FILE_H
#define EXPERIMENTS_STUDY_INI_FILE_H

#include "experiments/data/text_file.h"
#include "experiments/study/settings.h"

#define INI_FILE_MAX_LINE (1 << 16)
#define INI_FILE_MAX_KEYS 1000 /* in a section */

typedef struct Section {
    const char *name;
    int line;
    Settings settings;
} Section;

typedef struct Sections {
    Section *item;
    int count;
} Sections;

/* In any letter case; NULL if there is none. */
const Section *sections_find(Sections sections, const char *name);

/* A line that is indented further than the key above it continues that key's value, after a line feed. */
StrataStatus ini_file_parse(Arena *arena, const Text *text, Sections *sections, StrataError *error);

/* In lower case, with dashes for underscores, and none in front. */
const char *ini_file_key(Arena *arena, const char *spelling);

#endif
