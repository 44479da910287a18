#include "encoder/options.h"

#include "layers/block.h"
#include "layers/predict/predictor.h"
#include "layers/predict/upsampler.h"
#include "layers/scale/method.h"
#include "layers/stream/header.h"
#include "util/error.h"
#include "util/workers.h"

#include <stdio.h>
#include <stdlib.h>

typedef enum Kind {
    KIND_NUMBER,
    KIND_KILOBITS, /* may have a fraction */
    KIND_NAME,
    KIND_TEXT, /* of less than `high` bytes, kept at offset `low` of the options */
} Kind;

typedef struct OptionRow {
    StrataOptionInfo info;
    Kind kind;
    bool list;
    int low, high;
    int deep_low; /* if not 0, `low` above 8 bits; settings.c holds the two apart */
    const char *const *names;
    const char *(*name_of)(int index); /* in place of `names`, for a table that researchers add to */
} OptionRow;

const char *const preset_names[] = {"fast", "medium", "slow", NULL};
const char *const base_names[] = {"strata", "h263", "h264", "hevc", "av1", NULL};
const char *const tune_names[] = {"psnr", "psnr-y", "visual", NULL};
static const char *const cpu_names[] = {"auto", "c", NULL};
static const char *const block_names[] = {"16", "32", "64", NULL};
static const char *const depth_names[] = {"8", "10", "12", "source", NULL};
static const char *const chroma_names[] = {"400", "420", "422", "444", "source", NULL};
static const char *const step_names[] = {"1", "2", "4", "8", "16", NULL};
static const char *const switch_names[] = {"off", "on", NULL};

static const char *predictor_choice(int index)
{
    return index == CHOICE_NO_PREDICTOR ? "none" : predictor_name(index - CHOICE_FIRST_ROW);
}

static const char *upsampler_choice(int index)
{
    return index == CHOICE_METHODS_UPSAMPLER ? "method" : upsampler_name(index - CHOICE_FIRST_ROW);
}

#define LAYERS "Layers"
#define RATE "Rate and quality"
#define STRUCTURE "Structure and speed"
#define FORMAT "Format"
#define BASE "A standard base layer"
#define LIVE "Live use"
#define TOOLS "Coding tools, for ablation studies"
#define SWITCH(name, help)                                              \
    {                                                                   \
        {name, "on|off", help, TOOLS}, KIND_NAME, .names = switch_names \
    }

