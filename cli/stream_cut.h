/* Which layers an extraction keeps. */
#ifndef CLI_STREAM_CUT_H
#define CLI_STREAM_CUT_H

#include "os/input_file.h"

#include <strata/strata.h>

#define CUT_HIGHEST (-1)

/* The highest layer and temporal layer to keep. */
typedef struct Cut {
    int layer, temporal;
} Cut;

/* Puts the stream's own in place of CUT_HIGHEST, and refuses a layer that it lacks. */
StrataStatus cut_settle(Cut *cut, const InputFile *input, const StrataStreamInfo *info, StrataError *error);

/* Reads the input to its end. Settles the cut, and lowers it to what gives the most samples a second within a
 * mean of `kbps`. */
StrataStatus cut_lower_to_bitrate(Cut *cut, InputFile *input, double kbps, StrataError *error);

#endif
