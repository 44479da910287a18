/* The extensions at the end of a stream header: choices from the tables that researchers add to. They are
 * stored by name, so a build that lacks one refuses the stream and says which. Defaults are not stored. */
#ifndef LAYERS_STREAM_EXTENSIONS_H
#define LAYERS_STREAM_EXTENSIONS_H

#include "util/bytes.h"

#include <strata/strata.h>

typedef struct Extensions {
    unsigned predictors;                      /* a bit for each row of their table */
    int upsampler[STRATA_MAX_SPATIAL_LAYERS]; /* by the layer that is predicted, from 1 */
    /* Both empty unless the base layer is external. */
    char base_codec[STRATA_BASE_NAME_SIZE], base_encoder[STRATA_BASE_NAME_SIZE];
} Extensions;

/* Takes as much of the names as fits, and makes it printable. */
void extensions_name_base(Extensions *extensions, const char *codec, const char *encoder);

void extensions_write(const Extensions *extensions, const Extensions *defaults, int spatial_layers,
                      Bytes *out);

/* Reads up to the cursor's end, and changes only what is stored. What makes no sense counts as an overrun. */
StrataStatus extensions_parse(Cursor *cursor, int spatial_layers, Extensions *extensions, StrataError *error);

#endif
