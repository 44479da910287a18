/* What a decoder keeps for viewers and traces, when asked: each block's decisions, bits and prediction. */
#ifndef DECODER_ANALYSIS_H
#define DECODER_ANALYSIS_H

#include "decoder/read.h"

/* Copies what is on `recon` now, in one plane of a luma area. */
void analysis_keep_prediction(const Slice *slice, int plane, Area area);

/* Due for each macroblock whose residual is read. Cells have no room for its bases and levels. */
void analysis_keep_residual(const Slice *slice, int x, int y, const MbResidual *mb);

/* `bits` is NULL for a concealed block. */
void analysis_add_block(const Slice *slice, const Block *block, const double bits[BITS_FOR_COUNT]);

/* In place of all those, for the picture of an external base, which has no prediction but itself. */
void analysis_add_external(const Slice *slice);

/* Points the layer's public description at what was kept. */
void analysis_finish(const Slice *slice);

#endif
