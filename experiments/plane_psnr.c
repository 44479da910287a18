#include "experiments/plane_psnr.h"

#include "layers/picture.h"

#include <math.h>
#include <strata/strata.h>

double plane_psnr(const CompareKernels *kernels, const StrataPicture *a, const StrataPicture *b, int plane)
{
    int width = plane_width(a, plane), height = plane_height(a, plane);
    uint64_t sum = 0;
    for (int y = 0; y < height; y++)
        sum += kernels->row_sse(sample_at(a, plane, 0, y), sample_at(b, plane, 0, y), width);
    return sum ? fmin(10 * log10(255.0 * 255.0 * width * height / (double)sum), STRATA_PSNR_CAP)
               : STRATA_PSNR_CAP;
}
