#include "sequences/video_reader.h"

#include "dsp/sizes.h"
#include "os/text.h"
#include "sequences/convert.h"
#include "sequences/picture_list.h"
#include "sequences/video_kind.h"
#include "util/arith.h"
#include "util/error.h"
#include "util/picture.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_RATE = 30,
};

/* The first that matches is taken, and the last matches anything. */
static const VideoKind *const kinds[] = {&y4m_kind, &png_kind,  &stream_kind,
                                         &raw_kind, &h26x_kind, &container_kind};

struct VideoReader {
    const VideoKind *kind;
    VideoSource source;
    int64_t position;   /* frames read, with those passed over */
    int64_t first_time; /* of the first frame given */
    bool ended;
    Image image;
    Image converted;
    StrataImage coded;
    StrataPicture picture;
};

static StrataStatus open_source(VideoReader *reader, StrataError *error)
{
    VideoSource *source = &reader->source;
    if (picture_list_is_named(source->path)) {
        reader->kind = &numbered_kind;
        return reader->kind->open(source, error);
    }
    StrataStatus status = input_open(source->path, &source->input, error);
    const uint8_t *bytes;
    size_t size;
    if (status == STRATA_OK)
        status = input_peek(source->input, VIDEO_HEAD_SIZE, &bytes, &size, error);
    if (status != STRATA_OK)
        return status;
    if (size == 0)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it is empty", input_name(source->input));

    uint8_t head[VIDEO_HEAD_SIZE] = {0};
    memcpy(head, bytes, size < sizeof head ? size : sizeof head);
    int index = 0;
    while (index < COUNT_OF(kinds) - 1 && !kinds[index]->matches(source, head))
        index++;
    reader->kind = kinds[index];
    return reader->kind->open(source, error);
}

Orientation video_source_describe(VideoSource *source, const StrataVideo *video, PixelFormat pixels)
{
    VideoInfo *info = &source->info;
    Orientation turn = orientation_of(video);
    info->video = *video;
    info->format = video->format;
    info->pixels = pixels;
    if (video->upright || source->options.as_stored || orientation_is_upright(turn) ||
        !orientation_is_right_angled(turn))
        return (Orientation){0};
    info->video.upright = true;
    orientation_turn_format(turn, &info->format, &info->pixels);
    return turn;
}

/* Applies the options to what the file says. */
static StrataStatus settle_info(VideoSource *source, StrataError *error)
{
    const VideoOptions *options = &source->options;
    VideoInfo *info = &source->info;
    StrataFormat *format = &info->format;
    StrataStatus status =
        (info->still ? image_check_size : picture_check_size)(format->width, format->height, error);
    if (status != STRATA_OK)
        return input_blame(source->input, status, error);
    if (options->width && (options->width != format->width || options->height != format->height))
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: it is %dx%d, not %dx%d; --size describes raw YUV and does not scale", info->name,
                    format->width, format->height, options->width, options->height);

    if (options->rate_num) {
        format->rate_num = options->rate_num;
        format->rate_den = options->rate_den;
    } else if (!format->rate_num || !format->rate_den) {
        format->rate_num = DEFAULT_RATE;
        format->rate_den = 1;
        if (!info->still)
            notice(&options->notices, "%s: no frame rate is given; taking %d (see --fps)", info->name,
                   DEFAULT_RATE);
    }
    info->frame_count = info->frame_count > options->seek ? info->frame_count - options->seek : 0;
    if (options->frames && (!info->frame_count || info->frame_count > options->frames))
        info->frame_count = options->frames;
    info->video.format = info->picture_format = convert_420_format(format, info->pixels);
    info->video.depth = info->pixels.depth;
    info->video.chroma = pixel_format_chroma(info->pixels);
    if (!info->video.matrix)
        info->video.matrix = tags_matrix_code_point(info->video.format.matrix);
    return STRATA_OK;
}

StrataStatus video_reader_open(const char *path, const VideoOptions *options, VideoReader **reader,
                               StrataError *error)
{
    *reader = calloc(1, sizeof **reader);
    if (!*reader)
        return FAIL_MEMORY(error);
    VideoSource *source = &(*reader)->source;
    if (options)
        source->options = *options;
    source->path = strdup(path);
    source->info.name = strcmp(path, "-") == 0 ? "standard input" : source->path;
    StrataStatus status = source->path ? open_source(*reader, error) : FAIL_MEMORY(error);
    if (status == STRATA_OK)
        status = settle_info(source, error);
    if (status != STRATA_OK) {
        video_reader_close(*reader);
        *reader = NULL;
    }
    return status;
}

const VideoInfo *video_reader_info(const VideoReader *reader)
{
    return &reader->source.info;
}

