/* The encoder's decisions, drawn over a layer. Marks that would be too small to tell apart are thinned out.
 */
#include "viewer/draw/pane.h"

#include "experiments/block_log.h"
#include "util/arith.h"

#define FILL_ALPHA 0.68
#define SKIPPED_ALPHA 0.3

/* In thicknesses of a line. */
enum {
    VECTOR_SPACING = 11,
    SMALLEST_OUTLINED = 4,
    BADGE = 3,
};

enum {
    MACROBLOCK = 16, /* the smallest square with a QP of its own */
};

typedef struct Sheet {
    Raster raster;
    Mapping mapping;
    const Snapshot *snapshot;
    const SnapshotLayer *layer;
} Sheet;

typedef void MarkBlock(const Sheet *sheet, const StrataBlock *block, Box box);

static void mark_blocks(const Sheet *sheet, MarkBlock *mark)
{
    for (size_t i = 0; i < sheet->layer->block_count; i++) {
        const StrataBlock *block = &sheet->layer->blocks[i];
        Box box = mapping_box(&sheet->mapping, block->x, block->y, block->width, block->height);
        if (!box_is_empty(box_overlap(box, sheet->raster.clip)))
            mark(sheet, block, box);
    }
}

static void mark_mode(const Sheet *sheet, const StrataBlock *block, Box box)
{
    raster_fill(&sheet->raster, box,
                with_alpha(mode_color(block->mode), block->skipped ? SKIPPED_ALPHA : FILL_ALPHA));
    if (block->tools & STRATA_BLOCK_NO_BAND)
        raster_hatch(&sheet->raster, box, with_alpha(COLOR_NO_BAND, 0.5));
    int side = BADGE * sheet->raster.line, gap = 2 * sheet->raster.line;
    if (min_int(box.right - box.left, box.bottom - box.top) < side + 2 * gap)
        return;
    int left = box.left + gap, top = box.top + gap, right = box.right - gap, bottom = box.bottom - gap;
    if (block->tools & STRATA_BLOCK_OPTICAL_FLOW)
        raster_fill(&sheet->raster, (Box){left, top, left + side, top + side}, COLOR_FLOW);
    if (block->tools & STRATA_BLOCK_AFFINE)
        raster_fill(&sheet->raster, (Box){right - side, top, right, top + side}, COLOR_AFFINE);
    if (block->tools & STRATA_BLOCK_WEIGHTED)
        raster_fill(&sheet->raster, (Box){right - side, bottom - side, right, bottom}, COLOR_WEIGHTED);
}

static Color qp_color(const SnapshotLayer *layer, int qp)
{
    return amount_color(clamp_real(0.5 + 0.5 * (qp - layer->record.qp) / QP_REACH, 0, 1));
}

/* A macroblock without levels sends no QP, and stays grey. */
static void mark_qps(const Sheet *sheet)
{
    const SnapshotLayer *layer = sheet->layer;
    Box seen = sheet->mapping.samples;
    for (int y = seen.top / MACROBLOCK * MACROBLOCK; y < seen.bottom; y += MACROBLOCK)
        for (int x = seen.left / MACROBLOCK * MACROBLOCK; x < seen.right; x += MACROBLOCK) {
            const StrataResidual *residual = &layer->residuals[transform_index(layer, x, y)];
            if (residual->coded)
                raster_fill(&sheet->raster, mapping_box(&sheet->mapping, x, y, MACROBLOCK, MACROBLOCK),
                            with_alpha(qp_color(layer, residual->qp), 0.75));
        }
}

static Color bits_color(const StrataBlock *block)
{
    double per_sample = fmax(block_bits(block) / (block->width * block->height), FEWEST_BITS);
    return amount_color(log(per_sample / FEWEST_BITS) / log(MOST_BITS / FEWEST_BITS));
}

static void mark_bits(const Sheet *sheet, const StrataBlock *block, Box box)
{
    raster_fill(&sheet->raster, box, with_alpha(bits_color(block), 0.75));
}

static void mark_concealed(const Sheet *sheet, const StrataBlock *block, Box box)
{
    if (block->mode != STRATA_MODE_CONCEALED)
        return;
    raster_fill(&sheet->raster, box, with_alpha(COLOR_LOST, 0.2));
    raster_hatch(&sheet->raster, box, with_alpha(COLOR_LOST, 0.75));
}

/* Dark beside light, so that it shows on any picture. */
static void mark_edges(const Sheet *sheet, const StrataBlock *block, Box box)
{
    (void)block;
    int line = sheet->raster.line;
    bool roomy = box.right - box.left >= 2 * SMALLEST_OUTLINED * line;
    raster_corner(&sheet->raster, box, with_alpha(COLOR_BLACK, roomy ? 0.6 : 0.35));
    if (roomy)
        raster_corner(&sheet->raster, (Box){box.left + line, box.top + line, box.right, box.bottom},
                      with_alpha(COLOR_WHITE, 0.22));
}

static bool spans_multiple(int from, int to, int of)
{
    return round_up(from, of) < to;
}

