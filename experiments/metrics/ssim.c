/* Structural similarity as Wang, Bovik, Sheikh and Simoncelli define it (IEEE Trans. Image Processing 13(4),
 * 2004): the mean over every position of an 11x11 Gaussian window that lies inside the plane, with no
 * downsampling first. And its multi-scale form (Wang, Simoncelli and Bovik, 37th Asilomar Conference, 2003).
 *
 * The window is separable, so each row is blurred once and kept while the window passes over it. */
#include "experiments/metrics/metric.h"
#include "util/arith.h"

#include <math.h>
#include <stdlib.h>

enum {
    WINDOW = 11,
    SCALES = 5,
};

/* The formula needs only the sum of the two variances, so four local means do. */
enum {
    MEAN_A,
    MEAN_B,
    SQUARES,
    PRODUCT,
    MOMENTS,
};

static const double sigma = 1.5, k1 = 0.01, k2 = 0.03;

/* A plane that is smaller than the window gets a window as long as itself, and zeros after it. */
static int make_window(int plane_length, double weights[WINDOW])
{
    int length = min_int(plane_length, WINDOW);
    double sum = 0;
    for (int i = 0; i < WINDOW; i++) {
        double distance = i - (length - 1) / 2.0;
        weights[i] = i < length ? exp(-distance * distance / (2 * sigma * sigma)) : 0;
        sum += weights[i];
    }
    for (int i = 0; i < WINDOW; i++)
        weights[i] /= sum;
    return length;
}

static void weigh(double *restrict sums, const double *const lines[WINDOW], const double weights[WINDOW],
                  int count)
{
    for (int i = 0; i < count; i++) {
        double sum = 0;
        for (int tap = 0; tap < WINDOW; tap++)
            sum += weights[tap] * lines[tap][i];
        sums[i] = sum;
    }
}

/* A plane of both images, after `halvings` steps that each take the mean of 2x2 samples and drop what is left
 * over. A side stops shrinking at one sample. */
typedef struct Pair {
    const Image *reference, *test;
    int plane;
    int cell_width, cell_height; /* of the samples that become one */
    int width, height;
} Pair;

static Pair pair_at_scale(const Image *reference, const Image *test, int plane, int halvings)
{
    const ImagePlane *full = &reference->plane[plane];
    int across = min_int(1 << halvings, full->width), down = min_int(1 << halvings, full->height);
    return (Pair){reference, test, plane, across, down, full->width / across, full->height / down};
}

static int cell_sum(const Pair *pair, const Image *image, int x, int y)
{
    int sum = 0;
    for (int row = 0; row < pair->cell_height; row++)
        for (int column = 0; column < pair->cell_width; column++)
            sum += image_get(image, pair->plane, x * pair->cell_width + column, y * pair->cell_height + row);
    return sum;
}

/* The moments of one sample lie side by side, for a peak of 1. */
static void load_row(const Pair *pair, int y, double *moments)
{
    double scale = 1.0 / ((1 << pair->reference->pixels.depth) - 1) / (pair->cell_width * pair->cell_height);
    for (int x = 0; x < pair->width; x++, moments += MOMENTS) {
        double a = scale * cell_sum(pair, pair->reference, x, y),
               b = scale * cell_sum(pair, pair->test, x, y);
        moments[MEAN_A] = a;
        moments[MEAN_B] = b;
        moments[SQUARES] = a * a + b * b;
        moments[PRODUCT] = a * b;
    }
}

/* Of contrast and structure, and perhaps of luminance. */
static double similarity(const double moments[MOMENTS], bool with_luminance)
{
    double a = moments[MEAN_A], b = moments[MEAN_B];
    double variances = moments[SQUARES] - (a * a + b * b), covariance = moments[PRODUCT] - a * b;
    return (with_luminance ? 2 * a * b + k1 * k1 : 1) * (2 * covariance + k2 * k2) /
           ((with_luminance ? a * a + b * b + k1 * k1 : 1) * (variances + k2 * k2));
}

static bool mean_similarity(Pair pair, bool with_luminance, double *mean)
{
    double across[WINDOW], down[WINDOW];
    int columns = pair.width - make_window(pair.width, across) + 1,
        window_height = make_window(pair.height, down);
    size_t stride = (size_t)(pair.width + WINDOW) * MOMENTS;
    double *ring = calloc((WINDOW + 1) * stride, sizeof *ring);
    if (!ring)
        return false;

    double *row = ring + WINDOW * stride, sum = 0;
    for (int y = 0; y < pair.height; y++) {
        const double *lines[WINDOW];
        load_row(&pair, y, row);
        for (int tap = 0; tap < WINDOW; tap++)
            lines[tap] = row + tap * MOMENTS;
        weigh(ring + (size_t)(y % WINDOW) * stride, lines, across, columns * MOMENTS);

        int top = y + 1 - window_height;
        if (top < 0)
            continue;
        for (int tap = 0; tap < WINDOW; tap++)
            lines[tap] = ring + (size_t)((top + tap) % WINDOW) * stride;
        weigh(row, lines, down, columns * MOMENTS);
        for (int x = 0; x < columns; x++)
            sum += similarity(row + x * MOMENTS, with_luminance);
    }
    free(ring);
    *mean = sum / ((double)columns * (pair.height - window_height + 1));
    return true;
}

static bool measure(const Image *reference, const Image *test, int plane, double *raw)
{
    return mean_similarity(pair_at_scale(reference, test, plane, 0), true, raw);
}

/* Luminance counts only at the coarsest scale. A negative term has no power, and counts as 0. */
static bool measure_multi_scale(const Image *reference, const Image *test, int plane, double *raw)
{
    static const double exponents[SCALES] = {0.0448, 0.2856, 0.3001, 0.2363, 0.1333};
    *raw = 1;
    for (int scale = 0; scale < SCALES; scale++) {
        double term;
        if (!mean_similarity(pair_at_scale(reference, test, plane, scale), scale == SCALES - 1, &term))
            return false;
        *raw *= pow(fmax(term, 0), exponents[scale]);
    }
    return true;
}

const Metric ssim_metric = {"ssim", "SSIM", 6, .measure = measure};
const Metric ms_ssim_metric = {"ms_ssim", "MS-SSIM", 6, measure_multi_scale, .on_request = true};
