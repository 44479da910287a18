#include "transcoder/mpeg/syntax/codes.h"

#include <stdlib.h>

enum {
    TYPE_BOTH = TYPE_VECTOR | TYPE_BACKWARD,
};

// clang-format off

/* Figure 7-3. */
static const uint8_t alternate_places[64] = {
     0,  8, 16, 24,  1,  9,  2, 10, 17, 25, 32, 40, 48, 56, 57, 49,
    41, 33, 26, 18,  3, 11,  4, 12, 19, 27, 34, 42, 50, 58, 35, 43,
    51, 59, 20, 28,  5, 13,  6, 14, 21, 29, 36, 44, 52, 60, 37, 45,
    53, 61, 22, 30,  7, 15, 23, 31, 38, 46, 54, 62, 39, 47, 55, 63,
};

/* Tables B.2, B.3 and B.4. */
static const Code i_types[] = {
    {"1", TYPE_INTRA},
    {"01", TYPE_INTRA | TYPE_QUANT},
};
static const Code p_types[] = {
    {"1", TYPE_VECTOR | TYPE_PATTERN},
    {"01", TYPE_PATTERN},
    {"001", TYPE_VECTOR},
    {"00011", TYPE_INTRA},
    {"00010", TYPE_VECTOR | TYPE_PATTERN | TYPE_QUANT},
    {"00001", TYPE_PATTERN | TYPE_QUANT},
    {"000001", TYPE_INTRA | TYPE_QUANT},
};
static const Code b_types[] = {
    {"10", TYPE_BOTH},
    {"11", TYPE_BOTH | TYPE_PATTERN},
    {"010", TYPE_BACKWARD},
    {"011", TYPE_BACKWARD | TYPE_PATTERN},
    {"0010", TYPE_VECTOR},
    {"0011", TYPE_VECTOR | TYPE_PATTERN},
    {"00011", TYPE_INTRA},
    {"00010", TYPE_BOTH | TYPE_PATTERN | TYPE_QUANT},
    {"000011", TYPE_VECTOR | TYPE_PATTERN | TYPE_QUANT},
    {"000010", TYPE_BACKWARD | TYPE_PATTERN | TYPE_QUANT},
    {"000001", TYPE_INTRA | TYPE_QUANT},
};

/* Tables B.12 and B.13. */
static const Code luma_dc_sizes[] = {
    {"100", 0},   {"00", 1},     {"01", 2},      {"101", 3},      {"110", 4},        {"1110", 5},
    {"11110", 6}, {"111110", 7}, {"1111110", 8}, {"11111110", 9}, {"111111110", 10}, {"111111111", 11},
};
static const Code chroma_dc_sizes[] = {
    {"00", 0},     {"01", 1},      {"10", 2},       {"110", 3},       {"1110", 4},        {"11110", 5},
    {"111110", 6}, {"1111110", 7}, {"11111110", 8}, {"111111110", 9}, {"1111111110", 10}, {"1111111111", 11},
};

/* What Table B.14 adds to H.261's, without the sign. */
static const Code longest_events[] = {
    {"00000000011111", EVENT(0, 16)},   {"00000000011110", EVENT(0, 17)},
    {"00000000011101", EVENT(0, 18)},   {"00000000011100", EVENT(0, 19)},
    {"00000000011011", EVENT(0, 20)},   {"00000000011010", EVENT(0, 21)},
    {"00000000011001", EVENT(0, 22)},   {"00000000011000", EVENT(0, 23)},
    {"00000000010111", EVENT(0, 24)},   {"00000000010110", EVENT(0, 25)},
    {"00000000010101", EVENT(0, 26)},   {"00000000010100", EVENT(0, 27)},
    {"00000000010011", EVENT(0, 28)},   {"00000000010010", EVENT(0, 29)},
    {"00000000010001", EVENT(0, 30)},   {"00000000010000", EVENT(0, 31)},
    {"000000000011000", EVENT(0, 32)},  {"000000000010111", EVENT(0, 33)},
    {"000000000010110", EVENT(0, 34)},  {"000000000010101", EVENT(0, 35)},
    {"000000000010100", EVENT(0, 36)},  {"000000000010011", EVENT(0, 37)},
    {"000000000010010", EVENT(0, 38)},  {"000000000010001", EVENT(0, 39)},
    {"000000000010000", EVENT(0, 40)},  {"000000000011111", EVENT(1, 8)},
    {"000000000011110", EVENT(1, 9)},   {"000000000011101", EVENT(1, 10)},
    {"000000000011100", EVENT(1, 11)},  {"000000000011011", EVENT(1, 12)},
    {"000000000011010", EVENT(1, 13)},  {"000000000011001", EVENT(1, 14)},
    {"0000000000010011", EVENT(1, 15)}, {"0000000000010010", EVENT(1, 16)},
    {"0000000000010001", EVENT(1, 17)}, {"0000000000010000", EVENT(1, 18)},
    {"0000000000010100", EVENT(6, 3)},  {"0000000000011010", EVENT(11, 2)},
    {"0000000000011001", EVENT(12, 2)}, {"0000000000011000", EVENT(13, 2)},
    {"0000000000010111", EVENT(14, 2)}, {"0000000000010110", EVENT(15, 2)},
    {"0000000000010101", EVENT(16, 2)}, {"0000000000011111", EVENT(27, 1)},
    {"0000000000011110", EVENT(28, 1)}, {"0000000000011101", EVENT(29, 1)},
    {"0000000000011100", EVENT(30, 1)}, {"0000000000011011", EVENT(31, 1)},
};

