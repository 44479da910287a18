#include "encoder/settings.h"

#include "encoder/options.h"
#include "layers/predict/upsampler.h"
#include "layers/scale/method.h"
#include "util/arith.h"
#include "util/convert.h"
#include "util/error.h"
#include "util/picture.h"
#include <string.h>

enum {
    DEFAULT_LAYERS = 3,
    DEFAULT_QP = 27,
    DEFAULT_KEYINT = 256,
    DEFAULT_BUFFER_MS = 1000,
    LARGE_PICTURE_BYTES = 3 << 20,
};

static int layer_total(const StrataOptions *options)
{
    return option_or(options, OPTION_LAYERS, DEFAULT_LAYERS) + option_or(options, OPTION_QUALITY_LAYERS, 1) -
           1;
}

static StrataStatus check_list(const StrataOptions *options, Option option, int needed, const char *of,
                               StrataError *error)
{
    int count = options->value[option].count;
    if (count > 1 && count != needed)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--%s has %d values for %d %s%s; give one, or one for each",
                    strata_option_info((int)option)->name, count, needed, of, needed == 1 ? "" : "s");
    return STRATA_OK;
}

/* log2 of a layer's frame step. */
static int rate_shift(const StrataOptions *options, int layer)
{
    bool spared = options->value[OPTION_FRAME_STEP].count == 1 && layer == layer_total(options) - 1;
    return spared ? 0 : option_at(options, OPTION_FRAME_STEP, layer, 0);
}

static StrataStatus check_frame_steps(const StrataOptions *options, StrataError *error)
{
    int top = layer_total(options) - 1;
    for (int layer = 0; layer <= top; layer++)
        if (layer < top ? rate_shift(options, layer) < rate_shift(options, layer + 1)
                        : rate_shift(options, layer) > 0)
            return FAIL(error, STRATA_ERROR_ARGUMENT,
                        "--frame-step must not rise from layer to layer, and is 1 for the top one");
    if (option_or(options, OPTION_TEMPORAL_LAYERS, STRATA_MAX_TEMPORAL_LAYERS) <= rate_shift(options, 0))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--frame-step %d needs --temporal-layers %d or more",
                    1 << rate_shift(options, 0), rate_shift(options, 0) + 1);
    return STRATA_OK;
}

/* A method that has no upsampler of its own for the ratio gets the default. */
static int upsampler_at(const StrataOptions *options, int step)
{
    int choice = option_at(options, OPTION_UPSAMPLER, step, CHOICE_FIRST_ROW + DEFAULT_UPSAMPLER);
    if (choice != CHOICE_METHODS_UPSAMPLER)
        return choice - CHOICE_FIRST_ROW;
    const char *own = method_get(option_at(options, OPTION_METHOD, step, 0))->upsampler;
    for (int i = 0; own && upsampler_name(i); i++)
        if (strcmp(upsampler_name(i), own) == 0 &&
            upsampler_get(i)->by[option_at(options, OPTION_RATIO, step, RATIO_2)])
            return i;
    return DEFAULT_UPSAMPLER;
}

static StrataStatus check_ratios(const StrataOptions *options, int steps, StrataError *error)
{
    for (int step = 0; step < steps; step++) {
        Ratio ratio = (Ratio)option_at(options, OPTION_RATIO, step, RATIO_2);
        int method = option_at(options, OPTION_METHOD, step, 0), upsampler = upsampler_at(options, step);
        if (!method_has_ratio(method, ratio))
            return FAIL(error, STRATA_ERROR_ARGUMENT, "--method %s has no step of %s", method_name(method),
                        ratio_names[ratio]);
        if (!upsampler_get(upsampler)->by[ratio])
            return FAIL(error, STRATA_ERROR_ARGUMENT, "--upsampler %s has no step of %s",
                        upsampler_name(upsampler), ratio_names[ratio]);
    }
    return STRATA_OK;
}

/* `deep` is also for a depth that is not known yet. */
static StrataStatus check_qps(const StrataOptions *options, bool deep, StrataError *error)
{
    for (int i = 0; !deep && i < options->value[OPTION_QP].count; i++)
        if (options->value[OPTION_QP].item[i] < 0)
            return FAIL(error, STRATA_ERROR_ARGUMENT,
                        "--qp is from 0 to 51 at 8 bits; a lower one needs --depth 10 or 12");
    return STRATA_OK;
}

