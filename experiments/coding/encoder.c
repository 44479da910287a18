#include "experiments/coding/encoder.h"

#include "dsp/quantize.h"
#include "experiments/data/table.h"
#include "experiments/jobs/sampling.h"
#include "util/arith.h"
#include "util/error.h"

#include <math.h>
#include <strata/strata.h>
#include <string.h>

#define FFMPEG "-nostdin -v error -threads 1 -i {input} "
/* Unless it is given a pyramid of QPs, aomenc hardly heeds its level in one pass without a look-ahead. */
#define AOM_LOW_DELAY                                                                    \
    "--lag-in-frames=0 --min-gf-interval=16 --max-gf-interval=16 --gf-min-pyr-height=4 " \
    "--gf-max-pyr-height=4"

enum {
    QP_PER_BIT = 6,
};

static const Encoder encoders[] = {
    {"strata", "strata", "encode {input} --quiet", "-o {output}", "", "", "stv", .layered = true},
    {"x264",
     "x264",
     "--quiet --no-progress --threads 1 --tune psnr",
     "-o {output} {input}",
     "--qp {qp}",
     "--bitrate {bitrate}",
     "264",
     "--output-depth {depth} --output-csp i{chroma}",
     {"--bframes 0", "", "--keyint 1 --ipratio 1", "--keyint {keyint}", "--keyint infinite --no-scenecut",
      "--bframes", "--keyint", .has_own_default = true},
     .max_depth = 10,
     .qp_scale = QP_FROM_ZERO},
    {"x265",
     "x265",
     "--log-level error --no-progress --pools none --frame-threads 1 --tune psnr",
     "-o {output} --input {input}",
     "--qp {qp}",
     "--bitrate {bitrate}",
     "265",
     "--output-depth {depth}",
     {"--bframes 0", "", "--keyint 1 --ipratio 1", "--keyint {keyint}", "--keyint -1 --no-scenecut",
      "--bframes", "--keyint", false},
     .max_depth = 12},
    {"svt-av1",
     "SvtAv1EncApp",
     "--progress 0 --lp 1 --pin 0 --tune 1",
     "-i {input} -b {output}",
     "--crf {qp}",
     "--rc {rate-control} --tbr {bitrate}",
     "ivf",
     "--input-depth {depth}",
     {"--pred-struct 1", "", "--keyint 1", "--keyint {keyint}", "--keyint -1", "--pred-struct", "--keyint",
      false},
     .max_depth = 10,
     .qp_scale = QP_AV1},
    {"libaom",
     "aomenc",
     "--quiet --disable-warning-prompt --ivf --threads=1 --passes=1 --cpu-used=6 --tune=psnr",
     "-o {output} {input}",
     "--end-usage=q --cq-level={qp}",
     "--target-bitrate={bitrate}",
     "ivf",
     "--bit-depth={depth}",
     {AOM_LOW_DELAY, "", "--kf-max-dist=0", "--kf-max-dist={keyint}", "--disable-kf", "--lag-in-frames",
      "--kf-max-dist", false},
     .max_depth = 12,
     .qp_scale = QP_AV1},
    /* The plus makes ffmpeg fail where it would fall back to another format. */
    {"ffmpeg", "ffmpeg", FFMPEG "-threads 1 -fflags +bitexact -flags +bitexact -c:v {codec}", "{output}",
     .extension = "nut", .at_format = "-pix_fmt +{pixel-format}"},
    {"command", .extension = "bin"},
};

const Key coding_keys[] = {
    {"encoder", KEY_CHOICE, .choices = "strata|x264|x265|svt-av1|libaom|ffmpeg|command"},
    {"qp", KEY_NUMBER, FORM_LIST, .low = MIN_DEEP_QP, .high = 255},
    {"bitrate", KEY_NUMBER, FORM_LIST, .low = 1, .high = 2000000},
    {"bits-per-pixel", KEY_NUMBER, FORM_LIST, .low = 0.0001, .high = 24},
    {.name = "qp-offsets"},
    {.name = "bitrate-shares"},
    {"simulcast", KEY_CHOICE, .choices = "on|off"},
    {.name = "program"},
    {.name = "args"},
    {.name = "codec"},
    {.name = "extension"},
    {"command", .form = FORM_SINGLE},
    {"decoder", .form = FORM_SINGLE},
    {"extract", .form = FORM_SINGLE},
    {.name = "template"},
    {"trim", KEY_CHOICE, .choices = "on|off"},
    {.name = "layer-source"},
    {.name = "base-stream"},
    {.name = "control"},
    {0},
};

