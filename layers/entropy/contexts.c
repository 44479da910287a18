#include "layers/entropy/contexts.h"

void contexts_reset(Contexts *contexts, int set)
{
    for (int i = 0; i < CONTEXT_COUNT; i++) {
        uint16_t mean = (uint16_t)((128 + default_leanings[set][i]) << 7);
        memcpy((char *)contexts + (size_t)i * sizeof(Context), &(Context){mean, mean}, sizeof(Context));
    }
}
