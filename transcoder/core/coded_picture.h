/* A picture of H.261, H.263, MPEG-1 or MPEG-2 as vectors and dequantised coefficients, without its syntax.
 *
 * The parsers fill one, the transcoder reads one and fills another, and one function turns either into
 * pixels. */
#ifndef TRANSCODER_CORE_CODED_PICTURE_H
#define TRANSCODER_CORE_CODED_PICTURE_H

#include "dsp/dct/basis.h"
#include "dsp/dct/block.h"
#include "util/picture_type.h"

#include <assert.h>
#include <string.h>

typedef enum Standard {
    STANDARD_H261,
    STANDARD_H263,
    STANDARD_MPEG1,
    STANDARD_MPEG2,
} Standard;

enum {
    MACROBLOCK_SIDE = 16,
    MACROBLOCK_BLOCKS = 6,     /* four of luma in raster order, Cb, Cr */
    MAX_MACROBLOCK_BLOCKS = 8, /* 4:2:2 has another Cb and Cr below those */
    ALL_BLOCKS = (1 << MACROBLOCK_BLOCKS) - 1,
    BLOCK_COEFFS = BLOCK_SIDE * BLOCK_SIDE,
    MAX_QUANT = 31,
    COEFF_ONE = 1 << COEFF_FRACTION_BITS,
    VIDEO_BLACK = 16,
};

/* Which lines of a frame are meant. A field's value is its parity. */
typedef enum Lines {
    LINES_FRAME = -1,
    LINES_TOP,
    LINES_BOTTOM,
} Lines;

/* In half samples of luma, and in the lines of the frame or field that it points into. */
typedef struct HalfPelVector {
    int x, y;
} HalfPelVector;

typedef enum Direction {
    DIRECTION_FORWARD, /* from the earlier reference */
    DIRECTION_BACKWARD,
    DIRECTION_BOTH, /* the mean of the two. In a P picture that is dual prime, and both are the earlier. */
} Direction;

/* What each vector of one direction predicts. */
typedef enum Partition {
    PARTITION_WHOLE,
    PARTITION_FIELDS, /* of a frame picture: the top and the bottom field */
    PARTITION_16X8,   /* of a field picture: the upper and the lower half */
} Partition;

typedef struct MacroblockMotion {
    uint8_t direction, partition;
    uint8_t field_select[2][2];  /* the parity of the field that each vector points into, if into a field */
    int8_t dual_prime[2];        /* dmvector, from which the second direction's vectors were derived */
    HalfPelVector vectors[2][2]; /* by direction and part */
} MacroblockMotion;

/* In a frame picture, all zero is one that was not coded, and keeps its earlier content. */
typedef struct Macroblock {
    bool intra;
    bool filtered;           /* by H.261's loop filter */
    bool field_dct;          /* the upper blocks hold the top field's lines, and the lower the bottom's */
    bool lost;               /* to damage; its motion is a guess */
    uint8_t cbp;             /* coded block pattern; see block_bit() */
    uint8_t step;            /* between its levels: MPEG's quantiser_scale, or twice H.261's QUANT */
    MacroblockMotion motion; /* an intra one has at most MPEG-2's concealment vector */
} Macroblock;

typedef struct CodedPicture {
    Standard standard;
    StrataChroma chroma;
    int width, height; /* of the frame, in whole macroblocks */
    int columns, rows; /* of macroblocks; a field has half the frame's rows */
    Macroblock *macroblocks;
    CoeffBlock *blocks; /* see coded_block() */

    PictureType type; /* H.261 and H.263 always have P */
    Lines lines;
    bool second_field;  /* of its frame */
    bool interlaced;    /* the frame's fields were taken at different times */
    bool backward_only; /* a B picture that must do without the earlier reference */

    int quant;    /* H.261 and H.263: the first that the picture states. MPEG: half the mean step. */
    int64_t time; /* H.261 and H.263: in ticks since the first picture */
    int duration; /* likewise until the next picture; the last lasts as long as the one before */
    size_t bytes; /* in the stream */
    bool damaged, last;
} CodedPicture;

/* What a reader has had to conceal or pass over. */
typedef struct StreamDamage {
    int64_t pictures;       /* that lost something */
    int64_t first_picture;  /* of those, counting from 0 */
    uint64_t skipped_bytes; /* that belong to no picture */
} StreamDamage;

static inline int blocks_in_macroblock(StrataChroma chroma)
{
    return chroma == STRATA_CHROMA_422 ? MAX_MACROBLOCK_BLOCKS : MACROBLOCK_BLOCKS;
}