/* Table B.15, as far as it differs from B.14. */
static const Code intra_events[] = {
    {"10", EVENT(0, 1)},          {"110", EVENT(0, 2)},         {"0111", EVENT(0, 3)},
    {"11100", EVENT(0, 4)},       {"11101", EVENT(0, 5)},       {"000101", EVENT(0, 6)},
    {"000100", EVENT(0, 7)},      {"1111011", EVENT(0, 8)},     {"1111100", EVENT(0, 9)},
    {"00100011", EVENT(0, 10)},   {"00100010", EVENT(0, 11)},   {"11111010", EVENT(0, 12)},
    {"11111011", EVENT(0, 13)},   {"11111110", EVENT(0, 14)},   {"11111111", EVENT(0, 15)},
    {"010", EVENT(1, 1)},         {"00110", EVENT(1, 2)},       {"1111001", EVENT(1, 3)},
    {"00100111", EVENT(1, 4)},    {"00100000", EVENT(1, 5)},    {"00101", EVENT(2, 1)},
    {"0000111", EVENT(2, 2)},     {"11111100", EVENT(2, 3)},    {"0000001100", EVENT(2, 4)},
    {"00111", EVENT(3, 1)},       {"00100110", EVENT(3, 2)},    {"000110", EVENT(4, 1)},
    {"11111101", EVENT(4, 2)},    {"000111", EVENT(5, 1)},      {"000000100", EVENT(5, 2)},
    {"0000110", EVENT(6, 1)},     {"0000100", EVENT(7, 1)},     {"0000101", EVENT(8, 1)},
    {"1111000", EVENT(9, 1)},     {"1111010", EVENT(10, 1)},    {"00100001", EVENT(11, 1)},
    {"00100101", EVENT(12, 1)},   {"00100100", EVENT(13, 1)},   {"000000101", EVENT(14, 1)},
    {"000000111", EVENT(15, 1)},  {"0000001101", EVENT(16, 1)}, {"0110", EVENT_END},
    {"000001", EVENT_ESCAPE},
};

// clang-format on

/* The other events keep their codes, which are all long. */
static void fill_intra_events(EventTable *table, const EventTable *usual)
{
    event_table_fill(table, intra_events, COUNT_OF(intra_events));
    for (int value = 0; value < COUNT_OF(table->by_value); value++)
        if (!table->by_value[value].length && usual->by_value[value].length)
            event_table_add(table, value, usual->by_value[value]);
}

MpegCodes *mpeg_codes_create(void)
{
    MpegCodes *codes = calloc(1, sizeof *codes);
    if (!codes)
        return NULL;
    common_codes_fill(&codes->common);
    event_table_fill(&codes->common.events, longest_events, COUNT_OF(longest_events));
    fill_intra_events(&codes->intra_events, &codes->common.events);
    code_table_fill(&codes->i_types, i_types, COUNT_OF(i_types));
    code_table_fill(&codes->p_types, p_types, COUNT_OF(p_types));
    code_table_fill(&codes->b_types, b_types, COUNT_OF(b_types));
    code_table_fill(&codes->dc_size[0], luma_dc_sizes, COUNT_OF(luma_dc_sizes));
    code_table_fill(&codes->dc_size[1], chroma_dc_sizes, COUNT_OF(chroma_dc_sizes));
    codes->scans[0] = scan_order_of(zigzag_places);
    codes->scans[1] = scan_order_of(alternate_places);
    return codes;
}
