/* What the DCT methods share: each keeps the low part of the spectrum of a cell of samples. They differ in
 * the cell's size, and in the blocks that come out. */
#ifndef LAYERS_SCALE_SPECTRUM_H
#define LAYERS_SCALE_SPECTRUM_H

#include "layers/scale/method.h"

/* Keeps the low half of the spectrum of cells that were `first_cell` samples wide before the first of a run
 * of such steps, and have shrunk with each. */
void spectrum_halve(const Halving *halving, int first_cell);

#endif
