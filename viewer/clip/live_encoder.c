#include "viewer/clip/live_encoder.h"

#include "sequences/base/standard_base.h"
#include "util/error.h"

#include <stdlib.h>
#include <string.h>

typedef struct LiveEncoder {
    SourceReader source;
    Bitstream *bitstream;
    StrataEncoder *encoder;
    int64_t next_frame;
    bool ended;
    const uint8_t *unread;
    size_t unread_size;
} LiveEncoder;

static StrataStatus code_frame(LiveEncoder *live, StrataError *error)
{
    const StrataImage *image;
    const StrataFrame *frame;
    StrataStatus status = source_read(&live->source, live->next_frame++, &image, error);
    if (status >= 0)
        status = strata_encoder_send_image(live->encoder, image, source_time(&live->source), error);
    while (status == STRATA_OK)
        status = strata_encoder_receive(live->encoder, &frame, error);
    if (status < 0)
        return status;
    live->ended = !image;
    live->unread_size = strata_encoder_take_bytes(live->encoder, &live->unread);
    return live->bitstream ? bitstream_record(live->bitstream, live->unread, live->unread_size, error)
                           : STRATA_OK;
}

static StrataStatus read_coded(InputFile *input, void *state, void *memory, size_t size, size_t *got,
                               StrataError *error)
{
    (void)input;
    LiveEncoder *live = state;
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK && !live->unread_size && !live->ended)
        status = code_frame(live, error);
    *got = size < live->unread_size ? size : live->unread_size;
    if (*got) {
        memcpy(memory, live->unread, *got);
        live->unread += *got;
        live->unread_size -= *got;
    }
    return status;
}

static void close_live(void *state)
{
    LiveEncoder *live = state;
    strata_encoder_destroy(live->encoder);
    source_close(&live->source);
    free(live);
}

StrataStatus live_encoder_open(const LiveEncoderPlan *plan, InputFile **input, StrataStreamInfo *info,
                               StrataError *error)
{
    static const ByteSource source = {read_coded, close_live};
    const ClipFile *file = plan->source.file;
    LiveEncoder *live = malloc(sizeof *live);
    if (!live)
        return FAIL_MEMORY(error);
    *live =
        (LiveEncoder){.source = plan->source, .bitstream = plan->bitstream, .next_frame = plan->first_frame};
    StrataOptions *options;
    StrataStatus status = config_make_options(plan->config, &options, error);
    if (status == STRATA_OK)
        status = strata_options_set(options, "overlap-frames", "on", error);
    if (status == STRATA_OK)
        status = strata_encoder_create_native(&file->video, options, &live->encoder, error);
    if (status == STRATA_OK)
        status = standard_base_attach(live->encoder, error);
    strata_options_destroy(options);
    if (status != STRATA_OK) {
        close_live(live);
        return status;
    }
    live->source.coded = &strata_encoder_info(live->encoder)->video;
    if (info)
        *info = *strata_encoder_info(live->encoder);
    return input_from_source(file->name, &source, live, input, error);
}
