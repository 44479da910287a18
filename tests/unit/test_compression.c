/* Compression must not slip: each preset keeps its BD-rate, and each tool earns its place.
 *
 * The encoder and the generated clip are the same on every machine, so these figures have no noise. */
#include "experiments/metrics/bd_rate.h"
#include "os/text.h"
#include "sequences/generator.h"
#include "tests/support/codec.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"
#include "util/arith.h"
#include "util/picture.h"

#include <stdlib.h>

static const int qps[BD_MIN_POINTS] = {22, 27, 32, 37};

static const double allowed_loss = 1; /* percent */
static const double least_gain = 0.25;
static const double notable_gain = 2; /* beyond it the anchor is out of date, and would hide a later loss */

typedef enum Footage {
    BRISK, /* so that vectors must be searched for */
    FADE,
    GRAIN, /* so that blocks have many levels */
    TEXT,  /* which scrolls */
    ZOOM,  /* so that motion varies smoothly */
} Footage;

typedef struct Anchor {
    const char *options;
    RatePoint points[BD_MIN_POINTS]; /* bytes, and the top layer's YUV PSNR */
} Anchor;

static const Anchor anchors[] = {
    {"preset=fast", {{66028, 41.538}, {33988, 38.429}, {15240, 35.274}, {6596, 32.227}}},
    {"preset=medium", {{52876, 41.943}, {27813, 39.050}, {13119, 35.973}, {5993, 32.959}}},
    {"preset=slow", {{46717, 41.966}, {24986, 39.076}, {12142, 36.046}, {5615, 33.076}}},
    {"preset=fast gop=random-access", {{46688, 40.737}, {22957, 37.687}, {10172, 34.525}, {4395, 31.587}}},
    {"preset=medium gop=random-access", {{37408, 41.206}, {19197, 38.255}, {8749, 35.097}, {4004, 32.161}}},
    {"preset=slow gop=random-access", {{34302, 41.208}, {17589, 38.190}, {8497, 35.121}, {3808, 32.105}}},
    {"preset=medium layers=1", {{41500, 41.873}, {21822, 39.020}, {10512, 35.939}, {4926, 32.936}}},
    {"preset=medium gop=intra", {{133086, 42.928}, {78937, 39.159}, {43137, 35.619}, {22091, 32.399}}},
};

static void fade(const StrataPicture *picture, int sixteenths)
{
    for (int y = 0; y < picture->height; y++)
        for (uint8_t *sample = picture->plane[0] + y * picture->stride[0], *end = sample + picture->width;
             sample < end; sample++)
            *sample = (uint8_t)(*sample * sixteenths / 16);
}

static void add_grain(const StrataPicture *picture, int seed)
{
    Random grain = {(uint64_t)seed};
    for (int y = 0; y < picture->height; y++)
        for (uint8_t *sample = picture->plane[0] + y * picture->stride[0], *end = sample + picture->width;
             sample < end; sample++)
            *sample = clamp_pixel(*sample + random_int(&grain, -20, 20) + random_int(&grain, -20, 20));
}

/* Enlarges luma from its top left corner by 256 / `step`, with bilinear interpolation. */
static void zoom(const StrataPicture *to, const StrataPicture *from, int step)
{
    for (int y = 0; y < to->height; y++)
        for (int x = 0; x < to->width; x++) {
            const uint8_t *above = from->plane[0] + y * step / 256 * from->stride[0] + x * step / 256;
            const uint8_t *below = above + from->stride[0];
            int right = x * step % 256, down = y * step % 256;
            int sum = (above[0] * (256 - right) + above[1] * right) * (256 - down) +
                      (below[0] * (256 - right) + below[1] * right) * down;
            to->plane[0][y * to->stride[0] + x] = (uint8_t)((sum + 32768) >> 16);
        }
}

/* Dark glyphs of random dots, 8x12 with their spacing, from line `top` of the page. */
static void print_page(const StrataPicture *picture, int top)
{
    for (int y = 0; y < picture->height; y++) {
        for (int plane = 1; plane < 3; plane++)
            memset(picture->plane[plane] + y / 2 * picture->stride[plane], 128, (size_t)picture->width / 2);
        Random dots = {(uint64_t)(top + y)};
        for (int x = 0; x < picture->width; x++)
            picture->plane[0][y * picture->stride[0] + x] =
                x % 8 < 6 && (top + y) % 12 < 8 && !random_int(&dots, 0, 2)
                    ? (uint8_t)random_int(&dots, 16, 120)
                    : 235;
    }
}

static Clip footage_make(Footage footage)
{
    bool small = footage == TEXT || footage == GRAIN;
    Clip clip = clip_make(CONTENT_BLACK, small ? 128 : 256, small ? 64 : 192, footage == GRAIN ? 2 : 10);
    Generator *generator;
    StrataError error;
    ASSERT_OK(generator_create("scene", clip.format.width, clip.format.height, &generator, &error));
    for (int frame = 0; frame < clip.frame_count; frame++) {
        if (footage == TEXT)
            print_page(&clip.pictures[frame], 5 * frame);
        else
            picture_copy(&clip.pictures[frame], generator_draw(generator, footage == BRISK ? 3 * frame : 0));
        if (footage == ZOOM)
            zoom(&clip.pictures[frame], generator_draw(generator, 0), 255 - 6 * frame);
        if (footage == GRAIN)
            add_grain(&clip.pictures[frame], frame);
        if (footage == FADE)
            fade(&clip.pictures[frame], 16 - frame);
    }
    generator_destroy(generator);
    return clip;
}

