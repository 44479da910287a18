/* `strata decode` for MPEG-1 and MPEG-2: one frame for each coded one, in the order of display. */
#include "cli/decode.h"

#include "os/program.h"
#include "sequences/coded_input.h"
#include "sequences/mpeg_input.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/mpeg/sequence.h"
#include "util/error.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define PACE_TOLERANCE 0.02

/* A decoded frame on its way to the screen. */
typedef struct Decoded {
    FrameRecord record;
    double seconds; /* that it is shown for */
    bool interlaced;
} Decoded;

typedef struct MpegDecode {
    Decode *job;
    MpegInput input;
    FrameStore store;
    StrataVideo video;     /* of the sequence in force, as decoded */
    FrameScaler scaler;    /* to the first size, if this one is another */
    Decoded current, held; /* an I or P frame is held until the next begins */
    bool holding;
    double seconds; /* of the frames shown */
} MpegDecode;

static StrataStatus show(MpegDecode *decode, const StrataImage *frame, const Decoded *decoded,
                         StrataError *error)
{
    Decode *job = decode->job;
    StrataImage shown = decode->scaler.scaling.width
                            ? *frame_scaler_run(&decode->scaler, frame, decoded->interlaced)
                            : *frame;
    shown.width = job->coded.format.width;
    shown.height = job->coded.format.height;
    int64_t number = sink_frames(&job->sink);
    FrameRecord record = decoded->record;
    record.seconds = job->sink.seconds;
    if (tags_have_times(&job->coded))
        video_writer_set_time(job->sink.writer[0], llround(decode->seconds / tags_seconds(&job->coded, 1)));
    decode->seconds += decoded->seconds;
    job->sink.seconds =
        job->video.rate_num ? playing_seconds(&job->coded.format, number + 1) : decode->seconds;
    const StrataImage *source = NULL;
    StrataStatus status = job->reference ? decode_reference(job, number, &source, error) : STRATA_OK;
    if (status == STRATA_OK)
        status = decode_put_image(job, &shown, source, record, error);
    return status == STRATA_OK && !decode_continues(job) ? STRATA_END : status;
}

static StrataStatus show_held(MpegDecode *decode, StrataError *error)
{
    bool holding = decode->holding;
    decode->holding = false;
    return holding ? show(decode, &decode->store.decoded.view, &decode->held, error) : STRATA_OK;
}

static StrataVideo decoded_video(const MpegDecode *decode, const MpegSequence *sequence)
{
    StrataVideo video = mpeg_video_of(sequence);
    video.format.matrix = tags_nearest_matrix(video.matrix);
    if (decode->job->halved) {
        video.format.width = half_up(video.format.width);
        video.format.height = half_up(video.format.height);
    }
    return video;
}

/* The frames at the start set the rate and the field order. */
static StrataStatus begin_output(MpegDecode *decode, const ComingFrames *coming, StrataError *error)
{
    StrataVideo video = decode->video;
    int fields = 0, frames = coming->count;
    bool is_even = true;
    for (int i = frames - 1; i >= 0; i--) {
        const ComingFrame *frame = &coming->frames[i];
        fields += frame->fields;
        is_even &= frame->fields == coming->frames[0].fields;
        video.format.interlace = frame->interlace ? frame->interlace : video.format.interlace;
    }
    if (frames) {
        /* The stretch may cut a cycle of pulldown short. */
        int halves = (2 * fields + frames / 2) / frames;
        bool is_regular = abs(halves * frames - 2 * fields) <= 2;
        mpeg_slow_down(&video.format, is_regular ? halves : fields, is_regular ? 4 : 2 * frames);
    }
    if (is_even)
        video.tick_num = video.tick_den = 0;
    mpeg_reader_look_ahead(decode->input.reader, 0);
    return decode_begin(decode->job, &video, NULL, 1, error);
}

/* One file has one size and format. */
static StrataStatus fit_to_output(MpegDecode *decode, bool has_fields, StrataError *error)
{
    const Decode *job = decode->job;
    const StrataFormat *first = &job->coded.format, *now = &decode->video.format;
    int64_t frame = sink_frames(&job->sink);
    if (decode->video.chroma != job->coded.chroma)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "%s: its chroma format changes at frame %" PRId64 "; cut the stream there",
                    input_name(job->input), frame);
    frame_scaler_free(&decode->scaler);
    if (now->width == first->width && now->height == first->height)
        return STRATA_OK;
    program_say("%s: warning: its size changes to %dx%d at frame %" PRId64
                ", and is scaled to the first, %dx%d",
                input_name(job->input), now->width, now->height, frame, first->width, first->height);
    FrameScaling scaling = frame_scaling_between(now->width, now->height, first->width, first->height,
                                                 job->coded.chroma, has_fields);
    return frame_scaler_alloc(&decode->scaler, &scaling, job->settings.cpu) ? STRATA_OK : FAIL_MEMORY(error);
}

