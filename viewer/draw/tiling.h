/* Where the layers go when all are shown at once: as large as they can be, the highest first. */
#ifndef VIEWER_DRAW_TILING_H
#define VIEWER_DRAW_TILING_H

#include "viewer/rect.h"

#include <strata/strata.h>

enum {
    CAPTION_HEIGHT = 40,
    CAPTION_WIDTH = 236, /* at least */
};

typedef struct Tile {
    Rect caption, picture;
} Tile;

/* Fills a tile for each layer. */
void tile_layers(const StrataStreamInfo *info, bool same_size, Rect area, Tile *tiles);

#endif
