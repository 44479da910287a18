/* strata encode. The codec's options come from the library's table, so none is spelled here. */
#include "cli/commands.h"
#include "cli/frame_sink.h"
#include "cli/layer_sources.h"
#include "experiments/live/control_file.h"
#include "os/codec_options.h"
#include "os/common_options.h"
#include "os/extension.h"
#include "os/name_pattern.h"
#include "os/program.h"
#include "os/progress_line.h"
#include "sequences/base/base_stream.h"
#include "sequences/base/standard_base.h"
#include "sequences/stream_output.h"
#include "sequences/video_options.h"
#include "util/arith.h"
#include "util/error.h"
#include "util/picture.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Encode {
    const char *input, *output;
    VideoOptions video;
    SinkSettings sink_settings;
    StrataOptions *options;
    StrataCpu meter_cpu;
    const char *bitrates;           /* the value of --bitrate, or NULL */
    const char *base, *base_stream; /* likewise */
    const char *control_path;
    bool overlap_given, quiet;
    LayerSources lower;

    Arena arena;
    ControlFile control;
    int64_t sent; /* frames */
    VideoReader *reader;
    StrataEncoder *encoder;
    StrataMeter *meter; /* NULL if nobody will see the PSNR */
    StreamOutput stream;
    FrameSink sink;
    Progress progress;
} Encode;

/* Whether frames may come as they are taken, so that someone waits for each. */
static bool may_be_live(const char *path)
{
    struct stat file;
    int failed = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &file) : stat(path, &file);
    return !failed && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode);
}

