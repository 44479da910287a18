#include "sequences/stream_input.h"

#include "os/program.h"
#include "os/text.h"
#include "sequences/video_tags.h"
#include "util/error.h"
#include "util/picture.h"

#include <inttypes.h>
#include <math.h>

StrataStatus stream_next_packet(InputFile *input, StrataParser *parser, const StrataPacket **packet,
                                StrataError *error)
{
    StrataStatus status;
    while ((status = strata_parser_receive(parser, packet, error)) == STRATA_AGAIN) {
        const uint8_t *bytes;
        size_t size;
        if ((status = input_next_chunk(input, &bytes, &size, error)) < 0)
            return status;
        if ((status = strata_parser_send(parser, bytes, size, error)) < 0)
            break;
    }
    return input_blame(input, status, error);
}

StrataStatus stream_next_frame(InputFile *input, StrataDecoder *decoder, const StrataFrame **frame,
                               StrataError *error)
{
    /* More of a file is there at once, so no frame is held back for long. */
    StrataStatus status = strata_decoder_overlap_frames(decoder, input_size(input) >= 0, error);
    while (status == STRATA_OK && (status = strata_decoder_receive(decoder, frame, error)) == STRATA_AGAIN) {
        const uint8_t *bytes;
        size_t size;
        if ((status = input_next_chunk(input, &bytes, &size, error)) < 0)
            return status;
        if ((status = strata_decoder_send(decoder, bytes, size, error)) < 0)
            break;
    }
    return input_blame(input, status, error);
}

StrataStatus stream_first_frame(InputFile *input, StrataDecoder *decoder, const StrataFrame **frame,
                                StrataError *error)
{
    StrataStatus status = stream_next_frame(input, decoder, frame, error);
    return status == STRATA_END
               ? FAIL(error, STRATA_ERROR_INPUT, "%s: it has no frame that can be decoded", input_name(input))
               : status;
}

int stream_layer_step(const StrataStreamInfo *info, int layer)
{
    return max_int(info->layer_frame_step[layer] / info->frame_step, 1);
}

int stream_temporal_layers(const StrataStreamInfo *info, int layer)
{
    return info->temporal_layers - __builtin_ctz((unsigned)stream_layer_step(info, layer));
}

double stream_frame_rate(const StrataStreamInfo *info, int temporal)
{
    return ldexp(frame_rate(&info->format), temporal + 1 - info->temporal_layers);
}

double stream_seconds(const StrataStreamInfo *info, int64_t time)
{
    return tags_have_times(&info->video) ? tags_seconds(&info->video, time)
                                         : playing_seconds(&info->format, time) / info->frame_step;
}

/* Until an end marker says better, the latest frame lasts as long as the mean one. */
static double seconds_after(const StrataStreamInfo *info, const StrataPacket *packet, double before)
{
    double time = stream_seconds(info, packet->time);
    return packet->end ? time : fmax(before, time + playing_seconds(&info->format, 1));
}

StrataStatus stream_survey(InputFile *input, StrataParser *parser, StreamSurvey *survey, StrataError *error)
{
    *survey = (StreamSurvey){0};
    int64_t source_frames = 0, last_entry = -1;
    const StrataPacket *packet;
    StrataStatus status;
    while ((status = stream_next_packet(input, parser, &packet, error)) == STRATA_OK) {
        if (packet->frame + !packet->end > source_frames)
            source_frames = packet->frame + !packet->end;
        survey->seconds = seconds_after(strata_parser_info(parser), packet, survey->seconds);
        if (packet->end) {
            survey->end_marker_bytes += packet->size;
            continue;
        }
        survey->packets++;
        survey->bytes[packet->layer][packet->temporal_layer] += packet->size;
        if ((packet->key || packet->switch_point) && packet->frame > last_entry) {
            ++*(packet->key ? &survey->key_frames : &survey->switch_points);
            last_entry = packet->frame;
        }
    }
    if (status < 0)
        return status;
    const StrataStreamInfo *info = strata_parser_info(parser);
    survey->frames = (source_frames + info->frame_step - 1) / info->frame_step;
    if (!tags_have_times(&info->video))
        survey->seconds = playing_seconds(&info->format, survey->frames);
    return STRATA_OK;
}

uint64_t survey_bytes(const StreamSurvey *survey, int layers, int temporal_layers)
{
    uint64_t bytes = 0;
    for (int layer = 0; layer < layers; layer++)
        for (int temporal = 0; temporal < temporal_layers; temporal++)
            bytes += survey->bytes[layer][temporal];
    return bytes;
}

StrataStatus stream_check_layer(const InputFile *input, const char *flag, int layer, int count,
                                StrataError *error)
{
    if (layer < count)
        return STRATA_OK;
    return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: --%s %d is not in this stream; its highest is %d",
                input_name(input), flag, layer, count - 1);
}

bool stream_describe_damage(const InputFile *input, const StrataDamage *damage, const Notices *notices)
{
    char faults[256] = "";
    if (damage->foreign_packets)
        text_append(faults, sizeof faults, ", it holds packets of another stream");
    if (damage->cut_short)
        text_append(faults, sizeof faults, ", it is cut short");
    uint64_t unusable = damage->skipped_bytes - damage->next_stream_bytes;
    if (unusable)
        text_append(faults, sizeof faults, ", %" PRIu64 " unusable byte%s skipped", unusable,
                    plural((long long)unusable));
    if (damage->concealed_frames)
        text_append(faults, sizeof faults, ", %" PRIu64 " frame%s concealed", damage->concealed_frames,
                    plural((long long)damage->concealed_frames));
    uint64_t wrong_base = damage->mismatched_base_frames,
             wrong_otherwise = damage->mismatched_frames - wrong_base;
    if (wrong_otherwise)
        text_append(faults, sizeof faults, ", %" PRIu64 " frame%s with a wrong checksum", wrong_otherwise,
                    plural((long long)wrong_otherwise));
    if (wrong_base)
        text_append(faults, sizeof faults,
                    ", %" PRIu64 " frame%s whose base is not the one that was built on", wrong_base,
                    plural((long long)wrong_base));
    if (input_warning(input))
        notice(notices, "%s: warning: %s", input_name(input), input_warning(input));
    if (faults[0])
        notice(notices, "%s: warning: the stream is damaged:%s", input_name(input), faults + 1);
    if (damage->next_stream_offset)
        notice(notices,
               "%s: warning: another stream follows, with another size or other options, and was not read; "
               "`tail -c +%" PRIu64 "` gives it",
               input_name(input), damage->next_stream_offset + 1);
    return faults[0] || damage->next_stream_offset;
}

bool stream_report_damage(const InputFile *input, const StrataDamage *damage)
{
    Notices notices = program_notices();
    return stream_describe_damage(input, damage, &notices);
}
