/* The coded pictures of an H.261 or H.263 file, bare or in a container. As in a player, a container's times
 * overrule the temporal references. */
#ifndef SEQUENCES_H26X_INPUT_H
#define SEQUENCES_H26X_INPUT_H

#include "sequences/container_input.h"
#include "transcoder/h26x/reader.h"

#define H26X_HEAD_SIZE 12 /* enough to tell a stream or a container by */

/* Starts as all zero. */
typedef struct H26xInput {
    InputFile *file;
    ContainerInput container; /* without a demuxer for a bare stream */
    H26xReader *reader;
    StrataVideo video;  /* always with a tick; a bare stream's rate is that of its usual step at the start */
    int64_t start, end; /* of the last picture given, in those ticks */

    const CodedPicture *first; /* read for its size, and not yet given */
    int64_t origin, latest;    /* the times of the container's first packet and of the last one read */
    CodedPicture retimed;
} H26xInput;

/* Whether h26x_input_open() would try this file: by its first bytes, or by its name if these are damaged. */
bool h26x_input_claims(const char *name, const uint8_t *head, size_t size);

/* May replace `*file` if it is a container. The file stays the caller's. Close the input also when this
 * fails. `live` does not wait for more than the first picture of a bare stream, and takes its rate as 29.97.
 */
StrataStatus h26x_input_open(H26xInput *input, InputFile **file, bool live, StrataError *error);
void h26x_input_close(H26xInput *input);

/* The next picture, valid until the next call; STRATA_END after the last. */
StrataStatus h26x_input_next(H26xInput *input, const CodedPicture **picture, StrataError *error);

/* Says in one line what was wrong so far. False, and silent, if nothing was. */
bool h26x_input_report_damage(const H26xInput *input, const Notices *notices);

#endif
