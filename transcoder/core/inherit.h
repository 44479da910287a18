/* The input's vectors as the output's macroblocks inherit them. */
#ifndef TRANSCODER_CORE_INHERIT_H
#define TRANSCODER_CORE_INHERIT_H

#include "transcoder/core/axis.h"

enum {
    SOURCES_PER_AXIS = 4, /* of more than that under one macroblock of the output, some are passed over */
    MAX_INHERITED = 2 * SOURCES_PER_AXIS * SOURCES_PER_AXIS,
};

/* A vector of the input, as the displacement in the output's frame that it stands for. */
typedef struct InheritedVector {
    HalfPelVector vector;
    Lines from, to; /* the fields that it went between, if any */
} InheritedVector;

/* The vectors of one macroblock of the input, in one direction. */
typedef struct SourceVectors {
    int count;
    InheritedVector part[2];
} SourceVectors;

typedef struct Inheritance {
    AxisRatio across, down;
    int columns, rows;         /* of the input's frame */
    SourceVectors *sources[2]; /* by direction */
} Inheritance;

/* The size is the input's. False when out of memory; free it either way. */
bool inheritance_alloc(Inheritance *inheritance, int width, int height, AxisRatio across, AxisRatio down);
void inheritance_free(Inheritance *inheritance);

/* Takes the vectors of a frame picture, or of each field picture of a frame in turn. */
void inheritance_take(const Inheritance *inheritance, const CodedPicture *picture);

/* Those of the inter macroblocks that become the given one of the output. Gives their number. */
int inherited_vectors(const Inheritance *inheritance, int column, int row, int direction,
                      InheritedVector vectors[MAX_INHERITED]);

/* Two ways to combine at least one vector. The median is the one nearest to all the others. */
HalfPelVector mean_vector(const InheritedVector *vectors, int count);
HalfPelVector median_vector(const InheritedVector *vectors, int count);

/* To the nearest, halves away from zero. */
static inline int divide_rounding(int value, int divisor)
{
    return (value + (value < 0 ? -divisor : divisor) / 2) / divisor;
}

#endif
