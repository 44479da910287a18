/* A seeded generator (SplitMix64), so that a property test fails the same way on every machine. */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <stddef.h>
#include <stdint.h>

/* Any state is a good seed: `Random random = {1};` */
typedef struct Random {
    uint64_t state;
} Random;

static inline uint64_t random_next(Random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

/* From `low` to `high`, both included. */
static inline int random_int(Random *random, int low, int high)
{
    return (int)(low + (int64_t)(random_next(random) % (uint64_t)((int64_t)high - low + 1)));
}

static inline double random_double(Random *random, double low, double high)
{
    return low + (high - low) * (double)(random_next(random) >> 11) * 0x1p-53;
}

static inline void random_fill(Random *random, void *memory, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((uint8_t *)memory)[i] = (uint8_t)random_next(random);
}

#endif
