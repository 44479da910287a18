/* Two passes. The first runs in coding order, from the end back, and rounds each level up or down by what it
 * costs among the neighbours already settled. The second runs forwards and finds the best place to end the
 * block. */
#include "encoder/choose/levels.h"

#include <stdlib.h>

enum {
    ROUNDING_BEFORE_RDOQ = 30, /* in 64ths of a step: how much is added before dividing */
    ROUNDING_WITHOUT_RDOQ = 16,
};

typedef struct LevelGain {
    Cost saving; /* of a nonzero level over leaving the coefficient out, flags of the zeros before included */
    Cost saving_as_last; /* the same if the block ends with it, without saying where that is */
    int step;
} LevelGain;

ALWAYS_INLINE Cost error_saved(int size, int level, int step, int shift)
{
    Cost restored = (Cost)level * step;
    return restored * (((Cost)size << (STEP_FRACTION_BITS + 1)) - restored) >> shift;
}

ALWAYS_INLINE int magnitude_bits(CoefficientContexts *contexts, ScanStep step, int neighbours, bool last,
                                 int magnitude)
{
    Writer counter = {.bits = BIT};
    write_magnitude(&counter, contexts, step, neighbours, false, last, magnitude);
    return counter.bits;
}

/* The zeros on the way to a level are sent for its sake. */
ALWAYS_INLINE void charge_zeros(LevelGain *gains, int count, Cost cost)
{
    if (!count)
        return;
    gains[count - 1].saving -= cost;
    gains[count - 1].saving_as_last -= cost;
}

static int round_levels(const PlanePrices *prices, CoefficientContexts *contexts, const Scan *scan,
                        TransformSize size, int length, bool free_to_lower, const int16_t *coeffs,
                        int16_t *levels, LevelGain *gains)
{
    Neighbourhood neighbourhood;
    neighbourhood_clear(&neighbourhood, size);
    const Cost lambda = prices->lambda;
    const int quantum = prices->quantizer.step;
    int count = 0, zero_bits = 0;
    for (int i = length - 1; i >= 0; i--) {
        ScanStep step = scan->step[i];
        int near = neighbourhood.at[step.place], level = abs(levels[step.position]);
        const Context *nonzero = nonzero_context(contexts, step, near, false);
        if (!level) {
            zero_bits += bit_cost(nonzero, false);
            continue;
        }
        int coefficient = abs(coeffs[step.position]), flag_bits = bit_cost(nonzero, true);
        Cost error = error_saved(coefficient, level, quantum, prices->saving_shift);
        Cost saving = error - lambda * (flag_bits + magnitude_bits(contexts, step, near, false, level));
        if (free_to_lower && level > 1 && coefficient << STEP_FRACTION_BITS < level * quantum) {
            Cost lower_error = error_saved(coefficient, level - 1, quantum, prices->saving_shift);
            Cost lower =
                lower_error - lambda * (flag_bits + magnitude_bits(contexts, step, near, false, level - 1));
            if (lower > saving) {
                saving = lower;
                error = lower_error;
                level--;
            }
        }
        if (free_to_lower && level == 1 && count && saving < -lambda * bit_cost(nonzero, false)) {
            levels[step.position] = 0;
            zero_bits += bit_cost(nonzero, false);
            continue;
        }
        charge_zeros(gains, count, lambda * zero_bits);
        zero_bits = 0;
        gains[count++] =
            (LevelGain){saving, error - lambda * magnitude_bits(contexts, step, 0, true, level), i};
        levels[step.position] = (int16_t)(coeffs[step.position] < 0 ? -level : level);
        neighbourhood_add(&neighbourhood, step, level);
    }
    charge_zeros(gains, count, lambda * zero_bits);
    return count;
}

Cost choose_levels(const SliceEncoder *coder, const PlanePrices *prices, CoefficientContexts *contexts,
                   TransformSize size, const int16_t *coeffs, int16_t *levels)
{
    const Toolkit *kit = coder->slice.kit;
    const Scan *scan = &kit->scan[size];
    bool rdoq = coder->effort->rdoq;
    int rounding = prices->quantizer.step * (rdoq ? ROUNDING_BEFORE_RDOQ : ROUNDING_WITHOUT_RDOQ) >>
                   (6 + STEP_FRACTION_BITS);
    int length = kit->quantize.quantize(coeffs, transform_samples(size), &prices->quantizer, rounding,
                                        scan->length, levels);
    if (!length)
        return 0;

    LevelGain gains[MAX_COEFFS];
    int count = round_levels(prices, contexts, scan, size, length, rdoq, coeffs, levels, gains), end = count;
    Cost best = 0, before = 0;
    for (int i = count - 1; i >= 0; before += gains[i--].saving) {
        Cost saving = before + gains[i].saving_as_last;
        if (saving <= best || (!rdoq && i))
            continue;
        Writer counter = {0};
        write_last(&counter, contexts, size, gains[i].step);
        saving -= prices->lambda * counter.bits;
        if (saving > best) {
            best = saving;
            end = i;
        }
    }
    for (int i = 0; best && i < end; i++)
        levels[scan->step[gains[i].step].position] = 0;
    return best >> SAVING_BITS;
}
