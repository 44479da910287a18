/* The rules of baseline H.263 that its parser and its writer share. */
#ifndef TRANSCODER_H26X_SYNTAX_H263_H
#define TRANSCODER_H26X_SYNTAX_H263_H

#include "transcoder/h26x/rules.h"

enum {
    H263_START_ZEROS = 16,
    H263_GROUP_BITS = 5,
    H263_REFERENCE_BITS = 8,
    H263_VECTOR_LIMIT = 32, /* a component is from minus this to one less than this */
    H263_MAX_LEVEL = 127,
    INTRA_DC_128_CODE = 255, /* in both standards, since the code 128 could help to form a start code */
};

/* The code of a source format in the picture header; 0 if it is none of the five. */
int h263_format_of(int width, int height);
/* False if the code names none of the five. */
bool h263_format_size(int format, int *width, int *height);

/* The most that one picture may take: BPPmaxKb (3.6, Table 1). A bare stream cannot negotiate more. */
int h263_max_picture_bits(int format);

/* What a vector is coded against (6.1.1). Rows above `top_row`, where the last header was, do not count. */
HalfPelVector h263_predict_vector(const CodedPicture *picture, int column, int row, int top_row);

/* The nearest vector that is in range and keeps the macroblock inside the picture. */
HalfPelVector h263_limit_vector(const CodedPicture *picture, int column, int row, HalfPelVector vector);

#endif
