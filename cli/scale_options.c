#include "cli/scale_options.h"

#include "layers/scale/method.h"
#include "os/notice.h"
#include "os/text.h"
#include "util/error.h"

#include <string.h>

void scale_options_init(ScaleOptions *scale)
{
    *scale =
        (ScaleOptions){.settings = {.factor_x = 2, .factor_y = 2},
                       .method_help = "one name, or one per step from the full size down (default merge)"};
    for (int i = 0; method_get(i); i++)
        text_append(scale->method_help, sizeof scale->method_help, "\n%s: %s", method_get(i)->name,
                    method_get(i)->summary);
}

static bool read_factor(const char **text, int *factor)
{
    const char *thirds = ratio_names[RATIO_3_2];
    if (strncmp(*text, thirds, strlen(thirds)) == 0) {
        *text += strlen(thirds);
        *factor = SCALE_3_2;
        return true;
    }
    uint64_t value;
    if (!text_read_count(text, SCALE_MAX_FACTOR, &value))
        return false;
    *factor = (int)value;
    return scale_is_factor(*factor);
}

StrataStatus option_factors(const Option *option, const char *value, StrataError *error)
{
    ScaleOptions *scale = option->target;
    ScaleSettings *settings = &scale->settings;
    scale->has_factor = true;
    const char *text = value;
    bool valid = read_factor(&text, &settings->factor_x);
    settings->factor_y = settings->factor_x;
    if (valid && (*text == 'x' || *text == 'X')) {
        text++;
        valid = read_factor(&text, &settings->factor_y);
    }
    return valid && !*text
               ? STRATA_OK
               : option_refuse(option, value, "1, 2, 4 or 8, or 3:2, or two of them such as 2x4", error);
}

StrataStatus option_methods(const Option *option, const char *value, StrataError *error)
{
    ScaleOptions *scale = option->target;
    scale->method_count = 0;
    for (const char *text = value;; text++) {
        char name[64] = "", known[256] = "";
        size_t length = strcspn(text, ",");
        text_append(name, sizeof name, "%.*s", (int)length, text);
        if (method_find(name) < 0) {
            for (int i = 0; method_name(i); i++)
                text_append(known, sizeof known, "%s%s",
                            !i                   ? ""
                            : method_name(i + 1) ? ", "
                                                 : " or ",
                            method_name(i));
            return option_refuse(option, name, known, error);
        }
        if (scale->method_count < SCALE_MAX_STEPS)
            scale->settings.methods[scale->method_count] = method_find(name);
        scale->method_count++;
        text += length;
        if (!*text)
            return STRATA_OK;
    }
}

StrataStatus scale_options_finish(ScaleOptions *scale, StrataError *error)
{
    int steps = scale_step_count(&scale->settings);
    if (scale->method_count > 1 && scale->method_count != steps)
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--method has %d names for %d %s%s; give one name, or one for each", scale->method_count,
                    steps, scale_has_3_2(&scale->settings) ? "step" : "halving", plural(steps));
    for (int i = scale->method_count; i < steps; i++)
        scale->settings.methods[i] = scale->settings.methods[0];
    return scale_check_settings(&scale->settings, error);
}