static StrataStatus check_command_line(Encode *job, StrataError *error)
{
    SinkSettings *settings = &job->sink_settings;
    const char **input = settings->inputs;
    *input++ = job->input;
    if (job->base_stream)
        *input++ = job->base_stream;
    if (job->control_path)
        *input++ = job->control_path;
    layer_sources_list(&job->lower, input);
    if (job->control_path && strcmp(job->control_path, "-") == 0 && strcmp(job->input, "-") == 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the video and --control cannot both be standard input");
    if (!job->overlap_given && !may_be_live(job->input))
        strata_options_set(job->options, "overlap-frames", "on", NULL);
    if (!job->base && !job->base_stream && extension_promises(job->output, ".mp4"))
        strata_options_set(job->options, "base", "h264", NULL);
    settings->every_layer = settings->pictures && pattern_has_number(settings->pictures);
    if (strata_options_check(job->options, error) != STRATA_OK)
        return STRATA_ERROR_ARGUMENT;
    StrataStatus status = program_check_binary_output(job->output, error);
    return status == STRATA_OK ? sink_check_settings(settings, job->output, error) : status;
}

static StrataStatus attach_base(Encode *job, StrataError *error)
{
    if (job->base_stream && job->base && strcmp(job->base, "strata") == 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--base-stream and --base strata exclude each other");
    BaseStreamPlan plan = {job->base_stream, video_reader_info(job->reader)->frame_count,
                           job->video.frames > 0};
    return job->base_stream ? base_stream_attach(job->encoder, &plan, error)
                            : standard_base_attach(job->encoder, error);
}

static StrataStatus open_output(Encode *job, const StrataStreamInfo *info, StrataError *error)
{
    StreamForm form;
    StrataStatus status = stream_output_form(job->output, info->base_codec, &form, error);
    if (status != STRATA_OK)
        return status;
    if (form == FORM_STREAM && extension_promises(job->output, ".mp4"))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: an MP4 needs --base h264 or hevc; or name it .stv",
                    job->output);
    if (form == FORM_BARE_BASE)
        return FAIL(
            error, STRATA_ERROR_ARGUMENT,
            "%s: a bare stream would lack the upper layers; name it .stv, and `strata extract` the base",
            job->output);
    return stream_output_open(&job->stream, form, job->output, job->sink_settings.inputs, job->reader, error);
}

/* The changes are tried on a spare encoder, so that a mistake shows before any work is done. */
static StrataStatus load_control(Encode *job, StrataError *error)
{
    StrataEncoder *spare = NULL;
    StrataStatus status = control_file_load(&job->arena, job->control_path, &job->control, error);
    ControlFile rehearsal = job->control;
    if (status == STRATA_OK)
        status =
            strata_encoder_create_native(&video_reader_info(job->reader)->video, job->options, &spare, error);
    if (status == STRATA_OK)
        status = control_file_apply(&rehearsal, INT64_MAX, spare, error);
    strata_encoder_destroy(spare);
    return status;
}

static StrataStatus open_encoder(Encode *job, StrataError *error)
{
    const VideoInfo *source = video_reader_info(job->reader);
    StrataError cause;
    StrataStatus status = picture_check_size(source->format.width, source->format.height, &cause);
    if (status == STRATA_OK)
        status = strata_encoder_create_native(&source->video, job->options, &job->encoder, &cause);
    if (status == STRATA_OK && job->sink_settings.trace)
        status = strata_encoder_trace_syntax(job->encoder, &cause);
    if (status != STRATA_OK)
        return FAIL(error, status, "%s: %s", source->name, cause.message);

    const StrataStreamInfo *info = strata_encoder_info(job->encoder);
    status = attach_base(job, error);
    if (status == STRATA_OK && job->control_path)
        status = load_control(job, error);
    if (status == STRATA_OK)
        status = layer_sources_open(&job->lower, &job->video, source, info, error);
    if (status == STRATA_OK && (!job->quiet || job->sink_settings.log))
        status = strata_meter_create(info, job->meter_cpu, &job->meter, error);
    if (status == STRATA_OK)
        status = open_output(job, info, error);
    if (status == STRATA_OK)
        status = sink_open(&job->sink, &job->sink_settings, &info->video, info, info->layer_count, error);
    if (status == STRATA_OK && source->format.interlace != STRATA_PROGRESSIVE)
        program_say("%s: it is marked as interlaced; coding whole frames, and keeping the mark",
                    source->name);
    return status;
}

static StrataStatus take_frame(Encode *job, const StrataFrame *frame, StrataError *error)
{
    StrataStatus status = job->meter ? strata_meter_measure(job->meter, frame, NULL, error) : STRATA_OK;
    if (status == STRATA_OK)
        status = sink_put_frame(&job->sink, frame, job->meter, error);
    int64_t frames = sink_frames(&job->sink), expected = video_reader_info(job->reader)->frame_count;
    progress_update(&job->progress, frames, expected ? (double)frames / (double)expected : 0,
                    summary_kbps(&job->sink.summary, job->sink.seconds));
    return status;
}

/* `image` is NULL at the end. */
static StrataStatus code_image(Encode *job, const StrataImage *image, StrataError *error)
{
    const StrataFrame *frame;
    StrataStatus status =
        image ? control_file_apply(&job->control, job->sent++, job->encoder, error) : STRATA_OK;
    if (status == STRATA_OK)
        status = layer_sources_send(&job->lower, job->encoder, image, video_reader_time(job->reader), error);
    while (status >= 0 && (status = strata_encoder_receive(job->encoder, &frame, error)) == STRATA_OK)
        status = take_frame(job, frame, error);
    if (status < 0)
        return status;
    const uint8_t *bytes;
    size_t size = strata_encoder_take_bytes(job->encoder, &bytes);
    status = stream_output_write(&job->stream, bytes, size, error);
    return status == STRATA_OK && !image ? stream_output_end(&job->stream, error) : status;
}

static StrataStatus code_clip(Encode *job, StrataError *error)
{
    const StrataVideo *coded = &strata_encoder_info(job->encoder)->video;
    const StrataImage *image;
    StrataStatus status;
    do {
        status = video_reader_next_coded(job->reader, coded, &image, error);
        if (status >= 0)
            status = code_image(job, image, error);
    } while (status == STRATA_OK && image);
    sink_end_at(&job->sink, video_reader_time(job->reader));
    return status;
}

/* `layer` is asked for `target` kbit/s, with those below it. A key frame is paid back over most of a second,
 * so a shorter clip may miss by more. */
static void check_bitrate(const Encode *job, int layer, double target)
{
    Summary lower = job->sink.summary;
    lower.layer_count = layer + 1;
    double reached = summary_kbps(&lower, job->sink.seconds);
    double tolerance = 1.05 + 10.0 / (double)lower.layer[layer].frames;
    if (reached > target * tolerance || reached < target / tolerance)
        program_say("warning: layer %d reached %.1f kbit/s, not the %g of --bitrate: %s", layer, reached,
                    target,
                    reached > target ? "ask for more, or use fewer layers or a smaller picture"
                                     : "the clip does not need so much");
}

static void check_bitrates(const Encode *job)
{
    const char *item = job->bitrates;
    int layer = strchr(item, ',') ? 0 : job->sink.summary.layer_count - 1;
    for (char *end; layer < job->sink.summary.layer_count; item = end + strspn(end, " ,"))
        check_bitrate(job, layer++, strtod(item, &end));
}

static void warn_of_misses(const Encode *job)
{
    const ControlFile *control = &job->control;
    if (job->bitrates && sink_frames(&job->sink) && !control_file_changes_rate(control))
        check_bitrates(job);
    if (control->done < control->count)
        program_say("%s:%d: warning: frame %" PRId64 " never came; the clip has %" PRId64, control->name,
                    control->item[control->done].line, control->item[control->done].frame, job->sent);
}

static StrataStatus encode(Encode *job, StrataError *error)
{
    job->progress = progress_start(job->quiet);
    StrataStatus status = check_command_line(job, error);
    if (status == STRATA_OK)
        status = video_reader_open(job->input, &job->video, &job->reader, error);
    if (status == STRATA_OK)
        status = open_encoder(job, error);
    if (status == STRATA_OK)
        status = code_clip(job, error);
    if (status == STRATA_OK)
        status = sink_commit(&job->sink, job->stream.file, error);
    if (status == STRATA_OK && !job->quiet) {
        progress_finish(&job->progress, "Encoded", sink_frames(&job->sink));
        summary_print(&job->sink.summary, job->sink.seconds);
    }
    if (status == STRATA_OK)
        warn_of_misses(job);
    arena_free(&job->arena);
    sink_close(&job->sink);
    stream_output_close(&job->stream);
    layer_sources_close(&job->lower);
    strata_meter_destroy(job->meter);
    strata_encoder_destroy(job->encoder);
    video_reader_close(job->reader);
    return status;
}

static StrataStatus option_codec(const Option *option, const char *value, StrataError *error)
{
    Encode *job = option->target;
    if (strcmp(option->name, "cpu") == 0) /* the meter has kernels too */
        job->meter_cpu = strcmp(value, "c") == 0 ? STRATA_CPU_C : STRATA_CPU_AUTO;
    if (strcmp(option->name, "bitrate") == 0)
        job->bitrates = value;
    if (strcmp(option->name, "base") == 0)
        job->base = value;
    job->overlap_given |= strcmp(option->name, "overlap-frames") == 0;
    return strata_options_set(job->options, option->name, value, error);
}

/* This command's own rows, then the library's. NULL when out of memory. */
static Option *make_table(Encode *job)
{
    const Option own[] = {
        OPERAND(
            "IN", &job->input,
            "Y4M, raw YUV, numbered pictures or their folder, a stream, anything that FFmpeg reads, or -"),
        OPTION_OUTPUT("OUT.stv", &job->output,
                      "the stream, or - for standard output; OUT.mp4 plays anywhere at the base's size, with "
                      "the audio of IN"),
        OPTION_TEXT("log", "FILE.csv", &job->sink_settings.log, "bytes and PSNR of every frame and layer"),
        OPTION_TEXT("recon", "PATTERN", &job->sink_settings.pictures,
                    "the pictures as a decoder will give them; %d is the layer, and without it the top layer "
                    "is written"),
        OPTION_TEXT(
            "control", "FILE.csv", &job->control_path,
            "changes while coding, in the columns frame,option,value: qp, bitrate or buffer; key-frame or "
            "switch-point; refresh, layer-off or layer-on with layers; roi with WxH+X+Y:OFFSET, or qp-map "
            "with "
            "a file of offsets, or either with off"),
        TRACE_OPTION(&job->sink_settings),
        QUIET_OPTION(&job->quiet),
        HEADING("Input"),
        VIDEO_INPUT_OPTIONS(&job->video),
        OPTION("layer-source", "FILE[,...]", option_layer_sources, &job->lower,
               "your own pictures for the lower layers, base first, in step with IN; a layer without a name "
               "gets the usual"),
        OPTION_TEXT(
            "base-stream", "FILE", &job->base_stream,
            "build on this H.264, HEVC, AV1 or H.263 video of the base layer's size, and on its key frames"),
    };
    return codec_options_append(own, COUNT_OF(own), option_codec, job);
}

int command_encode(int argc, char **argv)
{
    Encode job = {.video = {.names_remedy = true, .notices = program_notices()},
                  .options = strata_options_create()};
    Option *table = make_table(&job);
    Usage usage = {
        "strata encode", "Codes video in layers, each of which decodes without those above it.",
        "clip.y4m -o clip.stv --layers 3 --qp 27 --log clip.csv\nfilm.mkv -o film.mp4 --layers 2 --base h264",
        table};
    StrataError error;
    int exit_status;
    if (!table || !job.options)
        exit_status = program_finish(FAIL_MEMORY(&error), &error);
    else if (args_parse(&usage, argc, argv, &exit_status))
        exit_status = program_finish(encode(&job, &error), &error);
    free(table);
    free(job.lower.names);
    strata_options_destroy(job.options);
    return exit_status;
}