StrataStatus strata_options_check(const StrataOptions *options, StrataError *error)
{
    if (!options)
        return FAIL_NULL(error, "options");
    static const Option per_layer[] = {OPTION_QP, OPTION_BITRATE, OPTION_TRANSFORM, OPTION_FRAME_STEP};
    static const Option per_step[] = {OPTION_METHOD, OPTION_UPSAMPLER, OPTION_RATIO};
    int steps = option_or(options, OPTION_LAYERS, DEFAULT_LAYERS) - 1;
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < COUNT_OF(per_step); i++)
        status = check_list(options, per_step[i], steps,
                            options->value[OPTION_RATIO].count ? "step" : "halving", error);
    for (int i = 0; status == STRATA_OK && i < COUNT_OF(per_layer); i++)
        status = check_list(options, per_layer[i], layer_total(options), "layer", error);
    if (status == STRATA_OK)
        status = check_frame_steps(options, error);
    if (status == STRATA_OK)
        status = check_ratios(options, steps, error);
    if (status == STRATA_OK)
        status = check_qps(options, option_or(options, OPTION_DEPTH, 0), error);
    if (status != STRATA_OK)
        return status;

    const OptionValue *bitrate = &options->value[OPTION_BITRATE];
    if (bitrate->count && options->value[OPTION_QP].count)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--qp and --bitrate exclude each other");
    if (!bitrate->count && options->value[OPTION_BUFFER].count)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--buffer needs --bitrate");
    for (int i = 1; i < bitrate->count; i++)
        if (bitrate->item[i] <= bitrate->item[i - 1])
            return FAIL(error, STRATA_ERROR_ARGUMENT,
                        "--bitrate must rise from layer to layer, since each rate includes the layers below");
    if (options->value[OPTION_PACKET_SIZE].count && option_or(options, OPTION_SHARED_CONTEXTS, false))
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--packet-size makes packets independent, so it excludes --shared-contexts on");
    return STRATA_OK;
}

static StrataStatus check_video(const StrataVideo *video, StrataError *error)
{
    const StrataFormat *format = &video->format;
    if (video->depth < 8 || video->depth > 16 || video->chroma > STRATA_CHROMA_444 ||
        ((unsigned)video->primaries | (unsigned)video->transfer | (unsigned)video->matrix) > UINT8_MAX ||
        video->rotation < 0 || video->rotation >= 360 || !video->tick_num != !video->tick_den)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a field of the video is out of range");
    if (!format->rate_num || !format->rate_den)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the frame rate must be above zero");
    if (format->siting > STRATA_SITING_UNNAMED || format->range > STRATA_RANGE_FULL ||
        format->matrix > STRATA_MATRIX_BT2020 || format->interlace > STRATA_MIXED_FIELDS)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a field of the format is out of range");
    return picture_check_size(format->width, format->height, error);
}

