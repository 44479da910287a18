/* `strata decode` for H.261 and H.263: one frame for each coded picture. */
#include "cli/decode.h"

#include "os/program.h"
#include "sequences/coded_input.h"
#include "sequences/h26x_input.h"
#include "transcoder/core/frame_store.h"
#include "util/error.h"

#include <math.h>

typedef struct H26xDecode {
    H26xInput input;
    FrameStore store;
} H26xDecode;

/* Encoders skip pictures, so the source's frame is found by the time. 30 frames a second pass for 29.97. */
static StrataStatus find_source(Decode *job, const H26xInput *input, const StrataImage **source,
                                StrataError *error)
{
    const VideoInfo *reference = video_reader_info(job->reference);
    double seconds = tags_seconds(&input->video, input->start);
    if (!tags_have_times(&reference->video)) {
        double rate = frame_rate(&reference->format), own = frame_rate(&input->video.format),
               near = round(rate / own) * own;
        return decode_reference(job, llround(seconds * (fabs(near / rate - 1) < 0.002 ? near : rate)), source,
                                error);
    }
    StrataStatus status;
    do
        status = decode_reference(job, job->reference_frames, source, error);
    while (status == STRATA_OK && tags_seconds(&reference->video, video_reader_time(job->reference)) <
                                      seconds - ticks_to_seconds(1) / 2);
    return status;
}

/* When frame `number` starts, which is at `time` unless --fps says otherwise. */
static double seconds_at(const Decode *job, const H26xInput *input, int64_t time, int64_t number)
{
    return job->video.rate_num ? playing_seconds(&job->coded.format, number)
                               : tags_seconds(&input->video, time);
}

static StrataStatus take_picture(Decode *job, H26xDecode *decode, const CodedPicture *picture,
                                 StrataError *error)
{
    int64_t number = sink_frames(&job->sink);
    FrameRecord record = {
        .type = coded_picture_is_intra(picture) ? PICTURE_I : PICTURE_P,
        .qp = picture->quant,
        .bytes = picture->bytes,
        .seconds = seconds_at(job, &decode->input, decode->input.start, number),
        .concealed = picture->damaged,
    };
    const StrataImage *source = NULL;
    StrataStatus status = job->reference ? find_source(job, &decode->input, &source, error) : STRATA_OK;
    if (status != STRATA_OK)
        return status;
    job->sink.seconds = seconds_at(job, &decode->input, decode->input.end, number + 1);
    video_writer_set_time(job->sink.writer[0], decode->input.start);
    return decode_put_image(job, frame_store_reconstruct(&decode->store, picture), source, record, error);
}

static StrataStatus decode_pictures(Decode *job, H26xDecode *decode, StrataError *error)
{
    const StrataFormat *format = &decode->input.video.format;
    if (!(job->halved ? frame_store_alloc_halved : frame_store_alloc)(
            &decode->store, format->width, format->height, STRATA_CHROMA_420, job->settings.cpu))
        return FAIL_MEMORY(error);
    job->pairs_by_time = true;
    StrataVideo video = decode->input.video;
    video.format.width = decode->store.decoded.view.width;
    video.format.height = decode->store.decoded.view.height;
    if (!decode->input.container.variable_rate)
        video.tick_num = video.tick_den = 0;
    StrataStatus status = decode_begin(job, &video, NULL, 1, error);
    const CodedPicture *picture;
    while (status == STRATA_OK && (status = h26x_input_next(&decode->input, &picture, error)) == STRATA_OK) {
        status = take_picture(job, decode, picture, error);
        if (!decode_continues(job))
            break;
    }
    return status == STRATA_END ? STRATA_OK : status;
}

StrataStatus decode_h26x(Decode *job, StrataError *error)
{
    H26xDecode decode = {0};
    Notices notices = program_notices();
    StrataStatus status = decode_check_foreign(job, error);
    if (status == STRATA_OK)
        status = h26x_input_open(&decode.input, &job->input, false, error);
    if (status == STRATA_OK)
        status = decode_pictures(job, &decode, error);
    if (status == STRATA_OK) {
        coded_input_report_orientation(&decode.input.container, &notices);
        job->damaged = h26x_input_report_damage(&decode.input, &notices);
    }
    frame_store_free(&decode.store);
    h26x_input_close(&decode.input);
    return status;
}
