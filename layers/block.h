/* The units that a picture is coded in.
 *
 *     superblock   up to 64x64 luma samples, split as a quadtree into
 *     blocks       of 64, 32 or 16, each predicted in one, two or four
 *     parts;       the residual of a block is sent in
 *     macroblocks  (MB) of 16x16 with their chroma: in 4:2:0, six 8x8 units. One covers an 8x8 block of the
 * layer below.
 *
 * What later blocks, frames and layers need to know is kept per 8x8 cell. */
#ifndef LAYERS_BLOCK_H
#define LAYERS_BLOCK_H

#include "dsp/dct/bases.h"
#include "dsp/sizes.h"
#include "util/arith.h"

#include <stdalign.h>
#include <string.h>

enum {
    MB_SIZE = 16,
    MB_LOG2 = 4,
    MBS_PER_SUPERBLOCK = 16,
    MAX_QP = 51,
    QP_GROUP_LOG2 = 5, /* a quantisation group, which has one QP, is 32x32 */
    QP_GROUPS = 4,     /* in a superblock */
    MAX_PREDICTORS = 8,
};

typedef struct Area {
    int x, y, width, height;
} Area;

/* Along a side of a picture. */
static inline int qp_group_count(int samples)
{
    return ((samples - 1) >> QP_GROUP_LOG2) + 1;
}

/* Which of its superblock's quantisation groups holds a sample. */
static inline int qp_group(int x, int y)
{
    return (y >> QP_GROUP_LOG2 & 1) * 2 + (x >> QP_GROUP_LOG2 & 1);
}

typedef enum Planes {
    PLANES_LUMA = 1,
    PLANES_CHROMA = 2,
    PLANES_ALL = 3,
} Planes;

/* ---- Motion ---- */

enum {
    VECTOR_FRACTION_BITS = 3,
    MAX_VECTOR = 16383,
    MAX_REFS = 4,
    REF_BASE = MAX_REFS, /* the scaled-up layer below serves as one more reference, with a zero vector */
    REF_NONE = -1,
};

typedef struct Vector {
    int16_t x, y;
} Vector;

/* How a vector changes from one sample to the next: its x across and down, then its y. */
typedef struct Slope {
    int8_t term[SLOPE_TERMS];
} Slope;

/* One prediction, or the mean of two. REF_BASE comes last, and an unused vector is zero. Its sixteen bytes
 * are copied and compared as one. */
typedef struct Motion {
    Vector vector[2]; /* at the picture's top left corner; see layers/predict/affine.h */
    int16_t ref[2];
    Slope slope; /* of the first vector. That of the second follows from the distances of their references. */
} Motion;

#define MOTION_NONE ((Motion){.ref = {REF_NONE, REF_NONE}})
#define MOTION_TEXTURE ((Motion){.ref = {REF_BASE, REF_NONE}})

static inline Vector make_vector(int x, int y)
{
    return (Vector){(int16_t)clamp_int(x, -MAX_VECTOR, MAX_VECTOR),
                    (int16_t)clamp_int(y, -MAX_VECTOR, MAX_VECTOR)};
}

