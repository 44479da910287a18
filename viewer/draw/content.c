#include "viewer/draw/content.h"

#include "layers/scale/method.h"
#include "layers/scale/scaler.h"

enum {
    DIMMED = 180, /* of 256: the brightness of a picture under coloured blocks */
};

static SamplePlane luma_of(const StrataImage *picture)
{
    return (SamplePlane){picture->plane[0], picture->width, picture->height, picture->depth,
                         picture->stride[0] >> sample_log2(picture)};
}

/* By the way back of the method that made it. */
static bool enlarge(ImageBuffer *large, const StrataImage *like, const StrataImage *small, const char *method,
                    Ratio ratio)
{
    int factor = ratio == RATIO_3_2 ? SCALE_3_2 : 2;
    ScaleSettings settings = {
        .factor_x = factor, .factor_y = factor, .methods = {method_find(method)}, .up = true};
    Scaler *scaler = NULL;
    StrataImage shape = *like;
    shape.chroma = STRATA_CHROMA_400;
    if (!buffer_alloc(large, shape, 0) || scaler_create(&settings, &scaler, NULL) != STRATA_OK)
        return false;
    SamplePlane from = luma_of(small), to = luma_of(&large->view);
    StrataStatus status = scaler_run(scaler, &from, &to, NULL);
    scaler_destroy(scaler);
    return status == STRATA_OK;
}

/* The base adds all of itself. */
static bool subtract_layer_below(Samples *samples, const Snapshot *snapshot, int layer)
{
    if (layer == 0)
        return true;
    const SnapshotLayer *below = &snapshot->layer[layer - 1];
    bool same_size = layer >= snapshot->info.spatial_layers;
    samples->minus = same_size ? &below->decoded.view : &samples->enlarged.view;
    return same_size ||
           enlarge(&samples->enlarged, samples->picture, &below->decoded.view,
                   snapshot->info.layer[layer - 1].method, layer_ratio(&snapshot->info, layer - 1));
}

static bool choose_pictures(Samples *samples, const Pane *pane, Content content)
{
    const SnapshotLayer *layer = pane->layer;
    samples->absence = "The source has ended";
    if (!layer) {
        samples->picture = snapshot_source(pane->snapshot);
        return true;
    }
    if (content_needs_source(content) && !layer->original.memory)
        return true;
    if (layer->uncoded && (content == CONTENT_PREDICTION || content == CONTENT_RESIDUAL)) {
        samples->absence = "Not coded in this frame";
        return true;
    }
    samples->picture = content == CONTENT_ORIGINAL     ? &layer->original.view
                       : content == CONTENT_PREDICTION ? &layer->prediction.view
                                                       : &layer->decoded.view;
    samples->minus = content == CONTENT_RESIDUAL ? &layer->prediction.view
                     : content == CONTENT_ERROR  ? &layer->original.view
                                                 : NULL;
    return content != CONTENT_ADDED || subtract_layer_below(samples, pane->snapshot, layer->record.layer);
}

bool samples_prepare(Samples *samples, const Pane *pane, const View *view)
{
    const StrataVideo *video = &pane->snapshot->info.video;
    *samples = (Samples){.colorless = pane->layer && count_fills(view->overlay)};
    shading_init(&samples->shading, video);
    if (!choose_pictures(samples, pane, view->content))
        return false;
    int white = (1 << video->depth) - 1;
    double range = difference_range(video, view);
    Color *palette = &samples->palette[DEEPEST_WHITE];
    if (samples->minus)
        for (int value = -white; value <= white; value++)
            palette[value] = difference_color(value / range);
    else if (samples->colorless)
        for (int value = 0; value <= white; value++)
            palette[value] = color_mix(COLOR_BLACK, shading_grey(&samples->shading, value), DIMMED);
    return true;
}

void samples_free(Samples *samples)
{
    buffer_free(&samples->enlarged);
}

int samples_value(const Samples *samples, int x, int y)
{
    return image_sample(samples->picture, 0, x, y) -
           (samples->minus ? image_sample(samples->minus, 0, x, y) : 0);
}

void samples_colors(const Samples *samples, int x, int y, int count, Color *colors)
{
    const uint8_t *luma = image_at(samples->picture, 0, x, y);
    const Color *palette = &samples->palette[DEEPEST_WHITE];
    bool deep = sample_log2(samples->picture);
    if (samples->minus) {
        const uint8_t *minus = image_at(samples->minus, 0, x, y);
        for (int i = 0; i < count; i++)
            colors[i] = palette[get_sample(luma, i, deep) - get_sample(minus, i, deep)];
    } else if (samples->colorless) {
        for (int i = 0; i < count; i++)
            colors[i] = palette[get_sample(luma, i, deep)];
    } else {
        shading_colors(&samples->shading, samples->picture, x, y, count, colors);
    }
}
