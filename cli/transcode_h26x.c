/* `strata transcode` for H.261 and H.263. */
#include "cli/transcode.h"

#include "cli/frame_sink.h"
#include "dsp/psnr.h"
#include "os/extension.h"
#include "os/program.h"
#include "os/progress_line.h"
#include "sequences/coded_input.h"
#include "sequences/h26x_input.h"
#include "transcoder/h26x/syntax/h263.h"
#include "transcoder/h26x/transcoder.h"
#include "util/error.h"

#include <inttypes.h>
#include <math.h>

#define RATE_TOLERANCE 0.03
#define PACE_TOLERANCE 0.002 /* lets 30 frames a second pass for 29.97 */
#define LONGEST_STEP ((1 << H263_REFERENCE_BITS) - 1)

typedef struct H26xRun {
    const Transcode *job;
    H26xInput input;
    H26xTranscoder *transcoder;
    bool measure; /* false if nobody will see the PSNR */

    OutputFile *stream;
    SinkSettings sink_settings;
    FrameSink sink;
    Progress progress;
    int64_t pictures; /* of the input, so far */
    double seconds;
    bool has_long_pause;
    uint64_t stuffing_bytes;
} H26xRun;

static StrataStatus open_outputs(H26xRun *run, StrataError *error)
{
    const Transcode *job = run->job;
    H26xSettings settings = {
        .width = run->input.video.format.width,
        .height = run->input.video.format.height,
        .factor_x = job->scale.settings.factor_x,
        .factor_y = job->scale.settings.factor_y,
        .methods = job->scale.settings.methods,
        .quant = job->video.quant,
        .bits_per_second = llround(job->video.kbps * 1000),
        .open_loop = job->video.open_loop,
        .measure = run->measure,
        .cpu = job->cpu,
    };
    StrataStatus status =
        input_blame(job->input, h26x_transcoder_create(&settings, &run->transcoder, error), error);
    if (status == STRATA_OK)
        status = output_open_as(".h263", job->output, run->sink_settings.inputs, &run->stream, error);
    return status == STRATA_OK ? sink_open(&run->sink, &run->sink_settings, &run->input.video, NULL, 1, error)
                               : status;
}

static StrataStatus put_result(H26xRun *run, const H26xResult *result, const CodedPicture *picture,
                               StrataError *error)
{
    FrameRecord record = {
        .frame = run->pictures,
        .width = result->decoded->width,
        .height = result->decoded->height,
        .type = result->intra ? PICTURE_I : PICTURE_P,
        .qp = result->quant,
        .bytes = result->size,
        .seconds = ticks_to_seconds(picture->time),
        .concealed = picture->damaged,
        .measured = run->measure,
    };
    for (int plane = 0; plane < 3 && run->measure; plane++)
        record.psnr[plane] = plane_psnr(STRATA_CPU_AUTO, result->original, result->decoded, plane);
    run->stuffing_bytes += result->stuffing_bytes;
    output_write(run->stream, result->bytes, result->size);
    bool live = input_size(run->job->input) < 0; /* then a reader may be waiting for each picture */
    StrataStatus status = live ? output_flush(run->stream, error) : output_check(run->stream, error);
    StrataImage decoded = picture_as_image(result->decoded);
    return status == STRATA_OK ? sink_put_layer(&run->sink, &decoded, &record, error) : status;
}

static StrataStatus transcode_pictures(H26xRun *run, StrataError *error)
{
    const CodedPicture *picture;
    StrataStatus status;
    while ((status = h26x_input_next(&run->input, &picture, error)) == STRATA_OK) {
        H26xResult result;
        status = h26x_transcode(run->transcoder, picture, &result, error);
        if (status == STRATA_OK && result.size)
            status = put_result(run, &result, picture, error);
        if (status != STRATA_OK)
            return status;
        run->has_long_pause |= picture->duration > LONGEST_STEP && !picture->last;
        run->seconds = ticks_to_seconds(picture->time + picture->duration);
        progress_update(&run->progress, ++run->pictures, input_part_read(run->job->input),
                        summary_kbps(&run->sink.summary, run->seconds));
    }
    return status == STRATA_END ? output_flush(run->stream, error) : status;
}

static void print_summary(const H26xRun *run)
{
    int64_t dropped = run->pictures - sink_frames(&run->sink);
    progress_finish(&run->progress, "Transcoded", run->pictures);
    summary_print(&run->sink.summary, run->seconds);
    if (dropped)
        program_say("dropped %" PRId64 " frame%s to hold the rate, which leaves %.1f a second", dropped,
                    plural(dropped), (double)sink_frames(&run->sink) / run->seconds);
    transcode_report_stuffing(run->stuffing_bytes, run->sink.summary.layer[0].bytes);
}

static void warn_of_rate(const H26xRun *run)
{
    double wanted = run->job->video.kbps, reached = summary_kbps(&run->sink.summary, run->seconds);
    if (wanted > 0 && reached > wanted * (1 + RATE_TOLERANCE))
        program_say(
            "%s: warning: it takes %.1f kbit/s, not %g; the clip is too short for pictures this large",
            input_name(run->job->input), reached, wanted);
    if (h26x_transcoder_limited_pictures(run->transcoder))
        program_say("warning: some pictures are smaller than asked for, to keep within H.263's BPPmaxKb");
}

/* H.263 counts time in 8 bits, and in ticks of 1/29.97 s, of which a picture takes at least one. */
static void warn_of_timing(const H26xRun *run)
{
    const char *name = input_name(run->job->input);
    double seconds = tags_seconds(&run->input.video, run->input.end);
    if (run->seconds > seconds * (1 + PACE_TOLERANCE) + ticks_to_seconds(1))
        program_say(
            "%s: warning: its frame rate is above H.263's 29.97, so the result lasts %.2f s, not %.2f", name,
            run->seconds, seconds);
    if (run->has_long_pause)
        program_say(
            "%s: warning: its timing is lost where a picture lasts over %.1f s, which H.263 cannot state",
            name, ticks_to_seconds(LONGEST_STEP));
}

StrataStatus transcode_h26x(Transcode *job, StrataError *error)
{
    H26xRun run = {
        .job = job,
        .measure = !job->quiet || job->video.log,
        .sink_settings = {.log = job->video.log, .inputs = {job->path}},
        .progress = progress_start(job->quiet),
    };
    StrataStatus status = h26x_input_open(&run.input, &job->input, true, error);
    if (status == STRATA_OK)
        status = open_outputs(&run, error);
    if (status == STRATA_OK)
        status = transcode_pictures(&run, error);
    if (status == STRATA_OK)
        status = sink_commit(&run.sink, run.stream, error);
    if (status == STRATA_OK) {
        Notices notices = program_notices();
        if (!job->quiet)
            print_summary(&run);
        warn_of_rate(&run);
        warn_of_timing(&run);
        coded_input_report_orientation(&run.input.container, &notices);
        job->damaged = h26x_input_report_damage(&run.input, &notices);
    }
    sink_close(&run.sink);
    output_close(run.stream);
    h26x_transcoder_destroy(run.transcoder);
    h26x_input_close(&run.input);
    return status;
}
