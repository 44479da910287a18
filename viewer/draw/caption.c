/* The two lines over a picture: what it is, and what it costs and gives. */
#include "viewer/draw/parts.h"

#include "os/text.h"
#include "sequences/stream_input.h"

#include <string.h>

typedef struct Caption {
    Color color;
    char title[64], detail[256], figures[128];
} Caption;

/* What tells the two streams of a wipe apart. */
static void describe_origin(const SessionPlan *plan, Caption *caption)
{
    const CodingConfig *config = &plan->config;
    if (plan->file->is_stream)
        text_append(caption->detail, sizeof caption->detail, " · %s", text_base_name(plan->file->name));
    else
        text_append(caption->detail, sizeof caption->detail, " · %s, %s", config_get(config, "method").text,
                    config_get(config, "inter-layer").text);
    if (config_loss(config) > 0)
        text_append(caption->detail, sizeof caption->detail, " · %g%% loss", config_loss(config));
}

static void describe_stand_in(const Snapshot *snapshot, int layer, Caption *caption)
{
    const FrameRecord *record = &snapshot->layer[layer].record;
    while (layer >= 0 && snapshot->layer[layer].uncoded)
        layer--;
    text_append(caption->detail, sizeof caption->detail, " · left out");
    text_append(caption->figures, sizeof caption->figures,
                layer < 0 ? "Repeats its last picture" : "Shows layer %d", layer);
    if (record->measured)
        text_append(caption->figures, sizeof caption->figures, " · %.2f dB", record->psnr[0]);
}

static void describe_figures(const SceneStream *stream, int layer, Caption *caption)
{
    const FrameRecord *record = &stream->snapshot->layer[layer].record;
    char *figures = caption->figures;
    size_t size = sizeof caption->figures;
    double kbps = stream->state.kbps[layer];
    if (record->left_out) {
        describe_stand_in(stream->snapshot, layer, caption);
        return;
    }
    if (stream->snapshot->layer[layer].uncoded) {
        text_append(figures, size, "Repeats its last picture · %.*f kbit/s", kbps < 100, kbps);
        return;
    }
    text_append(figures, size, "%c", record->type);
    if (stream->info->temporal_layers > 1)
        text_append(figures, size, " T%d", record->temporal_layer);
    text_append(figures, size, " · QP %d · %.*f kbit/s", record->qp, kbps < 100, kbps);
    if (record->measured)
        text_append(figures, size, " · %.2f dB", record->psnr[0]);
    if (record->concealed)
        text_append(caption->detail, sizeof caption->detail, " · concealed");
    else if (record->check == STRATA_CHECK_FAILED)
        text_append(caption->detail, sizeof caption->detail, " · wrong checksum");
}

static void describe_role(const StrataStreamInfo *info, int layer, Caption *caption)
{
    bool odd_step = layer_ratio(info, layer) != RATIO_2;
    int frame_step = stream_layer_step(info, layer);
    if (layer >= info->spatial_layers)
        text_append(caption->detail, sizeof caption->detail, " · quality");
    else if (layer == 0 && !(odd_step && frame_step > 1)) /* there is room for two */
        text_append(caption->detail, sizeof caption->detail, " · %s",
                    info->base_codec[0] ? info->base_codec : "base");
    if (odd_step)
        text_append(caption->detail, sizeof caption->detail, " · %s", info->ratio[layer]);
    if (frame_step > 1)
        text_append(caption->detail, sizeof caption->detail, " · 1/%d rate", frame_step);
}

static Caption describe(const Scene *scene, int subject)
{
    Caption caption = {.color = COLOR_QUIET, .title = "Source", .figures = "Uncoded"};
    const SceneStream *stream = subject >= SUBJECT_SECOND ? &scene->second : &scene->main;
    const StrataStreamInfo *info = stream->info;
    if (subject == SUBJECT_SOURCE) {
        text_append(caption.detail, sizeof caption.detail, "%d×%d", info->format.width, info->format.height);
        return caption;
    }
    int layer = subject >= SUBJECT_SECOND ? subject - SUBJECT_SECOND : subject;
    caption = (Caption){.color = layer_color(layer)};
    text_append(caption.title, sizeof caption.title,
                subject >= SUBJECT_SECOND ? "Second, layer %d" : "Layer %d", layer);
    text_append(caption.detail, sizeof caption.detail, "%d×%d", info->layer[layer].width,
                info->layer[layer].height);
    size_t plain = strlen(caption.detail);
    if (stream->snapshot)
        describe_figures(stream, layer, &caption);
    if (scene->second.plan && scene->view->arrangement == ARRANGE_WIPE)
        describe_origin(stream->plan, &caption);
    else if (!caption.detail[plain]) /* bad news takes the room */
        describe_role(info, layer, &caption);
    return caption;
}

void draw_caption(Ui *ui, Rect area, int subject, Align align)
{
    enum {
        DOT_WIDTH = 14,
        SPACE = 8
    };
    Caption caption = describe(ui->scene, subject);
    Font bold = FONT(TEXT_BODY, COLOR_TEXT, .bold = true), quiet = FONT(TEXT_SMALL, COLOR_QUIET);
    Rect line = cut_top(&area, 19);
    if (align == ALIGN_RIGHT)
        line = cut_right(&line,
                         fmin(line.width, DOT_WIDTH + canvas_text_width(ui->canvas, bold, caption.title) +
                                              SPACE + canvas_text_width(ui->canvas, quiet, caption.detail)));
    canvas_dot(ui->canvas, rect_point(cut_left(&line, DOT_WIDTH), (Point){0.3, 0.5}), 4, caption.color);
    cut_left(&line, canvas_text(ui->canvas, line, bold, "%s", caption.title) + SPACE);
    canvas_text(ui->canvas, line, quiet, "%s", caption.detail);
    canvas_text(ui->canvas, cut_top(&area, 16), FONT(TEXT_SMALL, COLOR_TEXT, align), "%s", caption.figures);
}
