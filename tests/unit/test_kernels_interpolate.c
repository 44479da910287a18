/* Both versions of each interpolation equal its definition, and write nothing outside their block. */
#include "tests/support/kernel_rig.h"

#include <math.h>
#include <stdlib.h>

enum {
    OUT_STRIDE = FIELD_STRIDE - 16,
};

static const int widths[] = {4, 8, 16, 24, 32, 48, 64};

/* Two-dimensional convolution, whose rows lose a deep sample's extra bits if they are filtered down. */
static int filtered_at(const Field *in, int at, const int8_t *across, const int8_t *down, int taps)
{
    int sum = 0, before = taps / 2 - 1;
    bool one_way = down == luma_filters[0] || down == chroma_filters[0];
    int dropped = one_way ? 0 : extra_bits;
    for (int y = 0; y < taps; y++) {
        int row = 0;
        for (int x = 0; x < taps; x++)
            row += across[x] * value_of(in, at + (y - before) * FIELD_STRIDE + x - before);
        sum += down[y] * round_shift(row, dropped);
    }
    return clipped(round_shift(sum, 2 * FILTER_BITS - dropped));
}

static Field filtered(const Field *in, int width, int height, const int8_t *across, const int8_t *down,
                      int taps)
{
    Field out = {0};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            set_value(&out, y * OUT_STRIDE + x,
                      filtered_at(in, FIELD_ORIGIN + y * FIELD_STRIDE + x, across, down, taps));
    return out;
}

static int random_height(int round)
{
    return 2 * random_int(&rng, 1, round % 16 ? 6 : 32);
}

static void assert_unit_gain_and_centre(const int8_t *taps, int count, int phase, int phases)
{
    int sum = 0, moment = 0;
    for (int i = 0; i < count; i++) {
        sum += taps[i];
        moment += taps[i] * (i + 1 - count / 2);
    }
    ck_assert_int_eq(sum, 1 << FILTER_BITS);
    ck_assert_int_le(abs(moment - (phase << FILTER_BITS) / phases), 1); /* in 64ths of a sample */
}

START_TEST(luma_at_every_phase)
{
    for (int phase = 0; phase < LUMA_PHASES; phase++) {
        assert_unit_gain_and_centre(luma_filters[phase], LUMA_TAPS, phase, LUMA_PHASES);
        assert_unit_gain_and_centre(motion_filters[phase], LUMA_TAPS, phase, LUMA_PHASES);
    }
    for (int round = 0; round < LUMA_PHASES * LUMA_PHASES * 2 * TEXTURE_COUNT; round++) {
        int x = round % LUMA_PHASES, y = round / LUMA_PHASES % LUMA_PHASES;
        int width = max_int(16 * random_int(&rng, 0, 4), 8), height = random_height(round / 3);
        Field in = field_make(round), got = {0};
        Field expected = filtered(&in, width, height, luma_filters[x], luma_filters[y], LUMA_TAPS);
        kits[_i]->interpolate.luma(place_of(&got, 0), in_bytes(OUT_STRIDE), place_of(&in, FIELD_ORIGIN),
                                   in_bytes(FIELD_STRIDE), width, height, x ? luma_filters[x] : NULL,
                                   y ? luma_filters[y] : NULL);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0);
    }
}
END_TEST

static int grid_tap(int phase, int place, int tap)
{
    return kits[0]->grid[phase].pairs[tap / 2][place % CELL][tap % 2];
}

static int on_grid_at(const Field *in, int x, int y, int across, int down)
{
    int sum = 0, before = GRID_TAPS / 2 - 1;
    for (int j = 0; j < GRID_TAPS; j++) {
        int row = 0;
        for (int i = 0; i < GRID_TAPS; i++)
            row += grid_tap(across, x, i) *
                   value_of(in, FIELD_ORIGIN + (y + j - before) * FIELD_STRIDE + x + i - before);
        sum += grid_tap(down, y, j) * round_shift(row, extra_bits);
    }
    return clipped(round_shift(sum, 2 * FILTER_BITS - extra_bits));
}

START_TEST(luma_on_the_grid_at_every_phase)
{
    for (int round = 0; round < 2 * GRID_PHASES; round++) {
        int across = round % GRID_PHASES, down = round * 37 % GRID_PHASES;
        int width = round % 32 ? CELL << round % 2 : MAX_BLOCK,
            height = round % 31 ? CELL << round / 2 % 2 : MAX_BLOCK;
        Field in = field_make(round), got = {0}, expected = {0};
        for (int i = 0; i < width * height; i++)
            set_value(&expected, i / width * OUT_STRIDE + i % width,
                      on_grid_at(&in, i % width, i / width, across, down));
        kits[_i]->interpolate.luma_on_grid(place_of(&got, 0), in_bytes(OUT_STRIDE),
                                           place_of(&in, FIELD_ORIGIN), in_bytes(FIELD_STRIDE), width, height,
                                           &kits[_i]->grid[across], &kits[_i]->grid[down]);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0);
    }
}
END_TEST

