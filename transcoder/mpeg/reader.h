/* From the bytes of an MPEG-1 or MPEG-2 elementary stream to coded pictures, in the order of decoding.
 *
 * A stream may begin anywhere: what precedes the first sequence header is passed over, and so are the B
 * pictures that would need it. Damage is no error: parsing goes on at the next slice, and what was lost is
 * concealed. A first field is always followed by its second. */
#ifndef TRANSCODER_MPEG_READER_H
#define TRANSCODER_MPEG_READER_H

#include "transcoder/mpeg/outlook.h"

/* A picture's frame and those after it, as far as the reader looks ahead. */
typedef struct ComingFrames {
    ComingFrame frames[MAX_OUTLOOK];
    int count;
    bool are_all; /* of the stream */
} ComingFrames;

typedef struct MpegPicture {
    CodedPicture coded;
    MpegHeaders headers;
    uint64_t offset; /* in the stream, of its slices */
    ComingFrames coming;
    /* Its sequence is the first, or has another size or format than the one before. */
    bool new_shape;
    bool drops_leading; /* the B pictures that are shown before this one will be passed over */
} MpegPicture;

typedef struct MpegReader MpegReader;

/* NULL when out of memory. */
MpegReader *mpeg_reader_create(void);
void mpeg_reader_destroy(MpegReader *reader);

/* Copies the bytes. NULL ends the stream. */
StrataStatus mpeg_reader_send(MpegReader *reader, const uint8_t *bytes, size_t size, StrataError *error);

/* The next picture, valid until the next call of either; STRATA_AGAIN or STRATA_END if there is none.
 * Scalable extensions, 4:4:4 and D pictures are refused. */
StrataStatus mpeg_reader_receive(MpegReader *reader, const MpegPicture **picture, StrataError *error);

/* From the next frame on, waits until it can tell of that many, up to MAX_OUTLOOK. At first that is none. */
void mpeg_reader_look_ahead(MpegReader *reader, int frames);

/* It counts frames. */
const StreamDamage *mpeg_reader_damage(const MpegReader *reader);

#endif