static unsigned resolve_tools(const StrataOptions *options, const Settings *settings)
{
    /* Each packet would repeat the filter's weights. */
    bool small_packets = settings->packet_size && settings->packet_size < 600;
    /* Random access is for stored video, where nobody waits for a frame. */
    bool unhurried = settings->preset == PRESET_SLOW ||
                     (settings->preset == PRESET_MEDIUM && settings->stream.gop == GOP_RANDOM_ACCESS);
    const struct {
        Option option;
        Tool tool;
        bool by_default;
    } switches[] = {
        {OPTION_DEBLOCK, TOOL_DEBLOCK, true},
        {OPTION_WIENER, TOOL_WIENER, !small_packets},
        {OPTION_BASE_MOTION, TOOL_BASE_MOTION, true},
        {OPTION_TEMPORAL_MOTION, TOOL_TEMPORAL_MOTION, true},
        {OPTION_BI_PREDICTION, TOOL_BI_PREDICTION, true},
        {OPTION_DEPENDENT_QUANTIZATION, TOOL_DEPENDENT_QUANTIZATION, settings->preset == PRESET_SLOW},
        {OPTION_HIGH_PRECISION, TOOL_HIGH_PRECISION, unhurried},
        {OPTION_TRANSFORM_TYPES, TOOL_TRANSFORM_TYPES, true},
        {OPTION_BLOCK_QP, TOOL_BLOCK_QP, true},
        {OPTION_OVERLAP, TOOL_OVERLAP, settings->preset != PRESET_FAST},
        {OPTION_AFFINE, TOOL_AFFINE, settings->preset != PRESET_FAST},
        {OPTION_GRID_FILTERS, TOOL_GRID_FILTERS, settings->preset != PRESET_FAST},
        {OPTION_LEVEL_BIAS, TOOL_LEVEL_BIAS, true},
        {OPTION_OPTICAL_FLOW, TOOL_OPTICAL_FLOW, true},
        {OPTION_WEIGHTED_PREDICTION, TOOL_WEIGHTED_PREDICTION, true},
        {OPTION_BAND_SWITCH, TOOL_BAND_SWITCH, true},
        {OPTION_K_SVC, TOOL_K_SVC, false},
        {OPTION_CHECKSUM, TOOL_CHECKSUMS, false},
        {OPTION_SHARED_CONTEXTS, TOOL_SHARED_CONTEXTS, !settings->packet_size},
    };
    unsigned tools = settings->packet_size ? TOOL_SLICES : 0;
    for (int i = 0; i < COUNT_OF(switches); i++)
        tools |= option_or(options, switches[i].option, switches[i].by_default) ? switches[i].tool : 0;
    return tools;
}

static Extensions resolve_extensions(const StreamHeader *stream, const StrataOptions *options)
{
    Extensions extensions = header_default_extensions(stream);
    const OptionValue *predictors = &options->value[OPTION_PREDICTORS];
    if (predictors->count)
        extensions.predictors = 0;
    for (int i = 0; i < predictors->count; i++)
        if (predictors->item[i] != CHOICE_NO_PREDICTOR)
            extensions.predictors |= 1U << (predictors->item[i] - CHOICE_FIRST_ROW);
    for (int layer = 1; layer < stream->spatial_layers; layer++)
        extensions.upsampler[layer] = upsampler_at(options, header_steps_down(stream, layer));
    int base = option_or(options, OPTION_BASE, 0);
    extensions_name_base(&extensions, base ? base_names[base] : "", options->base_encoder);
    return extensions;
}

/* Added to the QP for chroma, which is cheap, and counts for a quarter of the usual PSNR. */
static int chroma_qp_offset(const Settings *settings, int layer)
{
    static const int offsets[] = {[TUNE_PSNR] = -4, [TUNE_PSNR_Y] = 0, [TUNE_VISUAL] = -1};
    return offsets[settings->tune] - header_serves_above(&settings->stream, layer);
}

static void resolve_stream(Settings *settings, const StrataOptions *options, Preset preset)
{
    StreamHeader *stream = &settings->stream;
    stream->version = FORMAT_VERSION;
    stream->spatial_layers = option_or(options, OPTION_LAYERS, DEFAULT_LAYERS);
    stream->coded_layers = stream->kept_layers = layer_total(options);
    stream->gop = (Gop)option_or(options, OPTION_GOP, GOP_LOW_DELAY);
    stream->inter_layer = (InterLayer)option_or(options, OPTION_INTER_LAYER, INTER_LAYER_ALL);
    const int levels[GOP_COUNT] = {[GOP_LOW_DELAY] = 4, [GOP_RANDOM_ACCESS] = MAX_LEVELS, [GOP_INTRA] = 1};
    stream->temporal_layers =
        option_or(options, OPTION_TEMPORAL_LAYERS,
                  stream->gop == GOP_RANDOM_ACCESS ? MAX_LEVELS : 1 + rate_shift(options, 0));
    stream->kept_temporal_layers = stream->temporal_layers;
    stream->levels = max_int(levels[stream->gop], stream->temporal_layers);
    stream->tools = resolve_tools(options, settings);

    /* A packet holds whole superblocks, so small packets need small ones. */
    int fitting = !settings->packet_size || settings->packet_size >= 2400 ? 2 : settings->packet_size >= 400;
    stream->superblock_log2 = 4 + min_int(option_or(options, OPTION_MAX_BLOCK, 2), fitting);
    for (int layer = 0; layer < stream->coded_layers; layer++) {
        int steps = header_steps_down(stream, layer);
        stream->method[layer] = steps ? option_at(options, OPTION_METHOD, steps - 1, 0) : 0;
        stream->ratio[layer] = steps ? (Ratio)option_at(options, OPTION_RATIO, steps - 1, RATIO_2) : RATIO_2;
        stream->rate_shift[layer] = rate_shift(options, layer);
        stream->chroma_qp_offset[layer] = chroma_qp_offset(settings, layer);
        stream->transform[layer] =
            (TransformMode)option_at(options, OPTION_TRANSFORM, layer,
                                     preset == PRESET_FAST ? TRANSFORM_MODE_8X8 : TRANSFORM_MODE_ADAPTIVE);
    }
    stream->extensions = resolve_extensions(stream, options);
}

