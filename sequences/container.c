/* Any other file, decoded by FFmpeg's libraries and turned upright. */
#include "os/text.h"
#include "sequences/container_input.h"
#include "sequences/libav_loader.h"
#include "sequences/orientation.h"
#include "sequences/video_kind.h"
#include "util/error.h"
#include "util/picture.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct ContainerVideo {
    ContainerInput input;
    LibavDecoder *decoder;
    LibavFrame frame;      /* the first is decoded for its format, before it is asked for */
    StrataFormat previous; /* of the last frame given, as it was coded */
    Orientation turn;
    int64_t given;
} ContainerVideo;

static bool container_matches(const VideoSource *source, const uint8_t *head)
{
    (void)source, (void)head;
    return true;
}

static StrataStatus decode_frame(ContainerVideo *video, StrataError *error)
{
    const Libav *libav = video->input.libav;
    StrataStatus status;
    while ((status = libav->decoder_receive(video->decoder, &video->frame, error)) == STRATA_AGAIN) {
        LibavPacket packet;
        if ((status = container_input_next(&video->input, &packet, error)) < 0)
            return status;
        if ((status = libav->decoder_send(video->decoder, status == STRATA_OK ? &packet : NULL, error)) < 0)
            break;
    }
    return libav_blame(input_name(video->input.file), status, error);
}

/* NULL if there was none. */
static const char *first_fault(const ContainerVideo *video)
{
    const Libav *libav = video->input.libav;
    const char *fault = libav->demuxer_fault(video->input.demuxer);
    return fault ? fault : libav->decoder_fault(video->decoder);
}

static StrataStatus start_decoding(VideoSource *source, ContainerVideo *video, StrataError *error)
{
    ContainerInput *input = &video->input;
    const StrataFormat *claimed = &input->track.video.format;
    StrataStatus status = container_input_open(input, &source->input, error);
    if (status == STRATA_OK && claimed->width && claimed->height)
        status =
            input_blame(source->input, picture_check_size(claimed->width, claimed->height, error), error);
    if (status == STRATA_OK && !source->options.rate_num)
        status = container_input_measure(input, source->options.seek, source->options.frames, error);
    if (status == STRATA_OK)
        status = input_blame(source->input, input->libav->decoder_open(&input->track, &video->decoder, error),
                             error);
    if (status == STRATA_OK)
        status = decode_frame(video, error);
    if (status == STRATA_END)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: FFmpeg cannot read video from it (%s)", source->info.name,
                    first_fault(video) ? first_fault(video) : "it has no frames");
    return status;
}

/* Interlaced H.264 may have a packet for each field. Then more packets come in a second than frames. */
static bool counted_fields(const ContainerVideo *video)
{
    const StrataFormat *coded = &video->frame.video.format;
    return strcmp(video->input.track.codec, "h264") == 0 && coded->interlace != STRATA_PROGRESSIVE &&
           coded->rate_num && frame_rate(&video->input.track.video.format) > 1.01 * frame_rate(coded);
}

static void take_rate(VideoSource *source, const ContainerVideo *video)
{
    const LibavTrack *track = &video->input.track;
    VideoInfo *info = &source->info;
    bool stated = info->format.rate_num != 0; /* by the codec */
    bool keeps_stated = counted_fields(video) || (stated && !track->timed);
    if (keeps_stated || !video->input.variable_rate)
        info->video.tick_num = info->video.tick_den = 0;
    if (keeps_stated)
        return;
    info->format.rate_num = track->video.format.rate_num;
    info->format.rate_den = track->video.format.rate_den;
    info->frame_count = video->input.frame_count;
    if (!track->timed && track->video.format.rate_num && !source->options.rate_num)
        notice(&source->options.notices, "%s: no frame rate is given; taking %.5g (see --fps)", info->name,
               frame_rate(&info->format));
}

static StrataStatus container_open(VideoSource *source, StrataError *error)
{
    const char *name = source->info.name;
    if (text_has_extension(source->path, ".y4m"))
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: it is not Y4M, which begins with YUV4MPEG2; if it is raw, name it .yuv", name);
    ContainerVideo *video = source->state = calloc(1, sizeof *video);
    if (!video)
        return FAIL_MEMORY(error);
    StrataStatus status = start_decoding(source, video, error);
    if (error && status == STRATA_ERROR_INPUT)
        text_append(error->message, sizeof error->message,
                    "; if it is raw YUV, give --size and name it .yuv");
    if (status != STRATA_OK)
        return status;
    video->turn = video_source_describe(source, &video->frame.video, video->frame.image.pixels);
    take_rate(source, video);
    source->has_audio = video->input.track.audio_tracks;
    video->previous = video->frame.video.format;
    return STRATA_OK;
}

static void report_changes(const VideoSource *source, const ContainerVideo *video)
{
    const StrataFormat *before = &video->previous, *now = &video->frame.video.format;
    const Image *kept = &video->frame.image;
    if (now->width != before->width || now->height != before->height)
        notice(&source->options.notices,
               "%s: warning: the size changes from %dx%d to %dx%d at frame %" PRId64
               "; every frame is scaled to %dx%d",
               source->info.name, before->width, before->height, now->width, now->height, video->given,
               kept->width, kept->height);
    if ((now->range == STRATA_RANGE_FULL) != (before->range == STRATA_RANGE_FULL) ||
        now->matrix != before->matrix)
        notice(&source->options.notices,
               "%s: warning: the range or the matrix changes at frame %" PRId64
               "; every frame is taken to have those of the first",
               source->info.name, video->given);
}

/* Times only rise, and a frame that has none follows at the mean rate. */
static int64_t next_time(const VideoSource *source, const ContainerVideo *video)
{
    int64_t stated = video->frame.time;
    if (!video->given)
        return stated == LIBAV_NO_TIME ? 0 : stated;
    if (stated != LIBAV_NO_TIME)
        return stated > source->time ? stated : source->time + 1;
    double ticks = 1 / (frame_rate(&source->info.format) * tags_seconds(&video->input.track.video, 1));
    return source->time + llround(fmax(ticks, 1));
}

static StrataStatus container_read(VideoSource *source, const Image *image, StrataError *error)
{
    ContainerVideo *video = source->state;
    StrataStatus status = video->given ? decode_frame(video, error) : STRATA_OK;
    if (status != STRATA_OK)
        return status;
    report_changes(source, video);
    orientation_turn_image(video->turn, image, &video->frame.image);
    source->time = next_time(source, video);
    video->previous = video->frame.video.format;
    video->given++;
    return STRATA_OK;
}

static void container_close(VideoSource *source)
{
    ContainerVideo *video = source->state;
    if (!video)
        return;
    if (video->given && first_fault(video)) /* here and not at the end, which --frames may never reach */
        notice(&source->options.notices, "%s: warning: FFmpeg found faults in it, the first being: %s",
               source->info.name, first_fault(video));
    if (video->decoder)
        video->input.libav->decoder_close(video->decoder);
    container_input_close(&video->input);
    free(video);
}

const VideoKind container_kind = {container_matches, container_open, container_read, container_close};
