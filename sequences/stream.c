/* A Strata stream as video: its top layer, decoded. */
#include "layers/stream/header.h"
#include "os/text.h"
#include "sequences/base/standard_base.h"
#include "sequences/cadence.h"
#include "sequences/color.h"
#include "sequences/stream_input.h"
#include "sequences/video_kind.h"
#include "util/error.h"

#include <stdlib.h>

enum {
    SIGNATURE_SIZE = 4,
};

typedef struct StreamVideo {
    StrataDecoder *decoder;
    const StrataFrame *frame; /* the first is decoded for its format, before it is asked for */
    Orientation turn;
    bool begun;
} StreamVideo;

static bool stream_matches(const VideoSource *source, const uint8_t *head)
{
    StreamHeader header;
    size_t size;
    return text_has_extension(source->path, ".stv") ||
           header_parse(head, SIGNATURE_SIZE, &header, &size, NULL) == STRATA_AGAIN;
}

static StrataStatus has_times(InputFile *input, bool *timed, StrataError *error)
{
    const uint8_t *bytes;
    size_t size;
    StreamHeader header;
    StrataStatus status = input_peek(input, MAX_HEADER_SIZE, &bytes, &size, error);
    *timed = status == STRATA_OK && header_parse(bytes, size, &header, &size, NULL) == STRATA_OK &&
             tags_have_times(&header.video);
    return status;
}

static StrataStatus add_times(InputFile *input, StrataParser *parser, Cadence *cadence, StrataError *error)
{
    const StrataPacket *packet;
    StrataStatus status = STRATA_OK;
    int64_t last_frame = -1;
    double latest = 0;
    while (cadence_wants_more(cadence) &&
           (status = stream_next_packet(input, parser, &packet, error)) == STRATA_OK) {
        const StrataStreamInfo *info = strata_parser_info(parser);
        double time = stream_seconds(info, packet->time);
        if (packet->end) {
            cadence->last_duration = time - latest;
            last_frame = -1;
        } else if (packet->frame != last_frame && packet->frame % info->frame_step == 0) {
            cadence_add(cadence, time, 0);
            last_frame = packet->frame;
            latest = time > latest ? time : latest;
        }
    }
    return status < 0 ? status : STRATA_OK;
}

/* The header's mean rate is that of the whole clip, of which --seek and --frames may take a part. */
static StrataStatus measure_part(VideoSource *source, Cadence *cadence, StrataError *error)
{
    StrataParser *parser = NULL;
    StrataStatus status = input_spool(&source->input, error);
    if (status == STRATA_OK)
        status = strata_parser_create(&parser, error);
    if (status == STRATA_OK)
        status = add_times(source->input, parser, cadence, error);
    strata_parser_destroy(parser);
    return status == STRATA_OK ? input_seek(source->input, 0, error) : status;
}

static const StrataImage *top_image(const StrataFrame *frame)
{
    return &strata_frame_layer(frame, strata_frame_layer_count(frame) - 1)->image;
}

static Orientation take_format(VideoSource *source, StrataVideo video, const StrataImage *top)
{
    StrataMatrix matrix = color_matrix(&video.format); /* an unstated one goes by the full size */
    video.format.width = top->width;
    video.format.height = top->height;
    if (color_matrix(&video.format) != matrix)
        video.format.matrix = matrix;
    if (source->options.rate_num)
        video.tick_num = video.tick_den = 0;
    return video_source_describe(source, &video, pixel_format_of_coded(top->depth, top->chroma));
}

static StrataStatus stream_open(VideoSource *source, StrataError *error)
{
    const VideoOptions *options = &source->options;
    StreamVideo *video = source->state = calloc(1, sizeof *video);
    if (!video)
        return FAIL_MEMORY(error);
    bool timed;
    Cadence cadence = {.first = options->seek, .count = options->frames};
    StrataStatus status = has_times(source->input, &timed, error);
    if (timed && !options->rate_num && (options->seek || options->frames))
        status = measure_part(source, &cadence, error);
    if (status == STRATA_OK)
        status = standard_decoder_create(NULL, &video->decoder, error);
    if (status == STRATA_OK)
        status = stream_first_frame(source->input, video->decoder, &video->frame, error);
    if (status != STRATA_OK)
        return status;
    video->turn = take_format(source, strata_decoder_info(video->decoder)->video, top_image(video->frame));
    cadence_settle(&cadence, &source->info.format);
    return STRATA_OK;
}

static StrataStatus stream_read(VideoSource *source, const Image *image, StrataError *error)
{
    StreamVideo *video = source->state;
    StrataStatus status =
        video->begun ? stream_next_frame(source->input, video->decoder, &video->frame, error) : STRATA_OK;
    if (status != STRATA_OK)
        return status;
    video->begun = true;
    Image top = image_of_coded(top_image(video->frame));
    orientation_turn_image(video->turn, image, &top);
    source->time = strata_frame_time(video->frame);
    return STRATA_OK;
}

static void stream_close(VideoSource *source)
{
    StreamVideo *video = source->state;
    if (!video)
        return;
    if (video->begun) /* here and not at the end, which --frames may never reach */
        stream_describe_damage(source->input, strata_decoder_damage(video->decoder),
                               &source->options.notices);
    strata_decoder_destroy(video->decoder);
    free(video);
}

const VideoKind stream_kind = {stream_matches, stream_open, stream_read, stream_close};
