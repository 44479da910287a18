/* `strata transcode` for MPEG-1 and MPEG-2. */
#include "cli/transcode.h"

#include "cli/frame_sink.h"
#include "dsp/psnr.h"
#include "os/program.h"
#include "os/progress_line.h"
#include "sequences/coded_input.h"
#include "sequences/mpeg_output.h"
#include "util/error.h"

#include <inttypes.h>
#include <math.h>

#define RATE_TOLERANCE 0.05
#define SHAPE_TOLERANCE 0.03 /* lets 704 samples pass for the 720 that they are cut from */

/* A coded frame on its way to the log, which is in the order of display. */
typedef struct Logged {
    FrameRecord record;
    double seconds; /* that it is shown for */
} Logged;

typedef struct MpegRun {
    const Transcode *job;
    MpegInput input;
    MpegTranscoder *transcoder;
    bool measure; /* false if nobody will see the PSNR */

    MpegOutput output;
    SinkSettings sink_settings;
    FrameSink sink;
    Progress progress;
    int64_t frames;    /* coded so far */
    StrataVideo video; /* of the output's sequence */
    bool concealed;    /* the frame that is coming in */
    Logged held;       /* the last I or P frame, if its `seconds` are not 0 */
    uint64_t stuffing_bytes;
} MpegRun;

static StrataStatus log_frame(MpegRun *run, Logged logged, StrataError *error)
{
    if (logged.seconds == 0)
        return STRATA_OK;
    logged.record.frame = sink_frames(&run->sink);
    logged.record.seconds = run->sink.seconds;
    run->sink.seconds += logged.seconds;
    return sink_put_layer(&run->sink, NULL, &logged.record, error);
}

static void describe_sequence(const MpegRun *run, const MpegSequence *input, const MpegResult *result)
{
    const char *name = input_name(run->job->input);
    const FrameScaling *scaling = result->scaling;
    AxisRatio across = scaling->across, down = scaling->down;
    int width = scaled_by(across, input->width), height = scaled_by(down, input->height);
    if (run->frames)
        program_say("%s: its size or format changes at frame %" PRId64
                    ", to %dx%d; a new sequence of %dx%d begins there",
                    name, run->frames, input->width, input->height, scaling->width, scaling->height);
    if (width > scaling->width || height > scaling->height)
        program_say(
            "%s: the nearest ratios, %d:%d across and %d:%d down, give %dx%d, which is cropped to %dx%d",
            name, across.large, across.small, down.large, down.small, width, height, scaling->width,
            scaling->height);
    double distortion = mpeg_distortion(input, scaling, result->sequence);
    if (fabs(distortion - 1) > SHAPE_TOLERANCE)
        program_say("%s: warning: MPEG-2 has no code for the result's aspect ratio, so it will look %.2f "
                    "times as wide "
                    "as it should",
                    name, distortion);
}

static StrataStatus begin_sequence(MpegRun *run, const MpegSequence *input, const MpegResult *result,
                                   StrataError *error)
{
    run->video = mpeg_video_of(result->sequence);
    describe_sequence(run, input, result);
    if (run->frames)
        return STRATA_OK;
    StrataStatus status = mpeg_output_open(&run->output, run->job->output, run->sink_settings.inputs, error);
    return status == STRATA_OK ? sink_open(&run->sink, &run->sink_settings, &run->video, NULL, 1, error)
                               : status;
}

static StrataStatus put_result(MpegRun *run, const MpegResult *result, StrataError *error)
{
    Logged logged = {{.width = result->original.width,
                      .height = result->original.height,
                      .type = result->coded->type,
                      .qp = result->coded->quant,
                      .bytes = result->size,
                      .concealed = run->concealed,
                      .measured = run->measure},
                     tags_seconds(&run->video, result->fields)};
    for (int plane = 0; plane < 3 && run->measure; plane++)
        logged.record.psnr[plane] =
            psnr_of_mse(plane_mse(run->job->cpu, &result->original, &result->decoded, plane));
    if (logged.record.type != PICTURE_B) {
        Logged earlier = run->held;
        run->held = logged;
        logged = earlier;
    }
    run->stuffing_bytes += result->stuffing_bytes;
    run->concealed = false;
    StrataStatus status = mpeg_output_put(&run->output, result, error);
    progress_update(&run->progress, ++run->frames, input_part_read(run->job->input),
                    summary_kbps(&run->sink.summary, run->sink.seconds));
    return status == STRATA_OK ? log_frame(run, logged, error) : status;
}

