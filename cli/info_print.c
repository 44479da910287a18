#include "cli/info_print.h"

#include "cli/info_video.h"
#include "experiments/totals.h"
#include "os/json.h"
#include "os/notice.h"
#include "util/arith.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static uint64_t own_bytes(const StreamSurvey *survey, int layer)
{
    return survey_bytes(survey, layer + 1, STRATA_MAX_TEMPORAL_LAYERS) -
           survey_bytes(survey, layer, STRATA_MAX_TEMPORAL_LAYERS);
}

/* With all the layers and temporal layers below. */
static double kbps_up_to(const StreamSurvey *survey, int layer, int temporal)
{
    return kbps_of(survey_bytes(survey, layer + 1, temporal + 1), survey->seconds);
}

static const char *transform_of(const StrataStreamInfo *info, int layer)
{
    return !layer && info->base_codec[0] ? info->base_codec : info->layer[layer].transform;
}

static void print_layer_table(const StrataStreamInfo *info, const StreamSurvey *survey)
{
    printf("\n%64s   kbit/s, with the layers below, at\n", "");
    printf("layer         size  made by            transform           bytes");
    for (int temporal = info->temporal_layers - 1; temporal >= 0; temporal--)
        printf(" %7.4g fps", stream_frame_rate(info, temporal));
    for (int index = 0; index < info->layer_count; index++) {
        const StrataLayerInfo *layer = &info->layer[index];
        const char *origin = index < info->spatial_layers ? "(the source)" : "(quality layer)";
        char size[32];
        snprintf(size, sizeof size, "%dx%d", layer->width, layer->height);
        printf("\n%5d %12s  %-18s %-12s %12" PRIu64, index, size, layer->method ? layer->method : origin,
               transform_of(info, index), own_bytes(survey, index));
        for (int temporal = info->temporal_layers - 1; temporal >= 0; temporal--)
            if (temporal < stream_temporal_layers(info, index))
                printf(" %11.1f", kbps_up_to(survey, index, temporal));
            else
                printf(" %11s", "-");
    }
    putchar('\n');
}

/* One line, unless all are NULL. */
static void print_names(const char *label, const char *const *names, int count)
{
    int printed = 0;
    for (int i = 0; i < count; i++)
        if (names[i])
            printf("%s %s", printed++ ? "," : label, names[i]);
    if (printed)
        putchar('\n');
}

/* Both in the order of their options, and only if they are not the default. */
static void print_ratios(const StrataStreamInfo *info)
{
    const char *ratios[STRATA_MAX_SPATIAL_LAYERS] = {0};
    bool all_halve = true;
    for (int step = 0; step < info->spatial_layers - 1; step++) {
        ratios[step] = info->ratio[info->spatial_layers - 2 - step];
        all_halve &= strcmp(ratios[step], "2") == 0;
    }
    if (!all_halve)
        print_names("Ratios, from the full size down:", ratios, COUNT_OF(ratios));
}

static void print_frame_steps(const StrataStreamInfo *info)
{
    if (info->layer_frame_step[0] == 1)
        return;
    for (int layer = 0; layer < info->layer_count; layer++)
        printf("%s %d", layer ? "," : "Frame steps, base first:", info->layer_frame_step[layer]);
    putchar('\n');
}

void info_print_text(const StrataStreamInfo *info, const StreamSurvey *survey, const SyntaxSums *sums)
{
    printf("Strata stream, version %d\n", info->version);
    info_print_video(&info->video);
    printf("Length:  %" PRId64 " frame%s at %.5g a second%s, %.2f s; %" PRId64 " key frame%s, ",
           survey->frames, plural(survey->frames), stream_frame_rate(info, info->temporal_layers - 1),
           info->video.tick_den ? " on average (variable rate)" : "", survey->seconds, survey->key_frames,
           plural(survey->key_frames));
    if (survey->switch_points)
        printf("%" PRId64 " switch point%s, ", survey->switch_points, plural(survey->switch_points));
    printf("%" PRId64 " packet%s\n", survey->packets, plural(survey->packets));
    printf("Coding:  %s, inter-layer prediction %s, %d temporal layer%s%s\n", info->gop, info->inter_layer,
           info->temporal_layers, plural(info->temporal_layers), info->checksums ? ", checksums" : "");
    if (info->base_codec[0])
        printf("Base:    %s, from %s\n", info->base_codec,
               info->base_encoder[0] ? info->base_encoder : "an unnamed encoder");
    print_ratios(info);
    print_frame_steps(info);
    print_names("Tools:  ", info->tools, COUNT_OF(info->tools));
    print_names("Predictors:", info->predictors, COUNT_OF(info->predictors));
    print_names("Upsamplers:", info->upsampler, info->layer_count);
    print_layer_table(info, survey);
    if (sums)
        syntax_sums_print(sums);
}

