/* Command lines as a study file writes them: words, quotation marks and {placeholders}, but no shell. */
#ifndef EXPERIMENTS_JOBS_COMMAND_H
#define EXPERIMENTS_JOBS_COMMAND_H

#include "experiments/study/settings.h"
#include "os/child.h"

/* Splits `line` into words, and only then puts the `values` in, so that none of them can part or join words.
 * Braces that hold anything but a name, and ${name}, stay as they are. Refuses a name that has no value. */
StrataStatus command_expand(Arena *arena, const char *line, Settings values, Strings *words,
                            StrataError *error);

/* Puts the `values` into any text, such as a configuration file. */
StrataStatus command_fill_text(Arena *arena, const char *text, Settings values, const char **filled,
                               StrataError *error);

/* Whether a line or a text has that placeholder. */
bool command_places(Arena *arena, const char *text, const char *name);

/* As one could paste it into a shell. */
const char *command_quote(Arena *arena, Strings words);

/* Runs it to its end in `folder`, which may be NULL, and gives the last part of all that it printed. That
 * the program fails is no failure here. */
StrataStatus command_run(Arena *arena, Strings words, const char *folder, ChildEnd *end, const char **printed,
                         StrataError *error);

/* Likewise, with its standard output to that descriptor. */
StrataStatus command_run_into(Arena *arena, Strings words, const char *folder, int output, ChildEnd *end,
                              const char **printed, StrataError *error);

/* Fails with the program's name, how it ended and its last line. */
StrataStatus command_blame(Arena *arena, Strings words, const ChildEnd *end, const char *printed,
                           StrataError *error);

#endif
