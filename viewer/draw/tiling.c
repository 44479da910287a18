#include "viewer/draw/tiling.h"

#include "viewer/clip/shot.h"

#define COLUMN_GAP 16.0
#define ROW_GAP 6.0
#define SHRINK_STEP 0.995

typedef struct Packing {
    const StrataStreamInfo *info;
    bool same_size;
    double scale;  /* units per sample of the top layer */
    double height; /* of a column, at most */
} Packing;

/* Down one column after another, from (0, 0). Returns the size of it all. */
static Point pack(const Packing *packing, Tile *tiles)
{
    const StrataStreamInfo *info = packing->info;
    int top = info->layer_count - 1;
    Point next = {0, 0}, extent = {0, 0};
    for (int layer = top; layer >= 0; layer--) {
        double scale = ldexp(packing->scale, -layer_halvings(info, packing->same_size ? top : layer));
        double width = scale * info->format.width, height = scale * info->format.height;
        if (next.y > 0 && next.y + CAPTION_HEIGHT + height > packing->height)
            next = (Point){extent.x + COLUMN_GAP, 0};
        tiles[layer] = (Tile){{next.x, next.y, fmax(width, CAPTION_WIDTH), CAPTION_HEIGHT},
                              {next.x, next.y + CAPTION_HEIGHT, width, height}};
        extent = (Point){fmax(extent.x, rect_right(tiles[layer].caption)),
                         fmax(extent.y, rect_bottom(tiles[layer].picture))};
        next.y = rect_bottom(tiles[layer].picture) + ROW_GAP;
    }
    return extent;
}

void tile_layers(const StrataStreamInfo *info, bool same_size, Rect area, Tile *tiles)
{
    double fitting =
        fmin(area.width / info->format.width, (area.height - CAPTION_HEIGHT) / info->format.height);
    double largest = ldexp(fitting, layer_halvings(info, info->layer_count - 1));
    Packing packing = {info, same_size, largest, area.height};
    Point extent = pack(&packing, tiles);
    while (extent.x > area.width + 0.5 && packing.scale > largest / 100) {
        packing.scale *= SHRINK_STEP;
        extent = pack(&packing, tiles);
    }
    Point shift = {area.x + (area.width - extent.x) / 2, area.y + (area.height - extent.y) / 2};
    for (int layer = 0; layer < info->layer_count; layer++) {
        Tile *tile = &tiles[layer];
        tile->caption.x = tile->picture.x = round(tile->picture.x + shift.x);
        tile->caption.y = round(tile->caption.y + shift.y);
        tile->picture.y = rect_bottom(tile->caption);
    }
}
