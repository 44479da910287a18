/* The picture of a layer that a frame does not have: by its lower frame rate, or since it was left out. */
#ifndef LAYERS_STAND_IN_H
#define LAYERS_STAND_IN_H

#include "layers/slice.h"

/* Takes the place of coding the rows. It scales up the best layer below that the frame has, else repeats the
 * frame `earlier`, which may be NULL. */
void stand_in(Slice *slice, Frame *earlier);

#endif
