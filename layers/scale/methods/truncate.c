/* The earlier practice, and Kieu and Ngan's base layer: each block is scaled alone, and comes out smaller.
 * The pyramid holds 8x8 blocks only, so there the small blocks are merged, which changes no sample. */
#include "layers/scale/spectrum.h"

static void halve(const Halving *halving)
{
    spectrum_halve(halving, BLOCK_SIDE);
}

const Method truncate_method = {
    .name = "truncate",
    .summary = "the low 4x4, 2x2 or DC of each 8x8 block",
    .truncates = true,
    .halve = halve,
};
