#include "dsp/resample.h"

#include "util/arith.h"
#include "util/cpu.h"

static void add_products(int sums[RESAMPLE_GROUP], const PairRow *row, const int16_t pair[2])
{
    for (int x = 0; x < RESAMPLE_GROUP; x++)
        sums[x] += row->of[x][0] * pair[0] + row->of[x][1] * pair[1];
}

static void across(const ResampleAxis *axis, const int16_t *pixels, int stride, const PairColumns *to,
                   int line)
{
    for (int group = 0; group < axis->groups; group++)
        for (int y = 0; y < RESAMPLE_GROUP; y++) {
            int sums[RESAMPLE_GROUP] = {0};
            for (int pair = 0; pair < axis->pairs; pair++)
                add_products(sums, &axis->weights[group * axis->pairs + pair],
                             &pixels[y * stride + axis->first[group] + 2 * pair]);
            for (int x = 0; x < RESAMPLE_GROUP; x++)
                to->rows[group * to->pairs + (line + y) / 2].of[x][y % 2] =
                    clamp_int16(round_shift(sums[x], RESAMPLE_SHIFT - RESAMPLE_FRACTION_BITS));
        }
}

static void down(const ResampleAxis *axis, int group, const PairColumns *from, uint8_t *pixels,
                 ptrdiff_t stride)
{
    const PairRow *weights = &axis->weights[group * axis->pairs];
    for (int columns = 0; columns < from->groups; columns++)
        for (int y = 0; y < RESAMPLE_GROUP; y++) {
            const PairRow *lines = &from->rows[columns * from->pairs + axis->first[group] / 2];
            int sums[RESAMPLE_GROUP] = {0};
            for (int pair = 0; pair < axis->pairs; pair++)
                add_products(sums, &lines[pair], weights[pair].of[y]);
            for (int x = 0; x < RESAMPLE_GROUP; x++)
                pixels[y * stride + columns * RESAMPLE_GROUP + x] =
                    clamp_pixel(round_shift(sums[x], RESAMPLE_SHIFT + RESAMPLE_FRACTION_BITS));
        }
}

void resample_kernels_init(ResampleKernels *kernels, StrataCpu cpu)
{
    *kernels = (ResampleKernels){across, down};
    if (cpu_use_avx2(cpu)) {
#ifdef __x86_64__
        resample_kernels_init_avx2(kernels);
#endif
    }
}
