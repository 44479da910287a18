#include "experiments/coding/layering.h"

#include "experiments/coding/command_method.h"
#include "experiments/coding/encoder.h"
#include "experiments/data/table.h"
#include "layers/scale/method.h"
#include "util/arith.h"
#include "util/error.h"
#include "util/picture.h"

#include <math.h>
#include <string.h>

/* Of the bits up to the next layer, unless the study says. The encoder divides its own much alike. */
static const double share_at_2 = 0.45, share_at_3_2 = 0.6, share_at_half_rate = 0.75;

/* Every size that four steps can make, the largest first. */
static const struct {
    const char *name;
    int steps[RATIO_COUNT];
} sizes[] = {
    {"full", {0, 0}},          {"two-thirds", {0, 1}},  {"half", {1, 0}},       {"four-ninths", {0, 2}},
    {"third", {1, 1}},         {"eight-27ths", {0, 3}}, {"quarter", {2, 0}},    {"two-ninths", {1, 2}},
    {"sixteen-81sts", {0, 4}}, {"sixth", {2, 1}},       {"four-27ths", {1, 3}}, {"eighth", {3, 0}},
    {"ninth", {2, 2}},         {"twelfth", {3, 1}},     {"sixteenth", {4, 0}},
};

/* Of a list whose last value serves for all further ones. */
static const char *item_at(Arena *arena, Settings settings, const char *key, int index, const char *otherwise)
{
    Strings items = settings_split(arena, settings_text(settings, key, ""));
    return items.count ? items.item[min_int(index, items.count - 1)] : otherwise;
}

Layering layering_of(Arena *arena, Settings settings)
{
    Layering layering = {.spatial = (int)settings_number(settings, "layers", 1)};
    layering.total = layering.spatial + (int)settings_number(settings, "quality-layers", 1) - 1;
    for (int i = 0; i < layering.spatial - 1; i++) {
        layering.methods[i] = method_find(item_at(arena, settings, "method", i, "merge"));
        bool thirds = strcmp(item_at(arena, settings, "ratio", i, ""), ratio_names[RATIO_3_2]) == 0;
        layering.ratios[i] = thirds ? RATIO_3_2 : RATIO_2;
    }
    for (int i = 0; i < min_int(layering.total, STRATA_MAX_LAYERS); i++)
        layering.frame_steps[i] = i < layering.total - 1
                                      ? (int)number_from_text(item_at(arena, settings, "frame-step", i, "1"))
                                      : 1;
    layering.origins = strings_split(arena, settings_text(settings, "layer-source", ""), ",");
    for (int i = 0; settings_find(settings, METHOD_NAME_KEY) && i < layering.spatial - 1; i++)
        LIST_ADD(arena, &layering.origins, settings_text(settings, METHOD_NAME_KEY, ""));
    return layering;
}

int layering_steps_down(const Layering *layering, int layer)
{
    return max_int(layering->spatial - 1 - layer, 0);
}

static int count_steps(const Layering *layering, int layer, Ratio ratio)
{
    int count = 0;
    for (int i = 0; i < layering_steps_down(layering, layer); i++)
        count += layering->ratios[i] == ratio;
    return count;
}

StrataFormat layering_format(const Layering *layering, int layer, const StrataFormat *clip)
{
    StrataFormat format = *clip;
    for (int i = 0; i < layering_steps_down(layering, layer); i++) {
        format.width = ratio_shrink(layering->ratios[i], format.width);
        format.height = ratio_shrink(layering->ratios[i], format.height);
    }
    divide_frame_rate(&format, layering->frame_steps[layer]);
    return format;
}

static const char *at_frame_step(Arena *arena, const char *size, int step)
{
    return step > 1 ? arena_printf(arena, "%s-step%d", size, step) : size;
}

const char *layering_scale(Arena *arena, const Layering *layering, int layer)
{
    const char *size = "";
    for (int i = 0; i < COUNT_OF(sizes); i++)
        if (sizes[i].steps[RATIO_2] == count_steps(layering, layer, RATIO_2) &&
            sizes[i].steps[RATIO_3_2] == count_steps(layering, layer, RATIO_3_2))
            size = sizes[i].name;
    if (!layering_steps_down(layering, layer) && layer < layering->total - 1)
        size = arena_printf(arena, "full-q%d", layer - layering->spatial + 1);
    return at_frame_step(arena, size, layering->frame_steps[layer]);
}

