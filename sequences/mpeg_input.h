/* The coded pictures of an MPEG-1 or MPEG-2 file: an elementary stream, or a program stream, a transport
 * stream or any other container, which FFmpeg unpacks without decoding. The stream's own flags tell the time.
 */
#ifndef SEQUENCES_MPEG_INPUT_H
#define SEQUENCES_MPEG_INPUT_H

#include "sequences/container_input.h"
#include "transcoder/mpeg/reader.h"

/* Starts as all zero. */
typedef struct MpegInput {
    InputFile *file;
    ContainerInput container; /* without a demuxer for an elementary stream */
    MpegReader *reader;
    bool ended, has_given;
    /* In seconds of the container, or NAN: when the last picture given is shown, and the newest packet. */
    double time, latest_time;
    double first_time; /* of any kind; else 0 */
} MpegInput;

/* Whether the file is one, by its bytes or, if it begins in mid-picture, by its name. It is left at its
 * start, though a pipe may have been copied to disk. Unless `patient`, little of a pipe is waited for. */
StrataStatus mpeg_input_claims(InputFile **file, bool patient, bool *claimed, StrataError *error);

/* May replace `*file` if it is a container. The file stays the caller's. Close the input also when this
 * fails. */
StrataStatus mpeg_input_open(MpegInput *input, InputFile **file, StrataError *error);
void mpeg_input_close(MpegInput *input);

/* How the frames at the start are shown. */
typedef struct MpegCadence {
    double fields;  /* that a frame lasts, in the mean */
    bool is_uneven; /* as with 3:2 pulldown */
    StrataInterlace interlace;
} MpegCadence;

/* Reads ahead, so call it before mpeg_input_next. */
StrataStatus mpeg_input_survey(MpegInput *input, MpegCadence *cadence, StrataError *error);

/* The next picture, valid until the next call; STRATA_END after the last. It is an error if there is none. */
StrataStatus mpeg_input_next(MpegInput *input, const MpegPicture **picture, StrataError *error);

/* Says so if the file has audio, which the caller has left out. `remedy` may be empty. */
void mpeg_input_report_audio(const MpegInput *input, const char *remedy, const Notices *notices);

/* Says in one line what was wrong so far. False, and silent, if nothing was. */
bool mpeg_input_report_damage(const MpegInput *input, const Notices *notices);

#endif
