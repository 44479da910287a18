/* Gives the library's encoders and decoders the standard codecs for their base layer. */
#ifndef SEQUENCES_BASE_STANDARD_BASE_H
#define SEQUENCES_BASE_STANDARD_BASE_H

#include <strata/strata.h>

/* With the codec that the option `base` names; does nothing if that is Strata. */
StrataStatus standard_base_attach(StrataEncoder *encoder, StrataError *error);

/* For a stream with any of these bases, or none. */
StrataStatus standard_decoder_attach(StrataDecoder *decoder, StrataError *error);
/* strata_decoder_create_native, and then that. Destroy the decoder also when
 * this fails. */
StrataStatus standard_decoder_create(const StrataDecoderSettings *settings, StrataDecoder **decoder,
                                     StrataError *error);

#endif
