#include "experiments/jobs/clip.h"

#include "experiments/data/files.h"
#include "experiments/data/text_file.h"
#include "experiments/jobs/sampling.h"
#include "experiments/study/clip_keys.h"
#include "os/text.h"
#include "sequences/convert.h"
#include "sequences/generator.h"
#include "sequences/video_writer.h"
#include "util/error.h"
#include "util/picture.h"

#include <sha2.h>
#include <string.h>

#define DEFAULT_SIZE "cif"

enum {
    DEFAULT_FRAMES = 33,
};

/* A file or a generator. */
typedef struct Source {
    VideoReader *reader;
    Generator *generator;
    StrataFormat format;
    PixelFormat pixels;
    int64_t next, end; /* of the generator's frames */
    Image widened;
} Source;

static const char *generated_part(const char *source)
{
    size_t length = strlen(GENERATED_PREFIX);
    return strncmp(source, GENERATED_PREFIX, length) == 0 ? source + length : NULL;
}

static StrataStatus open_generator(Arena *arena, const char *name, const VideoOptions *options,
                                   Source *source, StrataError *error)
{
    Strings parts = strings_split(arena, generated_part(name), ":");
    int width, height;
    if (parts.count < 1 || parts.count > 2 ||
        !text_parse_size(parts.count == 2 ? parts.item[1] : DEFAULT_SIZE, &width, &height))
        return FAIL(error, STRATA_ERROR_INPUT, "%s: a generated clip is named as in generated:scene:cif",
                    name);
    StrataError cause;
    if (generator_create(parts.item[0], width, height, &source->generator, &cause) != STRATA_OK)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: %s", name, cause.message);
    source->format = generator_format(width, height);
    source->pixels = PIXELS_YUV420;
    if (options->rate_num) {
        source->format.rate_num = options->rate_num;
        source->format.rate_den = options->rate_den;
    }
    source->next = options->seek;
    source->end = options->seek + (options->frames ? options->frames : DEFAULT_FRAMES);
    return STRATA_OK;
}

static StrataStatus open_source(Arena *arena, const char *name, const VideoOptions *options, Source *source,
                                StrataError *error)
{
    if (generated_part(name))
        return open_generator(arena, name, options, source, error);
    if (strcmp(name, "-") == 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "a study reads its clips more than once, so none can be a pipe");
    StrataStatus status = video_reader_open(name, options, &source->reader, error);
    if (status != STRATA_OK)
        return status;
    source->format = video_reader_info(source->reader)->picture_format;
    source->pixels = video_reader_info(source->reader)->pixels;
    StrataError cause;
    status = picture_check_size(source->format.width, source->format.height, &cause);
    return status == STRATA_OK ? status : FAIL(error, status, "%s: %s", name, cause.message);
}

static void close_source(Source *source)
{
    video_reader_close(source->reader);
    generator_destroy(source->generator);
    image_free(&source->widened);
}

/* At no more than the source's own depth. */
static StrataStatus read_image(Source *source, PixelFormat pixels, Image *image, StrataError *error)
{
    if (source->generator) {
        if (source->next == source->end)
            return STRATA_END;
        *image = image_of_picture(generator_draw(source->generator, source->next++));
        return STRATA_OK;
    }
    const StrataVideo wanted = {.depth = min_int(pixels.depth, source->pixels.depth),
                                .chroma = pixel_format_chroma(pixels)};
    const StrataImage *read;
    StrataStatus status = video_reader_next_coded(source->reader, &wanted, &read, error);
    if (status == STRATA_OK)
        *image = image_of_coded(read);
    return status;
}

/* More bits come by a plain shift in any range, so that an encoder of fewer gets the source's own samples. */
static StrataStatus next_image(Source *source, PixelFormat pixels, Image *image, StrataError *error)
{
    StrataStatus status = read_image(source, pixels, image, error);
    if (status != STRATA_OK || pixel_format_equal(image->pixels, pixels))
        return status;
    if (!source->widened.memory && !image_alloc(&source->widened, image->width, image->height, pixels))
        return FAIL_MEMORY(error);
    convert_samples(&source->widened, image, STRATA_RANGE_LIMITED);
    *image = source->widened;
    return STRATA_OK;
}

static void hash_image(SHA2_CTX *hash, const Image *image)
{
    for (int plane = 0; plane < pixel_format_planes(image->pixels); plane++)
        for (int y = 0; y < image->plane[plane].height; y++)
            SHA256Update(hash, image_row(image, plane, y),
                         (size_t)image->plane[plane].width *
                             (size_t)pixel_format_sample_bytes(image->pixels));
}

