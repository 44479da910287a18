/* All run on one thread, so that their output is the same on every machine, and a picture comes back as soon
 * as the structure allows. */
#include "sequences/libav/base_recipes.h"

#include "util/arith.h"

#include <stdlib.h>
#include <string.h>

static bool reorders(const StrataBaseSetup *setup)
{
    return strcmp(setup->gop, "random-access") == 0;
}

/* 0 for the fast preset, up to 2 for the slow one. */
static int effort(const StrataBaseSetup *setup)
{
    return strcmp(setup->preset, "fast") == 0 ? 0 : strcmp(setup->preset, "slow") == 0 ? 2 : 1;
}

/* In frames of the base. */
static int lookahead(const StrataBaseSetup *setup)
{
    return max_int(setup->lookahead / setup->frame_step, reorders(setup) ? 4 : 0);
}

/* At the same QP these codecs leave more error than Strata, which would starve the base. */
static int h26x_qp(const StrataBaseSetup *setup)
{
    return max_int(setup->qp - 2, 1);
}

/* As Strata's own, which favours chroma when tuned for the PSNR of all planes. */
static int chroma_qp_offset(const StrataBaseSetup *setup)
{
    return strcmp(setup->tune, "psnr") == 0 ? -3 : 0;
}

/* At a fixed QP the frames get Strata's cascade, which serves the layers above better than the encoder's own
 * look-ahead. */
static bool weighs_blocks(const StrataBaseSetup *setup)
{
    return setup->bitrate && lookahead(setup);
}

/* What x264 and x265 spell alike. They take QP offsets only with adaptive quantisation on, so for PSNR that
 * is on at no strength. With qcomp=1 the rate factor is the QP. */
static void configure_x26x(const StrataBaseSetup *setup, AVBPrint *settings)
{
    static const char *const presets[] = {"veryfast", "medium", "slower"};
    av_bprintf(settings, "preset=%s:forced-idr=1:scenecut=0:rc-lookahead=%d:", presets[effort(setup)],
               setup->bitrate ? lookahead(setup) : 4 * reorders(setup));
    if (strcmp(setup->tune, "visual") != 0)
        av_bprintf(settings, "tune=psnr:aq-mode=1:aq-strength=0.001:");
    /* A fixed pattern puts the pictures that nothing refers to into the highest temporal layer. */
    av_bprintf(settings, reorders(setup) ? "bframes=3:b-adapt=0:" : "bframes=0:");
    if (!setup->bitrate)
        av_bprintf(settings, "crf=%d:qcomp=1:ipratio=1:pbratio=1:", h26x_qp(setup));
}

static void configure_x264(const StrataBaseSetup *setup, AVBPrint *settings)
{
    configure_x26x(setup, settings);
    av_bprintf(settings, "keyint=infinite:force-cfr=1:sync-lookahead=0:mbtree=%d:chroma-qp-offset=%d:",
               weighs_blocks(setup), chroma_qp_offset(setup));
}

static void configure_x265(const StrataBaseSetup *setup, AVBPrint *settings)
{
    const StrataFormat *format = &setup->video.format;
    configure_x26x(setup, settings);
    av_bprintf(settings, "keyint=-1:open-gop=0:info=0:log-level=none:pools=none:frame-threads=1:");
    av_bprintf(settings, "cutree=%d:cbqpoffs=%d:crqpoffs=%d:", weighs_blocks(setup), chroma_qp_offset(setup),
               chroma_qp_offset(setup));
    if (min_int(format->width, format->height) < 64) /* a picture must hold a whole coding tree unit */
        av_bprintf(settings, "ctu=16:");
}

static void configure_openh264(const StrataBaseSetup *setup, AVBPrint *settings)
{
    if (!setup->bitrate)
        av_bprintf(settings, "b=100M:qmin=%d:qmax=%d:", max_int(setup->qp, 1), max_int(setup->qp, 1));
}

/* On the scale of 0 to 63 that libaom and SVT-AV1 share; about the rate that H.264 has at the QP. */
static int av1_level(const StrataBaseSetup *setup)
{
    return clamp_int((setup->qp - 12) * 11 / 5, 1, 63);
}

static void configure_libaom(const StrataBaseSetup *setup, AVBPrint *settings)
{
    static const int speeds[] = {6, 5, 3};
    av_bprintf(settings, "cpu-used=%d:lag-in-frames=%d:", speeds[effort(setup)],
               reorders(setup) ? min_int(lookahead(setup) + 16, 35) : 0);
    if (!setup->bitrate)
        av_bprintf(settings, "crf=%d:", av1_level(setup));
    if (!setup->bitrate && !reorders(setup)) /* without a look-ahead it would boost every frame */
        av_bprintf(settings, "qmin=%d:", av1_level(setup) * 4 / 5);
}

static void configure_svt(const StrataBaseSetup *setup, AVBPrint *settings)
{
    setenv("SVT_LOG", "1", false); /* errors only; it prints by itself */
    av_bprintf(settings, "preset=%d:lp=1:pred-struct=%d:", 10 - 3 * effort(setup), reorders(setup) ? 2 : 1);
    if (setup->bitrate) /* it takes a highest rate only with a rate factor */
        av_bprintf(settings, "maxrate=0:");
    else
        av_bprintf(settings, "crf=%d:", av1_level(setup));
}

static void configure_rav1e(const StrataBaseSetup *setup, AVBPrint *settings)
{
    av_bprintf(settings, "speed=%d:low_latency=%s:", 10 - 3 * effort(setup),
               reorders(setup) ? "false" : "true");
    if (!setup->bitrate)
        av_bprintf(settings, "qp=%d:", 3 * av1_level(setup));
}

static const BaseRecipe recipes[] = {
    {"h264", "libx264", "x264-params", true, true, configure_x264},
    {"h264", "libopenh264", NULL, false, true, configure_openh264},
    {"hevc", "libx265", "x265-params", true, true, configure_x265},
    {"av1", "libaom-av1", "aom-params", false, false, configure_libaom},
    {"av1", "libsvtav1", "svtav1-params", false, false, configure_svt},
    {"av1", "librav1e", "rav1e-params", false, false, configure_rav1e},
};

const BaseRecipe *base_recipe(int index)
{
    return index < COUNT_OF(recipes) ? &recipes[index] : NULL;
}