static void print_json_names(Json *json, const char *key, const char *const *names)
{
    json_open_array(json, key, JSON_ONE_LINE);
    for (; *names; names++)
        json_string(json, NULL, *names);
    json_close(json);
}

static void print_json_layer(Json *json, const StrataStreamInfo *info, const StreamSurvey *survey,
                             const SyntaxSums *sums, int index)
{
    const StrataLayerInfo *layer = &info->layer[index];
    json_open_object(json, NULL, JSON_INDENTED);
    json_integer(json, "layer", index);
    json_integer(json, "width", layer->width);
    json_integer(json, "height", layer->height);
    json_string(json, "method", layer->method);
    json_string(json, "transform", transform_of(info, index));
    json_string(json, "upsampler", info->upsampler[index]);
    json_integer(json, "bytes", (int64_t)own_bytes(survey, index));
    json_number(json, "kbps", kbps_of(own_bytes(survey, index), survey->seconds), 4);
    json_number(json, "kbps_with_below", kbps_up_to(survey, index, info->temporal_layers - 1), 4);
    json_open_array(json, "kbps_by_temporal_layer", JSON_ONE_LINE);
    for (int temporal = 0; temporal < info->temporal_layers; temporal++)
        json_number(json, NULL, kbps_up_to(survey, index, temporal), 4);
    json_close(json);
    json_string(json, "ratio", info->ratio[index]);
    json_integer(json, "frame_step", info->layer_frame_step[index]);
    json_number(json, "fps", stream_frame_rate(info, stream_temporal_layers(info, index) - 1), 4);
    if (sums)
        syntax_sums_write_json(sums, index, json, "syntax");
    json_close(json);
}

void info_print_json(const StrataStreamInfo *info, const StreamSurvey *survey, const SyntaxSums *sums,
                     const StrataDamage *damage)
{
    Json json = {0};
    json_open_object(&json, NULL, JSON_INDENTED);
    json_integer(&json, "version", info->version);
    info_write_video(&json, &info->video);
    json_integer(&json, "frame_step", info->frame_step);
    json_integer(&json, "frames", survey->frames);
    json_number(&json, "seconds", survey->seconds, 4);
    json_integer(&json, "key_frames", survey->key_frames);
    json_integer(&json, "switch_points", survey->switch_points);
    json_integer(&json, "packets", survey->packets);
    json_string(&json, "gop", info->gop);
    json_string(&json, "inter_layer", info->inter_layer);
    print_json_names(&json, "predictors", info->predictors);
    print_json_names(&json, "tools", info->tools);
    json_bool(&json, "independent_packets", info->independent_packets);
    json_bool(&json, "checksums", info->checksums);
    json_integer(&json, "skipped_bytes", (int64_t)damage->skipped_bytes);
    json_bool(&json, "cut_short", damage->cut_short);
    json_bool(&json, "foreign_packets", damage->foreign_packets);
    json_integer(&json, "spatial_layers", info->spatial_layers);
    json_integer(&json, "temporal_layers", info->temporal_layers);
    json_string(&json, "base", info->base_codec[0] ? info->base_codec : "strata");
    json_string(&json, "base_encoder", info->base_encoder[0] ? info->base_encoder : NULL);
    json_open_array(&json, "layers", JSON_INDENTED);
    for (int index = 0; index < info->layer_count; index++)
        print_json_layer(&json, info, survey, sums, index);
    json_close(&json);
    json_close(&json);
}
