/* A study, with its sweeps unfolded into configurations. */
#ifndef EXPERIMENTS_STUDY_STUDY_H
#define EXPERIMENTS_STUDY_STUDY_H

#include "experiments/metrics/comparison.h"
#include "experiments/study/ini_file.h"
#include "sequences/video_reader.h"

#include <string.h>

#define STUDY_MAX_JOBS 100000

typedef struct Config {
    const char *name;
    int line;          /* of its section */
    Settings settings; /* its own, after those that it inherits */

    const char *label;   /* in tables and charts */
    const char *section; /* the name that it shares with the others of its sweep */
    Settings swept;      /* what tells it from those */
    int index;           /* in the study */
} Config;

typedef struct Configs {
    Config *item;
    int count;
} Configs;

typedef struct Study {
    Arena *arena;
    Text text;
    const struct StudyKind *kind;
    Settings general; /* the keys of [study] that no configuration inherits: title, clips and so on */
    Configs configs;
    double jobs_per_clip; /* if none is skipped */
    Strings anchors;      /* names of configurations or sweeps; the first one if the file names none */
    Strings qualities;    /* columns of the results; none if the file leaves them to the kind of study */

    Sections clips, metrics, methods, charts, tables; /* each named without that word */
} Study;

/* Fails with the message after the file's name and `line`; line 0 is the command line. The arguments may
 * point into `error`. */
StrataStatus study_refuse(const Study *study, int line, StrataError *error, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

StrataStatus study_check_size(const Study *study, int clip_count, StrataError *error);

/* The configuration of that name, to be compared with `other`. Of a sweep it is the one that has the same
 * values as `other`; if that is NULL, the first. NULL if there is none. */
const Config *study_counterpart(const Study *study, const char *name, const Config *other);

/* Of the configuration or the sweep of that name. */
const char *study_label(const Study *study, const char *name);

/* For a message that holds for all of its sweep. */
static inline const char *config_sweep_name(const Config *config)
{
    return *config->section ? config->section : config->name;
}

static inline bool config_is_named(const Config *config, const char *name)
{
    return strcmp(config->name, name) == 0 || strcmp(config->section, name) == 0;
}

/* A clip's settings replace those of [study], but not a configuration's own or the command line's. */
Settings settings_on_clip(Arena *arena, Settings settings, Settings of_clip);

/* Also of a [metric] section. */
Quality study_quality(const Study *study, const char *column);

#endif
