/* The PSNR of one plane of two 8-bit pictures, quick enough to run beside a coder. */
#ifndef EXPERIMENTS_PLANE_PSNR_H
#define EXPERIMENTS_PLANE_PSNR_H

#include "layers/kernels/compare.h"

/* Both have the same size. Never above STRATA_PSNR_CAP. */
double plane_psnr(const CompareKernels *kernels, const StrataPicture *a, const StrataPicture *b, int plane);

#endif
