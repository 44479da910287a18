#include "dsp/resample.h"

#include "util/arith.h"
#include "util/cpu.h"

static void down(const ResampleAxis *axis, int group, const uint8_t *pixels, ptrdiff_t stride, int width,
                 int16_t *strip)
{
    const WeightPair *weights = &axis->weights[group * axis->pairs];
    pixels += axis->first[group] * stride;
    for (int y = 0; y < RESAMPLE_GROUP; y++)
        for (int left = 0; left < width; left += RESAMPLE_GROUP) {
            int sums[RESAMPLE_GROUP] = {0};
            for (int tap = 0; tap < 2 * axis->pairs; tap++)
                for (int x = 0; x < RESAMPLE_GROUP; x++)
                    sums[x] += weights[tap / 2].of[y][tap % 2] * pixels[tap * stride + left + x];
            for (int x = 0; x < RESAMPLE_GROUP; x++)
                strip[y * width + left + x] =
                    clamp_int16(round_shift(sums[x], RESAMPLE_SHIFT - RESAMPLE_FRACTION_BITS));
        }
}

static void across(const ResampleAxis *axis, const int16_t *strip, int width, uint8_t *pixels,
                   ptrdiff_t stride)
{
    for (int group = 0; group < axis->groups; group++)
        for (int y = 0; y < RESAMPLE_GROUP; y++) {
            const WeightPair *weights = &axis->weights[group * axis->pairs];
            const int16_t *in = &strip[y * width + axis->first[group]];
            int sums[RESAMPLE_GROUP] = {0};
            for (int pair = 0; pair < axis->pairs; pair++, in += 2)
                for (int x = 0; x < RESAMPLE_GROUP; x++)
                    sums[x] += weights[pair].of[x][0] * in[0] + weights[pair].of[x][1] * in[1];
            for (int x = 0; x < RESAMPLE_GROUP; x++)
                pixels[y * stride + group * RESAMPLE_GROUP + x] =
                    clamp_pixel(round_shift(sums[x], RESAMPLE_SHIFT + RESAMPLE_FRACTION_BITS));
        }
}

void resample_kernels_init(ResampleKernels *kernels, StrataCpu cpu)
{
    *kernels = (ResampleKernels){down, across};
    if (cpu_use_avx2(cpu)) {
#ifdef __x86_64__
        resample_kernels_init_avx2(kernels);
#endif
    }
}