static StrataStatus transcode_pictures(MpegRun *run, StrataError *error)
{
    const MpegPicture *picture;
    StrataStatus status;
    mpeg_reader_look_ahead(run->input.reader,
                           run->job->video.kbps > 0 ? MPEG_RATE_LOOKAHEAD : MPEG_LOOKAHEAD);
    while ((status = mpeg_input_next(&run->input, &picture, error)) == STRATA_OK) {
        MpegResult result;
        run->concealed |= picture->coded.damaged;
        status =
            input_blame(run->job->input, mpeg_transcode(run->transcoder, picture, &result, error), error);
        if (status == STRATA_OK && result.new_sequence)
            status = begin_sequence(run, &picture->headers.sequence, &result, error);
        if (status == STRATA_OK && result.size)
            status = put_result(run, &result, error);
        if (status != STRATA_OK)
            return status;
    }
    if (status != STRATA_END)
        return status;
    run->held.record.bytes += sizeof mpeg_end_code;
    status = mpeg_output_put(&run->output, NULL, error);
    return status == STRATA_OK ? log_frame(run, run->held, error) : status;
}

static void warn_of_rate(const MpegRun *run)
{
    const char *name = input_name(run->job->input);
    MpegShortfall shortfall = mpeg_transcoder_shortfall(run->transcoder);
    double wanted = run->job->video.kbps, reached = summary_kbps(&run->sink.summary, run->sink.seconds);
    if (shortfall.late)
        program_say("%s: warning: even at the coarsest it takes %.1f kbit/s, and %" PRId64
                    " picture%s would reach a decoder's buffer late",
                    name, reached, shortfall.late, plural(shortfall.late));
    else if (wanted > 0 && fabs(reached / wanted - 1) > RATE_TOLERANCE)
        program_say("%s: warning: it takes %.1f kbit/s, not %g; the clip is too short for the buffer to even "
                    "that out",
                    name, reached, wanted);
    if (shortfall.limited)
        program_say("warning: %" PRId64
                    " picture%s had to be coarser than asked for, to keep within the VBV of its level",
                    shortfall.limited, plural(shortfall.limited));
}

static void report(const MpegRun *run, Transcode *job)
{
    Notices notices = program_notices();
    if (!job->quiet) {
        progress_finish(&run->progress, "Transcoded", run->frames);
        summary_print(&run->sink.summary, run->sink.seconds);
        transcode_report_stuffing(run->stuffing_bytes, run->sink.summary.layer[0].bytes);
    }
    warn_of_rate(run);
    coded_input_report_orientation(&run->input.container, &notices);
    if (!run->output.container)
        mpeg_input_report_audio(&run->input, "; an output named .ts, .mpg or .mkv keeps it", &notices);
    job->damaged = mpeg_input_report_damage(&run->input, &notices);
}

StrataStatus transcode_mpeg(Transcode *job, StrataError *error)
{
    MpegRun run = {
        .job = job,
        .measure = !job->quiet || job->video.log,
        .output = {.source = &run.input, .notices = program_notices()},
        .sink_settings = {.log = job->video.log, .inputs = {job->path}},
        .progress = progress_start(job->quiet),
    };
    run.transcoder =
        mpeg_transcoder_create(&(MpegSettings){.scale = job->scale.settings,
                                               .width = job->video.size.width,
                                               .height = job->video.size.height,
                                               .quant = job->video.quant,
                                               .bits_per_second = llround(job->video.kbps * 1000),
                                               .measure = run.measure,
                                               .cpu = job->cpu});
    StrataStatus status =
        run.transcoder ? mpeg_input_open(&run.input, &job->input, error) : FAIL_MEMORY(error);
    if (status == STRATA_OK)
        status = transcode_pictures(&run, error);
    if (status == STRATA_OK)
        status = sink_commit(&run.sink, run.output.file, error);
    if (status == STRATA_OK)
        report(&run, job);
    sink_close(&run.sink);
    mpeg_output_close(&run.output);
    mpeg_transcoder_destroy(run.transcoder);
    mpeg_input_close(&run.input);
    return status;
}
