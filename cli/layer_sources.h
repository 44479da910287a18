/* `strata encode --layer-source`: the user's own pictures for the lower layers. */
#ifndef CLI_LAYER_SOURCES_H
#define CLI_LAYER_SOURCES_H

#include "os/args.h"
#include "sequences/video_reader.h"

#include <strata/strata.h>

/* Starts as all zero, and then has none. */
typedef struct LayerSources {
    char *names; /* holds the paths; free it in the end */
    int count;
    const char *path[STRATA_MAX_SPATIAL_LAYERS - 1]; /* base first; empty for a layer that has none */
    VideoReader *reader[STRATA_MAX_SPATIAL_LAYERS - 1];
    int64_t frames; /* sent so far */
} LayerSources;

/* Its target is a LayerSources. */
OptionParser option_layer_sources;

/* Puts the paths into `list`. */
void layer_sources_list(const LayerSources *sources, const char **list);

/* `options` and `full` are those of the full-size source. Close the sources also when this fails. */
StrataStatus layer_sources_open(LayerSources *sources, const VideoOptions *options, const VideoInfo *full,
                                const StrataStreamInfo *stream, StrataError *error);
/* strata_encoder_send_image, with the next picture of each. */
StrataStatus layer_sources_send(LayerSources *sources, StrataEncoder *encoder, const StrataImage *image,
                                int64_t time, StrataError *error);
void layer_sources_close(LayerSources *sources);

#endif