static StrataStatus follow_sequence(MpegDecode *decode, const MpegPicture *picture, StrataError *error)
{
    const Decode *job = decode->job;
    const CodedPicture *coded = &picture->coded;
    StrataFormat before = decode->video.format;
    const StrataFormat *now = &decode->video.format;
    decode->video = decoded_video(decode, &picture->headers.sequence);
    if (!picture->new_shape) {
        if (now->aspect_num != before.aspect_num || now->aspect_den != before.aspect_den)
            program_say("%s: warning: the shape of its samples changes to %u:%u at frame %" PRId64
                        ", and only the first is kept",
                        input_name(job->input), now->aspect_num, now->aspect_den, sink_frames(&job->sink));
        return STRATA_OK;
    }
    frame_store_free(&decode->store);
    if (!(job->halved ? frame_store_alloc_halved : frame_store_alloc)(
            &decode->store, coded->width, coded->height, coded->chroma, job->settings.cpu))
        return FAIL_MEMORY(error);
    return before.width ? fit_to_output(decode, !picture->headers.sequence.progressive, error)
                        : begin_output(decode, &picture->coming, error);
}

static StrataStatus begin_frame(MpegDecode *decode, const MpegPicture *picture, StrataError *error)
{
    const CodedPicture *coded = &picture->coded;
    StrataStatus status = coded->type == PICTURE_B ? STRATA_OK : show_held(decode, error);
    if (status == STRATA_OK && coded->type != PICTURE_B)
        status = follow_sequence(decode, picture, error);
    if (status != STRATA_OK)
        return status;
    int fields = mpeg_fields_shown(&picture->headers.sequence, &picture->headers.picture);
    decode->current = (Decoded){
        {.type = coded->type, .qp = coded->quant}, tags_seconds(&decode->video, fields), coded->interlaced};
    return STRATA_OK;
}

/* STRATA_END once no more frames are wanted. */
static StrataStatus take_picture(MpegDecode *decode, const MpegPicture *picture, StrataError *error)
{
    const CodedPicture *coded = &picture->coded;
    StrataStatus status = coded->second_field ? STRATA_OK : begin_frame(decode, picture, error);
    if (status != STRATA_OK)
        return status;
    decode->current.record.bytes += coded->bytes;
    decode->current.record.concealed |= coded->damaged;
    const StrataImage *frame = frame_store_reconstruct(&decode->store, coded);
    if (frame && coded->type == PICTURE_B)
        return show(decode, frame, &decode->current, error);
    if (frame) {
        decode->held = decode->current;
        decode->holding = true;
    }
    return STRATA_OK;
}

static StrataStatus decode_pictures(MpegDecode *decode, StrataError *error)
{
    const MpegPicture *picture;
    StrataStatus status;
    mpeg_reader_look_ahead(decode->input.reader, MAX_OUTLOOK);
    while ((status = mpeg_input_next(&decode->input, &picture, error)) == STRATA_OK)
        if ((status = take_picture(decode, picture, error)) != STRATA_OK)
            return status;
    return status == STRATA_END ? show_held(decode, error) : status;
}

static void warn_of_pace(const MpegDecode *decode)
{
    const Decode *job = decode->job;
    double frame = playing_seconds(&job->coded.format, 1), even = frame * (double)sink_frames(&job->sink);
    if (!job->video.rate_num && fabs(even - decode->seconds) > PACE_TOLERANCE * even + frame)
        program_say(
            "%s: warning: its frame rate changes; it lasts %.2f s, but %.2f s at the rate of its start",
            input_name(job->input), decode->seconds, even);
}

StrataStatus decode_mpeg(Decode *job, StrataError *error)
{
    MpegDecode decode = {.job = job};
    StrataStatus status = decode_check_foreign(job, error);
    if (status == STRATA_OK)
        status = mpeg_input_open(&decode.input, &job->input, error);
    if (status == STRATA_OK)
        status = decode_pictures(&decode, error);
    if (status >= 0) {
        Notices notices = program_notices();
        warn_of_pace(&decode);
        coded_input_report_orientation(&decode.input.container, &notices);
        if (job->sink_settings.pictures)
            mpeg_input_report_audio(&decode.input, "", &notices);
        job->damaged = mpeg_input_report_damage(&decode.input, &notices);
    }
    frame_scaler_free(&decode.scaler);
    frame_store_free(&decode.store);
    mpeg_input_close(&decode.input);
    return status == STRATA_END ? STRATA_OK : status;
}
