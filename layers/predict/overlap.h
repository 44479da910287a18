/* Overlapped motion compensation (S. Nogaki and M. Ohta, ISCAS 1992; H.263, Annex F).
 *
 * True motion seldom changes just where a block ends. So near an edge between cells that move differently,
 * each side's luma leans towards what the other side's motion would predict there. */
#ifndef LAYERS_PREDICT_OVERLAP_H
#define LAYERS_PREDICT_OVERLAP_H

#include "layers/slice.h"

static inline bool slice_overlaps(const Slice *slice)
{
    return slice->stream->tools & TOOL_OVERLAP;
}

/* In both, motion is noted in the cells of `known`, which holds `area`, and in those that precede it. */

/* Whether overlap_motion() has anything to do. */
bool has_overlap(const Slice *slice, Area area, Area known);

/* Within `area`, squares of side `piece` move as one. The origin of `prediction` is that of `area`. */
void overlap_motion(const Slice *slice, Area area, int piece, Area known, const StrataImage *prediction);

#endif
