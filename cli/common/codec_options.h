/* The encoder's options on a command line. They come from the library's table, so no program spells them. */
#ifndef CLI_COMMON_CODEC_OPTIONS_H
#define CLI_COMMON_CODEC_OPTIONS_H

#include "cli/common/args.h"

/* A whole table: `own_count` rows of the command's own, then the library's, which all go to `parse` and
 * `target`. The caller frees it. NULL when out of memory. */
Option *codec_options_append(const Option *own, size_t own_count, OptionParser *parse, void *target);

#endif
