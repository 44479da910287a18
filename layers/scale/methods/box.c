/* The cheapest pixel filter. Its own way up would only repeat samples, so it goes up as bilinear does. */
#include "layers/scale/filter.h"

static const Filter box = {2, {8192, 8192}};

static void halve(const Halving *halving)
{
    filter_halve(&box, halving);
}

const Method box_method = {
    .name = "box",
    .summary = "the mean of each 2x2 samples; bilinear on the way up",
    .halve = halve,
};
