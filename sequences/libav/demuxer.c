#include "sequences/libav/describe.h"
#include "sequences/libav/fault.h"
#include "sequences/libav/io.h"
#include "sequences/libav/parts.h"
#include "util/error.h"

#include <libavcodec/bsf.h>
#include <libavutil/avstring.h>

enum {
    LONGEST_STEP = 10,     /* in seconds; where a format's clock may jump, a longer one is a jump */
    VP8_SHOW_FRAME = 0x10, /* in the first byte: RFC 6386, 9.1 */
};

struct LibavDemuxer {
    Io io;
    Fault fault;
    AVFormatContext *container;
    AVStream *stream;
    AVPacket *packet;
    AVBSFContext *filter;         /* or NULL */
    int64_t last_time, last_step; /* of decoding */
    int64_t offset;               /* undoes the clock's jumps so far */
};

/* 2 for a film, 1 for what may be a single picture, and 0 for anything else. */
static int film_rank(const AVStream *stream)
{
    const AVCodecParameters *parameters = stream->codecpar;
    if (parameters->codec_type != AVMEDIA_TYPE_VIDEO || stream->disposition & AV_DISPOSITION_ATTACHED_PIC)
        return 0;
    bool picture_codec = parameters->codec_id == AV_CODEC_ID_MJPEG || parameters->codec_id == AV_CODEC_ID_PNG;
    return !parameters->width || stream->nb_frames == 1 || (picture_codec && !stream->nb_frames) ? 1 : 2;
}

static StrataStatus choose_stream(LibavDemuxer *demuxer, StrataError *error)
{
    int best = 0;
    bool has_cover = false;
    for (unsigned i = 0; i < demuxer->container->nb_streams; i++) {
        AVStream *stream = demuxer->container->streams[i];
        stream->discard = AVDISCARD_ALL;
        has_cover |= (stream->disposition & AV_DISPOSITION_ATTACHED_PIC) != 0;
        if (film_rank(stream) > best) {
            best = film_rank(stream);
            demuxer->stream = stream;
        }
    }
    if (!demuxer->stream)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED, "it has no video%s",
                    has_cover ? ", only cover art" : "");
    demuxer->stream->discard = AVDISCARD_DEFAULT;
    return STRATA_OK;
}

/* Returns FFmpeg's code. */
static int open_container(LibavDemuxer *demuxer, const char *name)
{
    AVFormatContext *container = demuxer->container;
    container->pb = demuxer->io.context;
    container->opaque = &demuxer->fault;
    container->protocol_whitelist = av_strdup("file");
    char *url = av_asprintf("file:%s", name);
    int code = url && container->protocol_whitelist
                   ? avformat_open_input(&demuxer->container, url, NULL, NULL)
                   : AVERROR(ENOMEM);
    av_free(url);
    return code < 0 ? code : avformat_find_stream_info(demuxer->container, NULL);
}

StrataStatus libav_demuxer_open(const LibavFile *file, const char *name, LibavDemuxer **demuxer,
                                LibavTrack *track, StrataError *error)
{
    LibavDemuxer *made = *demuxer = av_mallocz(sizeof *made);
    if (!made || !io_open(&made->io, file) || !(made->packet = av_packet_alloc()) ||
        !(made->container = avformat_alloc_context()))
        return FAIL_MEMORY(error);
    made->last_time = AV_NOPTS_VALUE;
    int code = open_container(made, name);
    StrataStatus status = io_check(&made->io, error);
    if (status == STRATA_OK && code < 0)
        status =
            fault_fail(&made->fault, code, STRATA_ERROR_INPUT, "FFmpeg cannot read video from it", error);
    if (status == STRATA_OK)
        status = choose_stream(made, error);
    if (status == STRATA_OK)
        *track = describe_track(made->container, made->stream);
    return status;
}

AVFormatContext *demuxer_container(const LibavDemuxer *demuxer)
{
    return demuxer->container;
}

