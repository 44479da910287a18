/* An H.264, HEVC or AV1 base, through FFmpeg's libraries. */
#include "sequences/base/bare_unit.h"
#include "sequences/base/base_kind.h"
#include "sequences/libav_loader.h"
#include "util/arith.h"
#include "util/error.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct LibavBase {
    const Libav *libav;
    const BaseKind *kind;
    LibavEncoder *encoder;
    LibavDecoder *decoder;
    StrataBaseSetup setup;
    const StrataBaseSource *waiting; /* a key frame, until the last encoder has given all; or NULL */
    Image padded;
    Bytes unit;
} LibavBase;

static StrataStatus make_state(const StrataBaseSetup *setup, void **state, StrataError *error)
{
    LibavBase *base = *state = calloc(1, sizeof *base);
    if (!base)
        return FAIL_MEMORY(error);
    base->kind = base_kind_named(setup->codec);
    char need[64];
    snprintf(need, sizeof need, "its %s base", base->kind->title);
    return libav_load(need, &base->libav, error);
}

static void close_state(void *state)
{
    LibavBase *base = state;
    if (base->encoder)
        base->libav->encoder_close(base->encoder);
    if (base->decoder)
        base->libav->decoder_close(base->decoder);
    image_free(&base->padded);
    bytes_free(&base->unit);
    free(base);
}

static StrataStatus open_encoder(StrataBaseSetup *setup, void **state, StrataError *error)
{
    StrataStatus status = make_state(setup, state, error);
    if (status != STRATA_OK)
        return status;
    LibavBase *base = *state;
    StrataFormat *format = &setup->video.format;
    /* Where chroma is subsampled, H.264 and HEVC crop by two samples at a time. */
    if (nal_syntax_of(setup->codec) && (format->width % 2 || format->height % 2)) {
        format->width = round_up(format->width, 2);
        format->height = round_up(format->height, 2);
        if (!image_alloc(&base->padded, format->width, format->height,
                         pixel_format_of_coded(setup->video.depth, setup->video.chroma)))
            return FAIL_MEMORY(error);
    }
    base->setup = *setup;
    return base->libav->base_encoder_open(setup, &base->encoder, error);
}

static StrataStatus code_source(LibavBase *base, const StrataBaseSource *source, StrataError *error)
{
    Image image = image_of_coded(&source->image);
    if (base->padded.memory)
        image_pad(&base->padded, &image);
    return base->libav->base_encoder_send(base->encoder, base->padded.memory ? &base->padded : &image, source,
                                          error);
}

static StrataStatus send_source(void *state, const StrataBaseSource *source, StrataError *error)
{
    LibavBase *base = state;
    bool restarts =
        source && source->key && source->frame && !base->libav->base_encoder_takes_keys(base->encoder);
    base->waiting = restarts ? source : NULL;
    return source && !restarts ? code_source(base, source, error)
                               : base->libav->encoder_send(base->encoder, NULL, 0, error);
}

static StrataStatus restart(LibavBase *base, StrataError *error)
{
    const StrataBaseSource *source = base->waiting;
    StrataBaseSetup setup = base->setup;
    setup.qp = source->qp;
    setup.bitrate = source->bitrate;
    base->waiting = NULL;
    base->libav->encoder_close(base->encoder);
    StrataStatus status = base->libav->base_encoder_open(&setup, &base->encoder, error);
    return status == STRATA_OK ? code_source(base, source, error) : status;
}

static StrataStatus receive_unit(void *state, BaseUnit *unit, StrataError *error)
{
    LibavBase *base = state;
    LibavPacket packet;
    StrataStatus status = base->libav->encoder_receive(base->encoder, &packet, error);
    if (status == STRATA_END && base->waiting && (status = restart(base, error)) == STRATA_OK)
        status = base->libav->encoder_receive(base->encoder, &packet, error);
    if (status != STRATA_OK)
        return status;
    /* x264 lists its options in some 600 bytes of user data, which would weigh on short clips. */
    return bare_unit_of(base->kind, &packet, NAL_USER_DATA, &base->unit, unit) ? STRATA_OK
                                                                               : FAIL_MEMORY(error);
}

const BaseEncoding libav_encoding = {open_encoder, send_source, receive_unit, close_state};

static StrataStatus open_decoder(const StrataBaseSetup *setup, void **state, StrataError *error)
{
    StrataStatus status = make_state(setup, state, error);
    LibavBase *base = *state;
    return status == STRATA_OK ? base->libav->base_decoder_open(setup->codec, &base->decoder, error) : status;
}

static StrataStatus send_unit(void *state, const BaseUnit *unit, StrataError *error)
{
    LibavBase *base = state;
    if (!unit)
        return base->libav->decoder_send(base->decoder, NULL, error);
    LibavPacket packet = {
        .bytes = unit->bytes, .size = unit->size, .time = unit->frame, .decoding_time = LIBAV_NO_TIME};
    return unit->size ? base->libav->decoder_send(base->decoder, &packet, error) : STRATA_OK;
}

/* Damage can make anything of a picture. */
static bool is_coded_format(PixelFormat pixels)
{
    return pixels.model == COLOR_GRAY ||
           (pixels.model == COLOR_YUV && pixels.shift_x <= 1 && pixels.shift_y <= pixels.shift_x);
}

static StrataStatus receive_picture(void *state, StrataImage *image, int64_t *frame, StrataError *error)
{
    LibavBase *base = state;
    LibavFrame decoded;
    StrataStatus status;
    do {
        status = base->libav->decoder_receive(base->decoder, &decoded, error);
    } while (status == STRATA_OK && !is_coded_format(decoded.image.pixels));
    if (status == STRATA_OK) {
        *image = image_as_coded(&decoded.image);
        *frame = decoded.packet_time;
    }
    return status;
}

static const char *first_fault(const void *state)
{
    const LibavBase *base = state;
    return base->libav->decoder_fault(base->decoder);
}

const BaseDecoding libav_decoding = {open_decoder, send_unit, receive_picture, first_fault, close_state};
