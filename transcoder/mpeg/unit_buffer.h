/* Cuts the bytes of an MPEG stream, as they arrive, into access units. */
#ifndef TRANSCODER_MPEG_UNIT_BUFFER_H
#define TRANSCODER_MPEG_UNIT_BUFFER_H

#include "transcoder/mpeg/unit.h"

enum {
    /* Five times the largest VBV of any level. A unit is cut there, which bounds the memory for any input. */
    MAX_UNIT_SIZE = 1 << 25,
};

/* Starts as all zero. */
typedef struct UnitBuffer {
    Bytes bytes;
    uint64_t offset;  /* of those, in the stream */
    size_t position;  /* all bytes before it are done with */
    size_t searched;  /* the unit at `position` does not end before this */
    bool has_picture; /* between those two */
    bool ended;
} UnitBuffer;

/* NULL ends the stream. False when out of memory. */
bool unit_buffer_add(UnitBuffer *buffer, const uint8_t *bytes, size_t size);

/* The next unit, of a buffer that is not empty. It begins at a start code, or is empty. False if its end has
 * not arrived. */
bool unit_buffer_find(UnitBuffer *buffer, ByteSpan *unit);

/* After that: moves on to the unit after it, or makes the next search find it again. */
void unit_buffer_pass(UnitBuffer *buffer);
void unit_buffer_keep(UnitBuffer *buffer);

static inline bool unit_buffer_is_empty(const UnitBuffer *buffer)
{
    return buffer->position == buffer->bytes.size;
}

/* All that is not done with, of a buffer that is not empty. */
static inline ByteSpan unit_buffer_pending(const UnitBuffer *buffer)
{
    return (ByteSpan){buffer->bytes.data + buffer->position, buffer->bytes.data + buffer->bytes.size};
}

/* In the stream. */
static inline uint64_t unit_buffer_offset_of(const UnitBuffer *buffer, const uint8_t *byte)
{
    return buffer->offset + (uint64_t)(byte - buffer->bytes.data);
}

#endif
