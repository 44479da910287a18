/* A triangle as wide as two output samples: 1 3 3 1. */
#include "layers/scale/filter.h"

static const Filter triangle = {4, {2048, 6144, 6144, 2048}};

static void halve(const Halving *halving)
{
    filter_halve(&triangle, halving);
}

const Method bilinear_method = {
    .name = "bilinear",
    .summary = "a triangle filter, four samples wide",
    .halve = halve,
};
