/* Bits in and out, highest first.
 *
 * Reading past the end is safe, so a parser need not check each field: it asks bits_overrun() once. */
#ifndef UTIL_BITS_H
#define UTIL_BITS_H

#include "util/bytes.h"

#include <assert.h>

enum {
    MAX_FIELD_BITS = 25, /* what 32 bits hold after 7 of another field */
    WINDOW_BITS = 57,    /* likewise 64 */
};

/* No byte after the one that holds the last bit is touched. The bytes after it read as zeros. */
typedef struct BitReader {
    const uint8_t *data;
    size_t position, end; /* in bits */
} BitReader;

static inline int bits_peek(const BitReader *bits, int count)
{
    assert(count >= 0 && count <= MAX_FIELD_BITS);
    size_t first = bits->position / 8;
    uint32_t window = 0;
    if (bits->position + 24 < bits->end) {
        const uint8_t *at = bits->data + first;
        window = (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
    } else {
        for (size_t i = first; 8 * i < bits->end; i++)
            window |= (uint32_t)bits->data[i] << (24 - 8 * (i - first));
    }
    return (int)((uint64_t)(window << bits->position % 8) >> (32 - count));
}

/* The next bits, at the top: at least WINDOW_BITS of them, for loops that take several fields at a time. */
static inline uint64_t bits_window(const BitReader *bits)
{
    size_t first = bits->position / 8;
    uint64_t window = 0;
    if (__builtin_expect(bits->position + 56 < bits->end, true)) {
        const uint8_t *at = bits->data + first;
        window = (uint64_t)at[0] << 56 | (uint64_t)at[1] << 48 | (uint64_t)at[2] << 40 |
                 (uint64_t)at[3] << 32 | (uint64_t)at[4] << 24 | (uint64_t)at[5] << 16 |
                 (uint64_t)at[6] << 8 | at[7];
    } else {
        for (size_t i = first; 8 * i < bits->end; i++)
            window |= (uint64_t)bits->data[i] << (56 - 8 * (i - first));
    }
    return window << bits->position % 8;
}

static inline void bits_skip(BitReader *bits, int count)
{
    bits->position += (size_t)count;
}

static inline int bits_read(BitReader *bits, int count)
{
    int value = bits_peek(bits, count);
    bits_skip(bits, count);
    return value;
}

static inline bool bits_overrun(const BitReader *bits)
{
    return bits->position > bits->end;
}

/* Whether nothing but zeros is left. */
static inline bool bits_exhausted(const BitReader *bits)
{
    for (BitReader rest = *bits; rest.position < rest.end;)
        if (bits_read(&rest, rest.end - rest.position < 16 ? (int)(rest.end - rest.position) : 16))
            return false;
    return true;
}

/* Appends to `bytes`. The rest starts as zero. */
typedef struct BitWriter {
    Bytes bytes;
    uint32_t pending;
    int pending_count; /* below 8 */
} BitWriter;

static inline void bits_put(BitWriter *bits, int value, int count)
{
    assert(count >= 0 && count <= MAX_FIELD_BITS && value >> count == 0);
    bits->pending = bits->pending << count | (uint32_t)value;
    int filled = bits->pending_count + count;
    bits->pending_count = filled % 8;
    /* Four bytes are stored and only the whole ones counted, which takes no branch that could be
     * mispredicted. */
    Bytes *bytes = &bits->bytes;
    if (bytes->capacity - bytes->size < 4 && !bytes_reserve(bytes, 4))
        return;
    uint32_t top = (uint32_t)((uint64_t)bits->pending << (32 - filled));
    uint8_t *at = bytes->data + bytes->size;
    bytes->size += (size_t)filled / 8;
    for (int i = 0; i < 4; i++)
        at[i] = (uint8_t)(top >> (24 - 8 * i));
}

/* Fills the last byte with zeros. */
static inline void bits_align(BitWriter *bits)
{
    bits_put(bits, 0, (8 - bits->pending_count) % 8);
}

static inline size_t bits_written(const BitWriter *bits)
{
    return 8 * bits->bytes.size + (size_t)bits->pending_count;
}

#endif
