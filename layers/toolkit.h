/* The kernels and tables that an encoder or decoder sets up once, and all its threads then only read. */
#ifndef LAYERS_TOOLKIT_H
#define LAYERS_TOOLKIT_H

#include "layers/dct/residual.h"
#include "layers/entropy/coefficients.h"
#include "layers/kernels/compare.h"
#include "layers/kernels/filter.h"
#include "layers/kernels/interpolate.h"
#include "layers/kernels/intra.h"
#include "layers/kernels/quantize.h"

typedef struct Toolkit {
    Scan scan[TRANSFORM_SIZES];
    ResidualKernels dct;
    CompareKernels compare;
    InterpolateKernels interpolate;
    IntraKernels intra;
    QuantizeKernels quantize;
    FilterKernels filter;
} Toolkit;

/* Release it with free(). NULL when out of memory. */
Toolkit *toolkit_create(StrataCpu cpu);

#endif
