#include "viewer/clip/receiver.h"

#include "sequences/base/standard_base.h"
#include "sequences/stream_input.h"
#include "util/picture.h"

StrataStatus receiver_open(Receiver *receiver, InputFile *input, const ReceiverPlan *plan, StrataError *error)
{
    *receiver = (Receiver){.plan = *plan, .input = input, .next = plan->cue.frame + plan->renumbering};
    StrataStatus status = channel_init(&receiver->channel, plan->channel, plan->info->layer_count, error);
    if (status != STRATA_OK)
        return status;
    /* So that the same packets are lost wherever decoding starts. */
    for (int layer = 0; layer < plan->info->layer_count; layer++)
        for (uint64_t i = 0; i < plan->cue.packets_before[layer]; i++)
            channel_drops(&receiver->channel, &(StrataPacket){.layer = layer});

    status = strata_parser_create(&receiver->parser, error);
    if (status == STRATA_OK)
        status = standard_decoder_create(&plan->decoder, &receiver->decoder, error);
    if (status == STRATA_OK)
        status = strata_decoder_overlap_frames(receiver->decoder, true, error);
    if (status == STRATA_OK && plan->source->file)
        status = strata_meter_create(plan->info, plan->decoder.cpu, &receiver->meter, error);
    return status;
}

void receiver_close(Receiver *receiver)
{
    strata_meter_destroy(receiver->meter);
    strata_decoder_destroy(receiver->decoder);
    strata_parser_destroy(receiver->parser);
    input_close(receiver->input);
    *receiver = (Receiver){0};
}

static StrataStatus send_header(Receiver *receiver, StrataError *error)
{
    const StrataStreamInfo *info = receiver->plan.info;
    const uint8_t *bytes = NULL;
    size_t size = strata_parser_header(receiver->parser, info->layer_count, info->temporal_layers, &bytes);
    receiver->header_sent = true;
    return strata_decoder_send(receiver->decoder, bytes, size, error);
}

static StrataStatus pass_packet(Receiver *receiver, StrataError *error)
{
    const StrataPacket *packet;
    StrataStatus status = stream_next_packet(receiver->input, receiver->parser, &packet, error);
    bool ended = status == STRATA_END;
    if (status >= 0 && !receiver->header_sent)
        status = send_header(receiver, error);
    if (status < 0)
        return status;
    if (ended)
        return strata_decoder_send(receiver->decoder, NULL, 0, error);
    if (receiver->plan.bitstream)
        status =
            bitstream_note_packet(receiver->plan.bitstream, packet, receiver->plan.info->frame_step, error);
    if (status == STRATA_OK && !channel_drops(&receiver->channel, packet))
        status = strata_decoder_send(receiver->decoder, packet->bytes, packet->size, error);
    return status;
}

StrataStatus receiver_advance(Receiver *receiver, StrataError *error)
{
    StrataStatus status;
    while ((status = strata_decoder_receive(receiver->decoder, &receiver->frame, error)) == STRATA_AGAIN)
        if ((status = pass_packet(receiver, error)) < 0)
            return status;
    if (status == STRATA_OK)
        receiver->next = strata_frame_number(receiver->frame) + receiver->plan.renumbering + 1;
    return input_blame(receiver->input, status, error);
}

StrataStatus receiver_measure(Receiver *receiver, StrataError *error)
{
    const ReceiverPlan *plan = &receiver->plan;
    int64_t number = receiver->next - 1;
    StrataStatus status = STRATA_OK;
    if (receiver->meter)
        status = source_read(plan->source, number * plan->info->frame_step, &receiver->source, error);
    if (receiver->source)
        status = strata_meter_measure_image(receiver->meter, receiver->frame, receiver->source, error);
    if (status < 0)
        return status;
    const StrataVideo *video = &plan->info->video;
    double seconds = tags_have_times(video) ? tags_seconds(video, strata_frame_time(receiver->frame))
                                            : playing_seconds(&video->format, number);
    receiver->repeated = 0;
    for (int layer = 0; layer < plan->info->layer_count; layer++) {
        receiver->record[layer] =
            frame_record(receiver->frame, layer, receiver->source ? receiver->meter : NULL);
        receiver->record[layer].frame = number;
        receiver->record[layer].seconds = seconds;
        receiver->repeated |= (unsigned)strata_frame_layer(receiver->frame, layer)->repeated << layer;
    }
    return STRATA_OK;
}

bool receiver_concealed(const Receiver *receiver)
{
    for (int layer = 0; layer < receiver->plan.info->layer_count; layer++)
        if (strata_frame_layer(receiver->frame, layer)->concealed)
            return true;
    return false;
}

bool receiver_mismatched(const Receiver *receiver)
{
    for (int layer = 0; layer < receiver->plan.info->layer_count; layer++)
        if (strata_frame_layer(receiver->frame, layer)->check == STRATA_CHECK_FAILED)
            return true;
    return false;
}