/* From the middle of the block to where its prediction lies. Small blocks take turns, by a fixed lattice. */
static void mark_vectors(const Sheet *sheet, const StrataBlock *block, Box box)
{
    const Raster *raster = &sheet->raster;
    double step = sheet->mapping.step;
    int lattice = 1 << (int)ceil(log2(fmax(VECTOR_SPACING * raster->line / step, 1)));
    if (!spans_multiple(block->x, block->x + block->width, lattice) ||
        !spans_multiple(block->y, block->y + block->height, lattice))
        return;
    int x = (box.left + box.right) / 2, y = (box.top + box.bottom) / 2, line = raster->line;
    for (int i = 0; i < block->vector_count; i++) {
        const StrataVector *vector = &block->vector[i];
        bool future = vector->frame > sheet->snapshot->number * sheet->snapshot->info.frame_step;
        Color color = vector_color(block->base_motion ? VECTOR_FROM_BASE
                                   : future           ? VECTOR_TO_FUTURE
                                                      : VECTOR_TO_PAST);
        Point by = mapping_distance(&sheet->mapping, (Point){vector->x, vector->y});
        Point from = {x + 0.5, y + 0.5}, to = {from.x + by.x, from.y + by.y};
        raster_line(raster, (Point){from.x + line, from.y + line}, (Point){to.x + line, to.y + line},
                    with_alpha(COLOR_BLACK, 0.6));
        if (i == 0)
            raster_fill(raster, (Box){x - line, y - line, x + 2 * line + 1, y + 2 * line + 1},
                        with_alpha(COLOR_BLACK, 0.5));
        raster_fill(raster, (Box){x - line, y - line, x + line + 1, y + line + 1}, color);
        raster_line(raster, from, to, color);
    }
}

static void mark_transform(const Raster *raster, Box box, Color color, BasisKind kind)
{
    int line = raster->line;
    bool outlined = box.right - box.left >= SMALLEST_OUTLINED * line;
    raster_fill(raster, box, with_alpha(color, outlined ? 0.2 : 0.6));
    if (kind == BASIS_KIND_DST)
        raster_hatch(raster, box, with_alpha(COLOR_DST, 0.55));
    if (kind == BASIS_KIND_SKIP)
        raster_fill(raster, box, with_alpha(COLOR_TRANSFORM_SKIP, 0.75));
    if (!outlined)
        return;
    raster_corner(raster, box, with_alpha(color, 0.85));
    raster_fill(raster, (Box){box.left, box.bottom, box.right + line, box.bottom + line},
                with_alpha(color, 0.6));
    raster_fill(raster, (Box){box.right, box.top, box.right + line, box.bottom}, with_alpha(color, 0.6));
}

static void mark_transforms(const Sheet *sheet)
{
    enum {
        LARGEST = 32
    };
    const SnapshotLayer *layer = sheet->layer;
    Box seen = sheet->mapping.samples;
    for (int y = seen.top / LARGEST * LARGEST; y < seen.bottom; y += TRANSFORM_CELL)
        for (int x = seen.left / LARGEST * LARGEST; x < seen.right; x += TRANSFORM_CELL) {
            int index = transform_index(layer, x, y), side = layer->transform_sizes[index];
            if (!side || x % side || y % side)
                continue;
            for (int down = 0; down < TRANSFORM_CELL; down += side)
                for (int across = 0; across < TRANSFORM_CELL; across += side)
                    mark_transform(&sheet->raster,
                                   mapping_box(&sheet->mapping, x + across, y + down, side, side),
                                   transform_color(side), basis_kind(&layer->residuals[index]));
        }
}

static void write_bits(Canvas *canvas, const Pane *pane, const Mapping *mapping)
{
    for (size_t i = 0; i < pane->layer->block_count; i++) {
        const StrataBlock *block = &pane->layer->blocks[i];
        Rect cell = rect_overlap(
            mapping_rect(mapping, canvas, block->x, block->y, block->width, block->height), pane->visible);
        if (cell.width >= 30 && cell.height >= 20)
            canvas_text(canvas, cut_top(&cell, 18), FONT(TEXT_TINY, ink_on(bits_color(block)), ALIGN_CENTRE),
                        "%.0f", block_bits(block));
    }
}

static void write_qps(Canvas *canvas, const Pane *pane, const Mapping *mapping)
{
    Box seen = mapping->samples;
    for (int y = seen.top / MACROBLOCK * MACROBLOCK; y < seen.bottom; y += MACROBLOCK)
        for (int x = seen.left / MACROBLOCK * MACROBLOCK; x < seen.right; x += MACROBLOCK) {
            const StrataResidual *residual = &pane->layer->residuals[transform_index(pane->layer, x, y)];
            Rect cell =
                rect_overlap(mapping_rect(mapping, canvas, x, y, MACROBLOCK, MACROBLOCK), pane->visible);
            if (residual->coded && cell.width >= 20 && cell.height >= 18)
                canvas_text(canvas, cut_top(&cell, 18),
                            FONT(TEXT_TINY, ink_on(qp_color(pane->layer, residual->qp)), ALIGN_CENTRE), "%d",
                            residual->qp);
        }
}

void pane_draw_overlays(Canvas *canvas, const Pane *pane, const View *view)
{
    const bool *overlay = view->overlay;
    if (!pane->layer || pane->layer->uncoded)
        return;
    Sheet sheet = {raster_begin(canvas, pane->visible), pane_mapping(pane, canvas), pane->snapshot,
                   pane->layer};
    if (overlay[OVERLAY_MODES])
        mark_blocks(&sheet, mark_mode);
    if (overlay[OVERLAY_BITS])
        mark_blocks(&sheet, mark_bits);
    if (overlay[OVERLAY_QP] && pane->layer->residuals)
        mark_qps(&sheet);
    if (overlay[OVERLAY_CONCEALED] && pane->layer->record.concealed)
        mark_blocks(&sheet, mark_concealed);
    if (overlay[OVERLAY_TRANSFORMS])
        mark_transforms(&sheet);
    if (overlay[OVERLAY_GRID])
        mark_blocks(&sheet, mark_edges);
    if (overlay[OVERLAY_VECTORS])
        mark_blocks(&sheet, mark_vectors);
    raster_end(canvas);
    if (overlay[OVERLAY_BITS])
        write_bits(canvas, pane, &sheet.mapping);
    if (overlay[OVERLAY_QP] && pane->layer->residuals)
        write_qps(canvas, pane, &sheet.mapping);
}