static const OptionRow table[OPTION_COUNT] = {
    [OPTION_LAYERS] = {{"layers", "N", "spatial layers, 1 to 5 (default 3)", LAYERS},
                       .low = 1,
                       .high = STRATA_MAX_SPATIAL_LAYERS},
    [OPTION_QUALITY_LAYERS] = {{"quality-layers", "N",
                                "layers at the full size, 1 to 4 (default 1); give each a finer QP", LAYERS},
                               .low = 1,
                               .high = STRATA_MAX_LAYERS - STRATA_MAX_SPATIAL_LAYERS + 1},
    [OPTION_TEMPORAL_LAYERS] =
        {{"temporal-layers", "N",
          "1 to 5, each lower one at half the frame rate (default: 5 in random access, else 1)", LAYERS},
         .low = 1,
         .high = STRATA_MAX_TEMPORAL_LAYERS},
    [OPTION_METHOD] = {{"method", "NAME[,...]",
                        "how each lower layer is made, from the full size down (default merge)", LAYERS},
                       KIND_NAME,
                       .list = true,
                       .name_of = method_name},
    [OPTION_INTER_LAYER] = {{"inter-layer", "off|texture|band|all",
                             "prediction between layers (default all); off is simulcast", LAYERS},
                            KIND_NAME,
                            .names = inter_layer_names},
    [OPTION_QP] = {{"qp", "Q[,...]",
                    "0 to 51 on the H.264 scale, from -12 above 8 bits; base first (default 27)", RATE},
                   .list = true,
                   .deep_low = MIN_DEEP_QP,
                   .high = MAX_QP},
    [OPTION_BITRATE] = {{"bitrate", "K[,...]",
                         "kbit/s of each layer with those below it; one value is the total", RATE},
                        KIND_KILOBITS,
                        .list = true,
                        .low = 1,
                        .high = 2000000},
    [OPTION_BUFFER] = {{"buffer", "MS", "the buffer that --bitrate stays inside (default 1000)", RATE},
                       .low = 1,
                       .high = 60000},
    [OPTION_PRESET] = {{"preset", "fast|medium|slow", "time against compression (default medium)", STRUCTURE},
                       KIND_NAME,
                       .names = preset_names},
    [OPTION_GOP] = {{"gop", "low-delay|random-access|intra",
                     "frame structure (default low-delay: no reordering)", STRUCTURE},
                    KIND_NAME,
                    .names = gop_names},
    [OPTION_KEYINT] = {{"keyint", "N",
                        "most frames from one key frame to the next (default 256); 0: only the first",
                        STRUCTURE},
                       .high = INT32_MAX},
    [OPTION_TRANSFORM] = {{"transform", "8x8|4x4|adaptive[,...]",
                           "DCT size, base first (default adaptive; 8x8 in the fast preset)", STRUCTURE},
                          KIND_NAME,
                          .list = true,
                          .names = transform_mode_names},
    [OPTION_PACKET_SIZE] = {{"packet-size", "BYTES",
                             "cut frames into packets of at most this size, which decode without each other",
                             STRUCTURE},
                            .low = 100,
                            .high = 1 << 30},
    [OPTION_THREADS] = {{"threads", "N",
                         "0 (the default): one per processor; the output is the same for any count",
                         STRUCTURE},
                        .high = 1024},
    [OPTION_CPU] = {{"cpu", "auto|c", "c turns the vector kernels off; the output is the same", STRUCTURE},
                    KIND_NAME,
                    .names = cpu_names},
    [OPTION_MAX_BLOCK] = {{"max-block", "16|32|64", "the largest prediction and skip area (default 64)",
                           TOOLS},
                          KIND_NAME,
                          .names = block_names},
    [OPTION_REFERENCES] = {{"references", "N", "reference frames, 1 to 4 (default: by preset)", TOOLS},
                           .low = 1,
                           .high = MAX_REFS},
    [OPTION_PARTITIONS] = SWITCH("partitions", "blocks in halves and quarters, down to 8x8"),
    [OPTION_SUBPEL] = SWITCH("subpel", "vectors between samples"),
    [OPTION_BI_PREDICTION] = SWITCH("bi-prediction", "the mean of two temporal predictions"),
    [OPTION_BASE_MOTION] = SWITCH("base-motion", "motion taken from the layer below"),
    [OPTION_TEMPORAL_MOTION] = SWITCH("temporal-motion", "motion continued from a reference frame"),
    [OPTION_INTRA_DIRECTIONS] = SWITCH("intra-directions", "33 intra directions besides planar and DC"),
    [OPTION_RDOQ] = SWITCH("rdoq", "quantisation by rate and distortion"),
    [OPTION_DEBLOCK] = SWITCH("deblock", "the deblocking filter"),
    [OPTION_WIENER] = SWITCH("wiener", "the Wiener loop filter"),
    [OPTION_SHARED_CONTEXTS] = SWITCH(
        "shared-contexts", "entropy coding that learns across frames and layers; --packet-size turns it off"),
    [OPTION_CASCADE] = SWITCH("cascade", "QP by a frame's place in the hierarchy and among the layers"),
    [OPTION_SCENE_CUTS] = SWITCH("scene-cuts", "key frames at scene cuts, unless --keyint is 0"),
    [OPTION_LOOKAHEAD] = {{"lookahead", "N",
                           "later frames to study before coding one (default 0 in low delay, else by preset)",
                           STRUCTURE},
                          .high = 128},
    [OPTION_TUNE] = {{"tune", "psnr|psnr-y|visual",
                      "what to spend bits on: PSNR of all planes (the default), of luma, or the eye", RATE},
                     KIND_NAME,
                     .names = tune_names},
    [OPTION_BLOCK_QP] = SWITCH("block-qp", "a QP for each 32x32 block"),
    [OPTION_TEMPORAL_FILTER] =
        SWITCH("temporal-filter", "takes noise out of the frames that others are predicted from"),
    [OPTION_PREDICTORS] =
        {{"predictors", "NAME[,...]",
          "what follows motion compensation, or none (default: band, as --inter-layer allows)", TOOLS},
         KIND_NAME,
         .list = true,
         .name_of = predictor_choice},
    [OPTION_UPSAMPLER] = {{"upsampler", "NAME[,...]",
                           "scales a layer up for the one above, from the full size down (default 8-tap); "
                           "method: that method's own way back",
                           TOOLS},
                          KIND_NAME,
                          .list = true,
                          .name_of = upsampler_choice},
    [OPTION_DEPENDENT_QUANTIZATION] =
        SWITCH("dependent-quant", "trellis-coded quantisation of luma (default: in the slow preset)"),
    [OPTION_HIGH_PRECISION] =
        SWITCH("high-precision", "12-bit references for 8-bit video (default: by preset and structure)"),
    [OPTION_TRANSFORM_TYPES] =
        SWITCH("transform-types", "DST-VII and transform skip, where the transform is adaptive"),
    [OPTION_OVERLAP] = SWITCH("overlap", "blend predictions across edges where motion differs"),
    [OPTION_AFFINE] = SWITCH("affine", "motion may zoom, turn and shear (default: not in the fast preset)"),
    [OPTION_GRID_FILTERS] = SWITCH("grid-filters", "motion in the smaller layers allows for merge's blocks"),
    [OPTION_LEVEL_BIAS] = SWITCH("level-bias", "levels are reconstructed a little further from zero"),
    [OPTION_OPTICAL_FLOW] =
        SWITCH("optical-flow", "the decoder refines motion between a past and a future frame"),
    [OPTION_WEIGHTED_PREDICTION] = SWITCH("weighted-prediction", "references follow fades and flashes"),
    [OPTION_BAND_SWITCH] = SWITCH("band-switch", "no band correction in superblocks of text"),
    [OPTION_DEPTH] = {{"depth", "8|10|12|source", "bits of a sample (default 8); other input is converted",
                       FORMAT},
                      KIND_NAME,
                      .names = depth_names},
    [OPTION_CHROMA] = {{"chroma", "400|420|422|444|source",
                        "chroma format (default 420); other input is converted", FORMAT},
                       KIND_NAME,
                       .names = chroma_names},
    [OPTION_RATIO] = {{"ratio", "2|3:2[,...]",
                       "of each layer's size to that of the next below, from the full size down (default 2)",
                       FORMAT},
                      KIND_NAME,
                      .list = true,
                      .names = ratio_names},
    [OPTION_FRAME_STEP] =
        {{"frame-step", "1|2|4|8|16[,...]",
          "a layer has only every Nth frame, base first (default 1); one value is for all but the top",
          FORMAT},
         KIND_NAME,
         .list = true,
         .names = step_names},
    [OPTION_CHECKSUM] =
        {{"checksum", "on|off",
          "of each decoded picture, so that a decoder can prove it has the encoder's (default off)", FORMAT},
         KIND_NAME,
         .names = switch_names},
    [OPTION_BASE] = {{"base", "strata|h263|h264|hevc|av1",
                      "the codec of layer 0 (default strata); h263 is built in, and the others take FFmpeg",
                      BASE},
                     KIND_NAME,
                     .names = base_names},
    [OPTION_BASE_ENCODER] = {{"base-encoder", "NAME",
                              "FFmpeg's name for it, such as libsvtav1 (default: the best that is installed)",
                              BASE},
                             KIND_TEXT,
                             .low = offsetof(StrataOptions, base_encoder),
                             .high = STRATA_BASE_NAME_SIZE},
    [OPTION_BASE_OPTIONS] = {{"base-options", "KEY=VALUE[:...]",
                              "that encoder's own settings, such as profile=baseline:ref=1", BASE},
                             KIND_TEXT,
                             .low = offsetof(StrataOptions, base_options),
                             .high = STRATA_BASE_OPTIONS_SIZE},
    [OPTION_SWITCH_PERIOD] =
        {{"switch-period", "N",
          "every N frames a receiver can go up a layer, without a key frame (default 0: on request)", LIVE},
         .high = INT32_MAX},
    [OPTION_K_SVC] = {{"k-svc", "on|off",
                       "predict between layers only at key frames and switch points, so that a receiver "
                       "needs just its own (default off)",
                       LIVE},
                      KIND_NAME,
                      .names = switch_names},
    [OPTION_OVERLAP_FRAMES] = {{"overlap-frames", "on|off",
                                "code several frames at once: faster, with the same output, but later "
                                "(default: for a file, and where frames wait anyway)",
                                LIVE},
                               KIND_NAME,
                               .names = switch_names},
};

