#include "encoder/source.h"

#include "layers/rows.h"

#include <stdlib.h>

enum {
    SMALL_PICTURE = 192 * 144, /* has too few blocks at a quarter of its size */
};

int scene_watch_level(const Settings *settings)
{
    const StrataFormat *format = &settings->stream.video.format;
    return format->width * format->height <= SMALL_PICTURE ? HALF_SIZE : QUARTER_SIZE;
}

int source_estimate_level(const Settings *settings)
{
    bool hurried = settings->stream.gop == GOP_LOW_DELAY && !settings->lookahead;
    return hurried ? scene_watch_level(settings) : HALF_SIZE;
}

static bool allocate(Source *source, const Settings *settings)
{
    const StreamHeader *stream = &settings->stream;
    int width = stream->video.format.width, height = stream->video.format.height;
    if (!originals_alloc(&source->originals, stream, SEARCH_BORDER) ||
        !thumbnails_alloc(&source->thumbnails, width, height) ||
        !estimate_alloc(&source->estimate, width, height, source_estimate_level(settings)))
        return false;
    size_t groups = (size_t)qp_group_count(width) * (size_t)qp_group_count(height);
    for (int layer = 0; layer < stream->coded_layers; layer++) {
        source->plans[layer].groups = malloc(groups);
        if (!source->plans[layer].groups)
            return false;
    }
    source->wishes = calloc(groups, sizeof *source->wishes);
    source->weights =
        calloc((size_t)source->estimate.columns * (size_t)source->estimate.rows, sizeof *source->weights);
    source->qp_map = calloc((size_t)qp_map_rows(stream), (size_t)qp_map_columns(stream));
    return source->qp_map && source->wishes && source->weights;
}

Source *source_create(const Settings *settings)
{
    Source *source = calloc(1, sizeof *source);
    if (!source || allocate(source, settings))
        return source;
    source_destroy_list(source);
    return NULL;
}

void source_pad(const Originals *originals, const StreamHeader *stream)
{
    for (const ImageBuffer *size = originals->size; size < originals->size + stream->spatial_layers; size++) {
        buffer_mirror_to_grid(size);
        extend_plane(&size->view, 0, 0, round_up(size->view.height, MB_SIZE), THIN_BORDER);
    }
}

void source_fill(Source *source, const Pyramids *pyramids, const Settings *settings,
                 const StrataImage *const images[])
{
    const StreamHeader *stream = &settings->stream;
    originals_fill(&source->originals, pyramids, stream, images[stream->spatial_layers - 1]);
    for (int layer = 0; layer < stream->spatial_layers - 1; layer++) {
        source->callers_own[layer] = images[layer];
        if (images[layer])
            originals_replace(&source->originals, stream, layer, images[layer]);
    }
    source_pad(&source->originals, &settings->stream);
    const StrataImage *full = &source->originals.size[0].view;
    for (int plane = 0; settings->filter_reach && plane < plane_count(full); plane++)
        extend_plane(full, plane, 0, round_up(full->height, MB_SIZE), SEARCH_BORDER);
}

void source_destroy_list(Source *source)
{
    while (source) {
        Source *next = source->next;
        originals_free(&source->originals);
        thumbnails_free(&source->thumbnails);
        estimate_free(&source->estimate);
        for (int layer = 0; layer < STRATA_MAX_LAYERS; layer++)
            free(source->plans[layer].groups);
        free(source->qp_map);
        free(source->wishes);
        free(source->weights);
        free(source);
        source = next;
    }
}
