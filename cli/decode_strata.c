/* `strata decode` for Strata's own streams. */
#include "cli/decode.h"

#include "sequences/base/standard_base.h"
#include "sequences/stream_input.h"

static StrataStatus begin(Decode *job, const StrataStreamInfo *info, StrataMeter **meter, StrataError *error)
{
    StrataStatus status = stream_check_layer(job->input, "layer", job->layer, info->layer_count, error);
    if (status == STRATA_OK)
        status = decode_begin(job, &info->video, info,
                              job->layer == TOP_LAYER ? info->layer_count : job->layer + 1, error);
    if (status == STRATA_OK && job->reference)
        status = strata_meter_create(info, job->settings.cpu, meter, error);
    return status;
}

static StrataStatus take_frame(Decode *job, const StrataFrame *frame, int frame_step, StrataMeter *meter,
                               StrataError *error)
{
    StrataStatus status = STRATA_OK;
    if (meter) {
        const StrataImage *source;
        status = decode_reference(job, strata_frame_number(frame) * frame_step, &source, error);
        if (status == STRATA_OK)
            status = strata_meter_measure_image(meter, frame, source, error);
    }
    return status == STRATA_OK ? sink_put_frame(&job->sink, frame, meter, error) : status;
}

static StrataStatus decode_frames(Decode *job, StrataDecoder *decoder, StrataError *error)
{
    const StrataFrame *frame;
    StrataStatus status = stream_first_frame(job->input, decoder, &frame, error);
    const StrataStreamInfo *info = strata_decoder_info(decoder);
    StrataMeter *meter = NULL;
    if (status == STRATA_OK)
        status = begin(job, info, &meter, error);
    while (status == STRATA_OK) {
        status = take_frame(job, frame, info->frame_step, meter, error);
        if (status == STRATA_OK)
            status =
                decode_continues(job) ? stream_next_frame(job->input, decoder, &frame, error) : STRATA_END;
    }
    if (status == STRATA_END && sink_frames(&job->sink) != job->video.frames)
        sink_end_at(&job->sink, strata_decoder_end_time(decoder));
    strata_meter_destroy(meter);
    return status == STRATA_END ? STRATA_OK : status;
}

StrataStatus decode_strata(Decode *job, StrataError *error)
{
    StrataDecoder *decoder = NULL;
    job->settings.layer_count = job->layer == TOP_LAYER ? 0 : job->layer + 1;
    StrataStatus status = standard_decoder_create(&job->settings, &decoder, error);
    if (status == STRATA_OK && job->sink_settings.trace)
        status = strata_decoder_trace_syntax(decoder, error);
    if (status == STRATA_OK)
        status = decode_frames(job, decoder, error);
    if (status == STRATA_OK)
        job->damaged = stream_report_damage(job->input, strata_decoder_damage(decoder));
    strata_decoder_destroy(decoder);
    return status;
}