/* By the definition: the low half of the 16-point DCT of a wave that has moved by `shift` small samples. */
static double merged_wave(double frequency, double shift, int sample)
{
    int place = sample & (CELL - 1);
    double sum = 0;
    for (int k = 0; k < CELL; k++)
        for (int n = 0; n < 2 * CELL; n++)
            sum += cos(frequency * (2 * (sample - place + shift) + n) + 1) *
                   cos((2 * n + 1) * k * M_PI / 32) * cos((2 * place + 1) * k * M_PI / 16) / (k ? 8 : 16);
    return sum;
}

START_TEST(grid_filters_follow_a_merged_wave_better_than_plain_ones)
{
    const double frequency = 0.4 * M_PI; /* 0.8 of what the small picture holds */
    double still[3 * CELL + GRID_TAPS];
    for (int i = 0; i < COUNT_OF(still); i++)
        still[i] = merged_wave(frequency, 0, i - CELL) / (1 << FILTER_BITS);
    double errors[2] = {0};
    for (int phase = 1; phase < GRID_PHASES; phase++) {
        for (int place = 0; place < CELL; place++) {
            const double *centre = &still[CELL + place + phase / LUMA_PHASES];
            double wanted = merged_wave(frequency, (double)phase / LUMA_PHASES, place), grid = 0, plain = 0;
            int gain = 0, positive = 0;
            for (int i = 0; i < GRID_TAPS; i++) {
                grid += grid_tap(phase, place, i) * centre[i + 1 - GRID_TAPS / 2];
                gain += grid_tap(phase, place, i);
                positive += max_int(grid_tap(phase, place, i), 0);
            }
            for (int i = 0; i < LUMA_TAPS; i++)
                plain += motion_filters[phase % LUMA_PHASES][i] * centre[i + 1 - LUMA_TAPS / 2];
            ck_assert_int_eq(gain, 1 << FILTER_BITS);
            ck_assert_int_le(positive * UINT8_MAX, INT16_MAX); /* the kernels sum a row in 16 bits */
            errors[0] += pow(grid - wanted, 2);
            errors[1] += pow(plain - wanted, 2);
        }
    }
    ck_assert_double_lt(errors[0], errors[1] / 2);
}
END_TEST

static int cell_sample(const Field *field, int x, int y)
{
    return value_of(field, clamp_int(y, 0, CELL - 1) * FIELD_STRIDE + clamp_int(x, 0, CELL - 1));
}

START_TEST(a_nudge_adds_the_gradient_times_the_way)
{
    for (int round = 0; round < 100; round++) {
        const int centre[2] = {random_int(&rng, -64, 64), random_int(&rng, -64, 64)};
        int8_t slope[SLOPE_TERMS];
        for (int i = 0; i < SLOPE_TERMS; i++)
            slope[i] = (int8_t)random_int(&rng, -INT8_MAX, INT8_MAX);
        Field in = field_make(round), got = in, expected = in;
        for (int i = 0; i < UNIT_SAMPLES; i++) {
            int x = i % CELL, y = i / CELL;
            double across = (centre[0] + slope[0] * (x - 3.5) + slope[1] * (y - 3.5)) / 1024,
                   down = (centre[1] + slope[2] * (x - 3.5) + slope[3] * (y - 3.5)) / 1024;
            double moved = cell_sample(&in, x, y) +
                           across * (cell_sample(&in, x + 1, y) - cell_sample(&in, x - 1, y)) / 2 +
                           down * (cell_sample(&in, x, y + 1) - cell_sample(&in, x, y - 1)) / 2;
            set_value(&expected, y * FIELD_STRIDE + x, clipped((int)floor(moved + 0.5)));
        }
        kits[_i]->interpolate.nudge(place_of(&got, 0), in_bytes(FIELD_STRIDE), centre, slope);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0);
    }
}
END_TEST

