#include "viewer/clip/clip_file.h"

#include "os/text.h"
#include "sequences/base/layered_input.h"
#include "sequences/stream_input.h"
#include "util/error.h"
#include "util/picture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    SIGNATURE_SIZE = 4,
};

/* The parser knows the signature: it refuses the first bytes of anything else. */
static StrataStatus find_kind(ClipFile *file, StrataError *error)
{
    const uint8_t *head;
    size_t size;
    StrataParser *parser = NULL;
    StrataStatus status = input_peek(file->input, SIGNATURE_SIZE, &head, &size, error);
    if (status == STRATA_OK)
        status = strata_parser_create(&parser, error);
    if (status == STRATA_OK)
        file->is_stream =
            text_has_extension(file->name, ".stv") ||
            (size >= SIGNATURE_SIZE && strata_parser_send(parser, head, SIGNATURE_SIZE, NULL) == STRATA_OK);
    strata_parser_destroy(parser);
    return status;
}

static StrataStatus open_input(ClipFile *file, const char *path, StrataError *error)
{
    struct stat facts;
    bool standard = strcmp(path, "-") == 0;
    if (!standard && (stat(path, &facts) != 0 || S_ISDIR(facts.st_mode)))
        return STRATA_OK; /* perhaps numbered pictures; the video reader will say */
    bool is_pipe = standard || S_ISFIFO(facts.st_mode);
    StrataStatus status = input_open(path, &file->input, error);
    if (status == STRATA_OK)
        status = layered_input_unwrap(&file->input, false, error);
    if (status == STRATA_OK)
        status = find_kind(file, error);
    if (status == STRATA_OK && (is_pipe || file->is_stream))
        status = input_spool(&file->input, error);
    if (status == STRATA_OK && is_pipe)
        snprintf(file->path, sizeof file->path, "/dev/fd/%d", input_descriptor(file->input));
    return status;
}

static StrataStatus probe_stream(ClipFile *file, StrataError *error)
{
    StrataParser *parser;
    const StrataPacket *first;
    StrataStatus status = strata_parser_create(&parser, error);
    if (status == STRATA_OK)
        status = stream_next_packet(file->input, parser, &first, error);
    if (status >= 0)
        file->video = strata_parser_info(parser)->video;
    strata_parser_destroy(parser);
    return status < 0 ? status : STRATA_OK;
}

static StrataStatus probe_video(ClipFile *file, const VideoOptions *options, StrataError *error)
{
    VideoReader *reader;
    const Image *first;
    StrataStatus status = video_reader_open(file->path, options, &reader, error);
    if (status == STRATA_OK)
        status = video_reader_next_image(reader, &first, error);
    if (status == STRATA_OK) {
        const VideoInfo *info = video_reader_info(reader);
        file->video = info->video;
        file->pixels = info->pixels;
        file->frames = info->frame_count ? info->frame_count : 1;
        file->may_be_longer = !info->frame_count && !info->still;
        StrataError cause; /* a still picture may be larger than video */
        if (picture_check_size(first->width, first->height, &cause) != STRATA_OK)
            status = FAIL(error, cause.status, "%s: %s", file->path, cause.message);
    }
    video_reader_close(reader);

    size_t length = strlen(file->path);
    if (status < 0 && error && strncmp(error->message, file->path, length) == 0) {
        StrataError cause = *error; /* the name of a pipe's copy means nothing to the user */
        error_set(error, status, "%s%s", file->name, cause.message + length);
    }
    return status;
}

StrataStatus clip_file_open(const char *path, const VideoOptions *options, ClipFile **file,
                            StrataError *error)
{
    ClipFile *made = calloc(1, sizeof *made);
    *file = NULL;
    if (!made)
        return FAIL_MEMORY(error);
    made->holders = 1;
    made->options = *options;
    made->options.notices = (Notices){0}; /* the first reading gives them */
    text_append(made->name, sizeof made->name, "%s", strcmp(path, "-") == 0 ? "standard input" : path);
    text_append(made->path, sizeof made->path, "%s", path);
    StrataStatus status = open_input(made, path, error);
    if (status == STRATA_OK)
        status = made->is_stream ? probe_stream(made, error) : probe_video(made, options, error);
    if (status == STRATA_OK)
        *file = made;
    else
        clip_file_release(made);
    return status;
}

ClipFile *clip_file_hold(ClipFile *file)
{
    if (file)
        file->holders++;
    return file;
}

void clip_file_release(ClipFile *file)
{
    if (!file || --file->holders)
        return;
    input_close(file->input);
    free(file);
}
