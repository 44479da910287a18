/* strata channel: copies a stream, less the packets that a simulated network loses. */
#include "experiments/channel.h"
#include "cli/commands.h"
#include "os/common_options.h"
#include "os/extension.h"
#include "os/program.h"
#include "sequences/base/layered_input.h"
#include "sequences/stream_input.h"
#include "util/error.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct Transmission {
    const char *path, *output_path;
    ChannelSettings settings;
    bool quiet;

    InputFile *input;
    StrataParser *parser;
    OutputFile *output;
    Channel channel;
    bool has_switch_points;
} Transmission;

static StrataStatus start_stream(Transmission *job, StrataError *error)
{
    const StrataStreamInfo *info = strata_parser_info(job->parser);
    StrataStatus status = channel_init(&job->channel, &job->settings, info->layer_count, error);
    if (status != STRATA_OK)
        return input_blame(job->input, status, error);
    const uint8_t *header;
    size_t size = strata_parser_header(job->parser, info->layer_count, info->temporal_layers, &header);
    output_write(job->output, header, size);
    return STRATA_OK;
}

static StrataStatus copy_survivors(Transmission *job, StrataError *error)
{
    const StrataPacket *packet;
    StrataStatus status = stream_next_packet(job->input, job->parser, &packet, error);
    if (status == STRATA_END)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it has no sound packet", input_name(job->input));
    if (status == STRATA_OK)
        status = start_stream(job, error);
    while (status == STRATA_OK) {
        job->has_switch_points |= packet->switch_point;
        if (!channel_drops(&job->channel, packet))
            output_write(job->output, packet->bytes, packet->size);
        status = output_flush(job->output, error);
        if (status == STRATA_OK)
            status = stream_next_packet(job->input, job->parser, &packet, error);
    }
    return status == STRATA_END ? output_commit(job->output, error) : status;
}

static void warn_of_frailty(const Transmission *job)
{
    if (!strata_parser_info(job->parser)->independent_packets)
        program_say(
            "%s: its packets depend on each other, so one loss spoils those after it, up to the next %s; "
            "encode with --packet-size%s",
            input_name(job->input), job->has_switch_points ? "switch point" : "key frame",
            job->has_switch_points ? "" : ", and with --switch-period to recover sooner");
}

static void print_losses(const Transmission *job)
{
    for (int i = 0; i < strata_parser_info(job->parser)->layer_count; i++) {
        const ChannelLayer *layer = &job->channel.layer[i];
        fprintf(stderr, "Layer %d lost %" PRIu64 " of %" PRIu64 " packets (%.1f%%)\n", i, layer->lost,
                layer->sent, layer->sent ? 100.0 * (double)layer->lost / (double)layer->sent : 0);
    }
}

static StrataStatus transmit(Transmission *job, StrataError *error)
{
    StrataStatus status = program_check_binary_output(job->output_path, error);
    if (status == STRATA_OK)
        status = layered_input_open(job->path, &job->input, error);
    if (status == STRATA_OK)
        status =
            output_open_as(".stv", job->output_path, (const char *[]){job->path, NULL}, &job->output, error);
    if (status == STRATA_OK)
        status = strata_parser_create(&job->parser, error);
    if (status == STRATA_OK)
        status = copy_survivors(job, error);
    if (status == STRATA_OK)
        stream_report_damage(job->input, strata_parser_damage(job->parser));
    if (status == STRATA_OK)
        warn_of_frailty(job);
    if (status == STRATA_OK && !job->quiet)
        print_losses(job);
    strata_parser_destroy(job->parser);
    output_close(job->output);
    input_close(job->input);
    return status;
}

int command_channel(int argc, char **argv)
{
    Transmission job = {0};
    int64_t seed = 1;
    const Option options[] = {
        OPERAND("IN.stv", &job.path, "the stream, or - for standard input"),
        OPTION_OUTPUT("OUT.stv", &job.output_path, "what arrives, or - for standard output"),
        {.name = "loss",
         .argument = "PERCENT[,...]",
         .parse = option_loss,
         .target = &job.settings,
         .help = "the share of packets lost, in every layer or in each, base first",
         .required = true},
        OPTION_INT("burst", "N", &job.settings.burst, 1, CHANNEL_MAX_BURST,
                   "lose runs of N packets of a layer on average (default 1: each by itself)"),
        OPTION_NUMBER("seed", "N", option_int64, &seed, 0, UINT32_MAX,
                      "the same seed loses the same packets (default 1)"),
        QUIET_OPTION(&job.quiet),
        IDLE_SPEED_OPTIONS,
        {0},
    };
    Usage usage = {"strata channel", "Drops packets from a stream, as a lossy network would.",
                   "clip.stv -o lossy.stv --loss 0,5,5 --burst 3 --seed 7", options};
    int exit_status;
    if (!args_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    job.settings.seed = (uint32_t)seed;
    StrataError error;
    return program_finish(transmit(&job, &error), &error);
}
