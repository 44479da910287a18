/* The shots near the cursor, as many as fit a budget of memory. The clip counts as a loop, as it plays. */
#ifndef VIEWER_CLIP_CACHE_H
#define VIEWER_CLIP_CACHE_H

#include "viewer/clip/shot.h"

enum {
    CACHE_MAX_SHOTS = 128,
};

typedef struct Cache {
    int room, count;
    int ahead;  /* this many frames after the cursor are never thrown out */
    int behind; /* and this many before it are worth keeping on the way there */
    Shot *shots[CACHE_MAX_SHOTS + 1];
} Cache;

/* It has room for a few shots, however large they are. */
Cache cache_for(size_t budget, size_t bytes_per_shot);
void cache_clear(Cache *cache);

/* NULL if it is not there. */
Shot *cache_find(const Cache *cache, int64_t frame);
/* Takes over `shot`, which replaces any of the same frame. `length` is the clip's. */
void cache_put(Cache *cache, Shot *shot, int64_t cursor, int64_t length);

#endif
