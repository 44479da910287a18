#include "layers/filter/deblock.h"

#include <string.h>

/* How large a step to expect. */
typedef enum Strength {
    STRENGTH_NONE,
    STRENGTH_MOTION,
    STRENGTH_RESIDUAL,
    STRENGTH_INTRA,
    STRENGTH_COUNT,
} Strength;

typedef void Deblock(const Edge edges[2], ptrdiff_t stride);

/* Which edges have a strength is close to random. So they are first listed without a branch, and then
 * filtered. */

typedef int16_t Components __attribute__((vector_size(2 * sizeof(Vector))));

ALWAYS_INLINE bool motion_jumps(const Motion *a, const Motion *b)
{
    const int16_t fraction = (1 << VECTOR_FRACTION_BITS) - 1;
    Components first, second;
    memcpy(&first, a->vector, sizeof first);
    memcpy(&second, b->vector, sizeof second);
    Components far = (first - second > fraction) | (second - first > fraction);
    return (uint64_t)far | (memcmp(a->ref, b->ref, sizeof a->ref) != 0);
}

/* Only the prediction can make a step inside one transform. */
ALWAYS_INLINE Strength edge_strength(const Cell *a, const Cell *b, bool coded, bool in_transform)
{
    static const uint8_t strongest[8] = {STRENGTH_NONE,     STRENGTH_MOTION, STRENGTH_RESIDUAL,
                                         STRENGTH_RESIDUAL, STRENGTH_INTRA,  STRENGTH_INTRA,
                                         STRENGTH_INTRA,    STRENGTH_INTRA};
    int causes = 4 * cell_is_intra(a) | 4 * cell_is_intra(b) | 2 * coded;
    return strongest[causes * !in_transform + motion_jumps(&a->motion, &b->motion)];
}

ALWAYS_INLINE Strength luma_strength(const Cell *a, const Cell *b, bool mb_edge)
{
    return edge_strength(a, b, a->transform_side | b->transform_side,
                         !mb_edge && a->transform_side == MB_SIZE);
}

ALWAYS_INLINE Strength chroma_strength(const Cell *a, const Cell *b)
{
    return edge_strength(a, b, (a->flags | b->flags) & CELL_CHROMA_CODED, false);
}

/* The edge through the middle of a cell with small transforms. */
static inline Strength inner_strength(const Cell *cell)
{
    return cell->transform_side && cell->transform_side < CELL ? STRENGTH_RESIDUAL : STRENGTH_NONE;
}

ALWAYS_INLINE Edge make_edge(uint8_t *start, Strength strength, int qp, int beta_eighths, int extra_bits)
{
    /* In 256ths of the quantiser's step. */
    const int limits[STRENGTH_COUNT] = {0, 12, 20, 28};
    int step = quantizer_step(qp), shift = 8 + STEP_FRACTION_BITS + COEFF_FRACTION_BITS - extra_bits;
    return (Edge){start, (int16_t)round_shift(step * limits[strength], shift),
                  (int16_t)(max_int(0, (qp - 12) * beta_eighths / 8) << extra_bits)};
}

/* Two edges of eight samples: in a line in luma, or the same of Cb and Cr. */
typedef struct EdgePair {
    int offset; /* in bytes, from the start of its row */
    uint8_t strength[2];
    int8_t qp;
} EdgePair;

enum {
    SPAN = 32 * MB_SIZE, /* is listed at a time */
    /* Beta's slope, in eighths. Chroma is so smooth that its detail would pass luma's test. */
    LUMA_BETA = 6,
    CHROMA_BETA = 2,
    FORMAT_1_BETA = 7,
};

typedef struct EdgeList {
    EdgePair pairs[4 * SPAN / MB_SIZE];
    int count;
} EdgeList;

ALWAYS_INLINE void list_pair(EdgeList *list, ptrdiff_t offset, Strength first, Strength second, int qp)
{
    list->pairs[list->count] = (EdgePair){(int)offset, {(uint8_t)first, (uint8_t)second}, (int8_t)qp};
    list->count += (first | second) != STRENGTH_NONE;
}

/* Empties the list. Offsets count from `first` for one edge of a pair, and from `second` for the other. */
ALWAYS_INLINE void filter_list(EdgeList *list, Deblock *deblock, uint8_t *first, uint8_t *second,
                               ptrdiff_t stride, int beta_eighths, int extra_bits)
{
    for (const EdgePair *pair = list->pairs; pair < list->pairs + list->count; pair++) {
        const Edge edges[2] = {
            make_edge(first + pair->offset, pair->strength[0], pair->qp, beta_eighths, extra_bits),
            make_edge(second + pair->offset, pair->strength[1], pair->qp, beta_eighths, extra_bits)};
        if (edges[0].limit | edges[1].limit)
            deblock(edges, stride);
    }
    list->count = 0;
}

