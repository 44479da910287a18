#include "cli/layer_sources.h"

#include "util/arith.h"
#include "util/error.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

StrataStatus option_layer_sources(const Option *option, const char *value, StrataError *error)
{
    LayerSources *sources = option->target;
    free(sources->names);
    *sources = (LayerSources){.names = strdup(value)};
    if (!sources->names)
        return FAIL_MEMORY(error);
    for (char *name = sources->names; name;) {
        if (sources->count == COUNT_OF(sources->path))
            return option_refuse(option, value, "at most four files", error);
        sources->path[sources->count++] = name;
        name = strchr(name, ',');
        if (name)
            *name++ = '\0';
    }
    return STRATA_OK;
}

void layer_sources_list(const LayerSources *sources, const char **list)
{
    for (int layer = 0; layer < sources->count; layer++)
        if (sources->path[layer][0])
            *list++ = sources->path[layer];
}

static StrataStatus open_layer(LayerSources *sources, int layer, VideoOptions options, const VideoInfo *full,
                               const StrataLayerInfo *wanted, StrataError *error)
{
    options.width = options.height = 0;
    options.likely_width = wanted->width;
    options.likely_height = wanted->height;
    options.rate_num =
        full->format.rate_num; /* frames are paired by number, so their rate is of no account */
    options.rate_den = full->format.rate_den;
    StrataStatus status = video_reader_open(sources->path[layer], &options, &sources->reader[layer], error);
    if (status != STRATA_OK)
        return status;
    const VideoInfo *own = video_reader_info(sources->reader[layer]);
    if (own->format.width != wanted->width || own->format.height != wanted->height)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it is %dx%d, but layer %d is %dx%d", own->name,
                    own->format.width, own->format.height, layer, wanted->width, wanted->height);
    tags_report_unlike_colors(&own->video.format, own->name, &full->video.format, full->name,
                              &options.notices);
    return STRATA_OK;
}

StrataStatus layer_sources_open(LayerSources *sources, const VideoOptions *options, const VideoInfo *full,
                                const StrataStreamInfo *stream, StrataError *error)
{
    int lower = stream->spatial_layers - 1;
    if (sources->count > lower)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--layer-source has %d file%s for %d lower layer%s",
                    sources->count, plural(sources->count), lower, plural(lower));
    StrataStatus status = STRATA_OK;
    for (int layer = 0; status == STRATA_OK && layer < sources->count; layer++)
        if (sources->path[layer][0])
            status = open_layer(sources, layer, *options, full, &stream->layer[layer], error);
    return status;
}

/* Once the full-size source has `ended`, this one should too. */
static StrataStatus read_layer(const LayerSources *sources, int layer, const StrataVideo *coded, bool ended,
                               const StrataImage **image, StrataError *error)
{
    VideoReader *reader = sources->reader[layer];
    StrataStatus status = video_reader_next_coded(reader, coded, image, error);
    if (status < 0 || ended == (status == STRATA_END))
        return status < 0 ? status : STRATA_OK;
    return FAIL(error, STRATA_ERROR_INPUT,
                "%s: it %s after %" PRId64 " frame%s, where the source %s; see --frames",
                video_reader_info(reader)->name, ended ? "goes on" : "ends", sources->frames,
                plural(sources->frames), ended ? "ends" : "goes on");
}

StrataStatus layer_sources_send(LayerSources *sources, StrataEncoder *encoder, const StrataImage *image,
                                int64_t time, StrataError *error)
{
    const StrataStreamInfo *stream = strata_encoder_info(encoder);
    const StrataImage *images[STRATA_MAX_SPATIAL_LAYERS] = {0};
    images[stream->spatial_layers - 1] = image;
    StrataStatus status = STRATA_OK;
    for (int layer = 0; status == STRATA_OK && layer < sources->count; layer++)
        if (sources->reader[layer])
            status = read_layer(sources, layer, &stream->video, !image, &images[layer], error);
    sources->frames++;
    if (status != STRATA_OK)
        return status;
    return image ? strata_encoder_send_layers(encoder, images, stream->spatial_layers, time, error)
                 : strata_encoder_send_image(encoder, NULL, time, error);
}

void layer_sources_close(LayerSources *sources)
{
    for (int layer = 0; layer < sources->count; layer++)
        video_reader_close(sources->reader[layer]);
}
