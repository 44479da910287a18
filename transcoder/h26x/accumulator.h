/* What the input has done since the last picture that went out, as if one picture had done it all.
 *
 * Usually that is just the newest picture. After dropped ones, vectors are composed and residuals added. */
#ifndef TRANSCODER_H26X_ACCUMULATOR_H
#define TRANSCODER_H26X_ACCUMULATOR_H

#include "dsp/dct/plane.h"
#include "transcoder/core/inherit.h"
#include "transcoder/core/pixels.h"

enum {
    MAX_HALVINGS = 3, /* from 16CIF to QCIF */
};

typedef struct Accumulator {
    CodedPicture sum;        /* but for its blocks */
    BlockPlane planes[3];    /* those, as the scaling methods take them; all zero where none was coded */
    Inheritance inheritance; /* of its vectors */
    HalfPelVector *earlier;  /* room for a copy of its vectors */
    bool *changed;           /* for each macroblock of the output */
    int halvings;
    bool with_blocks; /* otherwise it has no planes */
} Accumulator;

/* The size is the input's. False when out of memory; free it either way. */
bool accumulator_alloc(Accumulator *accumulator, int width, int height, int halvings, bool with_blocks);
void accumulator_free(Accumulator *accumulator);

void accumulator_add(Accumulator *accumulator, const CodedPicture *picture);
void accumulator_clear(const Accumulator *accumulator);

/* Whether any of the source of this output macroblock was coded. */
static inline bool accumulator_changes(const Accumulator *accumulator, int column, int row)
{
    return accumulator->changed[row * (accumulator->sum.columns >> accumulator->halvings) + column];
}

/* A block of a macroblock, in three planes of blocks. */
static inline CoeffBlock *block_in_planes(const BlockPlane planes[3], int column, int row, int block)
{
    BlockPlace place = block_place(block);
    int side = place.plane ? 1 : 2;
    return block_plane_at(&planes[place.plane], column * side + place.x, row * side + place.y);
}

static inline void add_coefficients(CoeffBlock *restrict sum, const CoeffBlock *restrict added)
{
    for (int i = 0; i < BLOCK_COEFFS; i++)
        sum->at[i] = clamp_int16(sum->at[i] + added->at[i]);
}

/* Of a 4:2:0 picture. False when out of memory; free them either way. */
bool block_planes_alloc(BlockPlane planes[3], int width, int height);
void block_planes_free(BlockPlane planes[3]);

#endif
