#include "sequences/h26x_input.h"

#include "os/text.h"
#include "sequences/coded_input.h"
#include "transcoder/h26x/syntax/start_codes.h"
#include "util/error.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_DURATION = 1 << 20, /* in ticks: ten hours */
};

static bool standard_by_name(const char *name, Standard *standard)
{
    bool h263 = text_has_extension(name, ".h263") || text_has_extension(name, ".263");
    *standard = h263 ? STANDARD_H263 : STANDARD_H261;
    return h263 || text_has_extension(name, ".h261") || text_has_extension(name, ".261") ||
           text_has_extension(name, ".p64");
}

bool h26x_input_claims(const char *name, const uint8_t *head, size_t size)
{
    Standard standard;
    return h26x_identify(head, size, &standard) || coded_input_is_container(head, size) ||
           standard_by_name(name, &standard);
}

/* As input_next_chunk. */
static StrataStatus next_packet(H26xInput *input, const uint8_t **bytes, size_t *size, StrataError *error)
{
    LibavPacket packet = {.time = LIBAV_NO_TIME, .decoding_time = LIBAV_NO_TIME};
    StrataStatus status = container_input_next(&input->container, &packet, error);
    *bytes = packet.bytes;
    *size = packet.size;
    int64_t time = packet.time == LIBAV_NO_TIME ? packet.decoding_time : packet.time;
    if (time != LIBAV_NO_TIME) {
        input->origin = input->origin == LIBAV_NO_TIME ? time : input->origin;
        input->latest = time - input->origin;
    }
    return status;
}

static StrataStatus read_picture(H26xInput *input, const CodedPicture **picture, StrataError *error)
{
    StrataStatus status;
    while ((status = h26x_reader_receive(input->reader, picture, error)) == STRATA_AGAIN) {
        const uint8_t *bytes;
        size_t size;
        status = input->container.demuxer ? next_packet(input, &bytes, &size, error)
                                          : input_next_chunk(input->file, &bytes, &size, error);
        if (status < 0)
            return status;
        if ((status = h26x_reader_send(input->reader, bytes, size, error)) < 0)
            break;
    }
    return input_blame(input->file, status, error);
}

static StrataStatus refuse_codec(const H26xInput *input, StrataError *error)
{
    return FAIL(error, STRATA_ERROR_INPUT,
                "%s: its video is not H.261 or H.263, nor MPEG-1 or MPEG-2; `strata encode` and `strata "
                "scale` read it",
                input_name(input->file));
}

static StrataStatus open_container(H26xInput *input, InputFile **file, Standard *standard, StrataError *error)
{
    const LibavTrack *track = &input->container.track;
    StrataStatus status = container_input_open(&input->container, file, error);
    input->file = *file;
    if (status != STRATA_OK)
        return status;
    *standard = strcmp(track->codec, "h261") == 0 ? STANDARD_H261 : STANDARD_H263;
    if (*standard == STANDARD_H263 && strcmp(track->codec, "h263") != 0)
        return refuse_codec(input, error);
    status = container_input_measure(&input->container, 0, 0, error);
    if (track->video.format.rate_num) {
        input->video.format.rate_num = track->video.format.rate_num;
        input->video.format.rate_den = track->video.format.rate_den;
    }
    input->video.format.matrix = tags_nearest_matrix(track->video.matrix);
    if (track->video.format.range == STRATA_RANGE_FULL)
        input->video.format.range = STRATA_RANGE_FULL;
    /* The container's tags, but for the rotation. */
    StrataFormat format = input->video.format;
    input->video = track->video;
    input->video.format = format;
    input->video.rotation = 0;
    input->video.mirrored = false;
    input->origin = LIBAV_NO_TIME;
    return status;
}

static StrataStatus open_bare(H26xInput *input, bool live, Standard *standard, StrataError *error)
{
    const uint8_t *head;
    size_t size;
    StrataStatus status =
        input_peek(input->file, live ? H26X_HEAD_SIZE : INPUT_MAX_PEEK, &head, &size, error);
    if (status != STRATA_OK)
        return status;
    if (!h26x_identify(head, size, standard) && !standard_by_name(input_name(input->file), standard))
        return refuse_codec(input, error);
    if (!live)
        input->video.format.rate_den *= (uint32_t)h26x_usual_step(*standard, head, size);
    input->video.tick_num = TICK_RATE_DEN;
    input->video.tick_den = TICK_RATE_NUM;
    return STRATA_OK;
}

StrataStatus h26x_input_open(H26xInput *input, InputFile **file, bool live, StrataError *error)
{
    input->file = *file;
    input->video.format = (StrataFormat){
        .rate_num = TICK_RATE_NUM, .rate_den = TICK_RATE_DEN, .aspect_num = 12, .aspect_den = 11};
    const uint8_t *head;
    size_t size;
    Standard standard;
    StrataStatus status = input_peek(*file, H26X_HEAD_SIZE, &head, &size, error);
    if (status == STRATA_OK)
        status = coded_input_is_container(head, size) ? open_container(input, file, &standard, error)
                                                      : open_bare(input, live, &standard, error);
    if (status != STRATA_OK)
        return status;
    input->reader = h26x_reader_create(standard);
    status = input->reader ? read_picture(input, &input->first, error) : FAIL_MEMORY(error);
    if (status == STRATA_END)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it has no picture of H.261 or H.263", input_name(*file));
    if (status == STRATA_OK) {
        input->video.format.width = input->first->width;
        input->video.format.height = input->first->height;
        input->video.depth = 8;
        input->video.chroma = STRATA_CHROMA_420;
    }
    return status;
}

void h26x_input_close(H26xInput *input)
{
    h26x_reader_destroy(input->reader);
    container_input_close(&input->container);
}

/* The reader gives a picture once it has the start of the next, so the latest packet's time is its end. */
static const CodedPicture *retime(H26xInput *input, const CodedPicture *picture)
{
    double mean_step = 1 / (frame_rate(&input->video.format) * tags_seconds(&input->video, 1));
    input->end = input->latest > input->start ? input->latest : input->start + llround(fmax(mean_step, 1));

    CodedPicture *retimed = &input->retimed;
    int64_t time = retimed->time + retimed->duration;
    double duration = round(tags_seconds(&input->video, input->end) / ticks_to_seconds(1)) - (double)time;
    *retimed = *picture;
    retimed->time = time;
    retimed->duration = (int)fmin(fmax(duration, 1), LONGEST_DURATION);
    return retimed;
}

StrataStatus h26x_input_next(H26xInput *input, const CodedPicture **picture, StrataError *error)
{
    *picture = input->first;
    input->first = NULL;
    StrataStatus status = *picture ? STRATA_OK : read_picture(input, picture, error);
    if (status != STRATA_OK)
        return status;
    input->start = input->end;
    if (input->container.demuxer)
        *picture = retime(input, *picture);
    else
        input->end += (*picture)->duration;
    return STRATA_OK;
}

bool h26x_input_report_damage(const H26xInput *input, const Notices *notices)
{
    return coded_input_report_damage(input->file, &input->container, h26x_reader_damage(input->reader),
                                     notices);
}
