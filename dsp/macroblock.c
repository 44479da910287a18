/* The loops have fixed widths and no branches, so that the compiler makes vector code of them. */
#include "dsp/macroblock.h"

#include "dsp/dct/basis.h"
#include "util/cpu.h"

#include <stdlib.h>

enum {
    SIDE = 2 * BLOCK_SIDE,
};

ALWAYS_INLINE int interpolated(const uint8_t *from, ptrdiff_t stride, int mode)
{
    ptrdiff_t right = (mode & HALF_ACROSS) != 0, below = mode & HALF_DOWN ? stride : 0;
    return (from[0] + from[right] + from[below] + from[below + right] + 2) >> 2;
}

ALWAYS_INLINE void predict(uint8_t *restrict to, ptrdiff_t to_stride, const uint8_t *restrict from,
                           ptrdiff_t stride, int width, int height, int mode)
{
    for (int y = 0; y < height; y++, to += to_stride, from += stride)
        if (mode & AVERAGED) {
            NOT_UNROLLED
            for (int x = 0; x < width; x++)
                to[x] = (uint8_t)((to[x] + (uint8_t)interpolated(&from[x], stride, mode) + 1) >> 1);
        } else {
            NOT_UNROLLED
            for (int x = 0; x < width; x++)
                to[x] = (uint8_t)interpolated(&from[x], stride, mode);
        }
}

static void predict16(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t stride, int height,
                      int mode)
{
    predict(to, to_stride, from, stride, SIDE, height, mode);
}

static void predict8(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t stride, int height,
                     int mode)
{
    predict(to, to_stride, from, stride, BLOCK_SIDE, height, mode);
}

static int sad(const uint8_t *source, ptrdiff_t source_stride, const uint8_t *from, ptrdiff_t stride,
               int height, int mode)
{
    int sum = 0;
    for (int y = 0; y < height; y++, source += source_stride, from += stride) {
        NOT_UNROLLED
        for (int x = 0; x < SIDE; x++)
            sum += abs(source[x] - (uint8_t)interpolated(&from[x], stride, mode));
    }
    return sum;
}

static int combing(const uint8_t *a, ptrdiff_t a_stride, const uint8_t *b, ptrdiff_t b_stride)
{
    int16_t difference[SIDE][SIDE];
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            difference[y][x] = (int16_t)(a[y * a_stride + x] - b[y * b_stride + x]);
    int sum = 0;
    for (int y = 0; y < SIDE - 2; y++)
        for (int x = 0; x < SIDE; x++)
            sum +=
                abs(difference[y][x] - difference[y + 1][x]) - abs(difference[y][x] - difference[y + 2][x]);
    return sum;
}

static uint64_t reaching(const CoeffBlock *block, int16_t threshold)
{
    uint8_t flags[BLOCK_SIDE * BLOCK_SIDE];
    for (int i = 0; i < COUNT_OF(flags); i++)
        flags[i] = (uint8_t)(((block->at[i] >= threshold) | (block->at[i] <= (int16_t)-threshold)) << i % 8);
    uint64_t found = 0;
    for (int i = 0; i < COUNT_OF(flags); i++)
        found |= (uint64_t)flags[i] << (i & ~7);
    return found;
}

void macroblock_kernels_init(MacroblockKernels *kernels, StrataCpu cpu)
{
    *kernels = (MacroblockKernels){predict16, predict8, sad, combing, reaching};
    if (cpu_use_avx2(cpu)) {
#ifdef __x86_64__
        macroblock_kernels_init_avx2(kernels);
#endif
    }
}
