/* The codec's kernels, on data that stays in the cache. */
#include "layers/toolkit.h"
#include "tests/support/random.h"
#include "tools/bench/kernel_table.h"

#include <stdlib.h>

typedef Toolkit Kernels;

enum {
    MARGIN = 8 * STRIDE,
    AREA = 64 * STRIDE + 2 * MARGIN,
    QP = 27,
};

static uint8_t first[AREA], second[AREA], third[AREA];
static const uint8_t *const a = first + MARGIN, *const b = second + MARGIN;
static uint8_t *const out = third + MARGIN;
static _Alignas(32) int16_t coeffs[64], prices[64], results[64];
static const uint8_t kinds[8];
static const WienerWeights weights[] = {{20, 18, -5, -4, -6, -7, 2, 1, 2, 1, 3, 2}};
static Quantizer quantizer;
static Patch patches[WIENER_BATCH];
static Correlations correlations;
static Laplacians laplacians[8];

#define BLOCKS(side) &a[x], STRIDE, &b[x], STRIDE, side, side
#define LUMA(side, across, down) interpolate.luma(&out[x], STRIDE, &a[x], STRIDE, side, side, across, down)
#define PAIR(area) (&(CellPair){{&(area)[x], &(area)[x + 8]}, STRIDE})
#define EDGES ((Edge[]){{&out[x], 4, 40}, {&out[x + 8], 4, 40}})

#define KERNELS(ROW)                                                                                        \
    ROW(sad8, "sad 8x8", compare.sad(BLOCKS(8)))                                                            \
    ROW(sad16, "sad 16x16", compare.sad(BLOCKS(16)))                                                        \
    ROW(sad64, "sad 64x64", compare.sad(BLOCKS(64)))                                                        \
    ROW(satd8, "satd 8x8", compare.satd(BLOCKS(8)))                                                         \
    ROW(satd16, "satd 16x16", compare.satd(BLOCKS(16)))                                                     \
    ROW(sse, "sse 16x16", compare.sse(BLOCKS(16)))                                                          \
    ROW(pair_sse, "sse of 2 cells", compare.pair_sse(PAIR(a), PAIR(b), (int[2]){0}))                        \
    ROW(row_sse, "sse of a row of 704", compare.row_sse(&a[x], &b[x], 704))                                 \
    ROW(gradients, "gradients 16x16", compare.gradients(BLOCKS(16)))                                        \
    ROW(luma_across, "luma 16x16, across", LUMA(16, luma_filters[2], NULL))                                 \
    ROW(luma_down, "luma 16x16, down", LUMA(16, NULL, luma_filters[2]))                                     \
    ROW(luma8, "luma 8x8, both ways", LUMA(8, luma_filters[2], luma_filters[4]))                            \
    ROW(luma16, "luma 16x16, both ways", LUMA(16, luma_filters[2], luma_filters[4]))                        \
    ROW(chroma, "chroma 2 of 8x8, both ways",                                                               \
        interpolate.chroma((uint8_t *[]){&out[x], &out[x + 8]}, STRIDE, (const uint8_t *[]){&a[x], &b[x]},  \
                           STRIDE, 8, 8, chroma_filters[3], chroma_filters[8]))                             \
    ROW(average, "average 16x16", interpolate.average(&out[x], STRIDE, BLOCKS(16)))                         \
    ROW(upscale, "double a row of 64", interpolate.upscale_row(out, STRIDE, &a[x], STRIDE, 64))             \
    ROW(smooth, "intra 16x16, planar", intra.smooth(&a[x], &b[x], true, 16, &out[x], STRIDE))               \
    ROW(angular, "intra 16x16, from the left", intra.angular(&a[x], &b[x], 13, 16, true, &out[x], STRIDE))  \
    ROW(quantize, "quantise 8x8", quantize.quantize(coeffs, 64, &quantizer, 20, prices, results))           \
    ROW(dequantize, "dequantise 8x8",                                                                       \
        quantize.dequantize(coeffs, 64, (Dequantizer){.step = quantizer.step}, results))                    \
    ROW(estimate, "estimate 8x8", quantize.estimate(coeffs, &quantizer, prices))                            \
    ROW(shrink, "shrink 8x8", quantize.shrink(coeffs, results, 64, (Shrink){0x307, {26000, 8000}, 50}))     \
    ROW(nonzero, "nonzero 8x8", quantize.nonzero(coeffs))                                                   \
    ROW(deblock_vertical, "deblock 2 vertical edges", filter.deblock_vertical(EDGES, STRIDE))               \
    ROW(deblock_horizontal, "deblock 2 horizontal edges", filter.deblock_horizontal(EDGES, STRIDE))         \
    ROW(laplacians, "Laplacians of 8 cells", filter.measure_laplacians(&a[x], STRIDE, 8, laplacians))       \
    ROW(wiener, "Wiener filter, 8 cells", filter.wiener(out, STRIDE, &a[x], STRIDE, 8, kinds, weights, 12)) \
    ROW(correlate, "correlate 16 patches",                                                                  \
        filter.correlate(patches, WIENER_BATCH, STRIDE, STRIDE, 12, &correlations))

KERNELS(DEFINE_JOB)

BENCH_FAMILY(codec)
{
    Kernels kernels[2];
    for (StrataCpu cpu = STRATA_CPU_AUTO; cpu <= STRATA_CPU_C; cpu++) {
        Toolkit *kit = toolkit_create(cpu);
        if (!kit) {
            bench_require(STRATA_ERROR_MEMORY, NULL);
            return;
        }
        kernels[cpu] = *kit;
        free(kit);
    }
    /* Smooth enough that the deblocking filter has work to do. */
    Random random = {1};
    for (int i = 0; i < AREA; i++) {
        first[i] = third[i] = (uint8_t)random_int(&random, 120, 124);
        second[i] = (uint8_t)random_int(&random, 118, 126);
    }
    for (int i = 0; i < 64; i++) {
        coeffs[i] = (int16_t)random_int(&random, -300, 300);
        prices[i] = (int16_t)(100 + i);
    }
    for (int i = 0; i < WIENER_BATCH; i++)
        patches[i] = (Patch){&a[8 * i], &b[8 * i]};
    quantizer = quantizer_for(QP);
    KERNELS(TIME_JOB)
}
