#include "decoder/analysis.h"

#include "layers/predict/candidates.h"
#include "layers/predict/inter.h"

_Static_assert(offsetof(StrataBlock, vector_count) == 6 * sizeof(int),
               "`tools` fills what was padding in 1.0.0");
_Static_assert((int)STRATA_BASIS_DST == BASIS_DST && (int)STRATA_BASIS_FLIPPED_DST == BASIS_FLIPPED_DST &&
                   (int)STRATA_BASIS_IDENTITY == BASIS_IDENTITY,
               "bases are shown by their own numbers");

void analysis_keep_prediction(const Slice *slice, int plane, Area area)
{
    StrataImage to = view_at(&slice->own->prediction.view, area.x, area.y),
                from = view_at(&slice->recon, area.x, area.y);
    for (int y = 0; y < area.height >> shift_y(&to, plane); y++)
        memcpy(image_at(&to, plane, 0, y), image_at(&from, plane, 0, y),
               (size_t)(area.width >> shift_x(&to, plane)) << sample_log2(&to));
}

/* Of an orthonormal transform, in samples as callers get them. QP 4 has a step of one at 8 bits. */
static double shown_step(const Slice *slice, int step)
{
    return (double)step / quantizer_step(4) * (1 << (slice->stream->video.depth - 8));
}

static void keep_levels(const Slice *slice, int x, int y, const MbResidual *mb, int unit)
{
    LayerFrame *own = slice->own;
    int plane = unit_plane(unit), side = transform_side(mb->transform[unit]), count = side * side;
    Area area = unit_area(&slice->recon, unit);
    Dequantizer by = slice_dequantizer(slice, plane_qp(slice, mb->qp, plane), plane);
    for (unsigned left = mb->coded[unit]; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        StrataTransformBlock block = {
            .plane = plane,
            .x = ((x + area.x) >> shift_x(&slice->recon, plane)) + side * z_column(index),
            .y = ((y + area.y) >> shift_y(&slice->recon, plane)) + side * z_row(index),
            .side = side,
            .across = (StrataBasis)mb->bases[unit].across,
            .down = (StrataBasis)mb->bases[unit].down,
            .step = shown_step(slice, by.step),
            .bias = shown_step(slice, by.bias << STEP_FRACTION_BITS),
            .first_level = own->levels.size / sizeof *mb->levels,
        };
        bytes_append(&own->levels, &mb->levels[unit * UNIT_SAMPLES + index * count],
                     (size_t)count * sizeof *mb->levels);
        bytes_append(&own->transforms, &block, sizeof block);
    }
    own->blocks.failed |= own->levels.failed || own->transforms.failed;
}

void analysis_keep_residual(const Slice *slice, int x, int y, const MbResidual *mb)
{
    for (int unit = 0; unit < slice->unit_count; unit++)
        if (mb->coded[unit])
            keep_levels(slice, x, y, mb, unit);
    for (int i = 0; i < 4 * LUMA_UNITS; i++) {
        int unit = mb_is_one_transform(mb) ? 0 : i / 4;
        if (mb->coded[unit])
            slice->own->residuals[(y / 4 + z_row(i)) * (slice->width / 4) + x / 4 + z_column(i)] =
                (StrataResidual){.across = mb->bases[unit].across, .down = mb->bases[unit].down};
    }
}

static bool band_corrects(const Slice *slice, Area area)
{
    for (int y = area.y; slice_has_band(slice) && y < area.y + area.height; y += CELL)
        for (int x = area.x; x < area.x + area.width; x += CELL)
            if (cell_luma_cbf(base_cell_at(slice, x, y)))
                return true;
    return false;
}

static StrataMode mode_of(const Slice *slice, const Block *block, Area area, const Motion *motion)
{
    if (block->intra)
        return STRATA_MODE_INTRA;
    if (motion->ref[0] == REF_BASE)
        return STRATA_MODE_TEXTURE;
    if (motion_uses_base(motion))
        return STRATA_MODE_MIXED;
    return band_corrects(slice, area) ? STRATA_MODE_BAND : STRATA_MODE_TEMPORAL;
}

static uint16_t tools_of(const Slice *slice, const Block *block, const Motion *motion)
{
    unsigned tools = follows_flow(slice, motion) ? STRATA_BLOCK_OPTICAL_FLOW : 0;
    for (int i = 0; i < motion_vector_count(motion); i++)
        if (is_weighted(slice, motion->ref[i]))
            tools |= STRATA_BLOCK_WEIGHTED;
    if (!slope_is_flat(motion->slope))
        tools |= STRATA_BLOCK_AFFINE;
    if (!block->intra && slice_switches_band(slice) && !slice_has_band(slice))
        tools |= STRATA_BLOCK_NO_BAND;
    return (uint16_t)tools;
}

