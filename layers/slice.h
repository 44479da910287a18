/* One layer of one frame while it is being coded: the state that the encoder and the decoder share, and on
 * which all prediction and reconstruction work. */
#ifndef LAYERS_SLICE_H
#define LAYERS_SLICE_H

#include "layers/frame.h"
#include "layers/predict/predictor.h"
#include "layers/toolkit.h"

#include <assert.h>

enum {
    STRIP = 32, /* the layer below is scaled up in pieces this wide and a macroblock high */
};

/* The frames that a frame's links stand for. */
typedef struct References {
    Frame *ref[MAX_REFS];
    Frame *context_source; /* or NULL */
} References;

typedef struct Slice {
    /* Fixed for the stream. */
    const Toolkit *kit;
    const StreamHeader *stream;
    int layer;
    int width, height; /* of luma, in whole macroblocks */
    int cell_stride;
    int superblock_log2, superblock_columns, superblock_rows;
    Planes planes;    /* that the stream has */
    int unit_count;   /* of a macroblock */
    int extra_bits;   /* that a sample has beyond 8 */
    int base_shift;   /* 1 if the layer below is half this size, else 0 */
    bool base_thirds; /* it is two thirds of this size */
    const int8_t (*motion_filters)[LUMA_TAPS];
    bool on_grid; /* merge made this layer, and its motion takes the grid filters */
    int base_cell_stride, base_cell_rows;
    bool base_truncated;    /* it is the low 4x4 of each 8x8 here */
    ImageBuffer unfiltered; /* the Wiener filter's input */
    ImageBuffer upscaled;
    uint8_t *line_memory; /* each row of superblocks has its own part, so that rows can be coded at once */

    /* Set for each frame. */
    Frame *frame;
    References references; /* none if the layer is refreshed */
    LayerFrame *own;
    LayerFrame *base; /* NULL if nothing is predicted from the layer below in this frame */
    PredictorSets predictors;
    StrataImage recon; /* where blocks are reconstructed and deblocked */
    int filter_qp;     /* sets the Wiener filter's clipping */
    int ref_count;

    /* Set for each row of superblocks. */
    uint8_t *line_above[3];   /* the last samples of the row above, before deblocking */
    uint8_t *last_line[3];    /* the same of this row */
    uint8_t *upscaled_strips; /* which parts of `upscaled` are filled */
    uint8_t *filter_classes;  /* room for the Wiener filter's choices along one row of cells */

    /* Set for each packet. */
    SliceHeader header;
    Contexts contexts;
    int qp; /* of the last macroblock with a residual in this row of superblocks; at first the header's */

    /* Set for each superblock. */
    unsigned groups_with_qp;
    int group_qp[QP_GROUPS];
} Slice;

/* False when out of memory; slice_free is due either way. */
bool slice_alloc(Slice *slice, const Toolkit *kit, const StreamHeader *stream, int layer);
void slice_free(Slice *slice);

void references_release(References *references);

/* Waits for the frame that the contexts come from. */
void slice_start_frame(Slice *slice, Frame *frame, const References *references);
/* Follows the setting of `header`. */
void slice_start_packet(Slice *slice);

void slice_start_row(Slice *slice, int row);
void slice_start_superblock(Slice *slice, int x);

/* Whether the macroblock at (x, y), if it has a residual, is the one to send its group's QP. */
static inline bool slice_needs_qp(const Slice *slice, int x, int y)
{
    return slice->header.qp_deltas && !(slice->groups_with_qp >> qp_group(x, y) & 1);
}

/* Due for each macroblock with a residual; gives its QP. `delta` counts only if slice_needs_qp(). */
int slice_take_qp(Slice *slice, int x, int y, int delta);

/* The filter that a header's change is added to. */
Wiener slice_inherited_filter(const Slice *slice);

/* Whether the sample at (x, y) is decoded before the area `from`, and in the same packet. */
bool slice_precedes(const Slice *slice, int x, int y, Area from);

void slice_note_motion(Slice *slice, Area area, const Motion *motion);
void slice_note_intra_mode(Slice *slice, Area area, int mode);
/* Records all but the motion and the intra modes, as if no macroblock had a residual. */
void slice_note_block(Slice *slice, const Block *block);
void slice_note_residual(Slice *slice, int x, int y, const MbResidual *mb);

static inline int slice_ref_count(const Slice *slice)
{
    return slice->ref_count;
}

static inline bool slice_is_intra_only(const Slice *slice)
{
    return !slice_ref_count(slice) && !slice->base;
}

static inline bool slice_has_band(const Slice *slice)
{
    return slice->predictors.always & PREDICTOR_BAND;
}

/* Whether each superblock starts by saying if it does without band correction. */
static inline bool slice_switches_band(const Slice *slice)
{
    return (slice->stream->tools & TOOL_BAND_SWITCH) && slice->base &&
           (slice->stream->extensions.predictors & PREDICTOR_BAND);
}

static inline void slice_switch_band(Slice *slice, bool on)
{
    slice->predictors.always =
        (slice->predictors.always & ~(unsigned)PREDICTOR_BAND) | (on ? PREDICTOR_BAND : 0U);
}

static inline bool slice_has_mixed(const Slice *slice)
{
    return slice->base && slice->stream->inter_layer == INTER_LAYER_ALL && slice_ref_count(slice);
}

