/* The Strata stream inside an H.264 or HEVC file. */
#ifndef SEQUENCES_BASE_LAYERED_INPUT_H
#define SEQUENCES_BASE_LAYERED_INPUT_H

#include "os/input_file.h"

/* If `*file` is one, replaces it by the stream. Any other is left at its start, though a pipe may
 * have been copied to disk. With `insist`, H.264 or HEVC without layers is an error. */
StrataStatus layered_input_unwrap(InputFile **file, bool insist, StrataError *error);

/* input_open, and then that, insisting. Close the input also when this fails. */
StrataStatus layered_input_open(const char *path, InputFile **input, StrataError *error);

#endif
