#include "sequences/libav/audio.h"
#include "sequences/libav/describe.h"
#include "sequences/libav/fault.h"
#include "sequences/libav/io.h"
#include "sequences/libav/parts.h"
#include "util/error.h"

enum {
    MUX_DELAY = 700000, /* the microseconds that a transport or program stream sends ahead, to fill the VBV */
};

struct LibavMuxer {
    Io io;
    Fault fault;
    AVFormatContext *container;
    AVPacket *packet;
    AVRational tick; /* of the packets; the container chooses its own */
    double seconds;  /* when the video so far ends */
    AudioCopy audio;
};

static StrataStatus check(const LibavMuxer *muxer, int code, StrataError *error)
{
    StrataStatus status = io_check(&muxer->io, error);
    return status == STRATA_OK && code < 0
               ? fault_fail(&muxer->fault, code, STRATA_ERROR_UNSUPPORTED, "FFmpeg cannot write it", error)
               : status;
}

/* Returns FFmpeg's code. */
static int add_video(LibavMuxer *muxer, const LibavTrack *track)
{
    AVFormatContext *container = muxer->container;
    container->pb = muxer->io.context;
    container->opaque = &muxer->fault;
    container->flags |= AVFMT_FLAG_BITEXACT; /* no dates and no random identifiers */
    container->max_delay = MUX_DELAY;
    AVStream *stream = avformat_new_stream(container, NULL);
    if (!stream || !describe_to_stream(stream, track))
        return AVERROR(ENOMEM);
    muxer->tick = stream->time_base;
    return 0;
}

/* Returns FFmpeg's code. */
static int write_header(LibavMuxer *muxer)
{
    /* An MP4 must come in fragments where its start cannot be filled in at the end. */
    AVDictionary *options = NULL;
    int code = muxer->io.file.seek ? 0 : av_dict_set(&options, "movflags", "frag_keyframe+empty_moov", 0);
    if (code >= 0)
        code = avformat_write_header(muxer->container, &options);
    av_dict_free(&options);
    return code;
}

/* `audio` may be NULL. */
static StrataStatus open_muxer(const LibavFile *file, const char *container, const LibavTrack *track,
                               const LibavAudio *audio, LibavMuxer **muxer, StrataError *error)
{
    LibavMuxer *made = *muxer = av_mallocz(sizeof *made);
    if (!made || !io_open(&made->io, file) || !(made->packet = av_packet_alloc()))
        return FAIL_MEMORY(error);
    int code = avformat_alloc_output_context2(&made->container, NULL, container, NULL);
    StrataStatus status = check(made, code < 0 ? code : add_video(made, track), error);
    if (status == STRATA_OK && audio)
        status = audio_open(&made->audio, audio, made->container, error);
    return status == STRATA_OK ? check(made, write_header(made), error) : status;
}

StrataStatus libav_muxer_open(const LibavFile *file, const char *container, const LibavTrack *track,
                              LibavMuxer **muxer, StrataError *error)
{
    return open_muxer(file, container, track, NULL, muxer, error);
}

/* Parameter sets in the form of Annex B make FFmpeg take the packets in that form too. */
static StrataStatus describe_coded(const LibavCodedTrack *track, const char *container,
                                   AVCodecParameters *parameters, StrataError *error)
{
    StrataStatus status = decoder_probe(track, parameters, error);
    if (status != STRATA_OK)
        return status;
    const LibavPacket *sets = &track->parameter_sets;
    av_freep((void *)&parameters->extradata);
    parameters->extradata = av_mallocz(sets->size + AV_INPUT_BUFFER_PADDING_SIZE);
    if (!parameters->extradata)
        return FAIL_MEMORY(error);
    memcpy(parameters->extradata, sets->bytes, sets->size);
    parameters->extradata_size = (int)sets->size;
    if (parameters->codec_id == AV_CODEC_ID_HEVC && strcmp(container, "matroska") != 0)
        parameters->codec_tag = MKTAG('h', 'v', 'c', '1');
    return STRATA_OK;
}

StrataStatus libav_muxer_open_coded(const LibavFile *file, const char *container, LibavCodedTrack *track,
                                    const LibavAudio *audio, LibavMuxer **muxer, StrataError *error)
{
    AVCodecParameters *parameters = avcodec_parameters_alloc();
    StrataStatus status =
        parameters ? describe_coded(track, container, parameters, error) : FAIL_MEMORY(error);
    if (status == STRATA_OK) {
        track->reordering = parameters->video_delay;
        status = open_muxer(file, container, &(LibavTrack){.video = track->video, .parameters = parameters},
                            audio, muxer, error);
    }
    avcodec_parameters_free(&parameters);
    return status;
}

/* Returns FFmpeg's code. */
static int write_trailer(LibavMuxer *muxer)
{
    int code = audio_copy_until(&muxer->audio, muxer->audio.ends_with_video ? muxer->seconds : INFINITY);
    return code < 0 ? code : av_write_trailer(muxer->container);
}

StrataStatus libav_muxer_write(LibavMuxer *muxer, const LibavPacket *packet, StrataError *error)
{
    if (!packet)
        return check(muxer, write_trailer(muxer), error);
    if (!describe_to_packet(muxer->packet, packet))
        return FAIL_MEMORY(error);
    muxer->seconds = fmax(muxer->seconds, (double)(packet->time + packet->duration) * av_q2d(muxer->tick));
    muxer->packet->stream_index = 0;
    av_packet_rescale_ts(muxer->packet, muxer->tick, muxer->container->streams[0]->time_base);
    int code = av_interleaved_write_frame(muxer->container, muxer->packet);
    return check(muxer, code < 0 ? code : audio_copy_until(&muxer->audio, muxer->seconds), error);
}

void libav_muxer_close(LibavMuxer *muxer)
{
    if (!muxer)
        return;
    audio_close(&muxer->audio);
    avformat_free_context(muxer->container);
    av_packet_free(&muxer->packet);
    io_close(&muxer->io);
    av_free(muxer);
}
