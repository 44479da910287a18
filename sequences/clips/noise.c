#include "sequences/clips/noise.h"

enum {
    BLEND_BITS = 10,
    WHOLE = 1 << BLEND_BITS,
};

/* 3t^2 - 2t^3 of the place within a cell. */
static int eased(uint32_t position, int cell_bits)
{
    int t = (int)((position & ((1U << cell_bits) - 1)) << BLEND_BITS >> cell_bits);
    return (t * t >> BLEND_BITS) * (3 * WHOLE - 2 * t) >> BLEND_BITS;
}

static int blend(int from, int to, int part)
{
    return from + ((to - from) * part >> BLEND_BITS);
}

static int value_noise(uint32_t x, uint32_t y, int cell_bits, uint32_t seed)
{
    uint32_t wrap = (1U << (NOISE_PERIOD_BITS - cell_bits)) - 1;
    int across = eased(x, cell_bits), rows[2];
    for (uint32_t row = 0; row < 2; row++) {
        uint32_t left = noise_hash(x >> cell_bits & wrap, (y >> cell_bits) + row, seed);
        uint32_t right = noise_hash(((x >> cell_bits) + 1) & wrap, (y >> cell_bits) + row, seed);
        rows[row] = blend((int)(left % (2 * NOISE_RANGE)), (int)(right % (2 * NOISE_RANGE)), across);
    }
    return blend(rows[0], rows[1], eased(y, cell_bits)) - NOISE_RANGE;
}

int noise_fractal(Fractal fractal, int x, int y)
{
    int sum = 0, height = 256;
    for (int cell_bits = fractal.coarse; cell_bits >= fractal.fine; cell_bits--) {
        /* Each size is shifted, or their grids would line up and show. */
        uint32_t seed = fractal.seed * 32 + (uint32_t)cell_bits, shift = noise_hash(0, 0, seed);
        sum += height *
               value_noise((uint32_t)x + (shift & 0xffff), (uint32_t)y + (shift >> 16), cell_bits, seed);
        height = height * fractal.roughness >> 8;
    }
    return sum >> 8;
}
