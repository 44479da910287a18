#include "sequences/libav/describe.h"
#include "sequences/libav/fault.h"
#include "sequences/libav/parts.h"
#include "sequences/libav/pixels.h"
#include "util/error.h"

#include <libswscale/swscale.h>

struct LibavDecoder {
    LibavTrack track;
    Fault fault;
    AVCodecContext *codec;
    AVPacket *packet;
    AVFrame *frame;
    AVFrame *converted; /* has the size and layout of every result; its samples are allocated when needed */
    struct SwsContext *converter;
    Image unpacked;
    bool follows_changes; /* of size and layout, where it need not convert */
};

/* WebM carries alpha as a second stream, which only libvpx decodes. */
static const AVCodec *find_decoder(const LibavTrack *track)
{
    enum AVCodecID id = track->parameters->codec_id;
    const AVCodec *codec = NULL;
    if (track->separate_alpha && (id == AV_CODEC_ID_VP8 || id == AV_CODEC_ID_VP9))
        codec = avcodec_find_decoder_by_name(id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9");
    return codec ? codec : avcodec_find_decoder(id);
}

/* All but the opening of the codec. */
static StrataStatus make_decoder(const AVCodec *codec, const char *name, LibavDecoder **decoder,
                                 StrataError *error)
{
    LibavDecoder *made = *decoder = av_mallocz(sizeof *made);
    if (!codec)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED, "this FFmpeg has no decoder for its video (%s)", name);
    if (!made || !(made->frame = av_frame_alloc()) || !(made->converted = av_frame_alloc()) ||
        !(made->packet = av_packet_alloc()) || !(made->codec = avcodec_alloc_context3(codec)))
        return FAIL_MEMORY(error);
    made->codec->opaque = &made->fault;
    made->codec->flags |= AV_CODEC_FLAG_UNALIGNED; /* or cropping on the left would be inexact */
    return STRATA_OK;
}

static StrataStatus open_codec(LibavDecoder *decoder, StrataError *error)
{
    int code = avcodec_open2(decoder->codec, NULL, NULL);
    return code < 0 ? fault_fail(&decoder->fault, code, STRATA_ERROR_UNSUPPORTED,
                                 "FFmpeg cannot decode its video", error)
                    : STRATA_OK;
}

StrataStatus libav_decoder_open(const LibavTrack *track, LibavDecoder **decoder, StrataError *error)
{
    StrataStatus status = make_decoder(find_decoder(track), track->codec, decoder, error);
    if (status != STRATA_OK)
        return status;
    LibavDecoder *made = *decoder;
    if (avcodec_parameters_to_context(made->codec, track->parameters) < 0)
        return FAIL_MEMORY(error);
    made->track = *track;
    made->codec->pkt_timebase = (AVRational){(int)track->video.tick_num, (int)track->video.tick_den};
    made->codec->thread_count = 0; /* one for each processor */
    return open_codec(made, error);
}

StrataStatus libav_base_decoder_open(const char *codec, LibavDecoder **decoder, StrataError *error)
{
    const AVCodecDescriptor *about = avcodec_descriptor_get_by_name(codec);
    StrataStatus status = make_decoder(about ? avcodec_find_decoder(about->id) : NULL, codec, decoder, error);
    if (status != STRATA_OK)
        return status;
    AVCodecContext *context = (*decoder)->codec;
    (*decoder)->follows_changes = true;
    context->thread_count = 1;
    context->max_pixels = 2 * STRATA_MAX_PIXELS;
    /* Where H.264 does not say how far it reorders, FFmpeg would else guess, and drop pictures if wrong. */
    context->strict_std_compliance = FF_COMPLIANCE_STRICT;
    return open_codec(*decoder, error);
}

StrataStatus decoder_probe(const LibavCodedTrack *track, AVCodecParameters *parameters, StrataError *error)
{
    LibavDecoder *decoder;
    LibavFrame frame;
    StrataStatus status = libav_base_decoder_open(track->codec, &decoder, error);
    if (status == STRATA_OK)
        status = libav_decoder_send(decoder, &track->first, error);
    if (status == STRATA_OK)
        status = libav_decoder_send(decoder, NULL, error);
    if (status == STRATA_OK)
        status = libav_decoder_receive(decoder, &frame, error);
    if (status > 0)
        status = FAIL(error, STRATA_ERROR_INPUT, "the first picture of the base layer cannot be decoded");
    if (status == STRATA_OK && avcodec_parameters_from_context(parameters, decoder->codec) < 0)
        status = FAIL_MEMORY(error);
    libav_decoder_close(decoder);
    return status;
}