bool is_encoder_option(const char *name)
{
    for (int i = 0; strata_option_info(i); i++)
        if (strcmp(strata_option_info(i)->name, name) == 0)
            return true;
    return false;
}

bool is_file_option(const char *name)
{
    return strcmp(name, "layer-source") == 0 || strcmp(name, "base-stream") == 0 ||
           strcmp(name, "control") == 0;
}

StrataStatus encoder_check_options(Settings settings, StrataError *error)
{
    StrataOptions *options = strata_options_create();
    StrataStatus status = options ? STRATA_OK : FAIL_MEMORY(error);
    for (int i = 0; status == STRATA_OK && i < settings.count; i++)
        if (is_encoder_option(settings.item[i].name))
            status = strata_options_set(options, settings.item[i].name, settings.item[i].value, error);
    /* A single option cannot be judged without those that it goes with. */
    if (status == STRATA_OK && settings.count > 1)
        status = strata_options_check(options, error);
    strata_options_destroy(options);
    return status;
}

const Encoder *encoder_of(Settings settings)
{
    const char *implied = settings_find(settings, "command") ? "command"
                          : settings_find(settings, "codec") ? "ffmpeg"
                                                             : "strata";
    for (int i = 0; i < COUNT_OF(encoders); i++)
        if (strcmp(encoders[i].name, settings_text(settings, "encoder", implied)) == 0)
            return &encoders[i];
    return &encoders[0];
}

bool encoder_has_one_stream(Settings settings)
{
    return encoder_of(settings)->layered || settings_find(settings, "extract");
}

const char *encoder_extension(Arena *arena, Settings settings)
{
    static const char *const bare[][2] = {
        {"libx264 libopenh264 h264", "h264"},
        {"libx265 libkvazaar hevc", "hevc"},
        {"libaom-av1 libsvtav1 librav1e av1 libvpx libvpx-vp9 vp8 vp9", "ivf"},
    };
    bool names_format = strstr(settings_text(settings, "args", ""), "-f ");
    for (int i = 0; !names_format && i < COUNT_OF(bare); i++)
        if (strings_find(strings_split(arena, bare[i][0], " "), settings_text(settings, "codec", "")) >= 0)
            return bare[i][1];
    return encoder_of(settings)->extension;
}

StrataStatus encoder_check_depth(Settings settings, StrataError *error)
{
    const Encoder *encoder = encoder_of(settings);
    int depth = sampling_of_job(settings).depth;
    if (settings_is(settings, "depth", "source"))
        return STRATA_OK;
    if (encoder->max_depth && depth > encoder->max_depth)
        return FAIL(error, STRATA_ERROR_INPUT, "%s has no depth of %d bits", encoder->name, depth);
    double qp = settings_number(settings, "qp", 0);
    if (qp < -QP_PER_BIT * (depth - 8))
        return FAIL(error, STRATA_ERROR_INPUT, "qp %g needs a depth of more than %d bits", qp, depth);
    return STRATA_OK;
}

/* The level at which AV1 has about the PSNR of that QP. Intra frames alone get the same quantiser step.
 * Otherwise the encoders spend so much on their key frames that it takes a coarser one. */
static double av1_level(double qp, bool intra)
{
    static const double knots[][3] = {/* QP, level, level of intra frames */
                                      {0, 1, 1},    {12, 4, 4},   {17, 9, 8},   {22, 19, 15}, {27, 31, 26},
                                      {32, 43, 36}, {37, 53, 44}, {42, 59, 52}, {51, 63, 63}};
    int last = 1;
    while (last < COUNT_OF(knots) - 1 && qp > knots[last][0])
        last++;
    const double *low = knots[last - 1], *high = knots[last];
    double part = fmin(fmax((qp - low[0]) / (high[0] - low[0]), 0), 1);
    return round(low[1 + intra] + part * (high[1 + intra] - low[1 + intra]));
}

