/* The coded video of any file that FFmpeg can take apart. */
#ifndef SEQUENCES_CONTAINER_INPUT_H
#define SEQUENCES_CONTAINER_INPUT_H

#include "os/input_file.h"
#include "sequences/libav/libav.h"

/* Starts as all zero. */
typedef struct ContainerInput {
    const Libav *libav;
    InputFile *file;
    LibavDemuxer *demuxer;
    LibavTrack track;
    int64_t frame_count; /* as far as container_input_measure has read; else 0 */
    bool variable_rate;  /* likewise */
} ContainerInput;

/* `file` is a plain one. */
LibavFile container_input_file(InputFile *file);

/* Replaces a `*file` that is a pipe by a copy on disk, since a container's index may come last. The file
 * stays the caller's. Close the input also when this fails. */
StrataStatus container_input_open(ContainerInput *input, InputFile **file, StrataError *error);
void container_input_close(ContainerInput *input);

/* Gives the track the mean rate of `count` frames from `first` on, or of all from there if `count` is 0. It
 * reads their times ahead, without decoding, so call it before container_input_next. */
StrataStatus container_input_measure(ContainerInput *input, int64_t first, int64_t count, StrataError *error);

/* Before container_input_next: makes H.264 and HEVC come as in a bare stream. */
StrataStatus container_input_make_bare(ContainerInput *input, StrataError *error);

/* STRATA_END after the last. */
StrataStatus container_input_next(ContainerInput *input, LibavPacket *packet, StrataError *error);

#endif
