/* Writes baseline H.263 (clause 5), and counts the bits of each syntax element for those who choose what to
 * write. Groups of blocks get no headers, which are optional. */
#ifndef TRANSCODER_H26X_SYNTAX_WRITE_H263_H
#define TRANSCODER_H26X_SYNTAX_WRITE_H263_H

#include "transcoder/core/quantize.h"
#include "transcoder/h26x/syntax/codes.h"
#include "transcoder/h26x/syntax/h263.h"

enum {
    H263_QUANT_STEP = 2, /* the most that a macroblock can change the quantiser by */
};

typedef struct H263Writer {
    CodeBook *codes;
    BitWriter bits;       /* of the current picture */
    CodedPicture picture; /* what a parser will make of them */
    bool intra_picture;
    int quant; /* in force */
    Prices prices;
    EventBits event_bits;
    uint8_t difference_bits[4 * H263_VECTOR_LIMIT]; /* of a vector's component; 0 is in the middle */
} H263Writer;

/* The size is one of the five. It must not move afterwards. False when out of memory; free it either way. */
bool h263_writer_alloc(H263Writer *writer, int width, int height);
void h263_writer_free(H263Writer *writer);

/* Forgets the picture before. Up to `stuffing_bits` of stuffing follow the header. */
void h263_begin_picture(H263Writer *writer, int64_t time, bool intra, int quant, int64_t stuffing_bits);
/* All of them, in raster order. One that is not intra and has neither vector nor levels is "not coded". */
void h263_write_macroblock(H263Writer *writer, int column, int row, const MacroblockLevels *levels);
void h263_end_picture(H263Writer *writer);

#endif
