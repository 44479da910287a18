#include "cli/extract_trace.h"

#include "experiments/live/bandwidth_trace.h"
#include "os/program.h"
#include "sequences/stream_input.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct Forwarding {
    Link link;
    StrataForwarder *forwarder;
    StreamOutput *output;
    int64_t frame;  /* of the last packet */
    double seconds; /* at which that frame leaves */
    double newest;  /* the latest time of any frame so far */

    uint64_t frames;
    uint64_t frames_at[STRATA_MAX_LAYERS];
    uint64_t frames_waiting; /* below the layer that would have fitted */
    bool has_switch_points;
} Forwarding;

static StrataStatus forward(Forwarding *job, const StrataPacket *packet, StrataError *error)
{
    StrataStatus status = strata_forwarder_send(job->forwarder, packet, error);
    if (status != STRATA_OK)
        return status;
    const StrataForwarding *state = strata_forwarder_state(job->forwarder);
    if (state->layer >= 0)
        job->frames_at[state->layer] += state->frames - job->frames;
    job->frames_waiting += state->layer < state->fitting_layer ? state->frames - job->frames : 0;
    job->frames = state->frames;

    const uint8_t *bytes;
    size_t size = strata_forwarder_take_bytes(job->forwarder, &bytes);
    return stream_output_write(job->output, bytes, size, error);
}

/* Reordered frames leave one by one at the mean rate. By their own times a whole group would leave at once,
 * and miss what the channel does meanwhile. */
static void advance_clock(Forwarding *job, const StrataStreamInfo *info, const StrataPacket *packet)
{
    double time = stream_seconds(info, packet->time);
    if (strcmp(info->gop, "random-access") != 0) {
        job->seconds = fmax(job->seconds, time);
    } else if (!packet->base_bytes && packet->frame != job->frame) {
        double earliest = time > job->newest ? job->newest : 0;
        job->seconds = fmax(job->seconds, earliest) + 1 / stream_frame_rate(info, info->temporal_layers - 1);
        job->newest = fmax(job->newest, time);
        job->seconds = fmin(job->seconds, job->newest);
        job->frame = packet->frame;
    }
}

static StrataStatus forward_all(Forwarding *job, InputFile *input, StrataParser *parser,
                                const StrataPacket *packet, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK) {
        advance_clock(job, strata_parser_info(parser), packet);
        job->has_switch_points |= packet->switch_point;
        if (job->link.steps.count)
            status =
                strata_forwarder_set_bandwidth(job->forwarder, link_kbps(&job->link, job->seconds), error);
        if (status == STRATA_OK)
            status = forward(job, packet, error);
        if (status == STRATA_OK)
            status = stream_next_packet(input, parser, &packet, error);
    }
    return status == STRATA_END ? forward(job, NULL, error) : status;
}

static void print_result(const Forwarding *job, int layer_count)
{
    fprintf(stderr, "Forwarded %" PRIu64 " bytes. Frames up to each layer:", job->output->written);
    for (int layer = 0; layer < layer_count; layer++)
        fprintf(stderr, "%s %" PRIu64, layer ? "," : "", job->frames_at[layer]);
    fprintf(stderr, "; left out whole: %" PRIu64 "\n",
            strata_forwarder_state(job->forwarder)->frames_left_out);
}

StrataStatus extract_by_trace(const TraceSettings *settings, InputFile *input, StrataParser *parser,
                              const StrataPacket *packet, StreamOutput *output, StrataError *error)
{
    Arena arena = {0};
    Forwarding job = {.output = output};
    const StrataStreamInfo *info = strata_parser_info(parser);
    StrataStatus status =
        settings->path ? bandwidth_trace_load(&arena, settings->path, &job.link, error) : STRATA_OK;
    if (status == STRATA_OK)
        status = input_blame(
            input, strata_forwarder_create(parser, &settings->forwarder, &job.forwarder, error), error);
    if (status == STRATA_OK)
        status = forward_all(&job, input, parser, packet, error);
    if (status == STRATA_OK && !settings->quiet)
        print_result(&job, settings->forwarder.layer_count);
    if (status == STRATA_OK && !job.has_switch_points &&
        (double)job.frames_waiting > stream_frame_rate(info, info->temporal_layers - 1))
        program_say("%s: warning: %" PRIu64
                    " frames stayed below the layer that would have fitted, waiting for a "
                    "key frame; encode with --switch-period",
                    input_name(input), job.frames_waiting);
    strata_forwarder_destroy(job.forwarder);
    arena_free(&arena);
    return status;
}