static inline bool vector_equal(Vector a, Vector b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

static inline int8_t clamp_slope(int term)
{
    return (int8_t)clamp_int(term, -INT8_MAX, INT8_MAX);
}

static inline bool slope_is_flat(Slope slope)
{
    return memcmp(&slope, &(Slope){0}, sizeof slope) == 0;
}

static inline bool motion_equal(const Motion *a, const Motion *b)
{
    return memcmp(a, b, sizeof *a) == 0;
}

static inline bool is_temporal(int ref)
{
    return ref >= 0 && ref < MAX_REFS;
}

static inline int motion_vector_count(const Motion *motion)
{
    return is_temporal(motion->ref[0]) + is_temporal(motion->ref[1]);
}

static inline bool motion_uses_base(const Motion *motion)
{
    return motion->ref[0] == REF_BASE || motion->ref[1] == REF_BASE;
}

/* ---- Blocks ---- */

typedef enum Partition {
    PARTITION_WHOLE,
    PARTITION_ROWS,     /* an upper and a lower half */
    PARTITION_COLUMNS,  /* a left and a right half */
    PARTITION_QUARTERS, /* of a 16x16 block only */
} Partition;

enum {
    NOT_MERGED = -1,
};

typedef struct Part {
    Motion motion;
    int8_t merge;                          /* which candidate gives the motion, or NOT_MERGED */
    uint8_t mvp_index[2];                  /* when not merged: what each vector is sent against, */
    Vector difference[2];                  /* and the rest, in the slice's vector units */
    bool affine;                           /* when not merged: the vectors have a slope, */
    int16_t slope_difference[SLOPE_TERMS]; /* which differs by this from the predicted one */
    uint8_t intra_mode;
} Part;

typedef struct Block {
    int x, y, size_log2;
    bool intra;        /* 16x16 only, whole or in quarters */
    bool has_residual; /* always set for intra */
    Partition partition;
    uint8_t chroma_mode; /* of an intra block */
    uint8_t predictors;  /* of an inter block: a bit for each signalled predictor that it takes */
    Part part[4];
} Block;

static inline Area block_area(const Block *block)
{
    return (Area){block->x, block->y, 1 << block->size_log2, 1 << block->size_log2};
}

static inline bool block_is_one_merge(const Block *block)
{
    return !block->intra && block->partition == PARTITION_WHOLE && block->part[0].merge != NOT_MERGED;
}

static inline bool block_is_skipped(const Block *block)
{
    return block_is_one_merge(block) && !block->has_residual;
}

static inline int part_count(const Block *block)
{
    return block->partition == PARTITION_WHOLE ? 1 : block->partition == PARTITION_QUARTERS ? 4 : 2;
}

static inline Area part_area(const Block *block, int index)
{
    int across = block->partition == PARTITION_COLUMNS || block->partition == PARTITION_QUARTERS;
    int down = block->partition == PARTITION_ROWS || block->partition == PARTITION_QUARTERS;
    int width = 1 << (block->size_log2 - across), height = 1 << (block->size_log2 - down);
    return (Area){block->x + (index & across) * width, block->y + (index >> across) * height, width, height};
}

/* ---- Residual ---- */

enum {
    LUMA_UNITS = 4,
    MAX_MB_UNITS =
        12, /* four of luma in Z order, then pairs of Cb and Cr: none in 4:0:0, up to four in 4:4:4 */
};

/* A unit holds one 8x8, four 4x4 or sixteen 2x2 transform blocks, in Z order. A 16x16 transform belongs to
 * unit 0, and takes the room of all four luma units. */
typedef struct MbResidual {
    alignas(32) int16_t levels[MAX_MB_UNITS * UNIT_SAMPLES]; /* meaningful in coded blocks only */
    uint8_t transform[MAX_MB_UNITS];                         /* a TransformSize */
    uint16_t coded[MAX_MB_UNITS];                            /* a bit for each transform block */
    BasisPair bases[MAX_MB_UNITS];
    int qp;
} MbResidual;

static inline int transform_side(TransformSize size)
{
    return 2 << size;
}

static inline int transform_samples(TransformSize size)
{
    return 4 << 2 * size;
}

static inline int blocks_per_unit(TransformSize size)
{
    return size >= TRANSFORM_8 ? 1 : UNIT_SAMPLES / transform_samples(size);
}

static inline int unit_plane(int unit)
{
    return unit < LUMA_UNITS ? 0 : 1 + (unit & 1);
}

static inline bool mb_has_chroma(const MbResidual *mb)
{
    uint64_t words[2];
    memcpy(words, &mb->coded[LUMA_UNITS], sizeof words);
    return words[0] | words[1];
}

static inline bool mb_is_coded(const MbResidual *mb)
{
    uint64_t luma;
    memcpy(&luma, mb->coded, sizeof luma);
    return luma || mb_has_chroma(mb);
}

static inline bool mb_is_one_transform(const MbResidual *mb)
{
    return mb->coded[0] && mb->transform[0] == TRANSFORM_16;
}

/* The column and row of place `index` of a Z order over up to 4x4 places. */
static inline int z_column(int index)
{
    return (index & 1) | (index >> 1 & 2);
}

static inline int z_row(int index)
{
    return z_column(index >> 1);
}

/* ---- Cells ---- */

typedef enum CellFlag {
    CELL_SKIPPED = 1,
    CELL_CHROMA_CODED = 2,
    CELL_MB_CODED = 4,
    CELL_CONCEALED = 8,
    CELL_PARTITIONED = 16, /* this and the next two describe an inter block as a whole */
    CELL_SENT_VECTOR = 32,
    CELL_FIRST_MERGE = 64, /* one part, with candidate 0 */
} CellFlag;

typedef struct Cell {
    Motion motion; /* MOTION_NONE if intra */
    uint8_t intra_mode;
    uint8_t size_log2;   /* of its block */
    uint8_t level_count; /* of its luma */
    int8_t qp;
    uint8_t transform_side; /* 0 if no luma residual is coded */
    uint8_t flags;
} Cell;

static inline bool cell_is_intra(const Cell *cell)
{
    return cell->motion.ref[0] == REF_NONE;
}

/* The coded-block flags that filters and layers above go by. Intra and inter-layer prediction set them too:
 * all three bring samples that no earlier frame had. */
static inline bool cell_luma_cbf(const Cell *cell)
{
    return cell->transform_side || cell_is_intra(cell) || motion_uses_base(&cell->motion);
}

static inline bool cell_chroma_cbf(const Cell *cell)
{
    return (cell->flags & CELL_CHROMA_CODED) || cell_is_intra(cell) || motion_uses_base(&cell->motion);
}

#endif