/* A block's bits are shared among its pieces by area. */
static void add_piece(const Slice *slice, const Block *block, Area area, bool inherited, const double *bits)
{
    const Motion *motion = &cell_at(slice, area.x, area.y)->motion;
    double share = (double)(area.width * area.height) / (1 << 2 * block->size_log2);
    StrataBlock piece = {
        .x = area.x,
        .y = area.y,
        .width = area.width,
        .height = area.height,
        .mode = bits ? mode_of(slice, block, area, motion) : STRATA_MODE_CONCEALED,
        .skipped = bits && block_is_skipped(block),
        .base_motion = inherited && motion_vector_count(motion),
        .tools = bits ? tools_of(slice, block, motion) : 0,
        .vector_count = motion_vector_count(motion),
        .qp = cell_at(slice, area.x, area.y)->qp,
        .mode_bits = bits ? share * bits[BITS_FOR_MODE] : 0,
        .motion_bits = bits ? share * bits[BITS_FOR_MOTION] : 0,
        .coefficient_bits = bits ? share * bits[BITS_FOR_COEFFICIENTS] : 0,
    };
    for (int i = 0; i < piece.vector_count; i++) {
        Vector vector = local_vector(slice, motion, i, area);
        piece.vector[i] = (StrataVector){.x = (double)vector.x / (1 << VECTOR_FRACTION_BITS),
                                         .y = (double)vector.y / (1 << VECTOR_FRACTION_BITS),
                                         .frame = slice->frame->first_frame +
                                                  slice->references.ref[motion->ref[i]]->number};
    }
    bytes_append(&slice->own->blocks, &piece, sizeof piece);
}

/* Inherited motion may vary within a part, which is then shown as the pieces that it is predicted in. */
static void add_inherited(const Slice *slice, const Block *block, Area area, const double *bits)
{
    Area halves[2];
    if (!split_by_motion(slice, area, halves)) {
        add_piece(slice, block, area, true, bits);
        return;
    }
    for (int i = 0; i < 2; i++)
        add_inherited(slice, block, halves[i], bits);
}

void analysis_add_block(const Slice *slice, const Block *block, const double bits[BITS_FOR_COUNT])
{
    for (int i = 0; i < part_count(block); i++) {
        if (merge_inherits(slice, block->part[i].merge))
            add_inherited(slice, block, part_area(block, i), bits);
        else
            add_piece(slice, block, part_area(block, i), false, bits);
    }
}

void analysis_add_external(const Slice *slice)
{
    const StrataLayerFrame *shown = &slice->own->shown;
    for (int plane = 0; plane < end_plane(slice->planes); plane++)
        analysis_keep_prediction(slice, plane, (Area){0, 0, slice->width, slice->height});
    StrataBlock whole = {.width = slice->width,
                         .height = slice->height,
                         .mode = shown->concealed ? STRATA_MODE_CONCEALED : STRATA_MODE_EXTERNAL,
                         .qp = shown->qp,
                         .coefficient_bits = 8.0 * (double)shown->bytes};
    bytes_append(&slice->own->blocks, &whole, sizeof whole);
}

void analysis_finish(const Slice *slice)
{
    LayerFrame *own = slice->own;
    int stride = slice->width / 4;
    const Cell untold = {.qp = (int8_t)own->shown.qp}; /* the cells of an external base are only estimates */
    for (int y = 0; y < slice->height / 4; y++)
        for (int x = 0; x < stride; x++) {
            const Cell *cell = own->external_type ? &untold : cell_at(slice, 4 * x, 4 * y);
            StrataResidual *residual = &own->residuals[y * stride + x];
            own->transform_sizes[y * stride + x] = cell->transform_side;
            residual->coded = cell->flags & CELL_MB_CODED;
            residual->qp = cell->qp;
            if (!cell->transform_side) /* an earlier frame's may still be there */
                residual->across = residual->down = STRATA_BASIS_DCT;
        }
    present(&own->extra_presenter, slice->stream, &own->prediction.view, &own->shown.prediction_image,
            &own->shown.prediction);
    own->shown.blocks = (const StrataBlock *)(const void *)own->blocks.data;
    own->shown.block_count = own->blocks.size / sizeof(StrataBlock);
    own->shown.transform_sizes = own->transform_sizes;
    own->shown.residuals = own->residuals;
    own->shown.transform_stride = stride;
    own->shown.transform_count = own->transforms.size / sizeof(StrataTransformBlock);
    if (own->shown.transform_count) {
        own->shown.transforms = (const StrataTransformBlock *)(const void *)own->transforms.data;
        own->shown.levels = (const int16_t *)(const void *)own->levels.data;
    }
}
