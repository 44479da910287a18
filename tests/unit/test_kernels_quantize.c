/* Each version of the coefficient kernels is near the definition, and gives exactly what the other gives. */
#include "layers/block.h"
#include "tests/support/kernel_rig.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROUNDS = 40 * (MAX_QP + 1),
    MOST = 256,
};

typedef struct Values {
    _Alignas(32) int16_t at[MOST];
} Values;

/* Of every order of size from `low` to `high`, with both ends and zero among them. */
static Values random_values(int low, int high)
{
    Values values;
    int divisor = 1 << random_int(&rng, 0, 15);
    bool extremes = random_int(&rng, 0, 3) == 0;
    for (int i = 0; i < MOST; i++) {
        const int choices[] = {random_int(&rng, low, high) / divisor, 0, low, high};
        values.at[i] = (int16_t)choices[random_int(&rng, 0, extremes ? 3 : 1)];
    }
    return values;
}

static int random_count(void)
{
    return 4 << 2 * random_int(&rng, 0, 3);
}

static int qp_of(int round)
{
    int lowest = extra_bits ? MIN_DEEP_QP : 0;
    return lowest + round % (MAX_QP + 1 - lowest);
}

static double step_of(int qp)
{
    return pow(2, (qp - 4) / 6.0) * (1 << COEFF_FRACTION_BITS);
}

/* Integers hold a step to a few parts in a thousand, the smallest steps least well. */
static bool is_near(double got, double expected, int qp)
{
    return fabs(got - expected) <= 0.5 + (qp < 0 ? 0.006 : 0.002) * fabs(expected);
}

START_TEST(quantising_divides_by_the_step)
{
    for (int round = 0; round < ROUNDS; round++) {
        int qp = qp_of(round), count = random_count(), longest = 0;
        int rounding = random_int(&rng, 0, (int)step_of(qp) / 2);
        Quantizer quantizer = quantizer_for(qp);
        Values coeffs = random_values(INT16_MIN, INT16_MAX), lengths = random_values(0, MOST),
               levels[2] = {0};
        kits[!_i]->quantize.quantize(coeffs.at, count, &quantizer, rounding, lengths.at, levels[1].at);
        int length =
            kits[_i]->quantize.quantize(coeffs.at, count, &quantizer, rounding, lengths.at, levels->at);
        for (int i = 0; i < count; i++) {
            int level = levels->at[i];
            ASSERT_IN_ROUND(round,
                            is_near(abs(level) + 0.5, (abs(coeffs.at[i]) + rounding) / step_of(qp), qp));
            ASSERT_IN_ROUND(round, level * coeffs.at[i] >= 0);
            longest = max_int(longest, level ? lengths.at[i] : 0);
        }
        ASSERT_IN_ROUND(round, length == longest && memcmp(&levels[0], &levels[1], sizeof *levels) == 0);
    }
}
END_TEST

START_TEST(dequantising_multiplies_and_saturates)
{
    for (int round = 0; round < ROUNDS; round++) {
        int qp = qp_of(round), count = random_count();
        Dequantizer by = {quantizer_step(qp), round % 3 ? level_bias(quantizer_step(qp)) : 0};
        Values levels = random_values(-INT16_MAX, INT16_MAX), coeffs[2] = {0};
        for (int i = 0; i < 2; i++)
            kits[i ^ _i]->quantize.dequantize(levels.at, count, by, coeffs[i].at);
        for (int i = 0; i < count; i++) {
            double size = levels.at[i] ? abs(levels.at[i]) * step_of(qp) + by.bias : 0;
            double expected = copysign(fmin(size, INT16_MAX), levels.at[i]);
            ASSERT_IN_ROUND(round, is_near(coeffs->at[i], expected, qp));
        }
        ASSERT_IN_ROUND(round, memcmp(&coeffs[0], &coeffs[1], sizeof *coeffs) == 0);
    }
}
END_TEST

START_TEST(the_estimate_never_exceeds_the_error_of_sending_nothing)
{
    for (int round = 0; round < ROUNDS; round++) {
        int qp = qp_of(round);
        Quantizer quantizer = quantizer_for(qp);
        Values coeffs = random_values(INT16_MIN, INT16_MAX), prices = random_values(0, (1 << 12) - 1);
        int cost = kits[_i]->quantize.estimate(coeffs.at, &quantizer, prices.at);
        double unsent = 0;
        for (int i = 0; i < UNIT_SAMPLES; i++)
            unsent += pow(16 * abs(coeffs.at[i]) / step_of(qp) + 1, 2);
        ASSERT_IN_ROUND(round, cost <= unsent && (cost > 0 || abs(coeffs.at[0]) < step_of(qp)));
        ASSERT_IN_ROUND(round, cost == kits[!_i]->quantize.estimate(coeffs.at, &quantizer, prices.at));
    }
}
END_TEST

START_TEST(shrinking_takes_a_share_off_up_to_the_knee)
{
    for (int round = 0; round < ROUNDS; round++) {
        int count = round % 2 ? 16 : UNIT_SAMPLES;
        Values base = random_values(INT16_MIN, INT16_MAX), low = random_values(INT16_MIN, INT16_MAX);
        Values sizes = random_values(0, INT16_MAX), got[2] = {low, low};
        Shrink curve = {
            random_next(&rng), {sizes.at[0], (int16_t)random_int(&rng, 0, INT16_MAX)}, sizes.at[1]};
        for (int i = 0; i < 2; i++)
            kits[i ^ _i]->quantize.shrink(base.at, got[i].at, count, curve);
        for (int i = 0; i < count; i++) {
            double difference = clamp_int16(base.at[i] - low.at[i]);
            double taken = fmin(fabs(difference), curve.knee) * curve.share[curve.sent >> i & 1] / 32768;
            ASSERT_IN_ROUND(round, fabs(difference - copysign(taken, difference) - got->at[i]) <= 0.5);
        }
        ASSERT_IN_ROUND(round, memcmp(&got[0], &got[1], sizeof *got) == 0);
    }
}
END_TEST

START_TEST(each_level_has_its_bit)
{
    for (int round = 0; round < ROUNDS; round++) {
        Values levels = random_values(INT16_MIN, INT16_MAX);
        uint64_t bits = kits[_i]->quantize.nonzero(levels.at);
        for (int i = 0; i < UNIT_SAMPLES; i++)
            ASSERT_IN_ROUND(round, (bits >> i & 1) == (levels.at[i] != 0));
    }
}
END_TEST

Suite *test_suite(void)
{
    const TTest *const tests[] = {quantising_divides_by_the_step, dequantising_multiplies_and_saturates,
                                  the_estimate_never_exceeds_the_error_of_sending_nothing,
                                  shrinking_takes_a_share_off_up_to_the_knee, each_level_has_its_bit};
    return kernel_suite("kernels_quantize", tests, COUNT_OF(tests));
}
