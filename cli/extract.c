/* strata extract: copies the packets of the lowest layers, and never looks inside one. */
#include "cli/commands.h"
#include "cli/extract_trace.h"
#include "cli/stream_cut.h"
#include "os/common_options.h"
#include "os/program.h"
#include "sequences/base/layered_input.h"
#include "sequences/stream_input.h"
#include "sequences/stream_output.h"
#include "util/error.h"

#include <inttypes.h>
#include <stdio.h>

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

/* The output's name may ask for the base alone. */
static StrataStatus settle_form(Extract *job, const StrataStreamInfo *info, StrataError *error)
{
    if (stream_output_form(job->output_path, info->base_codec, &job->form, error) != STRATA_OK)
        return STRATA_ERROR_ARGUMENT;
    if (job->form == FORM_BARE_BASE && job->cut.layer > 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: a bare stream holds only the base; give --layer 0",
                    job->output_path);
    if (job->form == FORM_BARE_BASE)
        job->cut.layer = 0;
    return STRATA_OK;
}

/* Reads the first packet, and settles the form and the cut. */
static StrataStatus begin_stream(Extract *job, StrataParser *parser, const StrataPacket **packet,
                                 StrataError *error)
{
    StrataStatus status = stream_next_packet(job->input, parser, packet, error);
    if (status == STRATA_END)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it has no sound packet", input_name(job->input));
    if (status == STRATA_OK)
        status = settle_form(job, strata_parser_info(parser), error);
    return status == STRATA_OK ? cut_settle(&job->cut, job->input, strata_parser_info(parser), error)
                               : status;
}

/* Rates are known only at the end of the stream, so it is read twice; a pipe waits on disk meanwhile. */
static StrataStatus choose_by_bitrate(Extract *job, StrataError *error)
{
    StrataParser *parser = NULL;
    StrataStatus status = input_spool(&job->input, error);
    if (status == STRATA_OK)
        status = strata_parser_create(&parser, error);
    if (status == STRATA_OK)
        status = begin_stream(job, parser, &(const StrataPacket *){NULL}, error);
    strata_parser_destroy(parser);
    if (status == STRATA_OK)
        status = input_seek(job->input, 0, error);
    if (status == STRATA_OK)
        status = cut_lower_to_bitrate(&job->cut, job->input, job->kbps, error);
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
    StrataStatus status = begin_stream(job, job->parser, &packet, error);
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
    if (forwards(job) && (job->kbps > 0 || job->cut.temporal != CUT_HIGHEST))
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
    Extract job = {.cut = {CUT_HIGHEST, CUT_HIGHEST}};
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
