/* What the options come to for one clip: the stream's header, and all that only the encoder needs to know. */
#ifndef ENCODER_SETTINGS_H
#define ENCODER_SETTINGS_H

#include "encoder/effort.h"
#include "encoder/targets.h"
#include "layers/stream/header.h"

#include <strata/external.h>

enum {
    MAX_FILTER_REACH = 8,
};

typedef enum Tune {
    TUNE_PSNR,
    TUNE_PSNR_Y,
    TUNE_VISUAL,
} Tune;

typedef struct Settings {
    StreamHeader stream;
    Effort effort[STRATA_MAX_LAYERS];
    Targets targets; /* at the start */
    int packet_size; /* 0: one packet per layer and frame */
    int keyint, switch_period;
    bool scene_cuts, cascade;
    int lookahead;
    int filter_reach; /* of the temporal filter, in frames to each side; 0 turns it off */
    Tune tune;
    Preset preset;
    char base_options[STRATA_BASE_OPTIONS_SIZE];
    int threads;
    bool overlaps_frames;
    StrataCpu cpu;
} Settings;

/* `options` may be NULL. */
StrataStatus settings_resolve(Settings *settings, const StrataVideo *video, const StrataOptions *options,
                              StrataError *error);

/* Replaces the targets by those of `options`, which give no other option. The buffer stays unless they give
 * it. */
StrataStatus settings_retarget(Targets *targets, const StreamHeader *stream, const StrataOptions *options,
                               StrataError *error);

/* Of all that decides the packets, beyond the header. */
uint32_t settings_checksum(const Settings *settings);

#endif