static inline TransformMode slice_transform_mode(const Slice *slice)
{
    return slice->stream->transform[slice->layer];
}

static inline bool slice_has_bases(const Slice *slice)
{
    return slice_transform_mode(slice) == TRANSFORM_MODE_ADAPTIVE &&
           (slice->stream->tools & TOOL_TRANSFORM_TYPES);
}

static inline int plane_qp(const Slice *slice, int luma_qp, int plane)
{
    return plane ? clamp_int(luma_qp + slice->header.chroma_qp_offset, header_min_qp(slice->stream), MAX_QP)
                 : luma_qp;
}

/* Whether levels are dependently quantised. Chroma has too few to gain, and below QP 0 they would not fit 16
 * bits. */
static inline bool is_dependent(const Slice *slice, int qp, int plane)
{
    return (slice->stream->tools & TOOL_DEPENDENT_QUANTIZATION) && qp >= 0 && !plane;
}

/* What the levels of a plane stand for. */
static inline Dequantizer slice_dequantizer(const Slice *slice, int qp, int plane)
{
    int step = is_dependent(slice, qp, plane) ? dependent_step(quantizer_step(qp)) : quantizer_step(qp);
    return (Dequantizer){step, slice->stream->tools & TOOL_LEVEL_BIAS ? level_bias(step) : 0};
}

static inline LayerFrame *slice_reference(const Slice *slice, int ref)
{
    assert(ref >= 0 && ref < slice_ref_count(slice) && slice->references.ref[ref]);
    return &slice->references.ref[ref]->layer[slice->layer];
}

static inline Area superblock_area(const Slice *slice, int index)
{
    int log2 = slice->superblock_log2;
    int x = index % slice->superblock_columns << log2, y = index / slice->superblock_columns << log2;
    return (Area){x, y, min_int(1 << log2, slice->width - x), min_int(1 << log2, slice->height - y)};
}

static inline int superblock_index(const Slice *slice, int x, int y)
{
    return (y >> slice->superblock_log2) * slice->superblock_columns + (x >> slice->superblock_log2);
}

static inline int cell_index(const Slice *slice, int x, int y)
{
    assert(x >= 0 && x < slice->width && y >= 0 && y < slice->height);
    return (y >> 3) * slice->cell_stride + (x >> 3);
}

static inline Cell *cell_at(const Slice *slice, int x, int y)
{
    return &slice->own->cells[cell_index(slice, x, y)];
}

/* For a sample to the left of or above the current block: its cell, or NULL outside the picture or packet. */
static inline const Cell *earlier_cell(const Slice *slice, int x, int y)
{
    int first = slice->header.first_superblock;
    return x < 0 || y < 0 || (first && superblock_index(slice, x, y) < first) ? NULL : cell_at(slice, x, y);
}

/* The cell of the layer below that lies under a sample of this layer. */
static inline const Cell *base_cell_at(const Slice *slice, int x, int y)
{
    assert(slice->base && x >= 0 && x < slice->width && y >= 0 && y < slice->height);
    int column = x >> (3 + slice->base_shift), row = y >> (3 + slice->base_shift);
    if (slice->base_thirds) {
        /* By the centre of the sample's cell. Rounding up to macroblocks may have left the layer below
         * shorter. */
        column = min_int((2 * column + 1) / 3, slice->base_cell_stride - 1);
        row = min_int((2 * row + 1) / 3, slice->base_cell_rows - 1);
    }
    return &slice->base->cells[row * slice->base_cell_stride + column];
}

/* Whether the layer below has another size. */
static inline bool slice_upsamples(const Slice *slice)
{
    return slice->base_shift || slice->base_thirds;
}

/* The planes from the first of these up to the second are those of a set. */
static inline int first_plane(Planes planes)
{
    return !(planes & PLANES_LUMA);
}

static inline int end_plane(Planes planes)
{
    return planes & PLANES_CHROMA ? 3 : 1;
}

/* A view of `picture` whose origin is the luma sample (x, y). */
static inline StrataImage view_at(const StrataImage *picture, int x, int y)
{
    /* Built whole: a copy that is then changed in parts stalls the loads that follow. */
    int left = x >> shift_x(picture, 1), top = y >> shift_y(picture, 1);
    return (StrataImage){.width = picture->width,
                         .height = picture->height,
                         .depth = picture->depth,
                         .chroma = picture->chroma,
                         .plane = {image_at(picture, 0, x, y), image_at(picture, 1, left, top),
                                   image_at(picture, 2, left, top)},
                         .stride = {picture->stride[0], picture->stride[1], picture->stride[2]}};
}

/* The luma samples that a unit lies over, within its macroblock. */
static inline Area unit_area(const StrataImage *picture, int unit)
{
    int plane = unit_plane(unit), index = plane ? (unit - LUMA_UNITS) >> 1 : unit;
    int across = !shift_x(picture, plane);
    return (Area){(index & across) * CELL, (index >> across) * CELL, CELL << !across,
                  CELL << shift_y(picture, plane)};
}

/* The first sample of a unit, given a view whose origin is its macroblock's. A subsampled direction has only
 * one unit, so the place in luma samples serves every plane. */
static inline uint8_t *unit_samples(const StrataImage *mb, int unit)
{
    Area area = unit_area(mb, unit);
    return image_at(mb, unit_plane(unit), area.x, area.y);
}

#endif
