#include "viewer/draw/screen.h"

#include "viewer/draw/parts.h"

/* In units. */
enum {
    LAYOUT_WIDTH = 1200,
    LAYOUT_HEIGHT = 700,
    HEADER_HEIGHT = 46,
    TRANSPORT_HEIGHT = 38,
    SIDEBAR_WIDTH = 264,
    HIERARCHY_WIDTH = 221,
};

double screen_scale(CanvasSize size)
{
    return fmin(size.scale, fmin((double)size.width / LAYOUT_WIDTH, (double)size.height / LAYOUT_HEIGHT));
}

static void draw_analysis(Ui *ui, Rect area)
{
    Rect sidebar = cut_right(&area, SIDEBAR_WIDTH);
    Rect charts = cut_bottom(&area, round(clamp_real(area.height * 0.2, 124, 200)));
    canvas_fill(ui->canvas, area, COLOR_STAGE);
    draw_legend(ui, &area);
    Probe probe = draw_stage(ui, area);

    canvas_fill(ui->canvas, charts, COLOR_PANEL);
    canvas_fill(ui->canvas, cut_top(&charts, 1), COLOR_RULE);
    charts = rect_inset(charts, MARGIN, 4);
    draw_hierarchy(ui, cut_right(&charts, HIERARCHY_WIDTH));
    draw_charts(ui, charts);
    draw_sidebar(ui, sidebar, &probe);
}

static void draw_message(Ui *ui, Rect area, const char *message)
{
    Font font = FONT(TEXT_BODY, COLOR_STAGE, .align = ALIGN_CENTRE);
    double width = fmin(canvas_text_width(ui->canvas, font, message) + 2 * MARGIN, area.width - 2 * MARGIN);
    Rect pill = {rect_centre(area).x - width / 2, area.y + 56, width, 32};
    canvas_fill_rounded(ui->canvas, rect_inset(pill, -2, -2), 18, with_alpha(COLOR_BLACK, 0.5));
    canvas_fill_rounded(ui->canvas, pill, 16, COLOR_TEXT);
    canvas_text(ui->canvas, rect_inset(pill, MARGIN, 0), font, "%s", message);
}

bool screen_draw(const Scene *scene, CanvasSize size, uint32_t *pixels, int stride, Targets *targets)
{
    size.scale = screen_scale(size);
    Canvas canvas = canvas_begin(size, pixels, stride);
    Ui ui = {&canvas, scene, scene->view, targets};
    const Rect whole = {0, 0, size.width / size.scale, size.height / size.scale};
    Rect area = whole;
    targets->count = 0;
    draw_header(&ui, cut_top(&area, HEADER_HEIGHT));
    draw_transport(&ui, cut_bottom(&area, TRANSPORT_HEIGHT));
    if (scene->view->arrangement == ARRANGE_MERGE)
        draw_inspector(&ui, area);
    else
        draw_analysis(&ui, area);
    if (scene->view->help)
        draw_help(&ui, whole);
    if (scene->message[0])
        draw_message(&ui, area, scene->message);
    return canvas_end(&canvas);
}
