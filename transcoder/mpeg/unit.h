/* An access unit of MPEG video: the bytes of one picture, with the headers before it. */
#ifndef TRANSCODER_MPEG_UNIT_H
#define TRANSCODER_MPEG_UNIT_H

#include "transcoder/mpeg/syntax/codes.h"
#include "transcoder/mpeg/syntax/headers.h"

typedef struct ByteSpan {
    const uint8_t *start, *end;
} ByteSpan;

typedef struct MpegHeaders {
    MpegSequence sequence; /* in force; its width is 0 before the first */
    MpegGroup group;
    MpegPictureHeader picture;
    ByteSpan group_data, picture_data; /* user data, with its start codes */
    ByteSpan slices;
    bool has_sequence, has_picture; /* in this unit, and valid */
    bool damaged;
} MpegHeaders;

/* `sequence` stays in force if the unit has no valid one, or if `keeps_sequence`. */
MpegHeaders mpeg_read_headers(ByteSpan unit, const MpegSequence *sequence, bool keeps_sequence);

/* Fills `picture`, which has the sequence's size and knows whether it is a second field, but for its `time`,
 * `duration` and `bytes`. What is missing is concealed. */
void mpeg_read_slices(const MpegCodes *codes, const MpegHeaders *headers, CodedPicture *picture);

#endif
