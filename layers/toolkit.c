#include "layers/toolkit.h"

#include <stdlib.h>

Toolkit *toolkit_create(StrataCpu cpu)
{
    Toolkit *kit = aligned_alloc(alignof(Toolkit), sizeof *kit);
    if (!kit)
        return NULL;
    for (int size = 0; size < TRANSFORM_SIZES; size++)
        scan_init(&kit->scan[size], (TransformSize)size);
    residual_kernels_init(&kit->dct, cpu);
    compare_kernels_init(&kit->compare, cpu);
    interpolate_kernels_init(&kit->interpolate, cpu);
    intra_kernels_init(&kit->intra, cpu);
    quantize_kernels_init(&kit->quantize, cpu);
    filter_kernels_init(&kit->filter, cpu);
    return kit;
}
