#include "transcoder/h26x/syntax/codes.h"

#include <stdlib.h>

// clang-format off

/* H.261 MTYPE. */
static const Code h261_mtype[] = {
    {"0001", TYPE_INTRA},
    {"0000001", TYPE_INTRA | TYPE_QUANT},
    {"1", TYPE_PATTERN},
    {"00001", TYPE_PATTERN | TYPE_QUANT},
    {"000000001", TYPE_VECTOR},
    {"00000001", TYPE_VECTOR | TYPE_PATTERN},
    {"0000000001", TYPE_VECTOR | TYPE_PATTERN | TYPE_QUANT},
    {"001", TYPE_VECTOR | TYPE_FILTER},
    {"01", TYPE_VECTOR | TYPE_FILTER | TYPE_PATTERN},
    {"000001", TYPE_VECTOR | TYPE_FILTER | TYPE_PATTERN | TYPE_QUANT},
};

/* H.263 MCBPC in I pictures. */
static const Code intra_mcbpc[] = {
    {"1", MCBPC(TYPE_INTRA, 0)},                   {"001", MCBPC(TYPE_INTRA, 1)},
    {"010", MCBPC(TYPE_INTRA, 2)},                 {"011", MCBPC(TYPE_INTRA, 3)},
    {"0001", MCBPC(TYPE_INTRA | TYPE_QUANT, 0)},   {"000001", MCBPC(TYPE_INTRA | TYPE_QUANT, 1)},
    {"000010", MCBPC(TYPE_INTRA | TYPE_QUANT, 2)}, {"000011", MCBPC(TYPE_INTRA | TYPE_QUANT, 3)},
    {"000000001", MCBPC_STUFFING},
};

/* H.263 MCBPC in P pictures. */
static const Code inter_mcbpc[] = {
    {"1", MCBPC(TYPE_VECTOR, 0)},                      {"0011", MCBPC(TYPE_VECTOR, 1)},
    {"0010", MCBPC(TYPE_VECTOR, 2)},                   {"000101", MCBPC(TYPE_VECTOR, 3)},
    {"011", MCBPC(TYPE_VECTOR | TYPE_QUANT, 0)},       {"0000111", MCBPC(TYPE_VECTOR | TYPE_QUANT, 1)},
    {"0000110", MCBPC(TYPE_VECTOR | TYPE_QUANT, 2)},   {"000000101", MCBPC(TYPE_VECTOR | TYPE_QUANT, 3)},
    {"010", MCBPC(TYPE_FOUR_VECTORS, 0)},              {"0000101", MCBPC(TYPE_FOUR_VECTORS, 1)},
    {"0000100", MCBPC(TYPE_FOUR_VECTORS, 2)},          {"00000101", MCBPC(TYPE_FOUR_VECTORS, 3)},
    {"00011", MCBPC(TYPE_INTRA, 0)},                   {"00000100", MCBPC(TYPE_INTRA, 1)},
    {"00000011", MCBPC(TYPE_INTRA, 2)},                {"0000011", MCBPC(TYPE_INTRA, 3)},
    {"000100", MCBPC(TYPE_INTRA | TYPE_QUANT, 0)},     {"000000100", MCBPC(TYPE_INTRA | TYPE_QUANT, 1)},
    {"000000011", MCBPC(TYPE_INTRA | TYPE_QUANT, 2)},  {"000000010", MCBPC(TYPE_INTRA | TYPE_QUANT, 3)},
    {"000000001", MCBPC_STUFFING},
};

/* H.263 CBPY, as intra macroblocks read it. */
static const Code cbpy[] = {
    {"0011", 0},   {"00101", 1},  {"00100", 2},  {"1001", 3},   {"00011", 4},  {"0111", 5},
    {"000010", 6}, {"1011", 7},   {"00010", 8},  {"000011", 9}, {"0101", 10},  {"1010", 11},
    {"0100", 12},  {"1000", 13},  {"0110", 14},  {"11", 15},
};

