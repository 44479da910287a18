/* Kernels that work on each coefficient of a block. Counts are 4 or a multiple of 16. */
#ifndef LAYERS_KERNELS_QUANTIZE_H
#define LAYERS_KERNELS_QUANTIZE_H

#include <strata/base.h>

enum {
    STEP_FRACTION_BITS = 6,
};

/* The step 2^((qp - 4) / 6) in the units of a coefficient, with STEP_FRACTION_BITS more. */
static inline int quantizer_step(int qp)
{
    static const int steps[6] = {323, 362, 406, 456, 512, 575};
    return steps[qp % 6] << qp / 6;
}

/* Dividing by the step is multiplying by `inverse` and shifting down by 16 + `shift`. */
typedef struct Quantizer {
    int step, inverse, shift;
} Quantizer;

Quantizer quantizer_for(int qp);

/* What a block would cost, roughly, without coding it. */
typedef struct Estimate {
    uint32_t energy; /* the sum of the squared coefficients: the error if none is sent */
    uint32_t cost;   /* error and bits together if the worthwhile ones are, in 256ths of a squared step */
} Estimate;

/* The estimate of sending a coefficient of x sixteenths of a step is its position's entry price, plus the
 * lesser of a steep line and a flat one: together, about a logarithm. */
enum {
    ESTIMATE_STEEP_SLOPE = 3,
    ESTIMATE_FLAT_START = 150,
    ESTIMATE_FLAT_SHIFT = 2,
};

/* Scales a difference by `near_gain` up to the size `knee`, and by `far_gain` beyond. Gains are in 32768ths.
 */
typedef struct Shrink {
    int16_t knee, near_gain, far_gain;
} Shrink;

typedef struct QuantizeKernels {
    /* Divides magnitudes plus `rounding` by the step, and keeps the signs. Returns the greatest of `lengths`
     * among the positions whose level is not zero, or 0. */
    int (*quantize)(const int16_t *coeffs, int count, const Quantizer *quantizer, int rounding,
                    const int16_t *lengths, int16_t *levels);

    /* Levels are at most MAX_LEVEL in size. */
    void (*dequantize)(const int16_t *levels, int count, int step, int16_t *coeffs);

    /* Prices are below 2^12. */
    Estimate (*estimate)(const int16_t *coeffs, int count, const Quantizer *quantizer, const int16_t *prices);

    /* Replaces `low` by the shrunk difference `base` - `low`. False if all of that is zero. */
    bool (*shrink)(const int16_t *base, int16_t *low, int count, Shrink shrink);
} QuantizeKernels;

void quantize_kernels_init(QuantizeKernels *kernels, StrataCpu cpu);
void quantize_kernels_avx2(QuantizeKernels *kernels);

/* The vector versions hand 2x2 blocks to these. */
int quantize_plain(const int16_t *coeffs, int count, const Quantizer *quantizer, int rounding,
                   const int16_t *lengths, int16_t *levels);
void dequantize_plain(const int16_t *levels, int count, int step, int16_t *coeffs);

#endif
