/* Every way from four 8x8 blocks to the one block of the half-size picture, counted and timed. */
#ifndef EXPERIMENTS_TIMING_HALVING_ROUTES_H
#define EXPERIMENTS_TIMING_HALVING_ROUTES_H

#include "experiments/data/table.h"
#include "experiments/timing/block_sampler.h"

/* The `case` of a row: what is computed, and from which blocks. */
#define CASE_WHOLE "whole"       /* all 16x16 outputs, from dense blocks */
#define CASE_PRUNED "pruned"     /* the low 8x8, from dense blocks */
#define CASE_SKIPPING "skipping" /* the low 8x8, from coded blocks, passing over zeros */

/* Adds a row for each route and case, for one macroblock of a picture of that `width`. `counts` gets route,
 * case, multiplications, additions and numbers_held; `times` gets route, case and nanoseconds. The integer
 * kernels count nothing, so they have only times. Each time is the least of `repeats`. */
StrataStatus halving_routes_measure(const CodedBlocks *blocks, int width, int repeats, Table *counts,
                                    Table *times, StrataError *error);

#endif
