/* strata extract: copies the packets of the lowest layers, and never looks inside one. */
#include "cli/commands.h"
#include "cli/extract_trace.h"
#include "experiments/totals.h"
#include "os/common_options.h"
#include "os/program.h"
#include "sequences/base/layered_input.h"
#include "sequences/stream_input.h"
#include "sequences/stream_output.h"
#include "util/arith.h"
#include "util/error.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    HIGHEST = -1,
};

/* The highest layer and temporal layer to keep. */
typedef struct Cut {
    int layer, temporal;
} Cut;

typedef struct Extract {
    const char *path, *output_path;
    Cut cut;
    double kbps; /* 0: any */
    TraceSettings trace;
    bool needed_only, quiet;

    InputFile *input;
    StrataParser *parser;
    StreamForm form;
    StreamOutput output;
} Extract;

/* Of those that were asked for, a layer at a lower frame rate lacks the highest. */
static int highest_temporal(const Extract *job, const StrataStreamInfo *info, int layer)
{
    return min_int(job->cut.temporal, stream_temporal_layers(info, layer) - 1);
}

static StrataStatus settle_cut(Extract *job, const StrataStreamInfo *info, StrataError *error)
{
    if (stream_output_form(job->output_path, info->base_codec, &job->form, error) != STRATA_OK)
        return STRATA_ERROR_ARGUMENT;
    if (job->form == FORM_BARE_BASE && job->cut.layer > 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: a bare stream holds only the base; give --layer 0",
                    job->output_path);
    if (job->cut.layer == HIGHEST)
        job->cut.layer = job->form == FORM_BARE_BASE ? 0 : info->layer_count - 1;
    if (job->cut.temporal == HIGHEST)
        job->cut.temporal = info->temporal_layers - 1;
    StrataStatus status = stream_check_layer(job->input, "layer", job->cut.layer, info->layer_count, error);
    if (status == STRATA_OK)
        status = stream_check_layer(job->input, "temporal", job->cut.temporal, info->temporal_layers, error);
    if (status == STRATA_OK)
        job->cut.temporal = highest_temporal(job, info, job->cut.layer);
    return status;
}

/* Of the file that the cut would make. */
static double cut_kbps(StrataParser *parser, const StreamSurvey *survey, Cut cut)
{
    const uint8_t *header;
    size_t header_size = strata_parser_header(parser, cut.layer + 1, cut.temporal + 1, &header);
    uint64_t packets = survey_bytes(survey, cut.layer + 1, cut.temporal + 1);
    return kbps_of(header_size + packets + survey->end_marker_bytes, survey->seconds);
}

/* Samples per second, in those of the smallest cut. Sizes count as they are before rounding. */
static double sample_rate(const StrataStreamInfo *info, Cut cut)
{
    double rate = 1 << cut.temporal;
    for (int layer = 0; layer < cut.layer && info->ratio[layer]; layer++)
        rate *= strcmp(info->ratio[layer], "3:2") == 0 ? 1.5 * 1.5 : 2 * 2;
    return rate;
}

/* Best is the most samples per second; among equals the higher frame rate, then the most quality layers. */
static bool is_better(const StrataStreamInfo *info, Cut cut, Cut other)
{
    double gain = sample_rate(info, cut) - sample_rate(info, other);
    if (gain != 0)
        return gain > 0;
    return cut.temporal != other.temporal ? cut.temporal > other.temporal : cut.layer > other.layer;
}

static StrataStatus lower_cut_to_bitrate(Extract *job, StrataParser *parser, const StreamSurvey *survey,
                                         StrataError *error)
{
    Cut best = {0, 0};
    double lowest = cut_kbps(parser, survey, best);
    if (lowest > job->kbps)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: nothing in it fits %g kbit/s; its smallest part takes %.1f", input_name(job->input),
                    job->kbps, ceil(lowest * 10) / 10);
    const StrataStreamInfo *info = strata_parser_info(parser);
    for (Cut cut = {0, 0}; cut.layer <= job->cut.layer; cut.layer++)
        for (cut.temporal = 0; cut.temporal <= highest_temporal(job, info, cut.layer); cut.temporal++)
            if (cut_kbps(parser, survey, cut) <= job->kbps && is_better(info, cut, best))
                best = cut;
    job->cut = best;
    return STRATA_OK;
}

/* Rates are known only at the end of the stream, so it is read twice; a pipe waits on disk meanwhile. */
static StrataStatus choose_by_bitrate(Extract *job, StrataError *error)
{
    StrataParser *parser = NULL;
    StreamSurvey survey;
    StrataStatus status = input_spool(&job->input, error);
    if (status == STRATA_OK)
        status = strata_parser_create(&parser, error);
    if (status == STRATA_OK)
        status = stream_survey(job->input, parser, &survey, error);
    if (status == STRATA_OK)
        status = settle_cut(job, strata_parser_info(parser), error);
    if (status == STRATA_OK)
        status = lower_cut_to_bitrate(job, parser, &survey, error);
    strata_parser_destroy(parser);
    return status == STRATA_OK ? input_seek(job->input, 0, error) : status;
}

static StrataStatus copy_packets(Extract *job, const StrataPacket *packet, StrataError *error)
{
    const uint8_t *header;
    size_t header_size =
        strata_parser_header(job->parser, job->cut.layer + 1, job->cut.temporal + 1, &header);
    StrataStatus status = stream_output_write(&job->output, header, header_size, error);
    while (status == STRATA_OK) {
        if (packet->end || (packet->layer <= job->cut.layer && packet->temporal_layer <= job->cut.temporal))
            status = stream_output_write(&job->output, packet->bytes, packet->size, error);
        if (status == STRATA_OK)
            status = stream_next_packet(job->input, job->parser, &packet, error);
    }
    return status == STRATA_END ? STRATA_OK : status;
}