/* H.263 TCOEF, without the sign. */
static const Code h263_tcoef[] = {
    {"10", TCOEF(0, 0, 1)},            {"1111", TCOEF(0, 0, 2)},          {"010101", TCOEF(0, 0, 3)},
    {"0010111", TCOEF(0, 0, 4)},       {"00011111", TCOEF(0, 0, 5)},      {"000100101", TCOEF(0, 0, 6)},
    {"000100100", TCOEF(0, 0, 7)},     {"0000100001", TCOEF(0, 0, 8)},    {"0000100000", TCOEF(0, 0, 9)},
    {"00000000111", TCOEF(0, 0, 10)},  {"00000000110", TCOEF(0, 0, 11)},  {"00000100000", TCOEF(0, 0, 12)},
    {"110", TCOEF(0, 1, 1)},           {"010100", TCOEF(0, 1, 2)},        {"00011110", TCOEF(0, 1, 3)},
    {"0000001111", TCOEF(0, 1, 4)},    {"00000100001", TCOEF(0, 1, 5)},   {"000001010000", TCOEF(0, 1, 6)},
    {"1110", TCOEF(0, 2, 1)},          {"00011101", TCOEF(0, 2, 2)},      {"0000001110", TCOEF(0, 2, 3)},
    {"000001010001", TCOEF(0, 2, 4)},  {"01101", TCOEF(0, 3, 1)},         {"000100011", TCOEF(0, 3, 2)},
    {"0000001101", TCOEF(0, 3, 3)},    {"01100", TCOEF(0, 4, 1)},         {"000100010", TCOEF(0, 4, 2)},
    {"000001010010", TCOEF(0, 4, 3)},  {"01011", TCOEF(0, 5, 1)},         {"0000001100", TCOEF(0, 5, 2)},
    {"000001010011", TCOEF(0, 5, 3)},  {"010011", TCOEF(0, 6, 1)},        {"0000001011", TCOEF(0, 6, 2)},
    {"000001010100", TCOEF(0, 6, 3)},  {"010010", TCOEF(0, 7, 1)},        {"0000001010", TCOEF(0, 7, 2)},
    {"010001", TCOEF(0, 8, 1)},        {"0000001001", TCOEF(0, 8, 2)},    {"010000", TCOEF(0, 9, 1)},
    {"0000001000", TCOEF(0, 9, 2)},    {"0010110", TCOEF(0, 10, 1)},      {"000001010101", TCOEF(0, 10, 2)},
    {"0010101", TCOEF(0, 11, 1)},      {"0010100", TCOEF(0, 12, 1)},      {"00011100", TCOEF(0, 13, 1)},
    {"00011011", TCOEF(0, 14, 1)},     {"000100001", TCOEF(0, 15, 1)},    {"000100000", TCOEF(0, 16, 1)},
    {"000011111", TCOEF(0, 17, 1)},    {"000011110", TCOEF(0, 18, 1)},    {"000011101", TCOEF(0, 19, 1)},
    {"000011100", TCOEF(0, 20, 1)},    {"000011011", TCOEF(0, 21, 1)},    {"000011010", TCOEF(0, 22, 1)},
    {"00000100010", TCOEF(0, 23, 1)},  {"00000100011", TCOEF(0, 24, 1)},  {"000001010110", TCOEF(0, 25, 1)},
    {"000001010111", TCOEF(0, 26, 1)}, {"0111", TCOEF(1, 0, 1)},          {"000011001", TCOEF(1, 0, 2)},
    {"00000000101", TCOEF(1, 0, 3)},   {"001111", TCOEF(1, 1, 1)},        {"00000000100", TCOEF(1, 1, 2)},
    {"001110", TCOEF(1, 2, 1)},        {"001101", TCOEF(1, 3, 1)},        {"001100", TCOEF(1, 4, 1)},
    {"0010011", TCOEF(1, 5, 1)},       {"0010010", TCOEF(1, 6, 1)},       {"0010001", TCOEF(1, 7, 1)},
    {"0010000", TCOEF(1, 8, 1)},       {"00011010", TCOEF(1, 9, 1)},      {"00011001", TCOEF(1, 10, 1)},
    {"00011000", TCOEF(1, 11, 1)},     {"00010111", TCOEF(1, 12, 1)},     {"00010110", TCOEF(1, 13, 1)},
    {"00010101", TCOEF(1, 14, 1)},     {"00010100", TCOEF(1, 15, 1)},     {"00010011", TCOEF(1, 16, 1)},
    {"000011000", TCOEF(1, 17, 1)},    {"000010111", TCOEF(1, 18, 1)},    {"000010110", TCOEF(1, 19, 1)},
    {"000010101", TCOEF(1, 20, 1)},    {"000010100", TCOEF(1, 21, 1)},    {"000010011", TCOEF(1, 22, 1)},
    {"000010010", TCOEF(1, 23, 1)},    {"000010001", TCOEF(1, 24, 1)},    {"0000000111", TCOEF(1, 25, 1)},
    {"0000000110", TCOEF(1, 26, 1)},   {"0000000101", TCOEF(1, 27, 1)},   {"0000000100", TCOEF(1, 28, 1)},
    {"00000100100", TCOEF(1, 29, 1)},  {"00000100101", TCOEF(1, 30, 1)},  {"00000100110", TCOEF(1, 31, 1)},
    {"00000100111", TCOEF(1, 32, 1)},  {"000001011000", TCOEF(1, 33, 1)}, {"000001011001", TCOEF(1, 34, 1)},
    {"000001011010", TCOEF(1, 35, 1)}, {"000001011011", TCOEF(1, 36, 1)}, {"000001011100", TCOEF(1, 37, 1)},
    {"000001011101", TCOEF(1, 38, 1)}, {"000001011110", TCOEF(1, 39, 1)}, {"000001011111", TCOEF(1, 40, 1)},
    {"0000011", TCOEF_ESCAPE},
};

// clang-format on

CodeBook *code_book_create(void)
{
    CodeBook *book = calloc(1, sizeof *book);
    if (!book)
        return NULL;
    common_codes_fill(&book->common);
#define FILL(name) code_table_fill(&book->name, name, COUNT_OF(name))
    FILL(h261_mtype);
    FILL(intra_mcbpc);
    FILL(inter_mcbpc);
    FILL(cbpy);
    FILL(h263_tcoef);
    book->zigzag = scan_order_of(zigzag_places);
    return book;
}