const StrataOptionInfo *strata_option_info(int index)
{
    return index >= 0 && index < OPTION_COUNT ? &table[index].info : NULL;
}

StrataOptions *strata_options_create(void)
{
    return calloc(1, sizeof(StrataOptions));
}

void strata_options_destroy(StrataOptions *options)
{
    free(options);
}

static const char *choice_name(const OptionRow *row, int index)
{
    return row->name_of ? row->name_of(index) : row->names[index];
}

/* By hand, because strtod follows the locale. Kilobits come out as bits. */
static bool parse_number(const OptionRow *row, const char *text, size_t length, int *value)
{
    int64_t unit = row->kind == KIND_KILOBITS ? 1000 : 1, number = 0;
    bool negative = length > 1 && *text == '-';
    size_t i = negative;
    for (; i < length && text[i] >= '0' && text[i] <= '9' && number <= INT32_MAX; i++)
        number = 10 * number + (text[i] - '0') * unit;
    if (i && i < length && text[i] == '.' && row->kind == KIND_KILOBITS)
        for (int64_t place = unit / 10; ++i < length && text[i] >= '0' && text[i] <= '9'; place /= 10)
            number += (text[i] - '0') * place;
    number = negative ? -number : number;
    if (!length || i < length || number < (row->deep_low ? row->deep_low : row->low) * unit ||
        number > row->high * unit)
        return false;
    *value = (int)number;
    return true;
}