static bool forwards(const Extract *job)
{
    return job->trace.path || job->needed_only;
}

static StrataStatus write_stream(Extract *job, StrataError *error)
{
    const StrataPacket *packet;
    StrataStatus status = stream_next_packet(job->input, job->parser, &packet, error);
    if (status == STRATA_END)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it has no sound packet", input_name(job->input));
    if (status == STRATA_OK)
        status = settle_cut(job, strata_parser_info(job->parser), error);
    if (status == STRATA_OK)
        status = stream_output_open(&job->output, job->form, job->output_path,
                                    (const char *[]){job->path, job->trace.path, NULL}, NULL, error);
    job->trace.forwarder.layer_count = job->cut.layer + 1;
    job->trace.quiet = job->quiet;
    if (status == STRATA_OK)
        status = forwards(job)
                     ? extract_by_trace(&job->trace, job->input, job->parser, packet, &job->output, error)
                     : copy_packets(job, packet, error);
    if (status == STRATA_OK)
        status = stream_output_end(&job->output, error);
    return status == STRATA_OK ? output_commit(job->output.file, error) : status;
}

static void print_result(const Extract *job)
{
    const StrataStreamInfo *info = strata_parser_info(job->parser);
    const StrataLayerInfo *layer = &info->layer[job->cut.layer];
    double rate = stream_frame_rate(info, job->cut.temporal);
    fprintf(stderr,
            "Kept up to layer %d and temporal layer %d: %dx%d at %.5g frames a second, %" PRIu64 " bytes\n",
            job->cut.layer, job->cut.temporal, layer->width, layer->height, rate, job->output.written);
}

static StrataStatus check_command_line(const Extract *job, StrataError *error)
{
    const TraceSettings *trace = &job->trace;
    if (forwards(job) && (job->kbps > 0 || job->cut.temporal != HIGHEST))
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--trace and --needed-only exclude --bitrate and --temporal");
    if (!trace->path && (trace->forwarder.delay_ms || trace->forwarder.keep_base))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--delay and --keep-base need --trace");
    if (trace->path && strcmp(trace->path, "-") == 0 && strcmp(job->path, "-") == 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the stream and --trace cannot both be standard input");
    return program_check_binary_output(job->output_path, error);
}

static StrataStatus extract(Extract *job, StrataError *error)
{
    StrataStatus status = check_command_line(job, error);
    if (status == STRATA_OK)
        status = layered_input_open(job->path, &job->input, error);
    if (status == STRATA_OK && job->kbps > 0)
        status = choose_by_bitrate(job, error);
    if (status == STRATA_OK)
        status = strata_parser_create(&job->parser, error);
    if (status == STRATA_OK)
        status = write_stream(job, error);
    if (status == STRATA_OK)
        stream_report_damage(job->input, strata_parser_damage(job->parser));
    if (status == STRATA_OK && !job->quiet && !forwards(job))
        print_result(job);
    strata_parser_destroy(job->parser);
    stream_output_close(&job->output);
    input_close(job->input);
    return status;
}

int command_extract(int argc, char **argv)
{
    Extract job = {.cut = {HIGHEST, HIGHEST}};
    const Option options[] = {
        OPERAND("IN.stv", &job.path, "the stream, also in MP4 or Matroska, or - for standard input"),
        OPTION_OUTPUT("OUT.stv", &job.output_path,
                      "the smaller stream, or - for standard output; with a standard base also .mp4, or that "
                      "base alone as .264, .265, .obu or .h263"),
        OPTION_INT("layer", "K", &job.cut.layer, 0, STRATA_MAX_LAYERS - 1,
                   "keep layers 0 to K (default: all)"),
        OPTION_INT("temporal", "T", &job.cut.temporal, 0, STRATA_MAX_TEMPORAL_LAYERS - 1,
                   "keep temporal layers 0 to T; each one dropped halves the frame rate (default: all)"),
        OPTION_REAL("bitrate", "K", &job.kbps, 0.001, 1e9,
                    "of those, keep what gives the most samples per second within a mean of K kbit/s"),
        QUIET_OPTION(&job.quiet),
        IDLE_SPEED_OPTIONS,
        HEADING("Frame by frame, as a forwarder"),
        OPTION_TEXT("trace", "FILE.csv", &job.trace.path,
                    "forward what this channel can carry; the columns are seconds,kbps"),
        OPTION_INT("delay", "MS", &job.trace.forwarder.delay_ms, 1, 60000,
                   "the longest queue in front of it (default 1000)"),
        OPTION_FLAG("keep-base", &job.trace.forwarder.keep_base,
                    "where not even the base fits, let the queue grow rather than freeze the picture"),
        OPTION_FLAG(
            "needed-only", &job.needed_only,
            "without a trace: leave out what the highest layer does not need, as in K-SVC and simulcast"),
        {0},
    };
    Usage usage = {"strata extract", "Drops the upper layers of a stream without decoding it.",
                   "clip.stv -o base.stv --layer 0\nclip.mp4 -o base.264 --layer 0\nclip.stv -o small.stv "
                   "--bitrate 128\n"
                   "clip.stv -o sent.stv --trace bandwidth.csv",
                   options};
    int exit_status;
    if (!args_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    StrataError error;
    return program_finish(extract(&job, &error), &error);
}
