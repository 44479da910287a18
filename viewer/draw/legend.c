/* What the picture and each overlay that is on mean, in as many lines as it takes. */
#include "viewer/draw/content.h"
#include "viewer/draw/parts.h"

#include "os/text.h"

enum {
    LINE_HEIGHT = 20,
    PADDING = 5,
    GROUP_GAP = 22,
    RAMP_WIDTH = 80,
};

/* A group is gone through twice: once to find its width, and once to draw it. */
typedef struct Pen {
    Ui *ui;
    Rect line; /* what is left of it */
    bool drawing;
} Pen;

static void put_text(Pen *pen, Color color, const char *text)
{
    Font font = FONT(TEXT_SMALL, color);
    cut_left(&pen->line, 7 + (pen->drawing ? canvas_text(pen->ui->canvas, pen->line, font, "%s", text)
                                           : canvas_text_width(pen->ui->canvas, font, text)));
}

static Rect cut_swatch(Pen *pen, double width)
{
    Rect swatch = rect_inset(cut_left(&pen->line, width), 0, (LINE_HEIGHT - 10) / 2.0);
    cut_left(&pen->line, 5);
    return swatch;
}

static void put_swatch(Pen *pen, Color color, const char *text)
{
    cut_left(&pen->line, 2);
    Rect swatch = cut_swatch(pen, 10);
    if (pen->drawing)
        canvas_fill_rounded(pen->ui->canvas, swatch, 2, color);
    put_text(pen, COLOR_QUIET, text);
}

static void put_ramp(Pen *pen, const char *low, const char *high, Color (*color_of)(double), double from)
{
    put_text(pen, COLOR_QUIET, low);
    Rect ramp = cut_swatch(pen, RAMP_WIDTH);
    for (int i = 0; pen->drawing && i < RAMP_WIDTH; i += 2)
        canvas_fill(pen->ui->canvas, cut_left(&ramp, 2), color_of(from + (1 - from) * (i + 1) / RAMP_WIDTH));
    put_text(pen, COLOR_QUIET, high);
}

static void put_content(Pen *pen)
{
    static const char *const meanings[CONTENT_COUNT] = {
        [CONTENT_DECODED] = "what a receiver shows",
        [CONTENT_ORIGINAL] = "each layer before coding",
        [CONTENT_PREDICTION] = "before the residual is added",
        [CONTENT_RESIDUAL] = "decoded − prediction",
        [CONTENT_ERROR] = "decoded − original",
        [CONTENT_ADDED] = "decoded − the layer below",
    };
    const View *view = pen->ui->view;
    put_text(pen, COLOR_TEXT, content_name(view->content));
    put_text(pen, COLOR_QUIET, meanings[view->content]);
    const StrataVideo *video = &pen->ui->scene->main.info->video;
    if (!content_is_difference(view->content))
        return;
    char low[24] = "", high[24] = "";
    text_append(low, sizeof low, "in luma:  −%g", difference_range(video, view));
    text_append(high, sizeof high, "+%g", difference_range(video, view));
    put_ramp(pen, low, high, difference_color, -1);
}

static void put_overlay(Pen *pen, Overlay overlay)
{
    static const char *const vectors[VECTOR_KINDS] = {"past", "future", "from the base"};
    static const char *const sides[] = {"2×2", "4×4", "8×8", "16×16"};
    put_text(pen, COLOR_TEXT, overlay_name(overlay));
    if (overlay == OVERLAY_GRID)
        put_text(pen, COLOR_QUIET, "prediction blocks");
    for (int i = 0; overlay == OVERLAY_TRANSFORMS && i < COUNT_OF(sides); i++)
        put_swatch(pen, transform_color(2 << i), sides[i]);
    for (StrataMode mode = 0; overlay == OVERLAY_MODES && mode < STRATA_MODE_CONCEALED; mode++)
        put_swatch(pen, mode_color(mode), mode_name(mode));
    if (overlay == OVERLAY_TRANSFORMS) {
        put_swatch(pen, COLOR_TRANSFORM_SKIP, "transform skip");
        put_text(pen, COLOR_QUIET, "(striped: DST-VII)");
    }
    if (overlay == OVERLAY_MODES) {
        put_text(pen, COLOR_QUIET, "(faint: skipped; striped: band off)  Dots:");
        put_swatch(pen, COLOR_FLOW, "optical flow");
        put_swatch(pen, COLOR_WEIGHTED, "weighted");
        put_swatch(pen, COLOR_AFFINE, "affine");
    }
    if (overlay == OVERLAY_QP) {
        char low[40] = "", high[40] = "";
        text_append(low, sizeof low, "against the frame's:  −%d", QP_REACH);
        text_append(high, sizeof high, "+%d  (grey: no residual)", QP_REACH);
        put_ramp(pen, low, high, amount_color, 0);
    }
    if (overlay == OVERLAY_BITS)
        put_ramp(pen, "per sample:  1/256", "4", amount_color, 0);
    for (VectorKind kind = 0; overlay == OVERLAY_VECTORS && kind < VECTOR_KINDS; kind++)
        put_swatch(pen, vector_color(kind), vectors[kind]);
    if (overlay == OVERLAY_CONCEALED)
        put_swatch(pen, COLOR_LOST, "striped: lost, and made up");
}

static void put_limits(Pen *pen)
{
    const StrataVideo *video = &pen->ui->scene->main.info->video;
    char limits[192] = "";
    shading_list_limits(video, limits, sizeof limits);
    if (!video->upright && !orientation_is_right_angled(orientation_of(video)))
        text_append(limits, sizeof limits, "Its rotation by %d° is not applied.", video->rotation);
    if (limits[0])
        put_text(pen, COLOR_ORANGE, limits);
}

/* By the overlays' numbers, after the picture's own at -1. */
static void put_group(Pen *pen, int group)
{
    if (group < 0) {
        put_content(pen);
        put_limits(pen);
    } else {
        put_overlay(pen, (Overlay)group);
    }
}

static bool is_needed(const Ui *ui, int group)
{
    const Scene *scene = ui->scene;
    bool lossy = config_loss(scene->config) > 0 || scene->main.state.damage.concealed_frames ||
                 scene->second.state.damage.concealed_frames;
    return group < 0 || (ui->view->overlay[group] && (group != OVERLAY_CONCEALED || lossy));
}

/* Returns the height. */
static double flow(Ui *ui, Rect area, bool drawing)
{
    Pen pen = {.ui = ui, .drawing = drawing};
    double top = area.y;
    for (int group = -1; group < OVERLAY_COUNT; group++) {
        if (!is_needed(ui, group))
            continue;
        Pen trial = {ui, pen.line, false};
        put_group(&trial, group);
        if (trial.line.width < 0)
            pen.line = cut_top(&area, LINE_HEIGHT);
        put_group(&pen, group);
        cut_left(&pen.line, GROUP_GAP);
    }
    return area.y - top;
}

void draw_legend(Ui *ui, Rect *area)
{
    double height = flow(ui, rect_inset(*area, MARGIN, 0), false);
    flow(ui, rect_inset(cut_bottom(area, height + 2 * PADDING), MARGIN, PADDING), true);
}
