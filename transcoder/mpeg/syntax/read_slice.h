/* Parses the slices of MPEG-1 and MPEG-2 (H.262, 6.2.4 to 6.2.6) into a coded picture. */
#ifndef TRANSCODER_MPEG_SYNTAX_READ_SLICE_H
#define TRANSCODER_MPEG_SYNTAX_READ_SLICE_H

#include "transcoder/mpeg/syntax/slice.h"

typedef struct SliceParser {
    const MpegCodes *codes;
    const MpegSequence *sequence;
    const MpegPictureHeader *header;
    const CodedPicture *picture;
    BitReader bits; /* one slice, from after its start code */
    SliceState state;
    int first, end; /* the addresses of the macroblocks that it has filled */
} SliceParser;

/* `code` is the last byte of its start code. False on damage; the macroblocks before that are kept. */
bool mpeg_read_slice(SliceParser *parser, int code);

/* For the former: the coded blocks of a macroblock. */
bool mpeg_read_blocks(SliceParser *parser, const Macroblock *macroblock, CoeffBlock *blocks);

#endif
