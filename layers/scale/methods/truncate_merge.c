/* Truncates, then merges the small blocks into 8x8 ones. The picture is that of truncate, but what follows
 * needs no transform of another size. */
#include "layers/scale/spectrum.h"

static void halve(const Halving *halving)
{
    spectrum_halve(halving, BLOCK_SIDE);
}

const Method truncate_merge_method = {
    .name = "truncate-merge",
    .summary = "truncate, then merge into 8x8 blocks: the same picture",
    .truncates = true,
    .halve = halve,
};