const char *encoder_own_qp(Arena *arena, Settings settings, const char *qp)
{
    QpScale scale = encoder_of(settings)->qp_scale;
    int shift = scale == QP_FROM_ZERO ? QP_PER_BIT * (sampling_of_job(settings).depth - 8) : 0;
    if (scale == QP_AV1 && !strstr(settings_text(settings, "args", ""), "{qp}"))
        return arena_printf(arena, "%g",
                            av1_level(number_from_text(qp), settings_is(settings, "gop", "intra")));
    return shift ? arena_printf(arena, "%g", number_from_text(qp) + shift) : qp;
}

/* From FFmpeg 7.1 on, the h263 format refuses the h263p codec. A bare stream is just its packets, and so the
 * rawvideo format writes the same bytes. */
static bool is_bare_h263_plus(Settings settings, const char *args)
{
    return settings_is(settings, "codec", "h263p") &&
           (strstr(args, "-f ") ? strstr(args, "-f h263") != NULL
                                : settings_is(settings, "extension", "h263"));
}

static const char *structure_words(Arena *arena, const Structure *structure, Settings settings)
{
    if (settings_is(settings, "gop", "intra"))
        return structure->intra;
    const char *gop = settings_is(settings, "gop", "low-delay")       ? structure->low_delay
                      : settings_is(settings, "gop", "random-access") ? structure->random_access
                                                                      : "";
    double keyint = settings_number(settings, "keyint", NAN);
    return arena_printf(arena, "%s %s", gop,
                        keyint > 0    ? structure->keyint
                        : keyint == 0 ? structure->one_key
                                      : "");
}

const char *encoder_command(Arena *arena, Settings settings)
{
    const Encoder *encoder = encoder_of(settings);
    const char *args = settings_text(settings, "args", "");
    if (!encoder->program)
        return arena_printf(arena, "%s %s", settings_text(settings, "command", ""), args);

    if (is_bare_h263_plus(settings, args))
        args = arena_printf(arena, "%s -f rawvideo", args);
    bool by_qp = settings_find(settings, "qp");
    const char *rate = by_qp ? encoder->at_qp : encoder->at_bitrate;
    if (!rate || strstr(args, by_qp ? "{qp}" : "{bitrate}"))
        rate = "";
    for (int i = 0; encoder->layered && i < settings.count; i++)
        if (is_encoder_option(settings.item[i].name) || is_file_option(settings.item[i].name))
            rate = arena_printf(arena, "%s --%s {%s}", rate, settings.item[i].name, settings.item[i].name);
    if (encoder->structure.intra)
        rate = arena_printf(arena, "%s %s", structure_words(arena, &encoder->structure, settings), rate);
    if (encoder->at_format && !sampling_is_default(sampling_of_job(settings)))
        rate = arena_printf(arena, "%s %s", encoder->at_format, rate);
    return arena_printf(arena, "{program} %s %s %s %s", encoder->before, rate, args, encoder->after);
}

/* The rate of the input makes ffmpeg number the frames afresh, so that it neither drops nor repeats one. The
 * option that says so outright has no spelling that both FFmpeg 4.4 and 9 know. The filter keeps ffmpeg from
 * changing the range; range.h sees to that. A format that was asked for is left as the stream has it, so that
 * it can be checked. */
const char *encoder_decoder(Settings settings)
{
#define DECODE(words) "ffmpeg -r {fps} " FFMPEG words " -f yuv4mpegpipe {output}"
    PixelFormat pixels = sampling_of_job(settings);
    return settings_text(settings, "decoder",
                         sampling_is_default(pixels)
                             ? DECODE("-vf scale=in_range=tv:out_range=tv -pix_fmt yuv420p")
                             : DECODE("-strict -1"));
}