static bool parse_item(const OptionRow *row, const char *text, size_t length, int *value)
{
    for (; length && *text == ' '; length--)
        text++;
    while (length && text[length - 1] == ' ')
        length--;
    if (row->kind == KIND_NUMBER || row->kind == KIND_KILOBITS)
        return parse_number(row, text, length, value);
    for (*value = 0; choice_name(row, *value); ++*value)
        if (strlen(choice_name(row, *value)) == length && memcmp(choice_name(row, *value), text, length) == 0)
            return true;
    return false;
}

static StrataStatus refuse_value(const OptionRow *row, const char *text, StrataError *error)
{
    if (row->kind == KIND_NUMBER || row->kind == KIND_KILOBITS)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--%s takes %s from %d to %d%s%s, not '%s'", row->info.name,
                    row->kind == KIND_NUMBER ? "a whole number" : "kbit/s", row->low, row->high,
                    row->list ? ", or one for each layer" : "",
                    row->deep_low && strchr(text, '-') ? " (from -12 above 8 bits)" : "", text);
    char names[256] = "";
    for (int i = 0; choice_name(row, i); i++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                 !i                        ? ""
                 : choice_name(row, i + 1) ? ", "
                                           : " or ",
                 choice_name(row, i));
    return FAIL(error, STRATA_ERROR_ARGUMENT, "--%s takes %s, not '%s'", row->info.name, names, text);
}

static StrataStatus set_text(StrataOptions *options, const OptionRow *row, const char *text,
                             StrataError *error)
{
    if (strlen(text) >= (size_t)row->high)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--%s takes at most %d characters", row->info.name,
                    row->high - 1);
    memcpy((char *)options + row->low, text, strlen(text) + 1);
    return STRATA_OK;
}

StrataStatus strata_options_set(StrataOptions *options, const char *name, const char *value,
                                StrataError *error)
{
    if (!options || !name || !value)
        return FAIL_NULL(error, !options ? "options" : !name ? "name" : "value");
    int index = 0;
    while (index < OPTION_COUNT && strcmp(table[index].info.name, name) != 0)
        index++;
    if (index == OPTION_COUNT)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "there is no encoder option '%s'", name);
    const OptionRow *row = &table[index];
    if (row->kind == KIND_TEXT)
        return set_text(options, row, value, error);
    OptionValue parsed = {0};
    for (const char *item = value;; item++) {
        size_t length = row->list ? strcspn(item, ",") : strlen(item);
        if (parsed.count == STRATA_MAX_LAYERS || !parse_item(row, item, length, &parsed.item[parsed.count++]))
            return refuse_value(row, value, error);
        item += length;
        if (!*item)
            break;
    }
    options->value[index] = parsed;
    return STRATA_OK;
}
