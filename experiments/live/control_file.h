/* Changes to make while coding, from a CSV file with the columns frame, option and value.
 *
 * The options are those of strata_encoder_control, and `qp-map`. Its value is `off`, or names a text file
 * with rows of QP offsets, which are stretched over the picture. */
#ifndef EXPERIMENTS_LIVE_CONTROL_FILE_H
#define EXPERIMENTS_LIVE_CONTROL_FILE_H

#include "experiments/data/text_file.h"

#include <strata/strata.h>

typedef struct OffsetGrid {
    int8_t *item; /* in raster order */
    int count, columns;
} OffsetGrid;

typedef struct Change {
    int64_t frame;
    int line;
    const char *option, *value;
    OffsetGrid grid; /* of a qp-map */
} Change;

/* All zero is a file without changes. */
typedef struct ControlFile {
    const char *name;
    Change *item; /* by frame, and otherwise as in the file */
    int count;
    int done;
} ControlFile;

/* Without the grids of its QP maps. */
StrataStatus control_file_parse(Arena *arena, const Text *text, ControlFile *file, StrataError *error);
StrataStatus offset_grid_parse(Arena *arena, const Text *text, OffsetGrid *grid, StrataError *error);

/* With them; they are looked for from the file's folder. */
StrataStatus control_file_load(Arena *arena, const char *path, ControlFile *file, StrataError *error);

/* Makes the changes that are due before that frame is sent. A refusal names the line. */
StrataStatus control_file_apply(ControlFile *file, int64_t frame, StrataEncoder *encoder, StrataError *error);

/* Whether the changes made so far leave the rate of the start behind. */
bool control_file_changes_rate(const ControlFile *file);

#endif