static void resolve_effort(Effort *effort, const StrataOptions *options, Gop gop)
{
    /* A B frame needs one on each side. */
    if (gop == GOP_RANDOM_ACCESS) {
        effort->references = max_int(effort->references, 2);
        effort->searched_references = max_int(effort->searched_references, 2);
    }
    effort->references = option_or(options, OPTION_REFERENCES, effort->references);
    effort->halves &= option_or(options, OPTION_PARTITIONS, true);
    effort->quarters = option_or(options, OPTION_PARTITIONS, effort->quarters);
    effort->subpel = option_or(options, OPTION_SUBPEL, true);
    effort->rdoq = option_or(options, OPTION_RDOQ, true);
    effort->intra_directions = option_or(options, OPTION_INTRA_DIRECTIONS, true);
}

/* In random access. A second group of pictures gains about 1%, which is not worth its memory where they are
 * large. */
static int default_lookahead(const Settings *settings)
{
    const StreamHeader *stream = &settings->stream;
    int64_t luma_bytes = (int64_t)stream->video.format.width * stream->video.format.height
                         << header_is_deep(stream);
    return settings->preset == PRESET_FAST || luma_bytes > LARGE_PICTURE_BYTES ? 16 : 32;
}

static void resolve_lookahead(Settings *settings, const StrataOptions *options)
{
    static const int reaches[PRESET_COUNT] = {2, 4, 6};
    Gop gop = settings->stream.gop;
    if (gop == GOP_INTRA) {
        settings->cascade = false;
        return;
    }
    settings->lookahead =
        option_or(options, OPTION_LOOKAHEAD, gop == GOP_RANDOM_ACCESS ? default_lookahead(settings) : 0);
    if (option_or(options, OPTION_TEMPORAL_FILTER, gop == GOP_RANDOM_ACCESS || settings->lookahead))
        settings->filter_reach = reaches[settings->preset];
}

/* In percent of the rate up to the layer above, about as equal QPs divide it. */
static int lower_share(const StreamHeader *stream, int layer)
{
    int share = header_steps_down(stream, layer) && stream->ratio[layer] == RATIO_2 ? 45 : 60;
    /* The frames that are left out are the cheaper half. */
    for (int shift = stream->rate_shift[layer + 1]; shift < stream->rate_shift[layer]; shift++)
        share = share * 3 / 4;
    return share;
}

static Targets resolve_targets(const StreamHeader *stream, const StrataOptions *options)
{
    Targets targets = {.rate_controlled = options->value[OPTION_BITRATE].count,
                       .total_only = options->value[OPTION_BITRATE].count == 1,
                       .buffer_ms = option_or(options, OPTION_BUFFER, DEFAULT_BUFFER_MS)};
    for (int layer = stream->coded_layers - 1; layer >= 0; layer--) {
        targets.qp[layer] = option_at(options, OPTION_QP, layer, DEFAULT_QP);
        targets.bitrate[layer] = option_at(options, OPTION_BITRATE, layer, 0);
        if (targets.total_only && layer < stream->coded_layers - 1)
            targets.bitrate[layer] = targets.bitrate[layer + 1] * lower_share(stream, layer) / 100;
    }
    return targets;
}

