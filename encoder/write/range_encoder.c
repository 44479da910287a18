#include "encoder/write/range_encoder.h"

const uint16_t bit_costs[BIT_COST_STEPS] = {
    2304, 1898, 1710, 1585, 1492, 1418, 1357, 1304, 1258, 1217, 1180, 1146, 1115, 1087, 1060, 1036, 1013, 991,
    970,  951,  932,  915,  898,  882,  867,  852,  838,  824,  811,  798,  786,  774,  762,  751,  740,  730,
    719,  709,  700,  690,  681,  672,  663,  655,  646,  638,  630,  622,  614,  607,  599,  592,  585,  578,
    571,  565,  558,  552,  545,  539,  533,  527,  521,  515,  509,  503,  498,  492,  487,  482,  476,  471,
    466,  461,  456,  451,  446,  441,  437,  432,  427,  423,  418,  414,  409,  405,  401,  396,  392,  388,
    384,  380,  376,  372,  368,  364,  360,  357,  353,  349,  345,  342,  338,  334,  331,  327,  324,  320,
    317,  314,  310,  307,  304,  300,  297,  294,  291,  288,  284,  281,  278,  275,  272,  269,  266,  263,
    260,  257,  255,  252,  249,  246,  243,  240,  238,  235,  232,  230,  227,  224,  222,  219,  216,  214,
    211,  209,  206,  204,  201,  199,  196,  194,  191,  189,  187,  184,  182,  179,  177,  175,  172,  170,
    168,  166,  163,  161,  159,  157,  154,  152,  150,  148,  146,  144,  142,  139,  137,  135,  133,  131,
    129,  127,  125,  123,  121,  119,  117,  115,  113,  111,  109,  107,  105,  103,  101,  100,  98,   96,
    94,   92,   90,   88,   87,   85,   83,   81,   79,   78,   76,   74,   72,   71,   69,   67,   65,   64,
    62,   60,   58,   57,   55,   53,   52,   50,   48,   47,   45,   44,   42,   40,   39,   37,   36,   34,
    32,   31,   29,   28,   26,   25,   23,   22,   20,   18,   17,   15,   14,   12,   11,   9,    8,    7,
    5,    4,    2,    1,
};

RangeEncoder range_encoder_start(Bytes *out)
{
    out->size = 0;
    return (RangeEncoder){.out = out, .range = UINT32_MAX};
}

void range_encoder_emit(RangeEncoder *encoder, unsigned top)
{
    unsigned carry = top >> 8;
    if (top == 0xFF && encoder->held_count) {
        encoder->held_count++;
        return;
    }
    for (size_t i = 0; i < encoder->held_count; i++)
        bytes_put(encoder->out, ((i ? 0xFF : encoder->held) + carry) & 0xFF);
    encoder->held = top & 0xFF;
    encoder->held_count = 1;
}

void range_encoder_finish(RangeEncoder *encoder)
{
    /* The range always holds a number with only one more byte that is not zero. */
    encoder->low = (encoder->low + MIN_RANGE - 1) & ~(uint64_t)(MIN_RANGE - 1);
    range_encoder_shift(encoder);
    range_encoder_shift(encoder);
    Bytes *out = encoder->out;
    while (out->size && !out->data[out->size - 1])
        out->size--;
}
