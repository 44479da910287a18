/* The kernels and tables that an encoder or decoder sets up once, and all its threads then only read. */
#ifndef LAYERS_TOOLKIT_H
#define LAYERS_TOOLKIT_H

#include "dsp/compare.h"
#include "dsp/dct/bases.h"
#include "dsp/dct/residual.h"
#include "dsp/filter.h"
#include "dsp/interpolate.h"
#include "dsp/intra.h"
#include "dsp/quantize.h"
#include "layers/entropy/coefficients.h"

typedef struct Toolkit {
    Scan scan[TRANSFORM_SIZES];
    Bases bases;
    GridFilter grid[GRID_PHASES];
    ResidualKernels dct;
    CompareKernels compare;
    InterpolateKernels interpolate;
    IntraKernels intra;
    QuantizeKernels quantize;
    FilterKernels filter;
} Toolkit;

/* Release it with free(). NULL when out of memory. */
Toolkit *toolkit_create(StrataCpu cpu);
Toolkit *toolkit_create_deep(StrataCpu cpu);

#endif
