/* Video coded into a container: lossless Matroska, or an MP4 or QuickTime file for any player. */
#ifndef SEQUENCES_CONTAINER_WRITER_H
#define SEQUENCES_CONTAINER_WRITER_H

#include "os/output_file.h"
#include "sequences/libav/libav.h"

typedef struct ContainerType {
    const char *extension, *muxer;
    LibavCodec codec;
    bool holds_rotation;
} ContainerType;

/* NULL if the extension names none of them. */
const ContainerType *container_type_of(const char *path);

LibavFile container_output_file(OutputFile *output);
/* The video as a track of such a container states it. */
StrataVideo container_video_of(const ContainerType *type, StrataVideo video);

/* Starts as all zero but for the first four fields, which must outlive it. */
typedef struct ContainerWriter {
    const ContainerType *type;
    const char *name;
    OutputFile *output;
    const Notices *notices;

    const Libav *libav;
    LibavEncoder *encoder;
    LibavMuxer *muxer;
    Image padded;
} ContainerWriter;

/* H.264 takes only YUV without alpha. Close the writer also when this fails. */
StrataStatus container_writer_open(ContainerWriter *writer, const StrataVideo *video, PixelFormat pixels,
                                   StrataError *error);
/* `time` is as video_reader_time gives it. A NULL image completes the file, for the caller to commit. */
StrataStatus container_writer_put(ContainerWriter *writer, const Image *image, int64_t time,
                                  StrataError *error);
void container_writer_close(ContainerWriter *writer);

#endif