static inline int mean_qp(const Cell *a, const Cell *b)
{
    return (a->qp + b->qp + 1) >> 1;
}

/* In these two, the edges of one macroblock that run one way. `across` steps over such an edge. */

ALWAYS_INLINE void list_luma(const Slice *slice, EdgeList *list, int x, int y, bool vertical, int sample)
{
    ptrdiff_t across = vertical ? sample : slice->recon.stride[0];
    ptrdiff_t cell_across = vertical ? 1 : slice->cell_stride, cell_along = vertical ? slice->cell_stride : 1;
    const Cell *cells = cell_at(slice, x, y);
    bool at_border = !(vertical ? x : y),
         small_transforms = slice_transform_mode(slice) != TRANSFORM_MODE_8X8;
    bool one_prediction = (cells->size_log2 > MB_LOG2) & !(cells->flags & CELL_MB_CODED);

    for (int half = 0; half < 2 - one_prediction; half++) {
        const Cell *first = cells + half * cell_across, *second = first + cell_along;
        ptrdiff_t offset = x * sample + half * CELL * across;
        if (half || !at_border)
            list_pair(list, offset, luma_strength(first - cell_across, first, !half),
                      luma_strength(second - cell_across, second, !half),
                      half ? cells->qp : mean_qp(cells - cell_across, cells));
        if (small_transforms)
            list_pair(list, offset + CELL / 2 * across, inner_strength(first), inner_strength(second),
                      cells->qp);
    }
}

/* One pair of chroma units, over the luma sample (x, y). */
ALWAYS_INLINE void list_chroma(const Slice *slice, EdgeList *list, int x, int y, bool vertical, int sample)
{
    const Cell *cell = cell_at(slice, x, y);
    ptrdiff_t across = vertical ? sample : slice->recon.stride[1],
              offset = (x >> shift_x(&slice->recon, 1)) * sample;
    if (vertical ? x : y) {
        const Cell *before = cell - (vertical ? 1 : slice->cell_stride);
        Strength strength = chroma_strength(before, cell);
        list_pair(list, offset, strength, strength, mean_qp(before, cell));
    }
    if (slice_transform_mode(slice) == TRANSFORM_MODE_4X4 && (cell->flags & CELL_CHROMA_CODED))
        list_pair(list, offset + CELL / 2 * across, STRENGTH_RESIDUAL, STRENGTH_RESIDUAL, cell->qp);
}

ALWAYS_INLINE void filter_row(const Slice *slice, int y, bool vertical, int extra_bits)
{
    Deblock *deblock = vertical ? slice->kit->filter.deblock_vertical : slice->kit->filter.deblock_horizontal;
    int sample = extra_bits ? 2 : 1, width = CELL << shift_x(&slice->recon, 1),
        height = CELL << shift_y(&slice->recon, 1);
    int luma_beta = slice->stream->version > 1 ? LUMA_BETA : FORMAT_1_BETA,
        chroma_beta = slice->stream->version > 1 ? CHROMA_BETA : FORMAT_1_BETA;
    EdgeList list;
    list.count = 0;
    for (int left = 0; left < slice->width; left += SPAN) {
        int right = min_int(left + SPAN, slice->width);
        StrataImage row = view_at(&slice->recon, 0, y);
        for (int x = left; x < right; x += MB_SIZE)
            list_luma(slice, &list, x, y, vertical, sample);
        filter_list(&list, deblock, row.plane[0], row.plane[0] + CELL * (vertical ? row.stride[0] : sample),
                    row.stride[0], luma_beta, extra_bits);
        for (int top = y; (slice->planes & PLANES_CHROMA) && top < y + MB_SIZE; top += height) {
            row = view_at(&slice->recon, 0, top);
            for (int x = left; x < right; x += width)
                list_chroma(slice, &list, x, top, vertical, sample);
            filter_list(&list, deblock, row.plane[1], row.plane[2], row.stride[1], chroma_beta, extra_bits);
        }
    }
}

void deblock_mb_row(Slice *slice, int y)
{
    if (slice->extra_bits) {
        filter_row(slice, y, true, DEEP_EXTRA_BITS);
        filter_row(slice, y, false, DEEP_EXTRA_BITS);
    } else {
        filter_row(slice, y, true, 0);
        filter_row(slice, y, false, 0);
    }
}
