/* Kernels that work on each coefficient of a block. Counts are 4 or a multiple of 16. */
#ifndef DSP_QUANTIZE_H
#define DSP_QUANTIZE_H

#include "util/arith.h"

#include <strata/base.h>

enum {
    STEP_FRACTION_BITS = 6,
    MIN_DEEP_QP = -12, /* whose step is about one unit of a coefficient */
};

/* The step 2^((qp - 4) / 6) in the units of a coefficient, with STEP_FRACTION_BITS more. */
static inline int quantizer_step(int qp)
{
    static const int steps[6] = {323, 362, 406, 456, 512, 575};
    if (qp < 0)
        return round_shift(steps[(qp - MIN_DEEP_QP) % 6], qp < -6 ? 2 : 1);
    return steps[qp % 6] << qp / 6;
}

/* Dividing by the step is multiplying by `inverse` and shifting down by 16 + `shift`. */
typedef struct Quantizer {
    int step, inverse, shift;
} Quantizer;

Quantizer quantizer_for(int qp);

/* A level's magnitude stands for itself times the step, plus the bias, which has no fraction bits. */
typedef struct Dequantizer {
    int step, bias;
} Dequantizer;

/* The encoder drops the levels that barely pay, so those that are left stand for more than their multiple of
 * the step. The best value for a level is the mean of what it stands for (S. Lloyd, IEEE Transactions on
 * Information Theory 28(2), 1982). */
static inline int level_bias(int step)
{
    return step >> (STEP_FRACTION_BITS + 4);
}

/* The estimate of sending a coefficient of x sixteenths of a step is its position's entry price, plus the
 * lesser of a steep line and a flat one: together, about a logarithm. */
enum {
    ESTIMATE_STEEP_SLOPE = 3,
    ESTIMATE_FLAT_START = 150,
    ESTIMATE_FLAT_SHIFT = 2,
};

/* The estimate holds magnitudes to 12 bits less this, so that x fits a word at negative QPs too. */
static inline int estimate_headroom(const Quantizer *quantizer)
{
    return quantizer->step < quantizer_step(0) ? 2 : 0;
}

/* Takes a share off a difference's first `knee`, and leaves the rest whole. */
typedef struct Shrink {
    uint64_t sent;    /* a bit for each coefficient, which picks its share */
    int16_t share[2]; /* in 32768ths, not negative */
    int16_t knee;
} Shrink;

typedef struct QuantizeKernels {
    /* Divides magnitudes plus `rounding` by the step, and keeps the signs. Returns the greatest of `lengths`
     * among the positions whose level is not zero, or 0. */
    int (*quantize)(const int16_t *coeffs, int count, const Quantizer *quantizer, int rounding,
                    const int16_t *lengths, int16_t *levels);

    /* Levels are at most INT16_MAX in size. */
    void (*dequantize)(const int16_t *levels, int count, Dequantizer by, int16_t *coeffs);

    /* What 64 coefficients would cost, roughly, if the worthwhile ones were sent: error and bits together, in
     * 256ths of a squared step. Prices are below 2^12. */
    int (*estimate)(const int16_t *coeffs, const Quantizer *quantizer, const int16_t *prices);

    /* Replaces `low` by the shrunk difference `base` - `low`; 16 or 64 of them. */
    void (*shrink)(const int16_t *base, int16_t *low, int count, Shrink shrink);

    /* A bit for each of 64 levels that is not zero. */
    uint64_t (*nonzero)(const int16_t *levels);
} QuantizeKernels;

void quantize_kernels_init(QuantizeKernels *kernels, StrataCpu cpu);
void quantize_kernels_avx2(QuantizeKernels *kernels);
void quantize_kernels_neon(QuantizeKernels *kernels);

/* The vector versions hand 2x2 blocks to these. */
int quantize_c(const int16_t *coeffs, int count, const Quantizer *quantizer, int rounding,
               const int16_t *lengths, int16_t *levels);
void dequantize_c(const int16_t *levels, int count, Dequantizer by, int16_t *coeffs);

#endif
