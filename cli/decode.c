/* strata decode: the command line, the reference and the outputs, whatever the kind of stream. */
#include "cli/decode.h"

#include "cli/commands.h"
#include "dsp/psnr.h"
#include "os/common_options.h"
#include "os/program.h"
#include "os/text.h"
#include "sequences/base/layered_input.h"
#include "sequences/h26x_input.h"
#include "sequences/mpeg_input.h"
#include "sequences/orientation.h"
#include "sequences/stream_input.h"
#include "sequences/video_options.h"
#include "util/error.h"

#include <inttypes.h>
#include <string.h>

enum {
    HEAD_SIZE = 16,
};

static StrataStatus open_reference(Decode *job, StrataError *error)
{
    const StrataFormat *format = &job->coded.format;
    VideoOptions options = job->video;
    options.frames = 0;
    options.as_stored = !job->coded.upright && !orientation_is_upright(orientation_of(&job->coded));
    options.likely_width = format->width;
    options.likely_height = format->height;
    if (!job->pairs_by_time) { /* frames are paired by number, so the reference's rate is of no account */
        options.rate_num = format->rate_num;
        options.rate_den = format->rate_den;
    }
    StrataStatus status = video_reader_open(job->reference_path, &options, &job->reference, error);
    if (status != STRATA_OK)
        return status;
    const VideoInfo *source = video_reader_info(job->reference);
    if (source->format.width != format->width || source->format.height != format->height)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: it is %dx%d, but the reference must be the stream's source, which is %dx%d",
                    source->name, source->format.width, source->format.height, format->width, format->height);
    tags_report_unlike_colors(&source->video.format, source->name, format, "the stream", &options.notices);
    return STRATA_OK;
}

StrataStatus decode_begin(Decode *job, const StrataVideo *video, const StrataStreamInfo *stream,
                          int layer_count, StrataError *error)
{
    job->coded = *video;
    if (job->video.rate_num) {
        job->coded.format.rate_num = job->video.rate_num;
        job->coded.format.rate_den = job->video.rate_den;
        job->coded.tick_num = job->coded.tick_den = 0;
    }
    StrataStatus status = job->reference_path ? open_reference(job, error) : STRATA_OK;
    return status == STRATA_OK
               ? sink_open(&job->sink, &job->sink_settings, &job->coded, stream, layer_count, error)
               : status;
}

StrataStatus decode_reference(Decode *job, int64_t number, const StrataImage **image, StrataError *error)
{
    do {
        StrataStatus status = video_reader_next_coded(job->reference, &job->coded, image, error);
        if (status == STRATA_END)
            return FAIL(error, STRATA_ERROR_INPUT,
                        "%s: the reference ends after %" PRId64
                        " frame%s, before the stream does; see --frames",
                        video_reader_info(job->reference)->name, job->reference_frames,
                        plural(job->reference_frames));
        if (status != STRATA_OK)
            return status;
    } while (job->reference_frames++ < number);
    return STRATA_OK;
}

bool decode_continues(Decode *job)
{
    int64_t frames = sink_frames(&job->sink);
    double done =
        job->video.frames ? (double)frames / (double)job->video.frames : input_part_read(job->input);
    progress_update(&job->progress, frames, done, summary_kbps(&job->sink.summary, job->sink.seconds));
    return frames != job->video.frames;
}

StrataStatus decode_check_foreign(const Decode *job, StrataError *error)
{
    if (job->sink_settings.trace)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: --trace-syntax is for Strata's own streams",
                    input_name(job->input));
    return stream_check_layer(job->input, "layer", job->layer, 1, error);
}

StrataStatus decode_put_image(Decode *job, const StrataImage *image, const StrataImage *source,
                              FrameRecord record, StrataError *error)
{
    record.frame = sink_frames(&job->sink);
    record.width = image->width;
    record.height = image->height;
    record.measured = source != NULL;
    for (int plane = 0; plane < 3 && source; plane++)
        record.psnr[plane] = psnr_of_mse(plane_mse(STRATA_CPU_AUTO, source, image, plane));
    return sink_put_layer(&job->sink, image, &record, error);
}

static StrataStatus check_command_line(Decode *job, StrataError *error)
{
    SinkSettings *settings = &job->sink_settings;
    settings->inputs[0] = job->path;
    settings->inputs[1] = job->reference_path;
    if (!settings->pictures && !settings->log && !job->reference_path)
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "-o OUT is missing; only with --reference or --log may it be left out");
    if (job->video.seek && !job->reference_path)
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--seek passes over frames of the --reference, and there is none");
    if (job->reference_path && strcmp(job->path, "-") == 0 && strcmp(job->reference_path, "-") == 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "the stream and the reference cannot both be standard input");
    return sink_check_settings(settings, NULL, error);
}

