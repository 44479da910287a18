/* Values for the encoder's options, drawn from the table itself, so that a new option is tested unasked. */
#ifndef TESTS_SUPPORT_OPTION_VALUES_H
#define TESTS_SUPPORT_OPTION_VALUES_H

#include "tests/support/random.h"

#include <strata/strata.h>

typedef struct OptionValues {
    const char *name;
    int count;
    char at[24][32];
} OptionValues;

int option_count(void);

/* Every name that option `index` takes, or some small and large numbers. */
OptionValues option_values(int index);

/* About a third of the options, with values that go together, as options_parse reads them. */
void random_options(Random *random, char *text, size_t size);

#endif