StrataStatus settings_retarget(Targets *targets, const StreamHeader *stream, const StrataOptions *options,
                               StrataError *error)
{
    StrataOptions whole = *options;
    whole.value[OPTION_LAYERS] = (OptionValue){1, {stream->spatial_layers}};
    whole.value[OPTION_QUALITY_LAYERS] =
        (OptionValue){1, {stream->coded_layers - stream->spatial_layers + 1}};
    whole.value[OPTION_DEPTH] = (OptionValue){1, {(stream->video.depth - 8) / 2}};
    StrataStatus status = strata_options_check(&whole, error);
    if (status != STRATA_OK)
        return status;
    whole.value[OPTION_BUFFER] = (OptionValue){1, {option_or(options, OPTION_BUFFER, targets->buffer_ms)}};
    *targets = resolve_targets(stream, &whole);
    return STRATA_OK;
}

static StrataVideo coded_video(const StrataVideo *source, const StrataOptions *options)
{
    StrataVideo video = *source;
    int depth = option_or(options, OPTION_DEPTH, 0),
        chroma = option_or(options, OPTION_CHROMA, STRATA_CHROMA_420);
    video.depth =
        depth == CHOICE_SOURCE_DEPTH ? min_int(round_up(source->depth, 2), DEEP_BITS) : 8 + 2 * depth;
    video.chroma = chroma == CHOICE_SOURCE_CHROMA ? source->chroma : (StrataChroma)chroma;
    if (video.chroma == STRATA_CHROMA_420 && source->chroma > STRATA_CHROMA_420)
        video.format.siting = siting_after_averaging(source->chroma == STRATA_CHROMA_422);
    memset(video.reserved, 0, sizeof video.reserved);
    return video;
}

StrataStatus settings_resolve(Settings *settings, const StrataVideo *video, const StrataOptions *options,
                              StrataError *error)
{
    static const StrataOptions defaults;
    options = options ? options : &defaults;
    StrataStatus status = strata_options_check(options, error);
    if (status == STRATA_OK)
        status = check_video(video, error);
    if (status == STRATA_OK)
        status = check_qps(options, coded_video(video, options).depth > 8, error);
    if (status != STRATA_OK)
        return status;

    *settings = (Settings){
        .stream.video = coded_video(video, options),
        .packet_size = option_or(options, OPTION_PACKET_SIZE, 0),
        .keyint = option_or(options, OPTION_KEYINT, DEFAULT_KEYINT),
        .switch_period = option_or(options, OPTION_SWITCH_PERIOD, 0),
        .cascade = option_or(options, OPTION_CASCADE, true),
        .tune = (Tune)option_or(options, OPTION_TUNE, TUNE_PSNR),
        .threads = option_or(options, OPTION_THREADS, 0),
        .cpu = (StrataCpu)option_or(options, OPTION_CPU, STRATA_CPU_AUTO),
    };
    memcpy(settings->base_options, options->base_options, sizeof settings->base_options);
    settings->scene_cuts = settings->keyint && option_or(options, OPTION_SCENE_CUTS, true);
    Preset preset = settings->preset = (Preset)option_or(options, OPTION_PRESET, PRESET_MEDIUM);
    resolve_stream(settings, options, preset);
    settings->targets = resolve_targets(&settings->stream, options);
    resolve_lookahead(settings, options);
    settings->overlaps_frames = option_or(options, OPTION_OVERLAP_FRAMES,
                                          settings->stream.gop == GOP_RANDOM_ACCESS || settings->lookahead);
    for (int layer = 0; layer < settings->stream.coded_layers; layer++) {
        settings->effort[layer] = preset_effort(preset, header_serves_above(&settings->stream, layer));
        resolve_effort(&settings->effort[layer], options, settings->stream.gop);
    }
    return STRATA_OK;
}

uint32_t settings_checksum(const Settings *settings)
{
    const Effort *effort = &settings->effort[0];
    const Targets *targets = &settings->targets;
    const int numbers[] = {
        (int)settings->preset, targets->buffer_ms,     settings->packet_size, settings->keyint,
        settings->scene_cuts,  settings->cascade,      effort->references,    effort->halves,
        effort->quarters,      effort->subpel,         effort->rdoq,          effort->intra_directions,
        settings->lookahead,   settings->filter_reach, (int)settings->tune,   settings->switch_period};
    uint32_t checksum = checksum_of(settings->stream.packets.seed, numbers, sizeof numbers);
    checksum = checksum_of(checksum, targets->qp, sizeof targets->qp);
    return checksum_of(checksum, targets->bitrate, sizeof targets->bitrate);
}
