/* The keys that say how a clip is read. They may stand in [study] and in [clip]. */
#ifndef EXPERIMENTS_STUDY_CLIP_KEYS_H
#define EXPERIMENTS_STUDY_CLIP_KEYS_H

#include "experiments/study/keys.h"
#include "experiments/study/settings.h"
#include "sequences/video_info.h"

#define CLIP_READING_KEYS                                                                             \
    {.name = "frames", KEY_WHOLE, .low = 1, .high = 1e12}, {.name = "seek", KEY_WHOLE, .high = 1e12}, \
        {.name = "size"}, {.name = "fps"},                                                            \
    {                                                                                                 \
        .name = "pixel-format"                                                                        \
    }

/* What the key takes, if its value is not that and its row does not tell; else NULL. */
const char *clip_key_expects(const Setting *setting);

/* Of checked settings. */
VideoOptions clip_keys_read(Settings settings);

#endif
