#include "sequences/libav/encoder.h"

#include "sequences/libav/describe.h"
#include "sequences/libav/pixels.h"
#include "util/arith.h"
#include "util/error.h"

enum {
    THREADS = 4, /* the same on every machine, since x264's output depends on it */
};

typedef struct Recipe {
    LibavCodec codec;
    const char *encoder, *options;
} Recipe;

/* The first that FFmpeg has is taken; a build under the LGPL has no x264. */
static const Recipe recipes[] = {
    /* The slices of level 3 lose chroma at some odd sizes. */
    {LIBAV_FFV1, "ffv1", "level=1:g=1"},
    {LIBAV_H264, "libx264", "crf=16:preset=fast"},
    {LIBAV_H264, "libopenh264", "b=100M:qmin=16:qmax=20"},
};

static const Recipe *find_recipe(LibavCodec codec)
{
    for (const Recipe *recipe = recipes; recipe < recipes + COUNT_OF(recipes); recipe++)
        if (recipe->codec == codec && avcodec_find_encoder_by_name(recipe->encoder))
            return recipe;
    return NULL;
}

/* Returns FFmpeg's code. */
static int try_layout(LibavEncoder *encoder, const Recipe *recipe, const LibavTrack *track,
                      PixelFormat pixels, enum AVPixelFormat layout)
{
    avcodec_free_context(&encoder->codec);
    AVCodecContext *codec = encoder->codec =
        avcodec_alloc_context3(avcodec_find_encoder_by_name(recipe->encoder));
    if (!codec)
        return AVERROR(ENOMEM);
    describe_to_encoder(codec, track, pixels);
    codec->opaque = &encoder->fault;
    codec->pix_fmt = layout;
    codec->thread_count = THREADS;
    codec->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    AVDictionary *options = NULL;
    int code = av_dict_parse_string(&options, recipe->options, "=", ":", 0);
    if (code >= 0)
        code = avcodec_open2(codec, NULL, &options);
    av_dict_free(&options);
    return code;
}

/* Several layouts hold the same samples, and an encoder takes only some of them. */
static int open_codec(LibavEncoder *encoder, const Recipe *recipe, const LibavTrack *track,
                      PixelFormat pixels)
{
    int code = AVERROR(ENOSYS);
    for (const AVPixFmtDescriptor *about = NULL; code < 0 && (about = av_pix_fmt_desc_next(about));) {
        enum AVPixelFormat layout = av_pix_fmt_desc_get_id(about);
        PixelFormat held;
        if (pixels_of_layout(layout, &held) && pixel_format_equal(held, pixels))
            code = try_layout(encoder, recipe, track, pixels, layout);
    }
    return code;
}

bool encoder_alloc(LibavEncoder **encoder)
{
    LibavEncoder *made = *encoder = av_mallocz(sizeof *made);
    return made && (made->frame = av_frame_alloc()) && (made->packet = av_packet_alloc()) &&
           (made->parameters = avcodec_parameters_alloc());
}

StrataStatus libav_encoder_open(LibavCodec codec, PixelFormat pixels, LibavTrack *track,
                                LibavEncoder **encoder, StrataError *error)
{
    if (!encoder_alloc(encoder))
        return FAIL_MEMORY(error);
    LibavEncoder *made = *encoder;
    const char *name = codec == LIBAV_H264 ? "H.264" : "FFV1";
    const Recipe *recipe = find_recipe(codec);
    if (!recipe)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "this FFmpeg has no encoder for %s; write another kind of file", name);
    int code = open_codec(made, recipe, track, pixels);
    if (code < 0 && code != AVERROR(ENOMEM))
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "FFmpeg cannot code %dx%d in %s as %s; write another kind of file",
                    track->video.format.width, track->video.format.height, pixel_format_describe(pixels).text,
                    name);
    if (code < 0 || avcodec_parameters_from_context(made->parameters, made->codec) < 0)
        return FAIL_MEMORY(error);
    made->fault = (Fault){0}; /* of the layouts that it refused */
    track->codec = avcodec_get_name(made->codec->codec_id);
    track->parameters = made->parameters;
    return STRATA_OK;
}

StrataStatus encoder_check(const LibavEncoder *encoder, int code, StrataError *error)
{
    return code < 0 ? fault_fail(&encoder->fault, code, STRATA_ERROR_UNSUPPORTED,
                                 "FFmpeg cannot code a frame", error)
                    : STRATA_OK;
}

bool encoder_fill_frame(LibavEncoder *encoder, const Image *image, int64_t time)
{
    AVFrame *frame = encoder->frame;
    av_frame_unref(frame);
    describe_to_frame(frame, encoder->codec);
    if (av_frame_get_buffer(frame, 0) < 0)
        return false;
    pixels_fill(frame, image);
    frame->pts = time;
    return true;
}

StrataStatus libav_encoder_send(LibavEncoder *encoder, const Image *image, int64_t time, StrataError *error)
{
    if (image && !encoder_fill_frame(encoder, image, time))
        return FAIL_MEMORY(error);
    return encoder_check(encoder, avcodec_send_frame(encoder->codec, image ? encoder->frame : NULL), error);
}

StrataStatus libav_encoder_receive(LibavEncoder *encoder, LibavPacket *packet, StrataError *error)
{
    const AVCodecContext *codec = encoder->codec;
    int code = avcodec_receive_packet(encoder->codec, encoder->packet);
    if (code == AVERROR(EAGAIN) || code == AVERROR_EOF)
        return code == AVERROR_EOF ? STRATA_END : STRATA_AGAIN;
    /* It matters for the last frame, whose end no other marks. */
    encoder->packet->duration = av_rescale_q(1, av_inv_q(codec->framerate), codec->time_base);
    *packet = describe_packet(encoder->packet);
    return encoder_check(encoder, code, error);
}

void libav_encoder_close(LibavEncoder *encoder)
{
    if (!encoder)
        return;
    avcodec_free_context(&encoder->codec);
    avcodec_parameters_free(&encoder->parameters);
    av_frame_free(&encoder->frame);
    av_packet_free(&encoder->packet);
    av_free(encoder);
}
