/* Variable-length codes, and the tables that MPEG and H.263 took over from H.261.
 *
 * Each table is written once, as the standard prints it, and expanded into a look-up each way. */
#ifndef TRANSCODER_CORE_CODES_H
#define TRANSCODER_CORE_CODES_H

#include "util/arith.h"
#include "util/bits.h"

#include <assert.h>

/* What a macroblock's type says that it is, or has. */
enum {
    TYPE_INTRA = 1,
    TYPE_QUANT = 2,
    TYPE_VECTOR = 4, /* a forward one */
    TYPE_PATTERN = 8,
    TYPE_FILTER = 16,
    TYPE_FOUR_VECTORS = 32,
    TYPE_BACKWARD = 64,
};

/* `run` zeros, then a coefficient of size `level`. */
#define EVENT(run, level) ((run) << 6 | (level))

enum {
    NO_CODE = -1,
    ADDRESS_STUFFING = 0,
    ADDRESS_ESCAPE = 34, /* in MPEG it adds 33 to the next increment */
    EVENT_ESCAPE = EVENT(0, 0),
    EVENT_END = EVENT(1, 0),
    MAX_EVENT_RUN = 31,
    MAX_EVENT_LEVEL = 63,

    LONGEST_CODE = 12, /* in a CodeTable */
    CODE_LENGTH_BITS = 4,
    CODE_VALUES = 1 << 11,
    EVENT_LOOKUP_BITS = 10, /* a longer code in an EventTable starts with EVENT_LONG_ZEROS */
    EVENT_LONG_ZEROS = 6,
};

/* A row of a standard's table. */
typedef struct Code {
    const char *bits;
    int value;
} Code;

typedef struct CodeWord {
    uint16_t bits, length; /* a value without a code has length 0 */
} CodeWord;

typedef struct CodeTable {
    int longest;
    uint16_t by_bits[1 << LONGEST_CODE]; /* value and length, by the next `longest` bits */
    CodeWord by_value[CODE_VALUES];
} CodeTable;

/* Of length 0 where there is no code. A level of 0 is an escape, or with a run of 1 the end of the block. */
typedef struct Event {
    _Alignas(4) uint8_t length; /* with the sign, where one follows */
    uint8_t run, level;
} Event;

/* The coefficient codes of H.261 and MPEG, which have up to 16 bits. */
typedef struct EventTable {
    Event short_codes[1 << EVENT_LOOKUP_BITS], long_codes[1 << EVENT_LOOKUP_BITS];
    CodeWord by_value[EVENT(MAX_EVENT_RUN + 1, 0)];
} EventTable;

typedef struct CommonCodes {
    CodeTable address, pattern, motion;
    EventTable events;
} CommonCodes;

/* The order in which a block's coefficients are sent. */
typedef struct ScanOrder {
    uint8_t place[64], index[64]; /* the raster position of each index, and the reverse */
} ScanOrder;

extern const uint8_t zigzag_places[64];

ScanOrder scan_order_of(const uint8_t places[64]);

/* These add to a table that starts as zero. */
void code_table_fill(CodeTable *table, const Code *codes, int count);
void event_table_fill(EventTable *table, const Code *codes, int count);
void event_table_add(EventTable *table, int value, CodeWord word);
void common_codes_fill(CommonCodes *codes);

/* NO_CODE, and nothing is taken, if the next bits are not in the table. */
static inline int code_read(BitReader *bits, const CodeTable *table)
{
    int entry = table->by_bits[bits_peek(bits, table->longest)];
    bits_skip(bits, entry % (1 << CODE_LENGTH_BITS));
    return entry ? entry >> CODE_LENGTH_BITS : NO_CODE;
}

static inline void code_word_write(BitWriter *bits, CodeWord word)
{
    assert(word.length > 0);
    bits_put(bits, word.bits, word.length);
}

static inline void code_write(BitWriter *bits, const CodeTable *table, int value)
{
    code_word_write(bits, table->by_value[value]);
}

static inline int code_length(const CodeTable *table, int value)
{
    return table->by_value[value].length;
}

#endif