static StrataStatus meet_end(VideoReader *reader, StrataError *error)
{
    const VideoSource *source = &reader->source;
    const char *name = source->info.name, *warning = input_warning(source->input);
    int64_t given = reader->position - source->options.seek;
    if (reader->position == 0)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: %s", name,
                    source->cut_short ? "it ends inside its first frame" : "it has no frames");
    if (given <= 0)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: --seek %" PRId64 " is past its end; it has %" PRId64 " frame%s", name,
                    source->options.seek, reader->position, plural(reader->position));
    if (source->cut_short)
        notice(&source->options.notices,
               "%s: warning: the last frame is cut short; using %" PRId64 " whole frame%s", name, given,
               plural(given));
    else if (warning)
        notice(&source->options.notices, "%s: warning: %s", name, warning);
    reader->ended = true;
    return STRATA_END;
}

StrataStatus video_reader_next_image(VideoReader *reader, const Image **image, StrataError *error)
{
    const VideoOptions *options = &reader->source.options;
    const VideoInfo *info = &reader->source.info;
    *image = NULL;
    reader->ended |= options->frames && reader->position - options->seek >= options->frames;
    if (reader->ended)
        return STRATA_END;
    if (!reader->image.memory &&
        !image_alloc(&reader->image, info->format.width, info->format.height, info->pixels))
        return FAIL_MEMORY(error);
    do {
        StrataStatus status = reader->kind->read(&reader->source, &reader->image, error);
        if (status != STRATA_OK)
            return status == STRATA_END ? meet_end(reader, error) : status;
    } while (reader->position++ < options->seek);
    if (reader->position == options->seek + 1)
        reader->first_time = reader->source.time;
    *image = &reader->image;
    return STRATA_OK;
}

int64_t video_reader_time(const VideoReader *reader)
{
    const VideoSource *source = &reader->source;
    const StrataVideo *video = &source->info.video;
    int64_t given = reader->position - source->options.seek, last = source->time - reader->first_time;
    if (!tags_have_times(video))
        return given - !reader->ended;
    if (!reader->ended)
        return last;
    /* The mean rate was measured with the last frame's duration. */
    return llround(fmax(playing_seconds(&video->format, given) / tags_seconds(video, 1), (double)last + 1));
}

bool video_reader_audio(const VideoReader *reader, AudioSource *audio)
{
    const VideoSource *source = &reader->source;
    if (source->has_audio && source->options.rate_num)
        notice(&source->options.notices, "%s: its audio is left out, since --fps changes the timing",
               source->info.name);
    if (!source->has_audio || source->options.rate_num)
        return false;
    *audio = (AudioSource){input_descriptor(source->input), reader->first_time, source->options.frames > 0};
    return true;
}

static void report_conversion(const VideoSource *source, const StrataVideo *coded)
{
    PixelFormat from = source->info.pixels, to = pixel_format_of_coded(coded->depth, coded->chroma);
    StrataChroma chroma = pixel_format_chroma(from);
    char remedy[64] = "";
    if (coded->depth < min_int(from.depth, DEEP_BITS))
        text_append(remedy, sizeof remedy, " --depth source");
    if (coded->chroma < chroma || (chroma == STRATA_CHROMA_400 && coded->chroma != chroma))
        text_append(remedy, sizeof remedy, " --chroma source");
    bool named = source->options.names_remedy && remedy[0];
    notice(&source->options.notices, "%s: converting %s to %s%s%s", source->info.name,
           pixel_format_describe(from).text, pixel_format_describe(to).text, named ? "; see" : "",
           named ? remedy : "");
}

StrataStatus video_reader_next_coded(VideoReader *reader, const StrataVideo *coded, const StrataImage **image,
                                     StrataError *error)
{
    const VideoInfo *info = &reader->source.info;
    const Image *own;
    *image = NULL;
    StrataStatus status = picture_check_size(info->format.width, info->format.height, error);
    if (status != STRATA_OK)
        return input_blame(reader->source.input, status, error);
    status = video_reader_next_image(reader, &own, error);
    if (!own)
        return status;
    PixelFormat pixels = pixel_format_of_coded(coded->depth, coded->chroma);
    if (!pixel_format_equal(own->pixels, pixels)) {
        if (!reader->converted.memory) {
            if (!image_alloc(&reader->converted, own->width, own->height, pixels))
                return FAIL_MEMORY(error);
            report_conversion(&reader->source, coded);
        }
        convert_to_yuv(&reader->converted, own, &info->format);
        own = &reader->converted;
    }
    reader->coded = image_as_coded(own);
    *image = &reader->coded;
    return STRATA_OK;
}

StrataStatus video_reader_next_picture(VideoReader *reader, const StrataPicture **picture, StrataError *error)
{
    static const StrataVideo narrow = {.depth = 8, .chroma = STRATA_CHROMA_420};
    const StrataImage *image;
    StrataStatus status = video_reader_next_coded(reader, &narrow, &image, error);
    if (image)
        reader->picture = picture_of_image(image);
    *picture = image ? &reader->picture : NULL;
    return status;
}

void video_reader_close(VideoReader *reader)
{
    if (!reader)
        return;
    if (reader->kind && reader->kind->close)
        reader->kind->close(&reader->source);
    input_close(reader->source.input);
    image_free(&reader->image);
    image_free(&reader->converted);
    free(reader->source.path);
    free(reader);
}
