/* The picture that the output should show: the input decoded, and halved by the chosen methods.
 *
 * The DCT methods treat every area by itself, so only those that the input has changed are scaled again. */
#ifndef TRANSCODER_H26X_WANTED_H
#define TRANSCODER_H26X_WANTED_H

#include "layers/pyramid.h"
#include "transcoder/h26x/backlog.h"
#include "transcoder/h26x/screen.h"

typedef struct Wanted {
    Screen input; /* the caller shows every picture on it */
    Picture smaller[MAX_HALVINGS];
    Pyramid *pyramid;
    bool by_areas; /* the pyramid has the size of one output macroblock's source, not of the picture */
    bool filled;
} Wanted;

/* False when out of memory; free it either way. */
bool wanted_alloc(Wanted *wanted, const Backlog *backlog, const int *methods, StrataCpu cpu);
void wanted_free(Wanted *wanted);

/* `backlog` has all that was shown since the last call. */
const StrataPicture *wanted_update(Wanted *wanted, const Backlog *backlog);

#endif
