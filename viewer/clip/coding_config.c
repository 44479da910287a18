#include "viewer/clip/coding_config.h"

#include "layers/scale/method.h"
#include "os/text.h"
#include "util/arith.h"
#include "util/error.h"

#include "encoder/settings.h"
#include "layers/block.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    QP_PER_OCTAVE = 6,
};

#define NETWORK_PACKET_SIZE "1200"

static int index_of(const char *name)
{
    for (int i = 0; i < CONFIG_MAX_OPTIONS && strata_option_info(i); i++)
        if (strcmp(strata_option_info(i)->name, name) == 0)
            return i;
    return -1;
}

StrataStatus config_set(CodingConfig *config, const char *name, const char *value, StrataError *error)
{
    StrataOptions *trial = strata_options_create();
    StrataStatus status = trial ? strata_options_set(trial, name, value, error) : FAIL_MEMORY(error);
    strata_options_destroy(trial);
    if (status != STRATA_OK)
        return status;
    int index = index_of(name);
    if (index < 0 || strlen(value) >= CONFIG_VALUE_SIZE)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the viewer has no room for --%s %s", name, value);
    snprintf(config->value[index].text, CONFIG_VALUE_SIZE, "%s", value);
    return STRATA_OK;
}

/* Asks the encoder what it makes of no options at all. */
static ConfigValue default_of(const char *name)
{
    const StrataFormat any_format = {.width = 64, .height = 64, .rate_num = 30, .rate_den = 1};
    ConfigValue value = {""};
    Settings settings;
    if (settings_resolve(&settings,
                         &(StrataVideo){.format = any_format, .depth = 8, .chroma = STRATA_CHROMA_420}, NULL,
                         NULL) != STRATA_OK)
        return value;
    if (strcmp(name, "qp") == 0)
        snprintf(value.text, sizeof value.text, "%d", settings.targets.qp[0]);
    else if (strcmp(name, "method") == 0)
        snprintf(value.text, sizeof value.text, "%s", method_name(settings.stream.method[0]));
    else if (strcmp(name, "inter-layer") == 0)
        snprintf(value.text, sizeof value.text, "%s", inter_layer_names[settings.stream.inter_layer]);
    return value;
}

bool config_has(const CodingConfig *config, const char *name)
{
    return index_of(name) >= 0 && config->value[index_of(name)].text[0];
}

ConfigValue config_get(const CodingConfig *config, const char *name)
{
    return config_has(config, name) ? config->value[index_of(name)] : default_of(name);
}

StrataStatus config_make_options(const CodingConfig *config, StrataOptions **options, StrataError *error)
{
    *options = strata_options_create();
    StrataStatus status = *options ? STRATA_OK : FAIL_MEMORY(error);
    /* Without independent packets, one loss would spoil all that follows. */
    if (status == STRATA_OK && config_loss(config) > 0 && !config_has(config, "shared-contexts"))
        status = strata_options_set(*options, "packet-size", NETWORK_PACKET_SIZE, error);
    for (int i = 0; status == STRATA_OK && i < CONFIG_MAX_OPTIONS; i++)
        if (config->value[i].text[0])
            status = strata_options_set(*options, strata_option_info(i)->name, config->value[i].text, error);
    return status == STRATA_OK ? strata_options_check(*options, error) : status;
}

void config_step_quantiser(CodingConfig *config, int steps, int depth)
{
    const char *name = config_has(config, "bitrate") ? "bitrate" : "qp";
    char list[CONFIG_VALUE_SIZE] = "";
    ConfigValue now = config_get(config, name);
    for (const char *item = now.text; item; item = strchr(item, ',')) {
        item += *item == ',';
        double value = strtod(item, NULL);
        if (strcmp(name, "qp") == 0)
            text_append(list, sizeof list, ",%d",
                        clamp_int((int)value + steps, depth > 8 ? MIN_DEEP_QP : 0, MAX_QP));
        else
            text_append(list, sizeof list, ",%.1f", value * exp2((double)-steps / QP_PER_OCTAVE));
    }
    config_set(config, name, list + 1, NULL); /* a bitrate out of range stays as it was */
}

static bool is_consistent(const CodingConfig *config)
{
    StrataOptions *options;
    StrataStatus status = config_make_options(config, &options, NULL);
    strata_options_destroy(options);
    return status == STRATA_OK;
}

static void step_choice(CodingConfig *config, const char *name, const char *(*choice)(int), int direction)
{
    ConfigValue now = config_get(config, name);
    size_t length = strcspn(now.text, ",");
    int count = 0, found = 0;
    do {
        if (strlen(choice(count)) == length && strncmp(choice(count), now.text, length) == 0)
            found = count;
    } while (choice(++count));
    for (int i = 1; i <= count; i++) {
        CodingConfig trial = *config;
        config_set(&trial, name, choice((found + count + i * direction) % count), NULL);
        if (is_consistent(&trial)) {
            *config = trial;
            return;
        }
    }
}

void config_step_method(CodingConfig *config, int direction)
{
    step_choice(config, "method", method_name, direction);
}

static const char *inter_layer_choice(int index)
{
    return inter_layer_names[index];
}

void config_step_inter_layer(CodingConfig *config, int direction)
{
    step_choice(config, "inter-layer", inter_layer_choice, direction);
}

void config_step_loss(CodingConfig *config, int direction, int layer_count)
{
    static const double rates[] = {0, 1, 2, 5, 10, 20};
    int count = COUNT_OF(rates), below = 0;
    double now = config_loss(config);
    while (below + 1 < count && rates[below + 1] <= now)
        below++;
    int next = direction < 0 && rates[below] < now ? below : (below + count + direction) % count;
    config->channel.loss_count = layer_count;
    for (int layer = 0; layer < layer_count; layer++)
        config->channel.loss[layer] = layer > 0 || layer_count == 1 ? rates[next] : 0;
}

double config_loss(const CodingConfig *config)
{
    double highest = 0;
    for (int i = 0; i < config->channel.loss_count; i++)
        highest = fmax(highest, config->channel.loss[i]);
    return highest;
}