Strings layering_sort_scales(Arena *arena, Strings scales)
{
    Strings order = strings_split(arena, "full full-q2 full-q1 full-q0", " "), sorted = {0};
    for (int i = 1; i < COUNT_OF(sizes); i++)
        LIST_ADD(arena, &order, sizes[i].name);
    for (int i = 0; i < order.count; i++)
        for (int step = 1; step < 1 << STRATA_MAX_TEMPORAL_LAYERS; step *= 2) {
            const char *scale = at_frame_step(arena, order.item[i], step);
            if (strings_find(scales, scale) >= 0)
                LIST_ADD(arena, &sorted, scale);
        }
    return sorted;
}

const char *layering_original(Arena *arena, const Layering *layering, int layer)
{
    if (layering_has_own_pictures(layering, layer))
        return layering->origins.item[layer];
    Strings names = {0};
    for (int i = 0; i < layering_steps_down(layering, layer); i++)
        LIST_ADD(arena, &names,
                 arena_printf(arena, "%s%s", method_name(layering->methods[i]),
                              layering->ratios[i] == RATIO_3_2 ? "(3:2)" : ""));
    return names.count ? strings_join(arena, names, " ") : "source";
}

/* Leaves `values` alone if the key is not set. */
static StrataStatus read_per_layer(Arena *arena, Settings settings, const char *key, int layers,
                                   double *values, StrataError *error)
{
    const Setting *setting = settings_find(settings, key);
    if (!setting)
        return STRATA_OK;
    Strings items = settings_split(arena, setting->value);
    bool valid = items.count == layers;
    for (int i = 0; valid && i < layers; i++)
        valid = !isnan(values[i] = number_from_text(items.item[i]));
    return valid ? STRATA_OK
                 : FAIL(error, STRATA_ERROR_INPUT, "%s needs a number for each of %d layers, not '%s'", key,
                        layers, setting->value);
}

static StrataStatus spread_qp(Arena *arena, const Layering *layering, Settings *settings, StrataError *error)
{
    double offsets[STRATA_MAX_LAYERS] = {0};
    StrataStatus status = read_per_layer(arena, *settings, "qp-offsets", layering->total, offsets, error);
    Strings values = {0};
    for (int i = 0; i < layering->total; i++)
        LIST_ADD(arena, &values, arena_printf(arena, "%g", settings_number(*settings, "qp", 0) + offsets[i]));
    *settings = settings_with(arena, *settings, "qp", strings_join(arena, values, ","));
    return status;
}

/* In percent. */
static double default_share(const Layering *layering, int layer)
{
    int thirds = count_steps(layering, layer, RATIO_3_2);
    return 100 * pow(share_at_2, layering->total - 1 - layer - thirds) * pow(share_at_3_2, thirds) *
           pow(share_at_half_rate, log2(layering->frame_steps[layer]));
}

static StrataStatus spread_bitrate(Arena *arena, const Layering *layering, double kbps, Settings *settings,
                                   StrataError *error)
{
    bool layered = encoder_of(*settings)->layered, one_stream = encoder_has_one_stream(*settings);
    double shares[STRATA_MAX_LAYERS];
    for (int i = 0; i < layering->total; i++)
        shares[i] = default_share(layering, i);
    StrataStatus status = read_per_layer(arena, *settings, "bitrate-shares", layering->total, shares, error);

    Strings values = {0};
    for (int i = 0; status == STRATA_OK && i < layering->total; i++) {
        double own = shares[i] - (i ? shares[i - 1] : 0);
        if (own <= 0 || shares[layering->total - 1] != 100)
            return FAIL(
                error, STRATA_ERROR_INPUT,
                "bitrate-shares must rise to 100, since each includes the layers below, as in 20, 45, 100");
        /* Most other encoders take whole kilobits only. */
        LIST_ADD(arena, &values,
                 layered ? arena_printf(arena, "%.3f", kbps * shares[i] / 100)
                         : arena_printf(arena, "%.0f", fmax(kbps * (one_stream ? shares[i] : own) / 100, 1)));
    }
    bool encoder_divides = layered && !settings_find(*settings, "bitrate-shares");
    *settings =
        settings_with(arena, *settings, "bitrate",
                      encoder_divides ? arena_printf(arena, "%.3f", kbps) : strings_join(arena, values, ","));
    return status;
}

double layering_target_kbps(Settings settings, const StrataFormat *format)
{
    double kilopixels_a_second = 1e-3 * format->width * format->height * format->rate_num / format->rate_den;
    return settings_number(settings, "bitrate",
                           settings_number(settings, "bits-per-pixel", NAN) * kilopixels_a_second);
}

StrataStatus layering_spread_rate(Arena *arena, const Layering *layering, const StrataFormat *format,
                                  Settings *settings, StrataError *error)
{
    double kbps = layering_target_kbps(*settings, format);
    return isnan(kbps) ? spread_qp(arena, layering, settings, error)
                       : spread_bitrate(arena, layering, kbps, settings, error);
}
