/* One sample of a container's video track: a picture of the base, with Strata's layers in SEI.
 *
 * The SEI holds the checksum of the picture's slices, and then the stream from that picture's packet up to
 * the next picture's, less the base's own bytes. In a key frame the stream's header comes first. */
#ifndef SEQUENCES_BASE_SAMPLE_H
#define SEQUENCES_BASE_SAMPLE_H

#include "layers/stream/base_packet.h"
#include "sequences/base/nal.h"

/* What goes into a sample. */
typedef struct SampleParts {
    Packet envelope; /* of the base's packet; its payload is of no account */
    BaseNote note;
    Bytes unit;
    Bytes packets; /* those that follow */
} SampleParts;

/* Appends the sample, with the unit's NAL units of those `kinds`. `header` holds the bytes of `stream`. */
void sample_write(const SampleParts *parts, unsigned kinds, const StreamHeader *stream, const Bytes *header,
                  Bytes *out);

/* Starts as all zero. */
typedef struct SampleReader {
    StreamHeader stream;
    bool has_header;
    uint16_t tag;  /* of the last sample */
    int64_t frame; /* likewise */
    Bytes layers, unit;
} SampleReader;

typedef enum SampleVerdict {
    SAMPLE_SOUND,
    SAMPLE_PLAIN,   /* it has no layers */
    SAMPLE_ALTERED, /* its picture is not the one that the layers were built on */
    SAMPLE_DAMAGED, /* its layers cannot be read, or not before a key frame has come */
} SampleVerdict;

/* Appends the part of the stream that the sample holds, even if it is altered: a decoder will notice. */
SampleVerdict sample_read(SampleReader *reader, AccessUnit sample, Bytes *out);
void sample_reader_free(SampleReader *reader);

#endif
