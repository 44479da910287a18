#include "tests/support/option_values.h"

#include "layers/predict/predictor.h"
#include "layers/predict/upsampler.h"
#include "layers/scale/method.h"
#include "os/text.h"
#include "tests/support/codec.h"
#include "tests/support/suite.h"
#include "util/arith.h"

#include <stdio.h>

int option_count(void)
{
    int count = 0;
    while (strata_option_info(count))
        count++;
    return count;
}

/* Adds those of "a|b|c" that the option takes. */
static void offer(OptionValues *values, const char *choices)
{
    StrataOptions *options = strata_options_create();
    for (int used; values->count < COUNT_OF(values->at) &&
                   sscanf(choices, "%31[^|[]%n", values->at[values->count], &used) == 1;) {
        values->count +=
            strata_options_set(options, values->name, values->at[values->count], NULL) == STRATA_OK;
        choices += used + (choices[used] == '|');
    }
    strata_options_destroy(options);
}

OptionValues option_values(int index)
{
    const StrataOptionInfo *info = strata_option_info(index);
    OptionValues values = {.name = info->name};
    if (strstr(info->group, "base layer")) /* these need another codec, and have tests of their own */
        return (OptionValues){.name = "base", .count = 1, .at = {"strata"}};
    offer(&values, strchr(info->argument, '|') ? info->argument : "0|1|2|3|4|5|17|30|51|100|500|3000");
    for (int i = 0; method_name(i); i++)
        offer(&values, method_name(i));
    for (int i = 0; predictor_name(i); i++)
        offer(&values, predictor_name(i));
    for (int i = 0; upsampler_name(i); i++)
        offer(&values, upsampler_name(i));
    if (!strchr(info->argument, '|'))
        offer(&values, "none|method");
    ck_assert_msg(values.count > 1, "no values are known for --%s %s", info->name, info->argument);
    return values;
}

void random_options(Random *random, char *text, size_t size)
{
    text[0] = '\0';
    for (int i = 0; i < option_count(); i++) {
        if (random_int(random, 0, 2))
            continue;
        OptionValues values = option_values(i);
        size_t before = strlen(text);
        text_append(text, size, " %s=%s", values.name, values.at[random_int(random, 0, values.count - 1)]);
        StrataOptions *options;
        StrataError error;
        if (options_parse(text, &options, &error) != STRATA_OK)
            text[before] = '\0';
        strata_options_destroy(options);
    }
}
