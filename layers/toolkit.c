#include "layers/toolkit.h"

#include <stdlib.h>

static Toolkit *create(StrataCpu cpu, bool deep)
{
    Toolkit *kit = aligned_alloc(alignof(Toolkit), sizeof *kit);
    if (!kit)
        return NULL;
    for (int size = 0; size < TRANSFORM_SIZES; size++)
        scan_init(&kit->scan[size], (TransformSize)size);
    bases_init(&kit->bases);
    for (int phase = 0; phase < GRID_PHASES; phase++)
        grid_filter_init(&kit->grid[phase], phase);
    (deep ? residual_kernels_init_deep : residual_kernels_init)(&kit->dct, cpu);
    (deep ? compare_kernels_init_deep : compare_kernels_init)(&kit->compare, cpu);
    (deep ? interpolate_kernels_init_deep : interpolate_kernels_init)(&kit->interpolate, cpu);
    (deep ? intra_kernels_init_deep : intra_kernels_init)(&kit->intra, cpu);
    quantize_kernels_init(&kit->quantize, cpu);
    (deep ? filter_kernels_init_deep : filter_kernels_init)(&kit->filter, cpu);
    return kit;
}

Toolkit *toolkit_create(StrataCpu cpu)
{
    return create(cpu, false);
}

Toolkit *toolkit_create_deep(StrataCpu cpu)
{
    return create(cpu, true);
}