START_TEST(a_cell_leans_by_its_share_of_a_limited_difference)
{
    static const int16_t shares[CELL] = {63, 24, 16, 9, 4, 1, 0, 32};
    for (int round = 0; round < 60; round++) {
        Field got = field_make(round / 2), expected = got, other = field_make(round / 10);
        for (int i = 0; i < UNIT_SAMPLES; i++) {
            int at = i / CELL * FIELD_STRIDE + i % CELL, most = MAX_PULL << extra_bits;
            double pull = clamp_int(value_of(&other, i) - value_of(&got, at), -most, most);
            set_value(&expected, at,
                      value_of(&got, at) +
                          (int)floor(pull * shares[round % 2 ? i % CELL : i / CELL] / 64 + 0.5));
        }
        kits[_i]->interpolate.lean(place_of(&got, 0), in_bytes(FIELD_STRIDE), place_of(&other, 0), shares,
                                   round % 2);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0);
    }
}
END_TEST

START_TEST(chroma_at_every_phase)
{
    for (int phase = 0; phase < CHROMA_PHASES; phase++)
        assert_unit_gain_and_centre(chroma_filters[phase], CHROMA_TAPS, phase, CHROMA_PHASES);
    for (int round = 0; round < CHROMA_PHASES * CHROMA_PHASES * 3; round++) {
        int x = round % CHROMA_PHASES, y = round / CHROMA_PHASES % CHROMA_PHASES;
        int width = widths[random_int(&rng, 0, COUNT_OF(widths) - 1)], height = random_height(round / 3);
        Field in[2] = {field_make(round), field_make(round + 2)}, got[2] = {0};
        kits[_i]->interpolate.chroma(
            (uint8_t *[]){place_of(&got[0], 0), place_of(&got[1], 0)}, in_bytes(OUT_STRIDE),
            (const uint8_t *[]){place_of(&in[0], FIELD_ORIGIN), place_of(&in[1], FIELD_ORIGIN)},
            in_bytes(FIELD_STRIDE), width, height, x ? chroma_filters[x] : NULL,
            y ? chroma_filters[y] : NULL);
        for (int i = 0; i < 2; i++) {
            Field expected =
                filtered(&in[i], width, height, chroma_filters[x], chroma_filters[y], CHROMA_TAPS);
            ASSERT_IN_ROUND(round, memcmp(&got[i], &expected, sizeof expected) == 0);
        }
    }
}
END_TEST

START_TEST(the_mean_rounds_halves_to_odd)
{
    for (int round = 0; round < 70; round++) {
        int width = widths[round % COUNT_OF(widths)], height = random_height(round);
        Field got = field_make(round), expected = got, other = field_make(round / 2);
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++) {
                int sum = value_of(&got, y * OUT_STRIDE + x) + value_of(&other, y * FIELD_STRIDE + x);
                set_value(&expected, y * OUT_STRIDE + x, sum / 2 + (sum % 4 == 1));
            }
        kits[_i]->interpolate.average(place_of(&got, 0), in_bytes(OUT_STRIDE), place_of(&got, 0),
                                      in_bytes(OUT_STRIDE), place_of(&other, 0), in_bytes(FIELD_STRIDE),
                                      width, height);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0);
    }
}
END_TEST

static Field along_flow(StrataCpu cpu, const Field *a, const Field *b, int width, int height)
{
    Field out = *a;
    uint8_t *first = place_of(&out, FIELD_ORIGIN);
    kits[cpu]->interpolate.average_along_flow(first, in_bytes(FIELD_STRIDE), first, in_bytes(FIELD_STRIDE),
                                              (const uint8_t *)b + in_bytes(FIELD_ORIGIN),
                                              in_bytes(FIELD_STRIDE), width, height);
    return out;
}

typedef struct Pair {
    const Field *a, *b;
    int width, height;
} Pair;

/* b + a, or with a negative `sign` b - a, repeating the edges. */
static int combined(const Pair *pair, int sign, int x, int y)
{
    int at =
        FIELD_ORIGIN + clamp_int(y, 0, pair->height - 1) * FIELD_STRIDE + clamp_int(x, 0, pair->width - 1);
    return value_of(pair->b, at) + sign * value_of(pair->a, at);
}

static int slope(const Pair *pair, int sign, int x, int y, bool down)
{
    return combined(pair, sign, x + !down, y + down) - combined(pair, sign, x - !down, y - down);
}

