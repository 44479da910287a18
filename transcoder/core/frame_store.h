/* A decoder's picture memory: coded pictures are reconstructed into it, each from those before.
 *
 * The decoders and both ends of the transcoder's loop go through here, so they cannot drift apart. */
#ifndef TRANSCODER_CORE_FRAME_STORE_H
#define TRANSCODER_CORE_FRAME_STORE_H

#include "transcoder/core/half_size.h"

typedef struct FrameStore {
    ImageBuffer decoded; /* the last I or P frame */
    ImageBuffer earlier; /* the one before it */
    ImageBuffer spare;   /* the frame being made; then it stays here if it is a B frame */
    CoreKernels kernels;
    HalfSize *half; /* NULL at full size */
} FrameStore;

/* Black, and of a CodedPicture's size. False when out of memory; free it either way. */
bool frame_store_alloc(FrameStore *store, int width, int height, StrataChroma chroma, StrataCpu cpu);
/* Likewise, for pictures of that size that are reconstructed at half of it. */
bool frame_store_alloc_halved(FrameStore *store, int width, int height, StrataChroma chroma, StrataCpu cpu);
void frame_store_free(FrameStore *store);

/* What `picture`, which comes next, is predicted from. Valid until that is reconstructed. */
Compensation frame_store_references(const FrameStore *store, const CodedPicture *picture);

/* Gives the frame, or NULL if its second field is still to come. */
const StrataImage *frame_store_reconstruct(FrameStore *store, const CodedPicture *picture);

#endif
