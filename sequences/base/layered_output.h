/* Writes a stream with an H.264 or HEVC base as an ordinary video file of that base, with the layers in SEI.
 */
#ifndef SEQUENCES_BASE_LAYERED_OUTPUT_H
#define SEQUENCES_BASE_LAYERED_OUTPUT_H

#include "os/input_file.h"
#include "sequences/base/sample.h"
#include "sequences/container_writer.h"
#include "sequences/video_reader.h"

enum {
    MAX_REORDERING = 16, /* pictures, in H.264 and HEVC */
};

/* Starts as all zero but for the first five fields, which must outlive it. */
typedef struct LayeredOutput {
    const ContainerType *type;
    const char *name;
    OutputFile *output;
    const VideoReader *source; /* whose audio is copied; may be NULL */
    Notices notices;

    const Libav *libav;
    LibavMuxer *muxer;
    InputFile *audio; /* the source, opened once more */
    StreamHeader stream;
    Bytes header, sample;
    SampleParts parts; /* of the sample being gathered */
    bool has_parts;
    Bytes parameter_sets; /* in the track's description, as long as all samples have the same */

    int64_t first_time,
        shown_time; /* of the first sample and of this one; they count on through joined streams */
    int reordering;
    int64_t
        decoding_times[MAX_REORDERING + 1]; /* the times of the last samples, not yet used as these; rising */
} LayeredOutput;

/* `bytes` are the stream's header. */
void layered_output_begin(LayeredOutput *output, const uint8_t *bytes, size_t size);
/* NULL completes the file, for the caller to commit. */
StrataStatus layered_output_put(LayeredOutput *output, const StrataPacket *packet, StrataError *error);
void layered_output_close(LayeredOutput *output);

#endif
