#include "layers/scale/spectrum.h"

#include "layers/scale/filter.h"

/* Cells smaller than a block have no kernel. These are the same steps written out for samples: the 2-point
 * IDCT of the low half of a 4-point DCT, and the DC of a 2-point one. */
static const Filter four_to_two = {6, {0, 0, 9448, 6313, 1879, -1256}};
static const Filter two_to_one = {2, {8192, 8192}};

void spectrum_halve(const Halving *halving, int first_cell)
{
    const BlockKernels *kernels = halving->from->kernels;
    int cell = first_cell >> halving->repeat;
    if (cell == 2 * BLOCK_SIDE)
        block_plane_halve(halving->from, kernels->merge.both, halving->to);
    else if (cell == BLOCK_SIDE)
        block_plane_halve(halving->from, kernels->truncate_merge.both, halving->to);
    else
        filter_halve(cell == 4 ? &four_to_two : &two_to_one, halving);
}
