/* The encoder's side of the conversation with an external base codec.
 *
 * The codec gets each picture as soon as it is known whether that is a key frame. A frame's upper layers wait
 * until the codec has given it back. The base's units keep their own order in the stream, each just before
 * the first frame that needs it. */
#ifndef ENCODER_EXTERNAL_BASE_H
#define ENCODER_EXTERNAL_BASE_H

#include "encoder/source.h"
#include "layers/external/sink.h"

/* Starts as all zero. */
typedef struct BaseEncoder {
    BaseSink sink;
    const Settings *settings;
    bool precoded, ended;
    int64_t sources;     /* so far */
    Presenter presenter; /* of the originals, at the stream's depth */
    CompareKernels compare;
} BaseEncoder;

/* After base_sink_set_codec(). Puts the codec's names into the header of `settings`, which it borrows. */
StrataStatus base_encoder_open(BaseEncoder *base, Settings *settings, StrataError *error);
void base_encoder_free(BaseEncoder *base);

/* Refuses settings that ask for an external base, if none was opened. */
StrataStatus base_encoder_check(const BaseEncoder *base, const Settings *settings, StrataError *error);

/* The calls below do nothing, or hold nothing up, if it was not opened. */

/* Before the look-ahead gets the source: a precoded base dictates the key frames. */
StrataStatus base_encoder_plan(BaseEncoder *base, Source *source, StrataError *error);
/* After that. NULL ends the clip. */
StrataStatus base_encoder_send(BaseEncoder *base, const Source *source, StrataError *error);

/* STRATA_OK if the source's upper layers can start, else STRATA_AGAIN; a failure if they never will. */
StrataStatus base_encoder_poll(const BaseEncoder *base, const Source *source, StrataError *error);

/* Once they can: gives the source's frame its base picture, and `packets` the units that are due. */
void base_encoder_take(BaseEncoder *base, const Source *source, Bytes *packets);

#endif
