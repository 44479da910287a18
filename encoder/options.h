/* The options as the user gave them. options.c has their one table, and settings.c what they mean. */
#ifndef ENCODER_OPTIONS_H
#define ENCODER_OPTIONS_H

#include <strata/external.h>

typedef enum Option {
    OPTION_LAYERS,
    OPTION_QUALITY_LAYERS,
    OPTION_TEMPORAL_LAYERS,
    OPTION_METHOD,
    OPTION_INTER_LAYER,
    OPTION_QP,
    OPTION_BITRATE,
    OPTION_BUFFER,
    OPTION_PRESET,
    OPTION_GOP,
    OPTION_KEYINT,
    OPTION_TRANSFORM,
    OPTION_PACKET_SIZE,
    OPTION_THREADS,
    OPTION_CPU,
    OPTION_MAX_BLOCK,
    OPTION_REFERENCES,
    OPTION_PARTITIONS,
    OPTION_SUBPEL,
    OPTION_BI_PREDICTION,
    OPTION_BASE_MOTION,
    OPTION_TEMPORAL_MOTION,
    OPTION_INTRA_DIRECTIONS,
    OPTION_RDOQ,
    OPTION_DEBLOCK,
    OPTION_WIENER,
    OPTION_SHARED_CONTEXTS,
    OPTION_CASCADE,
    OPTION_SCENE_CUTS,
    OPTION_PREDICTORS,
    OPTION_UPSAMPLER,
    OPTION_DEPTH,
    OPTION_CHROMA,
    OPTION_RATIO,
    OPTION_FRAME_STEP,
    OPTION_CHECKSUM,
    OPTION_DEPENDENT_QUANTIZATION,
    OPTION_HIGH_PRECISION,
    OPTION_TRANSFORM_TYPES,
    OPTION_LOOKAHEAD,
    OPTION_TUNE,
    OPTION_BLOCK_QP,
    OPTION_TEMPORAL_FILTER,
    OPTION_OPTICAL_FLOW,
    OPTION_OVERLAP,
    OPTION_AFFINE,
    OPTION_GRID_FILTERS,
    OPTION_LEVEL_BIAS,
    OPTION_WEIGHTED_PREDICTION,
    OPTION_BAND_SWITCH,
    OPTION_BASE,
    OPTION_BASE_ENCODER,
    OPTION_BASE_OPTIONS,
    OPTION_SWITCH_PERIOD,
    OPTION_K_SVC,
    OPTION_OVERLAP_FRAMES,
    OPTION_COUNT,
} Option;

/* Two lists of names start with one that is in no table. */
enum {
    CHOICE_NO_PREDICTOR = 0,
    CHOICE_METHODS_UPSAMPLER = 0,
    CHOICE_FIRST_ROW,
};

/* Two others end with `source`. */
enum {
    CHOICE_SOURCE_DEPTH = 3,
    CHOICE_SOURCE_CHROMA = STRATA_CHROMA_444 + 1,
};

/* A name is held as its index, a switch as 0 or 1, and a bitrate in bit/s. */
typedef struct OptionValue {
    int count; /* 0 if not given */
    int item[STRATA_MAX_LAYERS];
} OptionValue;

/* Each list ends in NULL. */
extern const char *const preset_names[], *const tune_names[], *const base_names[];

struct StrataOptions {
    OptionValue value[OPTION_COUNT];
    char base_encoder[STRATA_BASE_NAME_SIZE], base_options[STRATA_BASE_OPTIONS_SIZE];
};

/* Entry `index` of a list, of which a single value serves all. */
static inline int option_at(const StrataOptions *options, Option option, int index, int otherwise)
{
    const OptionValue *value = &options->value[option];
    return value->count ? value->item[value->count > 1 ? index : 0] : otherwise;
}

static inline int option_or(const StrataOptions *options, Option option, int otherwise)
{
    return option_at(options, option, 0, otherwise);
}

#endif
