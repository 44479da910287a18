#include "sequences/container_writer.h"

#include "os/text.h"
#include "sequences/libav_loader.h"
#include "util/arith.h"
#include "util/error.h"

static const ContainerType types[] = {
    {".mkv", "matroska", LIBAV_FFV1, false}, /* FFmpeg writes Matroska's rotation only from 6.1 on */
    {".mp4", "mp4", LIBAV_H264, true},
    {".m4v", "mp4", LIBAV_H264, true},
    {".mov", "mov", LIBAV_H264, true},
};

const ContainerType *container_type_of(const char *path)
{
    for (int i = 0; i < COUNT_OF(types); i++)
        if (text_has_extension(path, types[i].extension))
            return &types[i];
    return NULL;
}

static StrataStatus write_file(void *output, const uint8_t *bytes, size_t size, StrataError *error)
{
    output_write(output, bytes, size);
    return output_check(output, error);
}

static StrataStatus seek_file(void *output, int64_t offset, StrataError *error)
{
    output_seek(output, offset);
    return output_check(output, error);
}

LibavFile container_output_file(OutputFile *output)
{
    return (LibavFile){output, .write = write_file, .seek = output_can_seek(output) ? seek_file : NULL};
}

StrataVideo container_video_of(const ContainerType *type, StrataVideo video)
{
    if (!video.matrix)
        video.matrix = tags_matrix_code_point(video.format.matrix);
    if (!tags_have_times(&video)) {
        video.tick_num = video.format.rate_den;
        video.tick_den = video.format.rate_num;
    }
    if (!type->holds_rotation) {
        video.rotation = 0;
        video.mirrored = false;
    }
    return video;
}

/* False when out of memory. */
static bool fit_to_h264(ContainerWriter *writer, StrataFormat *format, PixelFormat pixels)
{
    notice(writer->notices, "%s: coding it as H.264, which is lossy; to measure, write .mkv or .y4m",
           writer->name);
    if (format->interlace != STRATA_PROGRESSIVE)
        notice(writer->notices, "%s: the mark of interlaced video is lost", writer->name);
    format->interlace = STRATA_PROGRESSIVE;
    if (format->range == STRATA_RANGE_UNSTATED)
        format->range = STRATA_RANGE_LIMITED;
    if (format->width % 2 == 0 && format->height % 2 == 0)
        return true;
    format->width = round_up(format->width, 2);
    format->height = round_up(format->height, 2);
    notice(writer->notices, "%s: H.264 takes only even sizes; repeating the edge to make it %dx%d",
           writer->name, format->width, format->height);
    return image_alloc(&writer->padded, format->width, format->height, pixels);
}

StrataStatus container_writer_open(ContainerWriter *writer, const StrataVideo *video, PixelFormat pixels,
                                   StrataError *error)
{
    LibavTrack track = {.video = container_video_of(writer->type, *video)};
    StrataStatus status = libav_load(writer->name, &writer->libav, error);
    if (status != STRATA_OK)
        return status;
    if (writer->type->codec == LIBAV_H264 && !fit_to_h264(writer, &track.video.format, pixels))
        return FAIL_MEMORY(error);
    LibavFile file = container_output_file(writer->output);
    status = writer->libav->encoder_open(writer->type->codec, pixels, &track, &writer->encoder, error);
    if (status == STRATA_OK)
        status = writer->libav->muxer_open(&file, writer->type->muxer, &track, &writer->muxer, error);
    return libav_blame(writer->name, status, error);
}

StrataStatus container_writer_put(ContainerWriter *writer, const Image *image, int64_t time,
                                  StrataError *error)
{
    const Libav *libav = writer->libav;
    if (image && writer->padded.memory) {
        image_pad(&writer->padded, image);
        image = &writer->padded;
    }
    LibavPacket packet;
    StrataStatus status = libav->encoder_send(writer->encoder, image, time, error);
    while (status == STRATA_OK &&
           (status = libav->encoder_receive(writer->encoder, &packet, error)) == STRATA_OK)
        status = libav->muxer_write(writer->muxer, &packet, error);
    if (status == STRATA_END)
        status = libav->muxer_write(writer->muxer, NULL, error);
    return status < 0 ? libav_blame(writer->name, status, error) : output_flush(writer->output, error);
}

void container_writer_close(ContainerWriter *writer)
{
    if (writer->muxer)
        writer->libav->muxer_close(writer->muxer);
    if (writer->encoder)
        writer->libav->encoder_close(writer->encoder);
    image_free(&writer->padded);
}
