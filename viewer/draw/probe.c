/* The values of the sample under the pointer, and of its block. */
#include "viewer/draw/parts.h"

#include "os/text.h"

enum {
    LINE_HEIGHT = 16,
    VALUE_WIDTH = 38,
};

static void draw_values(Ui *ui, Rect *area, const char *label, const StrataImage *picture, int x, int y)
{
    if (!picture || !picture->plane[0])
        return;
    Rect line = cut_top(area, LINE_HEIGHT);
    for (int plane = plane_count(picture) - 1; plane >= 0; plane--)
        canvas_text(ui->canvas, cut_right(&line, VALUE_WIDTH), FONT(TEXT_SMALL, COLOR_TEXT, ALIGN_RIGHT),
                    "%d",
                    image_sample(picture, plane, x >> shift_x(picture, plane), y >> shift_y(picture, plane)));
    canvas_text(ui->canvas, line, FONT(TEXT_SMALL, COLOR_QUIET), "%s", label);
}

static void draw_residual(Ui *ui, Rect line, const SnapshotLayer *layer, int index)
{
    static const char *const bases[] = {"DCT", "DST", "flip DST", "skip"};
    const StrataResidual *residual = &layer->residuals[index];
    int side = layer->transform_sizes[index];
    char text[64] = "";
    text_append(text, sizeof text, "QP %d, ", residual->qp);
    if (!side)
        text_append(text, sizeof text, "%s", residual->coded ? "no luma levels here" : "no residual");
    else if (residual->across == residual->down)
        text_append(text, sizeof text, "%d×%d %s", side, side, bases[residual->across]);
    else
        text_append(text, sizeof text, "%d×%d %s → %s ↓", side, side, bases[residual->across],
                    bases[residual->down]);
    canvas_text(ui->canvas, line, FONT(TEXT_SMALL, COLOR_QUIET), "%s", text);
}

static void draw_tools(Ui *ui, Rect *area, unsigned tools)
{
    static const char *const names[] = {"optical flow", "weights", "band off",
                                        "affine"}; /* by StrataBlockTool's bits */
    char text[64] = "";
    for (unsigned left = tools; left; left &= left - 1)
        text_append(text, sizeof text, "%s %s", text[0] ? "," : "With", names[__builtin_ctz(left)]);
    if (tools)
        canvas_text(ui->canvas, cut_top(area, LINE_HEIGHT), FONT(TEXT_SMALL, COLOR_QUIET), "%s", text);
}

static void draw_block(Ui *ui, Rect area, const Pane *pane, const StrataBlock *block, int index)
{
    const Snapshot *snapshot = pane->snapshot;
    Font font = FONT(TEXT_SMALL, COLOR_QUIET);
    cut_top(&area, 6);
    Rect line = cut_top(&area, LINE_HEIGHT);
    canvas_fill_rounded(ui->canvas, rect_inset(cut_left(&line, 10), 0, 3), 2, mode_color(block->mode));
    cut_left(&line, 6);
    canvas_text(ui->canvas, line, FONT(TEXT_SMALL, COLOR_TEXT), "%d×%d %s%s", block->width, block->height,
                mode_name(block->mode), block->skipped ? ", skipped" : "");
    draw_tools(ui, &area, block->tools);
    draw_residual(ui, cut_top(&area, LINE_HEIGHT), pane->layer, index);
    canvas_text(ui->canvas, cut_top(&area, LINE_HEIGHT), font, "Bits: %.0f mode, %.0f motion, %.0f coeff.",
                block->mode_bits, block->motion_bits, block->coefficient_bits);
    for (int i = 0; i < block->vector_count && area.height >= LINE_HEIGHT - 2; i++)
        canvas_text(ui->canvas, cut_top(&area, LINE_HEIGHT), font, "Vector %+.2f, %+.2f to frame %g",
                    block->vector[i].x, block->vector[i].y,
                    (double)block->vector[i].frame / snapshot->info.frame_step);
}

static void draw_hints(Ui *ui, Rect area)
{
    static const char *const hints[][2] = {
        {"Point", "to read samples and blocks"},
        {"Click", "to inspect the merge there"},
        {"Scroll", "to zoom"},
        {"Drag", "to pan"},
    };
    widget_heading(ui, &area, "In the pictures");
    for (size_t i = 0; i < sizeof hints / sizeof *hints; i++) {
        Rect line = cut_top(&area, LINE_HEIGHT + 2);
        canvas_text(ui->canvas, cut_left(&line, 42), FONT(TEXT_SMALL, COLOR_TEXT), "%s", hints[i][0]);
        canvas_text(ui->canvas, line, FONT(TEXT_SMALL, COLOR_QUIET), "%s", hints[i][1]);
    }
}

void draw_probe(Ui *ui, Rect area, const Probe *probe)
{
    static const char *const planes[] = {"Y", "Cb", "Cr"};
    const Pane *pane = &probe->pane;
    if (!pane->snapshot) {
        draw_hints(ui, area);
        return;
    }
    int x, y;
    pane_sample_at(pane, probe->place, &x, &y);
    char heading[64] = "";
    if (pane->layer)
        text_append(heading, sizeof heading, "L%d ", pane->layer->record.layer);
    text_append(heading, sizeof heading, "at %d, %d", x, y);
    Rect columns = area;
    widget_heading(ui, &area, heading);
    columns.height -= area.height;
    for (int plane = plane_count(&pane->snapshot->layer[0].decoded.view) - 1; plane >= 0; plane--)
        canvas_text(ui->canvas, cut_right(&columns, VALUE_WIDTH), FONT(TEXT_SMALL, COLOR_FAINT, ALIGN_RIGHT),
                    "%s", planes[plane]);
    area = rect_inset(area, 0, -4);
    if (!pane->layer) {
        draw_values(ui, &area, "Source", snapshot_source(pane->snapshot), x, y);
        return;
    }
    draw_values(ui, &area, content_name(CONTENT_DECODED), &pane->layer->decoded.view, x, y);
    draw_values(ui, &area, content_name(CONTENT_ORIGINAL), &pane->layer->original.view, x, y);
    draw_values(ui, &area, content_name(CONTENT_PREDICTION), &pane->layer->prediction.view, x, y);
    const StrataBlock *block = snapshot_block_at(pane->layer, x, y);
    if (block)
        draw_block(ui, area, pane, block, transform_index(pane->layer, x, y));
}