static StrataStatus note_failure(LibavDecoder *decoder, int code, StrataError *error)
{
    if (code == AVERROR(ENOMEM))
        return FAIL_MEMORY(error);
    fault_note(&decoder->fault, av_err2str(code));
    return STRATA_OK;
}

StrataStatus libav_decoder_send(LibavDecoder *decoder, const LibavPacket *packet, StrataError *error)
{
    if (packet && !describe_to_packet(decoder->packet, packet))
        return FAIL_MEMORY(error);
    int code = avcodec_send_packet(decoder->codec, packet ? decoder->packet : NULL);
    return code < 0 ? note_failure(decoder, code, error) : STRATA_OK;
}

static StrataStatus convert(LibavDecoder *decoder, bool full_range, StrataError *error)
{
    const AVFrame *from = decoder->frame;
    AVFrame *to = decoder->converted;
    if (!to->data[0] && av_frame_get_buffer(to, 0) < 0)
        return FAIL_MEMORY(error);
    decoder->converter = sws_getCachedContext(
        decoder->converter, from->width, from->height, from->format, to->width, to->height, to->format,
        SWS_BICUBIC | SWS_ACCURATE_RND | SWS_BITEXACT, NULL, NULL, NULL);
    if (!decoder->converter)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED, "FFmpeg cannot convert its pixel format (%s)",
                    av_get_pix_fmt_name(from->format));
    const int *matrix = sws_getCoefficients((int)from->colorspace), unity = 1 << 16;
    sws_setColorspaceDetails(decoder->converter, matrix, full_range, matrix, full_range, 0, unity, unity);
    sws_scale(decoder->converter, (const uint8_t *const *)from->data, from->linesize, 0, from->height,
              to->data, to->linesize);
    return STRATA_OK;
}

static StrataStatus give_frame(LibavDecoder *decoder, LibavFrame *frame, StrataError *error)
{
    const AVFrame *decoded = decoder->frame;
    AVFrame *wanted = decoder->converted;
    if (decoded->decode_error_flags || decoded->flags & AV_FRAME_FLAG_CORRUPT)
        fault_note(&decoder->fault, "parts of a frame are concealed");
    if (!wanted->width || (decoder->follows_changes && !wanted->data[0] && !decoder->unpacked.memory)) {
        wanted->width = decoded->width;
        wanted->height = decoded->height;
        wanted->format = pixels_nearest_layout(decoded->format);
    }
    *frame = describe_frame(decoded, &decoder->track);
    AVRational rate = decoder->codec->framerate;
    frame->video.format.rate_num = rate.num > 0 && rate.den > 0 ? (uint32_t)rate.num : 0;
    frame->video.format.rate_den = (uint32_t)rate.den;

    bool fits = decoded->width == wanted->width && decoded->height == wanted->height &&
                decoded->format == wanted->format;
    StrataStatus status =
        fits ? STRATA_OK : convert(decoder, frame->video.format.range == STRATA_RANGE_FULL, error);
    if (status == STRATA_OK && !pixels_view(fits ? decoded : wanted, &decoder->unpacked, &frame->image))
        return FAIL_MEMORY(error);
    return status;
}

StrataStatus libav_decoder_receive(LibavDecoder *decoder, LibavFrame *frame, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK) {
        int code = avcodec_receive_frame(decoder->codec, decoder->frame);
        if (code >= 0)
            return give_frame(decoder, frame, error);
        status = code == AVERROR(EAGAIN) ? STRATA_AGAIN
                 : code == AVERROR_EOF   ? STRATA_END
                                         : note_failure(decoder, code, error);
    }
    return status;
}

const char *libav_decoder_fault(const LibavDecoder *decoder)
{
    return fault_text(&decoder->fault);
}

void libav_decoder_close(LibavDecoder *decoder)
{
    if (!decoder)
        return;
    avcodec_free_context(&decoder->codec);
    av_packet_free(&decoder->packet);
    av_frame_free(&decoder->frame);
    av_frame_free(&decoder->converted);
    sws_freeContext(decoder->converter);
    image_free(&decoder->unpacked);
    av_free(decoder);
}
