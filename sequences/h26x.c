/* Bare H.261 and baseline H.263 streams, decoded without FFmpeg: one frame for each coded picture. */
#include "sequences/h26x_input.h"
#include "sequences/video_kind.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/h26x/syntax/start_codes.h"
#include "util/error.h"

#include <stdlib.h>

typedef struct H26xVideo {
    H26xInput input;
    FrameStore store;
} H26xVideo;

/* A stream with an optional annex is left to FFmpeg. */
static bool h26x_matches(const VideoSource *source, const uint8_t *head)
{
    (void)source;
    Standard standard;
    if (!h26x_identify(head, VIDEO_HEAD_SIZE, &standard))
        return false;
    const Syntax *syntax = syntax_of(standard);
    BitReader bits = {head, find_picture_start(syntax, head, 0, 8 * VIDEO_HEAD_SIZE).body,
                      8 * (size_t)VIDEO_HEAD_SIZE};
    PictureHeader header = {0};
    syntax->read_header(&bits, &header);
    return header.width && !header.unsupported[0];
}

static StrataStatus h26x_open(VideoSource *source, StrataError *error)
{
    H26xVideo *video = source->state = calloc(1, sizeof *video);
    if (!video)
        return FAIL_MEMORY(error);
    StrataStatus status = h26x_input_open(&video->input, &source->input, false, error);
    if (status != STRATA_OK)
        return status;
    source->info.format = video->input.video.format;
    source->info.pixels = PIXELS_YUV420;
    return frame_store_alloc(&video->store, video->input.video.format.width, video->input.video.format.height,
                             STRATA_CHROMA_420, STRATA_CPU_AUTO)
               ? STRATA_OK
               : FAIL_MEMORY(error);
}

static StrataStatus h26x_read(VideoSource *source, const Image *image, StrataError *error)
{
    H26xVideo *video = source->state;
    const CodedPicture *picture;
    StrataStatus status = h26x_input_next(&video->input, &picture, error);
    if (status != STRATA_OK)
        return status;
    Image decoded = image_of_coded(frame_store_reconstruct(&video->store, picture));
    image_copy(image, &decoded);
    return STRATA_OK;
}

static void h26x_close(VideoSource *source)
{
    H26xVideo *video = source->state;
    if (!video)
        return;
    if (video->store.decoded.memory) /* here and not at the end, which --frames may never reach */
        h26x_input_report_damage(&video->input, &source->options.notices);
    h26x_input_close(&video->input);
    frame_store_free(&video->store);
    free(video);
}

const VideoKind h26x_kind = {h26x_matches, h26x_open, h26x_read, h26x_close};