/* Fills the clip's format, length and checksum. If there is a `path`, opens `*writer` on it and writes. */
static StrataStatus read_through(Arena *arena, Clip *clip, const VideoOptions *options, const char *path,
                                 VideoWriter **writer, StrataError *error)
{
    Source source = {0};
    SHA2_CTX hash;
    SHA256Init(&hash);
    StrataStatus status = open_source(arena, clip->source, options, &source, error);
    source.format.range = STRATA_RANGE_UNSTATED; /* so that no encoder or decoder stretches the samples */
    if (status == STRATA_OK && path)
        status = video_writer_open(path, NULL, &source.format, writer, error);
    Image image = {0};
    for (clip->frames = 0;
         status == STRATA_OK && (status = next_image(&source, clip->pixels, &image, error)) == STRATA_OK;
         clip->frames++) {
        hash_image(&hash, &image);
        if (path)
            status = video_writer_put_image(*writer, &image, error);
    }
    char digits[SHA256_DIGEST_STRING_LENGTH];
    clip->checksum = arena_printf(arena, "%s", SHA256End(&hash, digits));
    clip->format = source.format;
    close_source(&source);
    return status == STRATA_END ? STRATA_OK : status;
}

const char *clip_short_name(Arena *arena, const char *source)
{
    if (generated_part(source))
        return arena_trimmed(arena, generated_part(source), strcspn(generated_part(source), ":"));
    const char *name = text_base_name(source), *dot = strrchr(name, '.');
    if (!dot || dot == name)
        return name;
    name = arena_trimmed(arena, name, (size_t)(dot - name));
    return strcmp(dot, ".gz") == 0 ? clip_short_name(arena, name) : name;
}

StrataStatus clip_probe(Arena *arena, Clip *clip, StrataError *error)
{
    VideoOptions options = clip_keys_read(clip->reading);
    Source source = {0};
    StrataStatus status = open_source(arena, clip->source, &options, &source, error);
    clip->own = source.pixels;
    clip->format = source.format;
    close_source(&source);
    return status;
}

StrataStatus clip_examine(Arena *arena, Clip *clip, Notices notices, StrataError *error)
{
    VideoOptions options = clip_keys_read(clip->reading);
    options.notices = notices;
    StrataStatus status = read_through(arena, clip, &options, NULL, NULL, error);
    const StrataFormat *format = &clip->format;
    const char *identity = arena_printf(
        arena, "%s %dx%d %u/%u %u:%u %d %d", clip->checksum, format->width, format->height, format->rate_num,
        format->rate_den, format->aspect_num, format->aspect_den, format->siting, format->interlace);
    if (!sampling_is_default(clip->pixels))
        identity = arena_printf(arena, "%s %s", identity, pixel_format_name(clip->pixels).text);
    clip->file = arena_printf(arena, "%.16s.y4m", checksum_text(arena, identity));
    return status;
}

static bool holds_clip(Arena *arena, const char *path, const Clip *clip)
{
    Clip copy = {.source = path, .pixels = clip->pixels};
    return read_through(arena, &copy, &(VideoOptions){0}, NULL, NULL, NULL) == STRATA_OK &&
           copy.frames == clip->frames && strcmp(copy.checksum, clip->checksum) == 0;
}

CopyState clip_check_copy(Arena *arena, const Clip *clip, const char *folder)
{
    const char *path = path_from(arena, folder, clip->file);
    return file_bytes(path) < 0 ? COPY_MISSING : holds_clip(arena, path, clip) ? COPY_SOUND : COPY_DAMAGED;
}

StrataStatus clip_convert(Arena *arena, Clip *clip, const VideoOptions *options, const char *path,
                          StrataError *error)
{
    const char *known = clip->checksum;
    VideoWriter *writer = NULL;
    StrataStatus status = read_through(arena, clip, options, path, &writer, error);
    if (status == STRATA_OK && known && strcmp(known, clip->checksum) != 0)
        status = FAIL(error, STRATA_ERROR_INPUT, "%s: it changed while it was being read", clip->source);
    if (status == STRATA_OK)
        status = video_writer_commit(writer, error);
    video_writer_close(writer);
    return status;
}

StrataStatus clip_copy(Arena *arena, const Clip *clip, const char *folder, StrataError *error)
{
    VideoOptions options = clip_keys_read(clip->reading);
    Clip again = *clip;
    return clip_convert(arena, &again, &options, path_from(arena, folder, clip->file), error);
}
