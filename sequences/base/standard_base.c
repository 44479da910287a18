/* In the encoder too the pictures come from decoding the units, so they are those that a decoder will get. */
#include "sequences/base/standard_base.h"

#include "sequences/base/base_kind.h"
#include "util/error.h"

#include <stdlib.h>

typedef struct StandardBase {
    const BaseKind *kind;
    void *encoder, *decoder;
    int width, height;
} StandardBase;

static StrataStatus open_base(void *context, StrataBaseSetup *setup, StrataError *error)
{
    StandardBase *base = context;
    base->kind = base_kind_named(setup->codec);
    if (!base->kind)
        return FAIL(
            error, STRATA_ERROR_UNSUPPORTED,
            "the stream's base layer is coded as '%s', which only the program that made it can decode",
            setup->codec);
    base->width = setup->video.format.width;
    base->height = setup->video.format.height;
    bool encodes = setup->gop;
    StrataStatus status = encodes ? base->kind->encoding->open(setup, &base->encoder, error) : STRATA_OK;
    return status == STRATA_OK ? base->kind->decoding->open(setup, &base->decoder, error) : status;
}

static StrataStatus decode(void *context, int64_t frame, const uint8_t *bytes, size_t size,
                           StrataBaseSink *sink, StrataError *error)
{
    StandardBase *base = context;
    const BaseDecoding *decoding = base->kind->decoding;
    StrataImage image;
    StrataStatus status =
        decoding->send(base->decoder, bytes ? &(BaseUnit){bytes, size, frame, 0} : NULL, error);
    while (status == STRATA_OK &&
           (status = decoding->receive(base->decoder, &image, &frame, error)) == STRATA_OK)
        if (frame >= 0 && image.width >= base->width && image.height >= base->height) /* else it is damage */
            status = strata_base_put_picture(sink, frame, &image, error);
    return status < 0 ? status : STRATA_OK;
}

static StrataStatus encode(void *context, const StrataBaseSource *source, StrataBaseSink *sink,
                           StrataError *error)
{
    StandardBase *base = context;
    const BaseEncoding *encoding = base->kind->encoding;
    BaseUnit unit;
    StrataStatus status = encoding->send(base->encoder, source, error);
    while (status == STRATA_OK && (status = encoding->receive(base->encoder, &unit, error)) == STRATA_OK) {
        status = strata_base_put_unit(sink, unit.frame, unit.bytes, unit.size, unit.flags, error);
        if (status == STRATA_OK)
            status = decode(base, unit.frame, unit.bytes, unit.size, sink, error);
    }
    return status < 0 || source ? status : decode(base, 0, NULL, 0, sink, error);
}

static void close_base(void *context)
{
    StandardBase *base = context;
    if (base->encoder)
        base->kind->encoding->close(base->encoder);
    if (base->decoder)
        base->kind->decoding->close(base->decoder);
    free(base);
}

/* Its context is NULL when out of memory. */
static StrataBaseCodec make_codec(void)
{
    return (StrataBaseCodec){calloc(1, sizeof(StandardBase)), open_base, encode, decode, close_base};
}

StrataStatus standard_base_attach(StrataEncoder *encoder, StrataError *error)
{
    if (!strata_encoder_info(encoder)->base_codec[0])
        return STRATA_OK;
    StrataBaseCodec codec = make_codec();
    return codec.context ? strata_encoder_set_base(encoder, &codec, error) : FAIL_MEMORY(error);
}

StrataStatus standard_decoder_attach(StrataDecoder *decoder, StrataError *error)
{
    StrataBaseCodec codec = make_codec();
    return codec.context ? strata_decoder_set_base(decoder, &codec, error) : FAIL_MEMORY(error);
}

StrataStatus standard_decoder_create(const StrataDecoderSettings *settings, StrataDecoder **decoder,
                                     StrataError *error)
{
    StrataStatus status = strata_decoder_create_native(settings, decoder, error);
    return status == STRATA_OK ? standard_decoder_attach(*decoder, error) : status;
}
