/* Writes the slices of MPEG-2 (H.262, 6.2.4 to 6.2.6), one for each row of macroblocks, and counts the bits
 * of each syntax element for those who choose what to write. */
#ifndef TRANSCODER_MPEG_SYNTAX_WRITE_SLICE_H
#define TRANSCODER_MPEG_SYNTAX_WRITE_SLICE_H

#include "transcoder/core/quantize.h"
#include "transcoder/mpeg/syntax/slice.h"

enum {
    WIDEST_DIFFERENCE = 16 << MAX_F_CODE, /* of a vector's component from its prediction */
};

typedef struct MpegWriter {
    MpegCodes *codes;
    MpegSequence sequence;
    MpegPictureHeader header;
    BitWriter bits;
    CodedPicture picture; /* what a parser will make of them */

    SliceState state;
    int increment; /* of the next macroblock's address */
    bool may_skip; /* that macroblock */
    Prices prices;
    EventBits inter_bits, intra_bits[2];                        /* the latter by intra_vlc_format */
    uint8_t difference_bits[MAX_F_CODE][2 * WIDEST_DIFFERENCE]; /* by f_code, from 1; 0 is in the middle */
} MpegWriter;

/* It must not move afterwards. False when out of memory; free it either way. */
bool mpeg_writer_alloc(MpegWriter *writer, const MpegSequence *sequence);
void mpeg_writer_free(MpegWriter *writer);

/* Appends the picture's header. Its slices follow, and the bits are then aligned. */
void mpeg_begin_picture(MpegWriter *writer, const MpegPictureHeader *header);
void mpeg_begin_slice(MpegWriter *writer, int row, int step);
/* All of the row, in order. One that can be skipped is. In a P picture, DIRECTION_BOTH is dual prime. */
void mpeg_write_macroblock(MpegWriter *writer, int column, int row, const MacroblockLevels *levels);

/* For those: the prices of events, and a macroblock's blocks, which also go into `blocks` dequantised. */
void mpeg_fill_event_bits(MpegWriter *writer);
void mpeg_write_blocks(MpegWriter *writer, const MacroblockLevels *levels, CoeffBlock *blocks);

#endif
