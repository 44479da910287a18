#include "sequences/libav/audio.h"

#include "util/error.h"

#include <libavcodec/avcodec.h>

/* In seconds. An audio frame overlaps the one before, so that is kept too; the container hides it. */
#define PRE_ROLL 0.03
/* Likewise. Where a format's clock may jump, a longer gap is a jump, and so is a step back of more than this.
 */
#define LONGEST_GAP 10
#define LONGEST_OVERLAP 0.1

/* False when out of memory. */
static bool add_track(AudioCopy *copy, AVStream *source)
{
    AVStream *track = avformat_new_stream(copy->to, NULL);
    if (!track || avcodec_parameters_copy(track->codecpar, source->codecpar) < 0)
        return false;
    track->codecpar->codec_tag = 0; /* each container has its own */
    track->time_base = source->time_base;
    track->disposition = source->disposition;
    source->discard = AVDISCARD_DEFAULT;
    copy->tracks[source->index].index = track->index;
    const AVDictionaryEntry *language = av_dict_get(source->metadata, "language", NULL, 0);
    return !language || av_dict_set(&track->metadata, language->key, language->value, 0) >= 0;
}

/* FFmpeg has codes for more in MP4 than it will write, or than players take. */
static bool can_hold(const AVOutputFormat *format, enum AVCodecID codec)
{
    bool is_transport = strcmp(format->name, "mpegts") == 0;
    if (is_transport || strcmp(format->name, "vob") == 0) /* which have no list of their own */
        return codec == AV_CODEC_ID_MP2 || codec == AV_CODEC_ID_MP3 || codec == AV_CODEC_ID_AC3 ||
               codec == AV_CODEC_ID_DTS ||
               (is_transport &&
                (codec == AV_CODEC_ID_AAC || codec == AV_CODEC_ID_AAC_LATM || codec == AV_CODEC_ID_EAC3));
    bool is_experimental = codec == AV_CODEC_ID_TRUEHD && strcmp(format->name, "mp4") == 0;
    return !is_experimental && avformat_query_codec(format, codec, FF_COMPLIANCE_NORMAL) == 1;
}

StrataStatus audio_open(AudioCopy *copy, const LibavAudio *audio, AVFormatContext *to, StrataError *error)
{
    LibavTrack video;
    StrataStatus status = libav_demuxer_open(&audio->file, audio->name, &copy->demuxer, &video, error);
    if (status != STRATA_OK)
        return status;
    copy->from = demuxer_container(copy->demuxer);
    copy->to = to;
    copy->start = tags_seconds(&video.video, audio->start);
    copy->ends_with_video = audio->ends_with_video;
    copy->track_count = copy->from->nb_streams;
    copy->tracks = av_calloc(copy->track_count, sizeof *copy->tracks);
    if (!copy->tracks || !(copy->packet = av_packet_alloc()))
        return FAIL_MEMORY(error);
    to->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL; /* which FLAC in MP4 is, before FFmpeg 6 */
    for (unsigned i = 0; i < copy->track_count; i++) {
        AVStream *source = copy->from->streams[i];
        source->discard = AVDISCARD_ALL;
        if (source->codecpar->codec_type != AVMEDIA_TYPE_AUDIO)
            continue;
        if (!can_hold(to->oformat, source->codecpar->codec_id) || !source->codecpar->sample_rate)
            notice(&audio->notices, "%s: its %s audio is left out, since %s cannot hold it", audio->name,
                   avcodec_get_name(source->codecpar->codec_id), to->oformat->name);
        else if (!add_track(copy, source))
            return FAIL_MEMORY(error);
    }
    return STRATA_OK;
}

static double seconds_of(const AudioCopy *copy, int64_t time)
{
    return (double)time * av_q2d(copy->from->streams[copy->packet->stream_index]->time_base) - copy->start;
}

/* As the demuxer does for video. False if the packet still comes too early. */
static bool smooth_jumps(const AudioCopy *copy, AudioTrack *track)
{
    AVPacket *packet = copy->packet;
    double gap = seconds_of(copy, packet->pts + track->offset) - seconds_of(copy, track->end);
    if (track->started && (gap < -LONGEST_OVERLAP || gap > LONGEST_GAP))
        track->offset = track->end - packet->pts;
    packet->pts += track->offset;
    if (track->started && packet->pts <= track->last)
        return false;
    *track = (AudioTrack){track->index, true, packet->pts, packet->pts + packet->duration, track->offset};
    return true;
}

static bool is_wanted(const AudioCopy *copy)
{
    const AVPacket *packet = copy->packet;
    AudioTrack *track =
        (unsigned)packet->stream_index < copy->track_count ? &copy->tracks[packet->stream_index] : NULL;
    return packet->size && track && track->index && packet->pts != AV_NOPTS_VALUE &&
           (!(copy->from->iformat->flags & AVFMT_TS_DISCONT) || smooth_jumps(copy, track)) &&
           seconds_of(copy, packet->pts + packet->duration) > -PRE_ROLL;
}

/* False after the last. */
static bool find_packet(AudioCopy *copy)
{
    while (!copy->packet->size) {
        av_packet_unref(copy->packet);
        if (av_read_frame(copy->from, copy->packet) < 0)
            return false;
        if (!is_wanted(copy))
            av_packet_unref(copy->packet);
    }
    return true;
}

/* Returns FFmpeg's code. */
static int write_packet(AudioCopy *copy)
{
    AVPacket *packet = copy->packet;
    AVRational tick = copy->from->streams[packet->stream_index]->time_base;
    packet->dts = packet->pts -= llround(copy->start / av_q2d(tick));
    packet->stream_index = copy->tracks[packet->stream_index].index;
    packet->flags &= ~AV_PKT_FLAG_DISCARD;
    av_packet_rescale_ts(packet, tick, copy->to->streams[packet->stream_index]->time_base);
    return av_interleaved_write_frame(copy->to, packet);
}

int audio_copy_until(AudioCopy *copy, double seconds)
{
    int code = 0;
    while (code >= 0 && copy->packet && find_packet(copy) && seconds_of(copy, copy->packet->pts) < seconds)
        code = write_packet(copy);
    return code;
}

void audio_close(AudioCopy *copy)
{
    av_packet_free(&copy->packet);
    av_free(copy->tracks);
    libav_demuxer_close(copy->demuxer);
}
