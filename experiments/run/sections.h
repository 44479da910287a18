/* The sections of a study file that describe no configuration: [clip], [metric], [method], [chart], [table].
 */
#ifndef EXPERIMENTS_RUN_SECTIONS_H
#define EXPERIMENTS_RUN_SECTIONS_H

#include "experiments/study/keys.h"
#include "experiments/study/study.h"

/* What follows `word` in a section's name, as in [config NAME]; NULL for another kind of section. */
const char *section_name_after(const char *word, const char *section);

/* Moves them from `sections` into the study. */
StrataStatus sections_take(Study *study, Sections *sections, StrataError *error);

/* Once the study has its configurations. `common` are the settings that those inherit. */
StrataStatus sections_check(Study *study, Settings common, StrataError *error);

/* Of [study], a chart or a table: fills `columns`, and sees to it that the study measures them. */
StrataStatus sections_read_qualities(Study *study, const Setting *quality, Strings *columns,
                                     StrataError *error);

/* That `name`, from that setting, is a configuration's or a sweep's. */
StrataStatus sections_check_config(const Study *study, const Setting *setting, const char *name,
                                   StrataError *error);

#endif
