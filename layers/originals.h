/* A source picture in the codec's own format, at the size of each spatial layer: what is coded, and measured
 * against. */
#ifndef LAYERS_ORIGINALS_H
#define LAYERS_ORIGINALS_H

#include "layers/pyramid.h"
#include "layers/stream/header.h"

typedef struct Originals {
    ImageBuffer size[STRATA_MAX_SPATIAL_LAYERS]; /* by steps down from the full size */
} Originals;

/* One for luma, and one for both chroma planes. */
typedef struct Pyramids {
    Pyramid *of[2];
} Pyramids;

/* Both are false when out of memory, and need freeing either way. */
bool originals_alloc(Originals *originals, const StreamHeader *stream, int border);
bool pyramids_alloc(Pyramids *pyramids, const StreamHeader *stream, StrataCpu cpu);
void originals_free(Originals *originals);
void pyramids_free(Pyramids *pyramids);

/* Replaces one of the pictures by a caller's, which has its size and any format. */
void originals_replace(const Originals *originals, const StreamHeader *stream, int layer,
                       const StrataImage *image);

/* `source` has the full size, and any format. */
void originals_fill(const Originals *originals, const Pyramids *pyramids, const StreamHeader *stream,
                    const StrataImage *source);

/* Makes the smaller pictures from the one at the full size. */
void originals_scale_down(const Originals *originals, const Pyramids *pyramids);

static inline const StrataImage *original_of(const Originals *originals, const StreamHeader *stream,
                                             int layer)
{
    return &originals->size[header_steps_down(stream, layer)].view;
}

#endif
