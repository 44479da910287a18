#include "transcoder/core/codes.h"

#include <stdlib.h>
#include <string.h>

// clang-format off

const uint8_t zigzag_places[64] = {
     0,  1,  8, 16,  9,  2,  3, 10, 17, 24, 32, 25, 18, 11,  4,  5,
    12, 19, 26, 33, 40, 48, 41, 34, 27, 20, 13,  6,  7, 14, 21, 28,
    35, 42, 49, 56, 57, 50, 43, 36, 29, 22, 15, 23, 30, 37, 44, 51,
    58, 59, 52, 45, 38, 31, 39, 46, 53, 60, 61, 54, 47, 55, 62, 63,
};

/* H.261 MBA, and with the escape H.262 Table B.1. */
static const Code address[] = {
    {"1", 1},            {"011", 2},          {"010", 3},          {"0011", 4},         {"0010", 5},
    {"00011", 6},        {"00010", 7},        {"0000111", 8},      {"0000110", 9},      {"00001011", 10},
    {"00001010", 11},    {"00001001", 12},    {"00001000", 13},    {"00000111", 14},    {"00000110", 15},
    {"0000010111", 16},  {"0000010110", 17},  {"0000010101", 18},  {"0000010100", 19},  {"0000010011", 20},
    {"0000010010", 21},  {"00000100011", 22}, {"00000100010", 23}, {"00000100001", 24}, {"00000100000", 25},
    {"00000011111", 26}, {"00000011110", 27}, {"00000011101", 28}, {"00000011100", 29}, {"00000011011", 30},
    {"00000011010", 31}, {"00000011001", 32}, {"00000011000", 33}, {"00000001111", ADDRESS_STUFFING},
    {"00000001000", ADDRESS_ESCAPE},
};

/* H.261 CBP, and with 0 H.262 Table B.9. */
static const Code pattern[] = {
    {"01011", 1},      {"01001", 2},      {"001101", 3},     {"1101", 4},       {"0010111", 5},
    {"0010011", 6},    {"00011111", 7},   {"1100", 8},       {"0010110", 9},    {"0010010", 10},
    {"00011110", 11},  {"10011", 12},     {"00011011", 13},  {"00010111", 14},  {"00010011", 15},
    {"1011", 16},      {"0010101", 17},   {"0010001", 18},   {"00011101", 19},  {"10001", 20},
    {"00011001", 21},  {"00010101", 22},  {"00010001", 23},  {"001111", 24},    {"00001111", 25},
    {"00001101", 26},  {"000000011", 27}, {"01111", 28},     {"00001011", 29},  {"00000111", 30},
    {"000000111", 31}, {"1010", 32},      {"0010100", 33},   {"0010000", 34},   {"00011100", 35},
    {"001110", 36},    {"00001110", 37},  {"00001100", 38},  {"000000010", 39}, {"10000", 40},
    {"00011000", 41},  {"00010100", 42},  {"00010000", 43},  {"01110", 44},     {"00001010", 45},
    {"00000110", 46},  {"000000110", 47}, {"10010", 48},     {"00011010", 49},  {"00010110", 50},
    {"00010010", 51},  {"01101", 52},     {"00001001", 53},  {"00000101", 54},  {"000000101", 55},
    {"01100", 56},     {"00001000", 57},  {"00000100", 58},  {"000000100", 59}, {"111", 60},
    {"01010", 61},     {"01000", 62},     {"001100", 63},    {"000000001", 0},
};

/* H.263 MVD, without the sign. H.261 and H.262 (Table B.10) have the same codes up to 16. */
static const Code motion[] = {
    {"1", 0},             {"01", 1},            {"001", 2},           {"0001", 3},
    {"000011", 4},        {"0000101", 5},       {"0000100", 6},       {"0000011", 7},
    {"000001011", 8},     {"000001010", 9},     {"000001001", 10},    {"0000010001", 11},
    {"0000010000", 12},   {"0000001111", 13},   {"0000001110", 14},   {"0000001101", 15},
    {"0000001100", 16},   {"0000001011", 17},   {"0000001010", 18},   {"0000001001", 19},
    {"0000001000", 20},   {"0000000111", 21},   {"0000000110", 22},   {"0000000101", 23},
    {"0000000100", 24},   {"00000000111", 25},  {"00000000110", 26},  {"00000000101", 27},
    {"00000000100", 28},  {"00000000011", 29},  {"00000000010", 30},  {"000000000011", 31},
    {"000000000010", 32},
};

