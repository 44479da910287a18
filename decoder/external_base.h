/* The decoder's side of the conversation with an external base codec.
 *
 * A codec that reorders gives a picture only once it has had some later units. So the base has a parser of
 * its own, which reads ahead of the decoder's as far as the codec needs. */
#ifndef DECODER_EXTERNAL_BASE_H
#define DECODER_EXTERNAL_BASE_H

#include "decoder/parser.h"
#include "layers/external/sink.h"

/* Starts as all zero. */
typedef struct BaseDecoder {
    BaseSink sink;
    StrataParser *parser; /* NULL if there is no codec, or once the stream has turned out to need none */
    BaseFrame *arriving;  /* whose unit comes in several packets */
    bool ended;
} BaseDecoder;

/* After base_sink_set_codec(). `layer_limit` is that of the decoder's parser. */
StrataStatus base_decoder_prepare(BaseDecoder *base, int layer_limit, StrataError *error);
void base_decoder_free(BaseDecoder *base);

/* Gets all that the decoder is sent. */
StrataStatus base_decoder_send(BaseDecoder *base, const uint8_t *bytes, size_t size, StrataError *error);

/* Once the header is known, whatever its base. */
StrataStatus base_decoder_open(BaseDecoder *base, const StreamHeader *stream, StrataCpu cpu,
                               StrataError *error);

/* Decodes up to a frame, whose number counts on through joined streams. STRATA_AGAIN if that takes more
 * bytes. Else `*frame` has its picture until the next call, or is NULL if that is lost. */
StrataStatus base_decoder_fetch(BaseDecoder *base, int64_t number, const BaseFrame **frame,
                                StrataError *error);

/* Passes over the packet at this offset and all before it, which no frame will need. */
void base_decoder_skip(BaseDecoder *base, uint64_t offset);

/* No frame before this one will be fetched. */
void base_decoder_forget(BaseDecoder *base, int64_t first_needed);

#endif
