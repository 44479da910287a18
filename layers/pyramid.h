/* Makes the smaller pictures of a layered stream from the source, by a scaling method per halving. */
#ifndef LAYERS_PYRAMID_H
#define LAYERS_PYRAMID_H

#include <strata/base.h>

/* The scaling methods are numbered from 0, which is `merge`. Streams store the number. */
const char *method_name(int method); /* NULL past the last */
int method_find(const char *name);   /* -1 if unknown */
/* True if a half-size block is the low 4x4 of each 8x8, where for most it is nearer the low 8x8 of a 16x16.
 */
bool method_truncates(int method);

typedef struct Pyramid Pyramid;

/* `methods` has one entry per halving, from the full size down; `halvings` may be 0.
 * NULL when out of memory. */
Pyramid *pyramid_create(int width, int height, int halvings, const int *methods, StrataCpu cpu);

/* Fills `smaller[0]` (half size) to `smaller[halvings - 1]`, which picture_alloc made. Only the visible
 * samples of `source` are read. Allocates nothing. */
void pyramid_build(Pyramid *pyramid, const StrataPicture *source, const StrataPicture *smaller);

void pyramid_destroy(Pyramid *pyramid);

#endif
