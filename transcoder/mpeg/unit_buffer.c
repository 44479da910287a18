#include "transcoder/mpeg/unit_buffer.h"

bool unit_buffer_add(UnitBuffer *buffer, const uint8_t *bytes, size_t size)
{
    Bytes *held = &buffer->bytes;
    buffer->ended = !bytes;
    if (!bytes)
        return true;
    if (buffer->position > held->size / 2) { /* so that a long look ahead is not moved for every packet */
        memmove(held->data, held->data + buffer->position, held->size -= buffer->position);
        buffer->offset += buffer->position;
        buffer->searched -= buffer->position;
        buffer->position = 0;
    }
    bytes_append(held, bytes, size);
    return !held->failed;
}

/* Moves `searched` to the end of the unit, if that has arrived. */
static bool find_end(UnitBuffer *buffer)
{
    const uint8_t *data = buffer->bytes.data, *end = data + buffer->bytes.size,
                  *from = data + buffer->searched;
    for (const uint8_t *at; (at = mpeg_find_start_code(from, end)) < end; from = at + START_CODE_SIZE) {
        int code = at[3];
        buffer->searched = (size_t)(at - data) + (code == START_SEQUENCE_END ? START_CODE_SIZE : 0);
        if (code == START_SEQUENCE_END ||
            (buffer->has_picture && (code == START_PICTURE || code == START_GROUP || code == START_SEQUENCE)))
            return true;
        buffer->has_picture |= code == START_PICTURE;
    }
    bool is_whole = buffer->ended || buffer->bytes.size - buffer->position > MAX_UNIT_SIZE;
    /* The next search allows for a start code that is not yet complete. */
    const uint8_t *resumed = end - from < START_CODE_SIZE ? from : end - (START_CODE_SIZE - 1);
    buffer->searched = (size_t)((is_whole ? end : resumed) - data);
    return is_whole;
}

bool unit_buffer_find(UnitBuffer *buffer, ByteSpan *unit)
{
    if (!find_end(buffer))
        return false;
    const uint8_t *end = buffer->bytes.data + buffer->searched;
    *unit = (ByteSpan){mpeg_find_start_code(unit_buffer_pending(buffer).start, end), end};
    return true;
}

void unit_buffer_pass(UnitBuffer *buffer)
{
    buffer->position = buffer->searched;
    buffer->has_picture = false;
}

void unit_buffer_keep(UnitBuffer *buffer)
{
    buffer->searched = buffer->position;
    buffer->has_picture = false;
}