/* The first six have the bits that all the standards give them. */
static inline int block_bit(int block)
{
    return block < MACROBLOCK_BLOCKS ? 1 << (MACROBLOCK_BLOCKS - 1 - block) : 1 << block;
}

static inline int every_block(StrataChroma chroma)
{
    return (1 << blocks_in_macroblock(chroma)) - 1;
}

/* Takes the first block out of a pattern that has one. A loop on this has no branch for each block. */
static inline int take_block(int *cbp)
{
    int usual = *cbp & ALL_BLOCKS;
    int block = usual ? MACROBLOCK_BLOCKS - 1 - floor_log2((uint32_t)usual) : __builtin_ctz((unsigned)*cbp);
    *cbp ^= block_bit(block);
    return block;
}

static inline Macroblock *coded_macroblock(const CodedPicture *picture, int column, int row)
{
    assert(column >= 0 && column < picture->columns && row >= 0 && row < picture->rows);
    return &picture->macroblocks[row * picture->columns + column];
}

/* A macroblock's blocks follow one another. Intra ones are of pixels less 128. Those outside its `cbp` are
 * undefined. */
static inline CoeffBlock *coded_block(const CodedPicture *picture, int column, int row, int block)
{
    return &picture
                ->blocks[(row * picture->columns + column) * blocks_in_macroblock(picture->chroma) + block];
}

static inline bool same_half_pel_vector(HalfPelVector a, HalfPelVector b)
{
    return a.x == b.x && a.y == b.y;
}

/* The only one that H.261 and H.263 have. */
static inline HalfPelVector forward_vector(const Macroblock *macroblock)
{
    return macroblock->motion.vectors[DIRECTION_FORWARD][0];
}

static inline MacroblockMotion forward_motion(HalfPelVector vector)
{
    return (MacroblockMotion){.vectors = {{vector}}};
}

static inline bool motion_uses(const MacroblockMotion *motion, int direction)
{
    return motion->direction != !direction;
}

static inline int motion_parts(const MacroblockMotion *motion)
{
    return motion->partition == PARTITION_WHOLE ? 1 : 2;
}

/* Of two that predict a whole macroblock from frames. */
static inline bool same_frame_motion(const MacroblockMotion *a, const MacroblockMotion *b)
{
    return a->partition == PARTITION_WHOLE && b->partition == PARTITION_WHOLE &&
           a->direction == b->direction &&
           (!motion_uses(a, 0) || same_half_pel_vector(a->vectors[0][0], b->vectors[0][0])) &&
           (!motion_uses(a, 1) || same_half_pel_vector(a->vectors[1][0], b->vectors[1][0]));
}

/* Vectors and their differences wrap around, into -limit to limit - 1. `limit` is a power of two. */
static inline int wrap_component(int value, int limit)
{
    return ((value + limit) & (2 * limit - 1)) - limit;
}

/* The coefficient of a level whose size stands for `size`. All the standards saturate it to 12 bits. */
static inline int16_t saturated_coefficient(int size, bool negative)
{
    if (__builtin_expect(size > 2047, false))
        return negative ? -2048 * COEFF_ONE : 2047 * COEFF_ONE;
    return (int16_t)((COEFF_ONE * size ^ -negative) + negative);
}

/* The first coefficient of an intra block whose mean pixel is `intra_dc`, with `precision` bits beyond 8. */
static inline int16_t dequantized_intra_dc(int intra_dc, int precision)
{
    return (int16_t)((intra_dc * (BLOCK_SIDE >> precision) - 128 * BLOCK_SIDE) * COEFF_ONE);
}

/* Row by row, since for the whole a compiler may take a string instruction that is slow to start. */
static inline void clear_block(CoeffBlock *block)
{
    UNROLLED
    for (int y = 0; y < BLOCK_SIDE; y++)
        memset(&block->at[y * BLOCK_SIDE], 0, BLOCK_SIDE * sizeof *block->at);
}

/* An empty frame picture. False when out of memory; free it either way. */
bool coded_picture_alloc(CodedPicture *picture, int width, int height, StrataChroma chroma);
void coded_picture_free(CodedPicture *picture);

/* Makes all its macroblocks "not coded". */
void coded_picture_clear(const CodedPicture *picture);

/* Whether it needs no earlier picture. */
bool coded_picture_is_intra(const CodedPicture *picture);

#endif
