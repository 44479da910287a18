/* The coded pictures of an MPEG-1 or MPEG-2 file: an elementary stream, or a program stream, a transport
 * stream or any other container, which FFmpeg unpacks without decoding. Its own flags tell the time. */
#ifndef SEQUENCES_MPEG_INPUT_H
#define SEQUENCES_MPEG_INPUT_H

#include "sequences/container_input.h"
#include "transcoder/mpeg/reader.h"

typedef struct PacketTime {
    uint64_t start, end; /* in the elementary stream */
    double seconds;
} PacketTime;

/* Starts as all zero. */
typedef struct MpegInput {
    InputFile *file;
    ContainerInput container; /* without a demuxer for an elementary stream */
    MpegReader *reader;
    bool has_given;
    uint64_t sent; /* bytes, to the reader */

    /* In seconds of the container. */
    PacketTime packets[2 * MAX_OUTLOOK]; /* the newest, in a ring */
    int next_packet;
    double time;       /* when the last picture given is shown; NAN if that is not stated */
    double first_time; /* of any kind; else 0 */
} MpegInput;

/* Whether the file is one, by its bytes or, if it begins in mid-picture, by its name. It is left at its
 * start, though a pipe may have been copied to disk. Unless `patient`, little of a pipe is waited for. */
StrataStatus mpeg_input_claims(InputFile **file, bool patient, bool *claimed, StrataError *error);

/* May replace `*file` if it is a container. The file stays the caller's. Close the input also when this
 * fails. */
StrataStatus mpeg_input_open(MpegInput *input, InputFile **file, StrataError *error);
void mpeg_input_close(MpegInput *input);

/* The next picture, valid until the next call; STRATA_END after the last. It is an error if there is none. */
StrataStatus mpeg_input_next(MpegInput *input, const MpegPicture **picture, StrataError *error);

/* Says so if the file has audio, which the caller has left out. `remedy` may be empty. */
void mpeg_input_report_audio(const MpegInput *input, const char *remedy, const Notices *notices);

/* Says in one line what was wrong so far. False, and silent, if nothing was. */
bool mpeg_input_report_damage(const MpegInput *input, const Notices *notices);

#endif
