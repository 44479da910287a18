/* All that is decided from the source pictures before a frame is coded: key frames, the order of coding, the
 * QPs, and the filtered picture.
 *
 * Sources come in display order and leave in coding order, `--lookahead` frames later than the structure
 * alone would have it. What is decided depends only on the pictures, never on how far the coding has come. */
#ifndef ENCODER_LOOKAHEAD_LOOKAHEAD_H
#define ENCODER_LOOKAHEAD_LOOKAHEAD_H

#include "encoder/source.h"
#include "util/workers.h"

typedef struct Lookahead Lookahead;

/* It borrows the arguments. NULL when out of memory. */
Lookahead *lookahead_create(const Settings *settings, const Pyramids *pyramids, Workers *workers);
void lookahead_destroy(Lookahead *lookahead);

/* How many sources before the first that is not yet coded must stay in the list. */
int lookahead_history(const Settings *settings);

/* The source is filled, and is the last in the list. */
void lookahead_add(Lookahead *lookahead, Source *source);
void lookahead_end(Lookahead *lookahead);

/* The next source in coding order, once it has seen all that it may wait for; else NULL. */
const Source *lookahead_peek(const Lookahead *lookahead);

/* Gives that source, with its plans. Its `coded` pictures last until the next call with the same `slot`,
 * which is below MAX_FRAMES_IN_FLIGHT. NULL when out of memory. */
Source *lookahead_take(Lookahead *lookahead, int slot);

#endif