static void measure(const Clip *clip, const char *options, RatePoint points[BD_MIN_POINTS])
{
    for (int i = 0; i < BD_MIN_POINTS; i++) {
        Run *run = run_encoder(clip, "layers=2 qp=%d %s", qps[i], options);
        double sum = 0;
        for (int frame = 0; frame < run->frame_count; frame++)
            sum += run->frames[frame].layer[run->info.layer_count - 1].psnr_yuv;
        points[i] = (RatePoint){(double)run->stream.size, sum / run->frame_count};
        run_free(run);
    }
}

static double bd_rate(RatePoint *anchor, RatePoint *test)
{
    BdResult result;
    StrataError error;
    ASSERT_OK(bd_compare(&(RateCurve){"anchor", anchor, BD_MIN_POINTS},
                         &(RateCurve){"test", test, BD_MIN_POINTS}, INTERPOLATION_PCHIP, &result, &error));
    return result.rate;
}

START_TEST(each_preset_keeps_its_bd_rate)
{
    Clip clip = footage_make(BRISK);
    Anchor anchor = anchors[_i];
    RatePoint now[BD_MIN_POINTS];
    measure(&clip, anchor.options, now);
    char row[200] = "";
    for (int i = 0; i < BD_MIN_POINTS; i++)
        text_append(row, sizeof row, "%s{%.0f, %.3f}", i ? ", " : "", now[i].kbps, now[i].quality);
    double change = bd_rate(anchor.points, now);
    ck_assert_msg(change < allowed_loss && change > -notable_gain,
                  "BD-rate %+.2f%%; the points are now {\"%s\", {%s}}", change, anchor.options, row);
    clip_free(&clip);
}
END_TEST

static const struct {
    const char *off;  /* takes the tool away */
    const char *with; /* what it is tried with */
    Footage footage;
} tools[] = {
    {"inter-layer=off", "", BRISK},
    {"predictors=none", "", BRISK},
    {"max-block=16", "", ZOOM},
    {"references=1", "layers=1", BRISK},
    {"partitions=off", "layers=1", BRISK},
    {"subpel=off", "layers=1", BRISK},
    {"base-motion=off", "preset=fast", BRISK},
    {"temporal-motion=off", "layers=1", BRISK},
    {"intra-directions=off", "layers=1", BRISK},
    {"rdoq=off", "preset=fast", BRISK},
    {"deblock=off", "", BRISK},
    {"wiener=off", "preset=fast", BRISK},
    {"shared-contexts=off", "preset=fast", BRISK},
    {"cascade=off", "preset=fast", BRISK},
    {"bi-prediction=off", "layers=1 gop=random-access", BRISK},
    {"transform=8x8", "preset=fast transform=adaptive", BRISK},
    {"dependent-quant=off", "layers=1 dependent-quant=on", GRAIN},
    {"high-precision=off", "preset=fast high-precision=on", BRISK},
    {"optical-flow=off", "layers=1 gop=random-access", BRISK},
    {"overlap=off", "layers=1 affine=off", ZOOM},
    {"affine=off", "layers=1", ZOOM},
    {"grid-filters=off", "", ZOOM},
    {"weighted-prediction=off", "preset=fast", FADE},
    {"transform-types=off", "layers=1", TEXT},
    {"band-switch=off", "", TEXT},
};

START_TEST(each_tool_gains)
{
    Clip clip = footage_make(tools[_i].footage);
    char without[100] = "";
    text_append(without, sizeof without, "%s %s", tools[_i].with, tools[_i].off);
    RatePoint on[BD_MIN_POINTS], off[BD_MIN_POINTS];
    measure(&clip, tools[_i].with, on);
    measure(&clip, without, off);
    double cost = bd_rate(on, off);
    ck_assert_msg(cost > least_gain, "%s costs %+.2f%%", without, cost);
    clip_free(&clip);
}
END_TEST

/* Ridges that move sideways, then a sky that moves up. Both change the brightness of every region. */
START_TEST(a_pan_over_shading_is_not_taken_for_a_fade)
{
    Clip clip = clip_make(CONTENT_BLACK, 176, 144, 6);
    for (int frame = 0; frame < clip.frame_count; frame++)
        for (int y = 0; y < 144; y++)
            for (int x = 0; x < 176; x++)
                clip.pictures[frame].plane[0][y * clip.pictures[frame].stride[0] + x] =
                    (uint8_t)(_i ? 40 + y + 2 * frame
                                 : 60 + 2 * abs((x + 2 * frame + y * y / 64) % 128 - 64));
    RatePoint on[BD_MIN_POINTS], off[BD_MIN_POINTS];
    measure(&clip, "layers=3", on);
    measure(&clip, "layers=3 weighted-prediction=off", off);
    for (int i = 0; i < BD_MIN_POINTS; i++) {
        ck_assert_double_le(on[i].kbps, 1.03 * off[i].kbps);
        ck_assert_double_ge(on[i].quality, off[i].quality - 0.05);
    }
    clip_free(&clip);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("compression");
    TCase *tests = tcase_create("compression");
    tcase_add_loop_test(tests, a_pan_over_shading_is_not_taken_for_a_fade, 0, 2);
    suite_add_tcase(suite, tests);
    TCase *curves = tcase_create("curves");
    tcase_set_tags(curves, "figures");
    tcase_add_loop_test(curves, each_preset_keeps_its_bd_rate, 0, COUNT_OF(anchors));
    tcase_add_loop_test(curves, each_tool_gains, 0, COUNT_OF(tools));
    suite_add_tcase(suite, curves);
    return suite;
}
