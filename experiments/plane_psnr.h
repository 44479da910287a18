/* The PSNR of one plane of two 8-bit pictures, by the metric of that name. */
#ifndef EXPERIMENTS_PLANE_PSNR_H
#define EXPERIMENTS_PLANE_PSNR_H

#include <strata/base.h>

/* Both have the same size. */
double plane_psnr(const StrataPicture *reference, const StrataPicture *test, int plane);

#endif