static StrataStatus decode_by_kind(Decode *job, StrataError *error)
{
    const uint8_t *head;
    size_t size;
    bool is_mpeg;
    StrataStatus status = mpeg_input_claims(&job->input, false, &is_mpeg, error);
    if (status == STRATA_OK)
        status = input_peek(job->input, HEAD_SIZE, &head, &size, error);
    if (status != STRATA_OK)
        return status;
    if (is_mpeg)
        return decode_mpeg(job, error);
    if (h26x_input_claims(job->path, head, size))
        return decode_h26x(job, error);
    return job->halved
               ? FAIL(error, STRATA_ERROR_ARGUMENT,
                      "%s: --factor is for H.261, H.263 and MPEG; a Strata stream's sizes are its --layer",
                      input_name(job->input))
               : decode_strata(job, error);
}

static StrataStatus decode(Decode *job, StrataError *error)
{
    job->progress = progress_start(job->quiet);
    StrataStatus status = check_command_line(job, error);
    if (status == STRATA_OK)
        status = layered_input_open(job->path, &job->input, error);
    if (status == STRATA_OK)
        status = decode_by_kind(job, error);
    if (status == STRATA_OK)
        status = sink_commit(&job->sink, NULL, error);
    if (status == STRATA_OK && !job->quiet) {
        progress_finish(&job->progress, "Decoded", sink_frames(&job->sink));
        summary_print(&job->sink.summary, job->sink.seconds);
    }
    sink_close(&job->sink);
    video_reader_close(job->reference);
    input_close(job->input);
    return status;
}

static StrataStatus option_layer(const Option *option, const char *value, StrataError *error)
{
    Decode *job = option->target;
    job->sink_settings.every_layer = strcmp(value, "all") == 0;
    job->layer = TOP_LAYER;
    if (job->sink_settings.every_layer)
        return STRATA_OK;
    const char *end = value;
    uint64_t layer;
    if (!text_read_count(&end, STRATA_MAX_LAYERS - 1, &layer) || *end)
        return option_refuse(option, value, "a layer's number from 0, or all", error);
    job->layer = (int)layer;
    return STRATA_OK;
}

int command_decode(int argc, char **argv)
{
    Decode job = {.layer = TOP_LAYER, .video = {.notices = program_notices()}};
    const Option options[] = {
        OPERAND("IN.stv", &job.path,
                "a Strata stream, also in MP4 or Matroska; H.261, H.263, MPEG-1 or MPEG-2; or - for standard "
                "input"),
        {.name = "output",
         .letter = 'o',
         .argument = "OUT",
         .parse = option_text,
         .target = &job.sink_settings.pictures,
         .help = VIDEO_OUTPUT_HELP "; leave it out to measure only"},
        OPTION("layer", "K|all", option_layer, &job,
               "0 is the base (default: the top); with all, %d in OUT is the layer"),
        OPTION_CHOICE("factor", "1|2", &job.halved,
                      "H.261, H.263 and MPEG: 2 decodes at half the size, in a quarter of the memory"),
        OPTION_TEXT("reference", "SOURCE", &job.reference_path,
                    "the full-size source, to measure PSNR against"),
        OPTION_TEXT("log", "FILE.csv", &job.sink_settings.log,
                    "bytes of every frame and layer, and PSNR with --reference"),
        OPTION_CHOICE("conceal", "layers|upscale|repeat", &job.settings.conceal,
                      "what replaces lost data: motion and low band from the layer below (the default), its "
                      "picture, or the previous frame"),
        TRACE_OPTION(&job.sink_settings),
        QUIET_OPTION(&job.quiet),
        SPEED_OPTIONS(&job.settings.threads, &job.settings.cpu),
        HEADING("Reading the reference (--frames and --fps hold for the output too)"),
        VIDEO_INPUT_OPTIONS(&job.video),
        {0},
    };
    Usage usage = {"strata decode",
                   "Decodes one layer of a stream, or all. Exits with 3 after damage or a wrong checksum.",
                   "clip.stv -o base.y4m --layer 0\nclip.stv -o layer%d.y4m --layer all --reference clip.y4m",
                   options};
    int exit_status;
    if (!args_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    StrataError error;
    exit_status = program_finish(decode(&job, &error), &error);
    return exit_status == EXIT_OK && job.damaged ? EXIT_CONCEALED : exit_status;
}
