/* Fractal noise: smooth random bumps, summed over halving sizes, as in clouds, rock and grass. */
#ifndef SEQUENCES_CLIPS_NOISE_H
#define SEQUENCES_CLIPS_NOISE_H

#include <stdint.h>

enum {
    NOISE_PERIOD_BITS = 16, /* the noise repeats after this many units across, so a panorama has no seam */
    NOISE_RANGE = 1024,     /* one size of bump stays within plus and minus this */
};

static inline uint32_t noise_hash(uint32_t x, uint32_t y, uint32_t seed)
{
    uint32_t bits = x * 0x9e3779b1U + y * 0x85ebca77U + seed * 0xc2b2ae3dU;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6dU;
    bits = (bits ^ bits >> 13) * 0x297a2d39U;
    return bits ^ bits >> 16;
}

/* Bumps from 2^`coarse` down to 2^`fine` units wide, each size `roughness` / 256 as high as the one before.
 */
typedef struct Fractal {
    uint32_t seed;
    int coarse, fine;
    int roughness;
} Fractal;

int noise_fractal(Fractal fractal, int x, int y);

#endif
