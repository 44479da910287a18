#include "layers/entropy/contexts.h"
#define R                               \
    {                                   \
        [0 ... CONTEXT_COUNT - 1] = 128 \
    }
const uint8_t default_probabilities[DEFAULT_SETS][CONTEXT_COUNT] = {R, R, R, R};
