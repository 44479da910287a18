/* A base layer from another codec, as SHVC and LCEVC allow one. libstrata links no other codec, so the caller
 * brings it, as callbacks:
 *
 *     encoding    encode(source picture)  ->  strata_base_put_unit(), strata_base_put_picture()
 *     decoding    decode(unit)            ->  strata_base_put_picture()
 *
 * A unit is the bytes of one coded picture. A codec may hold pictures back and reorder them, whatever the
 * layers above do. Decoding must give exactly the pictures that encoding gave; the stream has their
 * checksums, and a decoder reports a picture that differs as concealed, with STRATA_CHECK_FAILED.
 *
 * examples/own_base.c is a whole program. */
#ifndef STRATA_EXTERNAL_H
#define STRATA_EXTERNAL_H

#include <strata/strata.h>

#ifdef __cplusplus
extern "C" {
#endif

#define STRATA_BASE_OPTIONS_SIZE 1024 /* of the option `base-options`, with its end */

/* Takes what the codec gives back, during the call that it is passed to. */
typedef struct StrataBaseSink StrataBaseSink;

typedef struct StrataBaseSetup {
    /* What the stream records, in printable ASCII. In an encoder they start as the options `base` and
     * `base-encoder`, or empty, and `open` may change them; `codec` must not stay empty. */
    char codec[STRATA_BASE_NAME_SIZE], encoder[STRATA_BASE_NAME_SIZE];
    /* For an encoder's `open` to set, if the base was coded beforehand. `encode` must then have put a frame's
     * unit by the time it returns, and the key frames of all layers are those of the base. */
    bool precoded;

    StrataVideo video; /* at the base's size, and the frame rate of the source */
    int frame_step;    /* source frames per frame of the base; key frames may come between */
    StrataCpu cpu;

    /* From an encoder only: its options of these names. */
    const char *gop, *preset, *tune;
    const char *options; /* `base-options`, or empty */
    int qp;              /* on the H.264 scale; of no account if there is a bitrate */
    int64_t bitrate;     /* in bit/s, or 0 */
    int buffer_ms, keyint, lookahead, temporal_layers;
} StrataBaseSetup;

typedef struct StrataBaseSource {
    StrataImage image;
    int64_t frame; /* of the source, from 0 */
    bool key;      /* decoding must be able to start here */
    int qp;        /* these two are as in the setup, unless the encoder has been told otherwise since */
    int64_t bitrate;
    int qp_offset; /* what Strata would add for the frame's place in the hierarchy */
} StrataBaseSource;

typedef enum StrataUnitFlag {
    STRATA_UNIT_KEY = 1,        /* decoding can start here, so it holds any parameter sets too */
    STRATA_UNIT_DISPOSABLE = 2, /* no picture refers to it, so it may go with its frame's temporal layer */
} StrataUnitFlag;

/* A callback fails with a negative status and a message in `error`, which is never NULL. The call of the
 * library that it ran in then fails alike, as do all later ones. Callbacks run on the caller's thread. */
typedef struct StrataBaseCodec {
    void *context;
    /* A decoder calls it once it has the stream's header, and only if the base is external. May be NULL. */
    StrataStatus (*open)(void *context, StrataBaseSetup *setup, StrataError *error);
    /* Gets the pictures in display order, and then NULL to give all that it holds. */
    StrataStatus (*encode)(void *context, const StrataBaseSource *source, StrataBaseSink *sink,
                           StrataError *error);
    /* Gets the units in the order they were put, and then NULL bytes likewise. Some may be missing or
     * damaged, which is no failure: Strata conceals the pictures that it does not get. */
    StrataStatus (*decode)(void *context, int64_t frame, const uint8_t *bytes, size_t size,
                           StrataBaseSink *sink, StrataError *error);
    void (*close)(void *context); /* may be NULL */
} StrataBaseCodec;

/* Both copy `codec`, and must come before the first send. From then on the encoder or decoder sees to it that
 * `close` is called once, even if this call or `open` fails. An encoder needs no `decode`, nor a decoder
 * `encode`. */
STRATA_API StrataStatus strata_encoder_set_base(StrataEncoder *encoder, const StrataBaseCodec *codec,
                                                StrataError *error);
STRATA_API StrataStatus strata_decoder_set_base(StrataDecoder *decoder, const StrataBaseCodec *codec,
                                                StrataError *error);

/* Copies the unit of a frame. Units come in decoding order; `flags` is a set of StrataUnitFlag. */
STRATA_API StrataStatus strata_base_put_unit(StrataBaseSink *sink, int64_t frame, const uint8_t *bytes,
                                             size_t size, unsigned flags, StrataError *error);
/* Copies the decoded picture of a frame. Pictures come in display order. Another depth or chroma format is
 * converted, and of a larger picture the top left is used. */
STRATA_API StrataStatus strata_base_put_picture(StrataBaseSink *sink, int64_t frame, const StrataImage *image,
                                                StrataError *error);

#ifdef __cplusplus
}
#endif

#endif
