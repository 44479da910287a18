#include "viewer/clip/snapshot.h"

#include "util/convert.h"

#include <stdlib.h>
#include <string.h>

static bool keep_picture(ImageBuffer *copy, const StrataImage *image)
{
    if (!buffer_alloc(copy, *image, 0))
        return false;
    convert_image(&copy->view, image, STRATA_RANGE_UNSTATED);
    return true;
}

static int cells_over(int length)
{
    return (length + TRANSFORM_CELL - 1) / TRANSFORM_CELL;
}

static bool keep_analysis(SnapshotLayer *kept, const StrataLayerFrame *layer, int64_t renumbering)
{
    size_t columns = (size_t)cells_over(layer->image.width), rows = (size_t)cells_over(layer->image.height);
    kept->blocks = malloc((layer->block_count + 1) * sizeof *kept->blocks);
    kept->transform_sizes = calloc(rows, columns);
    kept->residuals = calloc(rows * columns, sizeof *kept->residuals);
    if (!kept->blocks || !kept->transform_sizes || !kept->residuals)
        return false;
    kept->block_count = layer->block_count;
    kept->transform_stride = (int)columns;
    for (size_t i = 0; i < layer->block_count; i++) {
        kept->blocks[i] = layer->blocks[i];
        kept->blocks[i].vector[0].frame += renumbering;
        kept->blocks[i].vector[1].frame += renumbering;
    }
    for (size_t y = 0; layer->residuals && y < rows; y++)
        memcpy(&kept->residuals[y * columns], &layer->residuals[(ptrdiff_t)y * layer->transform_stride],
               columns * sizeof *kept->residuals);
    for (size_t y = 0; layer->transform_sizes && y < rows; y++)
        memcpy(&kept->transform_sizes[y * columns],
               &layer->transform_sizes[(ptrdiff_t)y * layer->transform_stride], columns);
    return keep_picture(&kept->prediction,
                        layer->prediction_image.plane[0] ? &layer->prediction_image : &layer->image);
}

Snapshot *snapshot_create(const Receiver *receiver)
{
    Snapshot *snapshot = calloc(1, sizeof *snapshot);
    if (!snapshot)
        return NULL;
    snapshot->holders = 1;
    snapshot->number = snapshot->stands_from = receiver->next - 1;
    snapshot->info = *receiver->plan.info;
    bool whole = true;
    for (int i = 0; whole && i < snapshot->info.layer_count; i++) {
        const StrataLayerFrame *layer = strata_frame_layer(receiver->frame, i);
        SnapshotLayer *kept = &snapshot->layer[i];
        kept->record = receiver->record[i];
        kept->uncoded = layer->repeated || layer->left_out;
        whole = keep_picture(&kept->decoded, &layer->image) &&
                (kept->uncoded || keep_analysis(kept, layer, receiver->plan.renumbering)) &&
                (!receiver->source ||
                 keep_picture(&kept->original, &strata_meter_quality(receiver->meter, i)->original_image));
    }
    if (whole && receiver->source && snapshot->info.layer_count < snapshot->info.spatial_layers)
        whole = keep_picture(&snapshot->source, receiver->source);
    if (whole)
        return snapshot;
    snapshot_release(snapshot);
    return NULL;
}

Snapshot *snapshot_hold(Snapshot *snapshot)
{
    if (snapshot)
        snapshot->holders++;
    return snapshot;
}

void snapshot_release(Snapshot *snapshot)
{
    if (!snapshot || --snapshot->holders)
        return;
    for (int i = 0; i < snapshot->info.layer_count; i++) {
        SnapshotLayer *layer = &snapshot->layer[i];
        buffer_free(&layer->decoded);
        buffer_free(&layer->prediction);
        buffer_free(&layer->original);
        free(layer->blocks);
        free(layer->residuals);
        free(layer->transform_sizes);
    }
    buffer_free(&snapshot->source);
    free(snapshot);
}

size_t snapshot_bytes(const StrataStreamInfo *info)
{
    enum {
        PICTURES = 4 /* of a layer: three, and as much again as one for small blocks */
    };
    PixelFormat pixels = pixel_format_of_coded(info->video.depth, info->video.chroma);
    size_t bytes = info->layer_count < info->spatial_layers
                       ? image_bytes(info->format.width, info->format.height, pixels)
                       : 0;
    for (int i = 0; i < info->layer_count; i++)
        bytes += PICTURES * image_bytes(info->layer[i].width, info->layer[i].height, pixels);
    return sizeof(Snapshot) + bytes;
}

const StrataImage *snapshot_source(const Snapshot *snapshot)
{
    const ImageBuffer *source = snapshot->source.memory
                                    ? &snapshot->source
                                    : &snapshot->layer[snapshot->info.layer_count - 1].original;
    return source->memory ? &source->view : NULL;
}

const StrataBlock *snapshot_block_at(const SnapshotLayer *layer, int x, int y)
{
    for (size_t i = 0; i < layer->block_count; i++) {
        const StrataBlock *block = &layer->blocks[i];
        if (x >= block->x && x < block->x + block->width && y >= block->y && y < block->y + block->height)
            return block;
    }
    return NULL;
}
