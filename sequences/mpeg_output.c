#include "sequences/mpeg_output.h"

#include "os/extension.h"
#include "os/text.h"
#include "sequences/container_writer.h"
#include "sequences/libav_loader.h"
#include "util/error.h"

#include <math.h>

enum {
    SYSTEM_CLOCK = 90000,
};

static const char *container_of(const char *path)
{
    static const struct {
        const char *extension, *muxer;
    } systems[] = {{".ts", "mpegts"}, {".m2ts", "mpegts"}, {".mts", "mpegts"},
                   {".mpg", "vob"},   {".mpeg", "vob"},    {".vob", "vob"}};
    for (int i = 0; i < COUNT_OF(systems); i++)
        if (text_has_extension(path, systems[i].extension))
            return systems[i].muxer;
    return container_type_of(path) ? container_type_of(path)->muxer : NULL;
}

StrataStatus mpeg_output_open(MpegOutput *output, const char *path, const char *const inputs[],
                              StrataError *error)
{
    output->name = path;
    output->container = container_of(path);
    if (!output->container)
        return output_open_as(".m2v", path, inputs, &output->file, error);
    StrataStatus status = libav_load(path, &output->libav, error);
    return status == STRATA_OK ? output_open(path, inputs, &output->file, error) : status;
}

void mpeg_output_close(MpegOutput *output)
{
    if (output->muxer)
        output->libav->muxer_close(output->muxer);
    input_close(output->audio);
    output_close(output->file);
    bytes_free(&output->bytes);
}

/* Up to the first header after the sequence's. */
static size_t sequence_header_size(const uint8_t *bytes, size_t size)
{
    const uint8_t *at = bytes, *end = bytes + size;
    while (at < end && (at[3] == START_SEQUENCE || at[3] == START_EXTENSION))
        at = mpeg_find_start_code(at + START_CODE_SIZE, end);
    return (size_t)(at - bytes);
}

static StrataStatus open_muxer(MpegOutput *output, StrataError *error)
{
    const LibavTrack *source = &output->source->container.track;
    LibavAudio audio = {.name = input_name(output->source->file), .notices = output->notices};
    if (source->audio_tracks) {
        StrataStatus status = input_reopen(input_descriptor(output->source->file), &output->audio, error);
        if (status != STRATA_OK)
            return status;
        audio.file = container_input_file(output->audio);
        audio.start = llround(output->origin / tags_seconds(&source->video, 1));
    }
    const uint8_t *first = output->bytes.data;
    size_t size = output->run[0].size;
    LibavCodedTrack track = {.codec = "mpeg2video",
                             .video = output->video,
                             .first = {.bytes = first, .size = size},
                             .parameter_sets = {.bytes = first, .size = sequence_header_size(first, size)}};
    track.video.tick_num = 1;
    track.video.tick_den = SYSTEM_CLOCK;
    LibavFile file = container_output_file(output->file);
    return libav_blame(output->name,
                       output->libav->muxer_open_coded(&file, output->container, &track,
                                                       output->audio ? &audio : NULL, &output->muxer, error),
                       error);
}

/* When the input shows the first of the run's frames, by any frame that states a time; else NAN. */
static double source_time_of_run(const MpegOutput *output)
{
    double before = 0;
    for (int i = 1; i <= output->count; i++) {
        const QueuedFrame *frame = &output->run[i % output->count];
        if (!isnan(frame->source_time))
            return frame->source_time - before;
        before += frame->duration;
    }
    return NAN;
}

static StrataStatus write_frame(const MpegOutput *output, const QueuedFrame *frame, const uint8_t *bytes,
                                double shown, double decoded, StrataError *error)
{
    LibavPacket packet = {.bytes = bytes,
                          .size = frame->size,
                          .time = llround(shown * SYSTEM_CLOCK),
                          .decoding_time = llround(decoded * SYSTEM_CLOCK),
                          .duration = llround(frame->duration * SYSTEM_CLOCK),
                          .key = frame->type == PICTURE_I};
    return libav_blame(output->name, output->libav->muxer_write(output->muxer, &packet, error), error);
}

/* Where the input has lost frames, the clock moves on with it, so that the audio stays in step. */
static StrataStatus begin_run(MpegOutput *output, StrataError *error)
{
    double source_time = source_time_of_run(output);
    if (output->muxer) {
        if (source_time - output->origin > output->clock + output->run[0].duration / 2)
            output->clock = source_time - output->origin;
        return STRATA_OK;
    }
    output->origin = isnan(source_time) ? output->source->first_time : source_time;
    output->anchor_shown = -output->run[0].duration;
    return open_muxer(output, error);
}

static StrataStatus write_run(MpegOutput *output, StrataError *error)
{
    StrataStatus status = output->bytes.failed ? FAIL_MEMORY(error) : begin_run(output, error);
    double shown = output->clock, decoded = output->anchor_shown;
    for (int i = 0; i < output->count; i++)
        output->clock += output->run[i].duration;
    output->anchor_shown = output->clock - output->run[0].duration;
    const uint8_t *bytes = output->bytes.data;
    for (int i = 0; i < output->count && status == STRATA_OK; bytes += output->run[i++].size) {
        status = i ? write_frame(output, &output->run[i], bytes, shown, shown, error)
                   : write_frame(output, output->run, bytes, output->anchor_shown, decoded, error);
        shown += i ? output->run[i].duration : 0;
    }
    output->count = 0;
    output->bytes.size = 0;
    return status;
}

static StrataStatus queue_frame(MpegOutput *output, const MpegResult *frame, StrataError *error)
{
    bool ends_run = output->count == LONGEST_RUN || (output->count && frame->coded->type != PICTURE_B);
    StrataStatus status = ends_run ? write_run(output, error) : STRATA_OK;
    StrataVideo video = mpeg_video_of(frame->sequence);
    if (!output->muxer)
        output->video = video;
    bytes_append(&output->bytes, frame->bytes, frame->size);
    output->run[output->count++] = (QueuedFrame){frame->size, frame->coded->type,
                                                 tags_seconds(&video, frame->fields), output->source->time};
    return status;
}

static StrataStatus end_container(MpegOutput *output, StrataError *error)
{
    bytes_append(&output->bytes, mpeg_end_code, sizeof mpeg_end_code);
    output->run[output->count - 1].size += sizeof mpeg_end_code;
    StrataStatus status = write_run(output, error);
    return status == STRATA_OK
               ? libav_blame(output->name, output->libav->muxer_write(output->muxer, NULL, error), error)
               : status;
}

StrataStatus mpeg_output_put(MpegOutput *output, const MpegResult *frame, StrataError *error)
{
    if (output->container)
        return frame ? queue_frame(output, frame, error) : end_container(output, error);
    output_write(output->file, frame ? frame->bytes : mpeg_end_code,
                 frame ? frame->size : sizeof mpeg_end_code);
    bool live = input_size(output->source->file) < 0; /* then a reader may be waiting for each picture */
    return live ? output_flush(output->file, error) : output_check(output->file, error);
}