StrataStatus libav_demuxer_make_bare(LibavDemuxer *demuxer, StrataError *error)
{
    const AVCodecParameters *parameters = demuxer->stream->codecpar;
    if (parameters->codec_id != AV_CODEC_ID_H264 && parameters->codec_id != AV_CODEC_ID_HEVC)
        return STRATA_OK;
    int code = av_bsf_list_parse_str(
        parameters->codec_id == AV_CODEC_ID_H264 ? "h264_mp4toannexb" : "hevc_mp4toannexb", &demuxer->filter);
    if (code >= 0)
        code = avcodec_parameters_copy(demuxer->filter->par_in, parameters);
    if (code >= 0)
        code = av_bsf_init(demuxer->filter);
    return code < 0 ? fault_fail(&demuxer->fault, code, STRATA_ERROR_INPUT, "FFmpeg cannot unpack its video",
                                 error)
                    : STRATA_OK;
}

/* False if the packet is too damaged for it. These filters give one packet for each. */
static bool apply_filter(LibavDemuxer *demuxer)
{
    int code = demuxer->filter ? av_bsf_send_packet(demuxer->filter, demuxer->packet) : 0;
    if (demuxer->filter && code >= 0)
        code = av_bsf_receive_packet(demuxer->filter, demuxer->packet);
    if (code < 0)
        fault_note(&demuxer->fault, "a frame is damaged");
    return code >= 0 && demuxer->packet->size > 0;
}

/* Transport and program streams are cut and joined as bytes, so their clocks may start anew anywhere. */
static void smooth_jumps(LibavDemuxer *demuxer, AVPacket *packet)
{
    if (packet->dts != AV_NOPTS_VALUE) {
        if (demuxer->last_time != AV_NOPTS_VALUE) {
            int64_t step = packet->dts - demuxer->last_time;
            if (step < 0 || (double)step * av_q2d(demuxer->stream->time_base) > LONGEST_STEP)
                demuxer->offset += demuxer->last_step - step;
            else
                demuxer->last_step = step;
        }
        demuxer->last_time = packet->dts;
        packet->dts += demuxer->offset;
    }
    if (packet->pts != AV_NOPTS_VALUE)
        packet->pts += demuxer->offset;
}

static StrataStatus meet_end(LibavDemuxer *demuxer, int code, StrataError *error)
{
    if (code == AVERROR(ENOMEM))
        return FAIL_MEMORY(error);
    if (code != AVERROR_EOF)
        fault_note(&demuxer->fault, av_err2str(code));
    StrataStatus status = io_check(&demuxer->io, error);
    return status == STRATA_OK ? STRATA_END : status;
}

StrataStatus libav_demuxer_read(LibavDemuxer *demuxer, LibavPacket *packet, StrataError *error)
{
    AVPacket *native = demuxer->packet;
    for (bool found = false; !found;) {
        av_packet_unref(native);
        int code = av_read_frame(demuxer->container, native);
        if (code < 0 && code != AVERROR(EAGAIN))
            return meet_end(demuxer, code, error);
        found = code >= 0 && native->stream_index == demuxer->stream->index && native->size > 0 &&
                apply_filter(demuxer);
    }
    if (demuxer->container->iformat->flags & AVFMT_TS_DISCONT)
        smooth_jumps(demuxer, native);
    else if (native->flags & AV_PKT_FLAG_CORRUPT) /* in a transport stream, every join looks so */
        fault_note(&demuxer->fault, "a frame is incomplete");
    *packet = describe_packet(native);
    packet->hidden |=
        demuxer->stream->codecpar->codec_id == AV_CODEC_ID_VP8 && !(native->data[0] & VP8_SHOW_FRAME);
    return STRATA_OK;
}

const char *libav_demuxer_fault(const LibavDemuxer *demuxer)
{
    return fault_text(&demuxer->fault);
}

void libav_demuxer_close(LibavDemuxer *demuxer)
{
    if (!demuxer)
        return;
    avformat_close_input(&demuxer->container);
    av_bsf_free(&demuxer->filter);
    av_packet_free(&demuxer->packet);
    io_close(&demuxer->io);
    av_free(demuxer);
}
