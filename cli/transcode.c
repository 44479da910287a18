/* strata transcode: the command line, and the choice of a transcoder by what the input holds. */
#include "cli/transcode.h"

#include "cli/commands.h"
#include "layers/scale/method.h"
#include "os/common_options.h"
#include "os/program.h"
#include "sequences/h26x_input.h"
#include "sequences/mpeg_input.h"
#include "sequences/video_options.h"
#include "transcoder/jpeg/transcode.h"
#include "util/arith.h"
#include "util/error.h"

enum {
    HEAD_SIZE = 16,
};

typedef enum FileKind {
    KIND_JPEG,
    KIND_H26X,
    KIND_MPEG,
} FileKind;

static const struct {
    const char *name;
    StrataStatus (*transcode)(Transcode *job, StrataError *error);
} kinds[] = {
    [KIND_JPEG] = {"a JPEG", transcode_jpeg},
    [KIND_H26X] = {"not a JPEG but H.261 or H.263", transcode_h26x},
    [KIND_MPEG] = {"not a JPEG but MPEG video", transcode_mpeg},
};

/* An option that would be ignored is more likely a mistake than meant. */
static StrataStatus check_options_fit(const Transcode *job, FileKind kind, StrataError *error)
{
    const struct {
        const char *name;
        bool given, fits;
        const char *purpose;
    } options[] = {
        {"quality", job->still.quality != 0, kind == KIND_JPEG, "JPEG only"},
        {"strip", job->still.strip, kind == KIND_JPEG, "JPEG only"},
        {"quant", job->video.quant != 0, kind != KIND_JPEG, "H.261 and H.263, and MPEG"},
        {"bitrate", job->video.kbps > 0, kind != KIND_JPEG, "H.261 and H.263, and MPEG"},
        {"log", job->video.log != NULL, kind != KIND_JPEG, "H.261 and H.263, and MPEG"},
        {"open-loop", job->video.open_loop, kind == KIND_H26X, "H.261 and H.263"},
        {"size", job->video.size.width != 0, kind == KIND_MPEG, "MPEG only"},
        {"factor 3:2", scale_has_3_2(&job->scale.settings), kind != KIND_H26X, "JPEG and MPEG"},
    };
    for (int i = 0; i < COUNT_OF(options); i++)
        if (options[i].given && !options[i].fits)
            return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: it is %s, and --%s is for %s",
                        input_name(job->input), kinds[kind].name, options[i].name, options[i].purpose);
    return STRATA_OK;
}

static StrataStatus check_command_line(Transcode *job, StrataError *error)
{
    if (job->video.quant && job->video.kbps > 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "give --quant or --bitrate, not both");
    if (job->video.size.width && job->scale.has_factor)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "give --factor or --size, not both");
    if (job->video.size.width && job->scale.settings.methods[0] != method_find("merge"))
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "only merge has the ratios of --size; other methods take --factor");
    StrataStatus status = scale_options_finish(&job->scale, error);
    if (status == STRATA_OK)
        status = program_check_distinct((const char *[]){job->output, job->video.log}, 2, error);
    return status == STRATA_OK ? program_check_binary_output(job->output, error) : status;
}

static StrataStatus find_kind(Transcode *job, FileKind *kind, StrataError *error)
{
    const uint8_t *head;
    size_t size;
    StrataStatus status = input_peek(job->input, HEAD_SIZE, &head, &size, error);
    if (status != STRATA_OK)
        return status;
    if (size == 0)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it is empty", input_name(job->input));
    *kind = jpeg_has_signature(head, size) ? KIND_JPEG : KIND_H26X;
    if (*kind == KIND_JPEG)
        return STRATA_OK;
    bool may_be_h26x = h26x_input_claims(job->path, head, size), is_mpeg;
    status = mpeg_input_claims(&job->input, true, &is_mpeg, error);
    if (is_mpeg)
        *kind = KIND_MPEG;
    else if (status == STRATA_OK && !may_be_h26x)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: it is not JPEG, H.261 or H.263, nor MPEG-1 or MPEG-2; see `strata scale` for others",
                    input_name(job->input));
    return status;
}

static StrataStatus transcode(Transcode *job, StrataError *error)
{
    FileKind kind = KIND_JPEG;
    StrataStatus status = check_command_line(job, error);
    if (status == STRATA_OK)
        status = input_open(job->path, &job->input, error);
    if (status == STRATA_OK)
        status = find_kind(job, &kind, error);
    if (status == STRATA_OK)
        status = check_options_fit(job, kind, error);
    if (status == STRATA_OK)
        status = kinds[kind].transcode(job, error);
    input_close(job->input);
    return status;
}

int command_transcode(int argc, char **argv)
{
    Transcode job = {0};
    scale_options_init(&job.scale);
    const Option options[] = {
        OPERAND("IN", &job.path, "a JPEG, H.261, H.263, MPEG-1 or MPEG-2 file, or - for standard input"),
        OPTION_OUTPUT("OUT", &job.output,
                      "a JPEG from a JPEG, H.263 from H.26x, MPEG-2 from MPEG, with its audio in .ts, .mpg, "
                      ".mkv or .mp4; - is standard output"),
        SCALE_OPTIONS(&job.scale),
        QUIET_OPTION(&job.quiet),
        SPEED_OPTIONS(&job.threads, &job.cpu),
        HEADING("JPEG"),
        OPTION_INT("quality", "Q", &job.still.quality, 1, 100,
                   "1 to 100, as in cjpeg (default: keep the input's tables)"),
        OPTION_FLAG("strip", &job.still.strip,
                    "drop all metadata but what changes the look: orientation and colour"),
        HEADING("Video"),
        OPTION_INT("quant", "1..31", &job.video.quant, 1, 31,
                   "the quantiser; in MPEG that of P pictures, with I finer and B coarser (default: each "
                   "picture's own)"),
        OPTION_REAL("bitrate", "K", &job.video.kbps, 1, 300000, "in place of --quant: the channel's kbit/s"),
        OPTION("size", "WxH", option_size, &job.video.size,
               "MPEG, in place of --factor: such as 720x576, by the nearest ratios"),
        OPTION_FLAG("open-loop", &job.video.open_loop,
                    "H.26x: stay among the coefficients: faster, but errors add up"),
        OPTION_TEXT("log", "FILE.csv", &job.video.log, "bytes and PSNR of every frame"),
        {0},
    };
    Usage usage = {"strata transcode",
                   "Scales a JPEG, H.261, H.263, MPEG-1 or MPEG-2 file down in the DCT domain. Exits with 3 "
                   "if the input was damaged.",
                   "photo.jpg -o half.jpg --factor 2\ncif.h261 -o qcif.h263 --factor 2 --bitrate "
                   "28.8\nhdtv.ts -o sdtv.m2v --size 720x576 --bitrate 4000",
                   options};
    int exit_status;
    if (!args_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    StrataError error;
    exit_status = program_finish(transcode(&job, &error), &error);
    return exit_status == EXIT_OK && job.damaged ? EXIT_CONCEALED : exit_status;
}
