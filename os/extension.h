/* Scripts may give an output any name, so one whose extension promises another format is written, with a
 * notice. */
#ifndef OS_EXTENSION_H
#define OS_EXTENSION_H

#include "os/output_file.h"

/* Whether `path` has `usual`, or another extension of the same format. */
bool extension_promises(const char *path, const char *usual);

/* `written` is the usual extension of what goes into `path`, such as ".stv". */
void extension_warn_if_foreign(const char *path, const char *written);

/* output_open, with that notice. */
StrataStatus output_open_as(const char *written, const char *path, const char *const inputs[],
                            OutputFile **output, StrataError *error);

#endif
