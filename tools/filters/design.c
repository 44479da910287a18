/* Prints dsp/grid_taps.c: the filters that move a picture which merge has made.
 *
 * Each is the least-squares estimate of one sample of merge(shifted signal) from the nearest samples of
 * merge(signal). The signal is a model, not footage: its power falls with the cube of the frequency. */
#include "dsp/interpolate.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>

enum {
    FREQUENCIES = 512,
    UNIT = 1 << FILTER_BITS,
};

static const double power_law = 3;
static const double noise = 0.001; /* of the reference, against the power at the smaller picture's Nyquist */

/* What a sample of the smaller picture makes of a wave of the larger one. */
static double complex response(int sample, double frequency)
{
    int place = sample & (CELL - 1);
    double complex sum = 0;
    for (int n = 0; n < 2 * CELL; n++) {
        double weight = 0.5;
        for (int k = 1; k < CELL; k++)
            weight += cos((2 * place + 1) * k * M_PI / (2 * CELL)) * cos((2 * n + 1) * k * M_PI / (4 * CELL));
        sum += weight / CELL * cexp(I * frequency * (2 * (sample - place) + n));
    }
    return sum;
}

/* Taps t that add up to 1 leave the squared error t' C t. */
typedef struct Covariance {
    double at[GRID_TAPS][GRID_TAPS];
} Covariance;

static Covariance covariance_of(int phase, int place)
{
    Covariance c = {0};
    for (int f = 0; f < FREQUENCIES; f++) {
        double frequency = (f + 0.5) * M_PI / FREQUENCIES;
        double complex wanted = response(place, frequency) * cexp(I * frequency * 2 * phase / LUMA_PHASES);
        double complex errors[GRID_TAPS];
        for (int i = 0; i < GRID_TAPS; i++)
            errors[i] = response(place + phase / LUMA_PHASES + i + 1 - GRID_TAPS / 2, frequency) - wanted;
        for (int i = 0; i < GRID_TAPS; i++)
            for (int j = 0; j < GRID_TAPS; j++)
                c.at[i][j] += (pow(frequency / M_PI_2, -power_law) * creal(errors[i] * conj(errors[j])) +
                               (i == j ? noise : 0)) /
                              FREQUENCIES;
    }
    /* A whole-sample phase does without its last tap, so that it has a mirror image. */
    c.at[GRID_TAPS - 1][GRID_TAPS - 1] += phase % LUMA_PHASES ? 0 : 1e6;
    return c;
}

/* Moves `amount` from one tap to another, wherever that helps most. False if it helps nowhere. */
static bool improve(const Covariance *c, double taps[GRID_TAPS], double amount)
{
    double slope[GRID_TAPS] = {0}, least = -1e-12;
    int gains = -1, loses = -1;
    for (int i = 0; i < GRID_TAPS; i++)
        for (int j = 0; j < GRID_TAPS; j++)
            slope[i] += 2 * c->at[i][j] * taps[j];
    for (int i = 0; i < GRID_TAPS; i++) {
        for (int j = 0; j < GRID_TAPS; j++) {
            double change = slope[i] - slope[j] + amount * (c->at[i][i] + c->at[j][j] - 2 * c->at[i][j]);
            if (change < least) {
                least = change;
                gains = i;
                loses = j;
            }
        }
    }
    if (gains < 0)
        return false;
    taps[gains] += amount;
    taps[loses] -= amount;
    return true;
}

/* Descends in fine steps, rounds the running sum so that the taps keep theirs, and descends in whole ones. */
static void design(int phase, int place, double taps[GRID_TAPS])
{
    Covariance c = covariance_of(phase, place);
    taps[GRID_TAPS / 2 - 1] = UNIT;
    for (int shift = 0; shift < 10; shift++)
        while (improve(&c, taps, ldexp(1, -shift)))
            continue;
    double sum = 0;
    for (int i = 0; i < GRID_TAPS; i++) {
        double before = round(sum);
        sum += taps[i];
        taps[i] = round(sum) - before;
    }
    while (improve(&c, taps, 1))
        continue;
}

int main(void)
{
    puts(
        "/* Made by `make grid-filters`. A row is one phase and place, and an empty line starts a phase. */\n"
        "#include \"dsp/interpolate.h\"\n\n"
        "// clang-format off\n"
        "const int8_t grid_taps[GRID_PHASES / 2 + 1][CELL][GRID_TAPS] = {");
    for (int phase = 0; phase <= GRID_PHASES / 2; phase++) {
        for (int place = 0; place < CELL; place++) {
            double taps[GRID_TAPS] = {[GRID_TAPS / 2 - 1] = UNIT};
            if (phase)
                design(phase, place, taps);
            printf(place ? "     {" : phase ? "\n    {{" : "    {{");
            for (int i = 0; i < GRID_TAPS; i++)
                printf("%3d%s", (int)taps[i], i < GRID_TAPS - 1 ? "," : place < CELL - 1 ? "},\n" : "}},\n");
        }
    }
    puts("};\n// clang-format on");
    return 0;
}