/* H.261 TCOEFF, without the sign. */
static const Code events[] = {
    {"11", EVENT(0, 1)},             {"0100", EVENT(0, 2)},           {"00101", EVENT(0, 3)},
    {"0000110", EVENT(0, 4)},        {"00100110", EVENT(0, 5)},       {"00100001", EVENT(0, 6)},
    {"0000001010", EVENT(0, 7)},     {"000000011101", EVENT(0, 8)},   {"000000011000", EVENT(0, 9)},
    {"000000010011", EVENT(0, 10)},  {"000000010000", EVENT(0, 11)},  {"0000000011010", EVENT(0, 12)},
    {"0000000011001", EVENT(0, 13)}, {"0000000011000", EVENT(0, 14)}, {"0000000010111", EVENT(0, 15)},
    {"011", EVENT(1, 1)},            {"000110", EVENT(1, 2)},         {"00100101", EVENT(1, 3)},
    {"0000001100", EVENT(1, 4)},     {"000000011011", EVENT(1, 5)},   {"0000000010110", EVENT(1, 6)},
    {"0000000010101", EVENT(1, 7)},  {"0101", EVENT(2, 1)},           {"0000100", EVENT(2, 2)},
    {"0000001011", EVENT(2, 3)},     {"000000010100", EVENT(2, 4)},   {"0000000010100", EVENT(2, 5)},
    {"00111", EVENT(3, 1)},          {"00100100", EVENT(3, 2)},       {"000000011100", EVENT(3, 3)},
    {"0000000010011", EVENT(3, 4)},  {"00110", EVENT(4, 1)},          {"0000001111", EVENT(4, 2)},
    {"000000010010", EVENT(4, 3)},   {"000111", EVENT(5, 1)},         {"0000001001", EVENT(5, 2)},
    {"0000000010010", EVENT(5, 3)},  {"000101", EVENT(6, 1)},         {"000000011110", EVENT(6, 2)},
    {"000100", EVENT(7, 1)},         {"000000010101", EVENT(7, 2)},   {"0000111", EVENT(8, 1)},
    {"000000010001", EVENT(8, 2)},   {"0000101", EVENT(9, 1)},        {"0000000010001", EVENT(9, 2)},
    {"00100111", EVENT(10, 1)},      {"0000000010000", EVENT(10, 2)}, {"00100011", EVENT(11, 1)},
    {"00100010", EVENT(12, 1)},      {"00100000", EVENT(13, 1)},      {"0000001110", EVENT(14, 1)},
    {"0000001101", EVENT(15, 1)},    {"0000001000", EVENT(16, 1)},    {"000000011111", EVENT(17, 1)},
    {"000000011010", EVENT(18, 1)},  {"000000011001", EVENT(19, 1)},  {"000000010111", EVENT(20, 1)},
    {"000000010110", EVENT(21, 1)},  {"0000000011111", EVENT(22, 1)}, {"0000000011110", EVENT(23, 1)},
    {"0000000011101", EVENT(24, 1)}, {"0000000011100", EVENT(25, 1)}, {"0000000011011", EVENT(26, 1)},
    {"10", EVENT_END},               {"000001", EVENT_ESCAPE},
};

// clang-format on

ScanOrder scan_order_of(const uint8_t places[64])
{
    ScanOrder order;
    for (uint8_t i = 0; i < 64; i++) {
        order.place[i] = places[i];
        order.index[places[i]] = i;
    }
    return order;
}

static CodeWord word_of(const Code *code)
{
    return (CodeWord){(uint16_t)strtol(code->bits, NULL, 2), (uint16_t)strlen(code->bits)};
}

void code_table_fill(CodeTable *table, const Code *codes, int count)
{
    for (int i = 0; i < count; i++)
        table->longest = max_int(table->longest, word_of(&codes[i]).length);
    assert(table->longest <= LONGEST_CODE);
    for (int i = 0; i < count; i++) {
        CodeWord word = table->by_value[codes[i].value] = word_of(&codes[i]);
        int spare = table->longest - word.length;
        for (int rest = 0; rest < 1 << spare; rest++)
            table->by_bits[word.bits << spare | rest] =
                (uint16_t)(codes[i].value << CODE_LENGTH_BITS | word.length);
    }
}

void event_table_add(EventTable *table, int value, CodeWord word)
{
    int level = value & MAX_EVENT_LEVEL;
    Event event = {(uint8_t)(word.length + (level != 0)), (uint8_t)(value / EVENT(1, 0)), (uint8_t)level};
    bool is_long = word.length > EVENT_LONG_ZEROS && word.bits >> (word.length - EVENT_LONG_ZEROS) == 0;
    int spare = EVENT_LOOKUP_BITS + is_long * EVENT_LONG_ZEROS - word.length;
    table->by_value[value] = word;
    for (int rest = 0; rest < 1 << spare; rest++)
        (is_long ? table->long_codes : table->short_codes)[word.bits << spare | rest] = event;
}

void event_table_fill(EventTable *table, const Code *codes, int count)
{
    for (int i = 0; i < count; i++)
        event_table_add(table, codes[i].value, word_of(&codes[i]));
}

void common_codes_fill(CommonCodes *codes)
{
    code_table_fill(&codes->address, address, COUNT_OF(address));
    code_table_fill(&codes->pattern, pattern, COUNT_OF(pattern));
    code_table_fill(&codes->motion, motion, COUNT_OF(motion));
    event_table_fill(&codes->events, events, COUNT_OF(events));
}
