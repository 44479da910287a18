/* Small integer helpers. */
#ifndef UTIL_ARITH_H
#define UTIL_ARITH_H

#include <stdint.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))
#define ALWAYS_INLINE static inline __attribute__((always_inline))

static inline int min_int(int a, int b)
{
    return a < b ? a : b;
}

static inline int max_int(int a, int b)
{
    return a > b ? a : b;
}

static inline int clamp_int(int value, int low, int high)
{
    return min_int(max_int(value, low), high);
}

static inline int64_t min_int64(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t max_int64(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t clamp_int64(int64_t value, int64_t low, int64_t high)
{
    return min_int64(max_int64(value, low), high);
}

static inline uint8_t clamp_pixel(int value)
{
    return (uint8_t)clamp_int(value, 0, UINT8_MAX);
}

static inline int16_t clamp_int16(int value)
{
    return (int16_t)clamp_int(value, INT16_MIN, INT16_MAX);
}

/* Divides by 2^shift to the nearest, halves upwards. */
static inline int round_shift(int value, int shift)
{
    return (value + (1 << shift >> 1)) >> shift;
}

static inline int round_up(int value, int multiple)
{
    return (value + multiple - 1) / multiple * multiple;
}

static inline int half_up(int size)
{
    return (size + 1) / 2;
}

/* `value` must not be zero. */
static inline int floor_log2(uint32_t value)
{
    return 31 - __builtin_clz(value);
}

/* Rounded down; of a value below 2^42. */
static inline int square_root(int64_t value)
{
    int root = 0;
    for (int bit = 1 << 20; bit; bit >>= 1)
        if ((int64_t)(root + bit) * (root + bit) <= value)
            root += bit;
    return root;
}

#endif