/* As docs/format.md has it. */
static int flowed_at(const Pair *pair, int x, int y)
{
    double xx = 256, xy = 0, yy = 256, xd = 0, yd = 0, dd = 0;
    for (int i = 0; i < 16; i++) {
        int column = x / 4 * 4 + i % 4, row = y / 4 * 4 + i / 4;
        double across = round_shift(slope(pair, 1, column, row, false), extra_bits),
               down = round_shift(slope(pair, 1, column, row, true), extra_bits),
               d = round_shift(combined(pair, -1, column, row), extra_bits);
        xx += across * across + 4 * d * d;
        xy += across * down;
        yy += down * down + 4 * d * d;
        xd += across * d;
        yd += down * d;
        dd += d * d;
    }
    double gain = dd < 8 ? 0 : -176, determinant = xx * yy - xy * xy;
    int u = clamp_int((int)(gain * (yy * xd - xy * yd) / determinant), -64, 64),
        v = clamp_int((int)(gain * (xx * yd - xy * xd) / determinant), -64, 64),
        sum = combined(pair, 1, x, y);
    return clipped(round_shift(
        128 * sum + u * slope(pair, -1, x, y, false) + v * slope(pair, -1, x, y, true) - sum / 2 % 2, 8));
}

START_TEST(the_mean_along_the_flow)
{
    for (int round = 0; round < 100; round++) {
        Field a = field_make(round / 4), b = field_make(round / 20), expected = a;
        Pair pair = {&a, &b, 8 << round % 2, 8 << round / 2 % 2};
        for (int y = 0; y < pair.height; y++)
            for (int x = 0; x < pair.width; x++)
                set_value(&expected, FIELD_ORIGIN + y * FIELD_STRIDE + x, flowed_at(&pair, x, y));
        Field got = along_flow((StrataCpu)_i, &a, &b, pair.width, pair.height);
        Field still = along_flow((StrataCpu)_i, &a, &a, pair.width, pair.height);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0 && memcmp(&still, &a, sizeof a) == 0);
    }
}
END_TEST

START_TEST(rescaling_is_about_mid_grey)
{
    for (int round = 0; round < 30; round++) {
        int scale = random_int(&rng, -100, 400), offset = random_int(&rng, -500, 500);
        Field got = field_make(round), expected = got;
        for (int i = 0; i < 16 * 8; i++) {
            int at = i / 16 * FIELD_STRIDE + i % 16;
            double level = (ldexp(value_of(&got, at), -extra_bits) - 128) * scale / 128 + 128 + offset / 4.0;
            set_value(&expected, at, clipped((int)floor(ldexp(level, extra_bits) + 0.5)));
        }
        kits[_i]->interpolate.rescale(place_of(&got, 0), in_bytes(FIELD_STRIDE), 16, 8, scale, offset);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0);
    }
}
END_TEST

/* Sample `index` of a doubled line lies at (2 index - 1) / 4. */
static int doubled_at(const Field *in, int at, int index, bool down)
{
    int eighths = 4 * index - 2 + LUMA_PHASES;
    const int8_t *taps = luma_filters[eighths % LUMA_PHASES], *none = luma_filters[0];
    at += (eighths / LUMA_PHASES - 1) * (down ? FIELD_STRIDE : 1);
    return filtered_at(in, at, down ? none : taps, down ? taps : none, LUMA_TAPS);
}

START_TEST(doubling_filters_down_and_then_across)
{
    for (int round = 0; round < 100; round++) {
        int width = 8 * (1 + round % 9);
        Field in = field_make(round), tall = {0}, expected = {0}, got = {0};
        for (int row = 0; row < 2; row++) {
            for (int x = -LUMA_TAPS / 2; x < width + LUMA_TAPS / 2; x++)
                set_value(&tall, FIELD_ORIGIN + x, doubled_at(&in, FIELD_ORIGIN + x, row, true));
            for (int x = 0; x < 2 * width; x++)
                set_value(&expected, row * OUT_STRIDE + x, doubled_at(&tall, FIELD_ORIGIN, x, false));
        }
        kits[_i]->interpolate.upscale_row(place_of(&got, 0), in_bytes(OUT_STRIDE),
                                          place_of(&in, FIELD_ORIGIN), in_bytes(FIELD_STRIDE), width);
        ASSERT_IN_ROUND(round, memcmp(&got, &expected, sizeof got) == 0);
    }
}
END_TEST

Suite *test_suite(void)
{
    const TTest *const tests[] = {luma_at_every_phase,
                                  luma_on_the_grid_at_every_phase,
                                  grid_filters_follow_a_merged_wave_better_than_plain_ones,
                                  a_nudge_adds_the_gradient_times_the_way,
                                  a_cell_leans_by_its_share_of_a_limited_difference,
                                  chroma_at_every_phase,
                                  the_mean_rounds_halves_to_odd,
                                  the_mean_along_the_flow,
                                  rescaling_is_about_mid_grey,
                                  doubling_filters_down_and_then_across};
    return kernel_suite("kernels_interpolate", tests, COUNT_OF(tests));
}
