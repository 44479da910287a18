#include "sequences/base/layered_output.h"

#include "layers/external/sink.h"
#include "sequences/container_input.h"
#include "sequences/libav_loader.h"
#include "util/error.h"
#include "util/picture.h"

void layered_output_begin(LayeredOutput *output, const uint8_t *bytes, size_t size)
{
    bytes_append(&output->header, bytes, size);
    header_parse(bytes, size, &output->stream, &size, NULL);
}

static AccessUnit unit_of(const LayeredOutput *output)
{
    const Bytes *unit = &output->parts.unit;
    return (AccessUnit){nal_syntax_of(output->stream.extensions.base_codec), unit->data, unit->size};
}

/* In source frames. */
static int base_step(const StreamHeader *stream)
{
    return 1 << stream->rate_shift[0];
}

static LibavCodedTrack describe_track(const LayeredOutput *output)
{
    LibavCodedTrack track = {
        .codec = output->stream.extensions.base_codec,
        .video = container_video_of(output->type, base_setup_of(&output->stream, 0).video),
        .first = {.bytes = output->parts.unit.data, .size = output->parts.unit.size},
        .parameter_sets = {.bytes = output->parameter_sets.data, .size = output->parameter_sets.size}};
    divide_frame_rate(&track.video.format, base_step(&output->stream));
    if (output->stream.video.upright) {
        track.video.rotation = 0;
        track.video.mirrored = false;
    }
    return track;
}

static StrataStatus open_audio(LayeredOutput *output, LibavAudio *audio, StrataError *error)
{
    AudioSource source;
    if (!output->source || !video_reader_audio(output->source, &source))
        return STRATA_OK;
    StrataStatus status = input_reopen(source.descriptor, &output->audio, error);
    if (status == STRATA_OK)
        *audio = (LibavAudio){container_input_file(output->audio), video_reader_info(output->source)->name,
                              source.start, source.is_cut, output->notices};
    return status;
}

static StrataStatus open_muxer(LayeredOutput *output, StrataError *error)
{
    nal_copy(unit_of(output), NAL_PARAMETER_SET, &output->parameter_sets);
    if (output->parameter_sets.failed)
        return FAIL_MEMORY(error);
    LibavAudio audio;
    StrataStatus status = libav_load(output->name, &output->libav, error);
    if (status == STRATA_OK)
        status = open_audio(output, &audio, error);
    if (status != STRATA_OK)
        return status;
    LibavCodedTrack track = describe_track(output);
    LibavFile file = container_output_file(output->output);
    status = output->libav->muxer_open_coded(&file, output->type->muxer, &track,
                                             output->audio ? &audio : NULL, &output->muxer, error);
    output->first_time = output->shown_time;
    output->reordering = min_int(track.reordering, MAX_REORDERING);
    int64_t step = max_int((int)header_ticks(&output->stream, base_step(&output->stream)), 1);
    for (int i = 0; i < output->reordering; i++)
        output->decoding_times[i] = (i - output->reordering) * step;
    return libav_blame(output->name, status, error);
}

/* The times of decoding are those of display in rising order, as many samples late as the codec reorders. */
static int64_t take_decoding_time(LayeredOutput *output, int64_t time)
{
    int64_t *times = output->decoding_times;
    int place = output->reordering;
    for (; place && times[place - 1] > time; place--)
        times[place] = times[place - 1];
    times[place] = time;
    int64_t earliest = times[0];
    memmove(times, times + 1, (size_t)output->reordering * sizeof *times);
    return earliest;
}

/* Apple's players take HEVC only with its parameter sets out of the samples. */
static unsigned kept_kinds(LayeredOutput *output)
{
    Bytes *first = &output->parameter_sets, *own = &output->sample;
    own->size = 0;
    nal_copy(unit_of(output), NAL_PARAMETER_SET, own);
    if (own->size && (own->size != first->size || memcmp(own->data, first->data, own->size) != 0))
        first->size = 0;
    return unit_of(output).syntax == NAL_HEVC && first->size ? NAL_ANY & ~(unsigned)NAL_PARAMETER_SET
                                                             : NAL_ANY;
}

static StrataStatus write_sample(LayeredOutput *output, StrataError *error)
{
    StrataStatus status = output->muxer ? STRATA_OK : open_muxer(output, error);
    if (status != STRATA_OK)
        return status;
    unsigned kinds = kept_kinds(output);
    output->sample.size = 0;
    sample_write(&output->parts, kinds, &output->stream, &output->header, &output->sample);
    if (output->sample.failed || output->header.failed)
        return FAIL_MEMORY(error);
    int64_t time = output->shown_time - output->first_time;
    LibavPacket packet = {.bytes = output->sample.data,
                          .size = output->sample.size,
                          .time = time,
                          .decoding_time = take_decoding_time(output, time),
                          .duration = header_ticks(&output->stream, base_step(&output->stream)),
                          .key = output->parts.envelope.key};
    output->parts.unit.size = output->parts.packets.size = 0;
    return libav_blame(output->name, output->libav->muxer_write(output->muxer, &packet, error), error);
}

static StrataStatus put_base(LayeredOutput *output, const StrataPacket *shown, StrataError *error)
{
    SampleParts *parts = &output->parts;
    Packet packet;
    size_t size;
    packet_parse(&output->stream.packets, shown->bytes, shown->size, shown->size, &packet, &size);
    if (!output->has_parts && !packet.key) /* no player could start here */
        return STRATA_OK;
    bool continues = parts->envelope.more && parts->envelope.frame == packet.frame;
    StrataStatus status = output->has_parts && !continues ? write_sample(output, error) : STRATA_OK;
    output->has_parts = true;
    output->shown_time = shown->time;
    parts->envelope = packet;
    parts->note = base_note_of(&packet);
    bytes_append(&parts->unit, shown->base_bytes, shown->base_size);
    return status;
}

StrataStatus layered_output_put(LayeredOutput *output, const StrataPacket *packet, StrataError *error)
{
    if (packet && packet->base_bytes)
        return put_base(output, packet, error);
    if (packet && output->has_parts)
        bytes_append(&output->parts.packets, packet->bytes, packet->size);
    if (packet)
        return STRATA_OK;
    if (!output->has_parts)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: the base layer has no key frame to start it with",
                    output->name);
    StrataStatus status = write_sample(output, error);
    return status == STRATA_OK
               ? libav_blame(output->name, output->libav->muxer_write(output->muxer, NULL, error), error)
               : status;
}

void layered_output_close(LayeredOutput *output)
{
    if (output->muxer)
        output->libav->muxer_close(output->muxer);
    input_close(output->audio);
    bytes_free(&output->header);
    bytes_free(&output->sample);
    bytes_free(&output->parts.unit);
    bytes_free(&output->parts.packets);
    bytes_free(&output->parameter_sets);
}
