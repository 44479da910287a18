#include "layers/frame.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

static void free_frame(Frame *frame)
{
    for (int i = 0; i < frame->layer_count; i++) {
        LayerFrame *layer = &frame->layer[i];
        progress_destroy(&layer->progress);
        buffer_free(&layer->picture);
        buffer_free(&layer->prediction);
        presenter_free(&layer->presenter);
        presenter_free(&layer->extra_presenter);
        bytes_free(&layer->blocks);
        bytes_free(&layer->transforms);
        bytes_free(&layer->levels);
        bytes_free(&layer->trace.elements);
        free(layer->cells);
        free(layer->sent);
        free(layer->stats);
        free(layer->transform_sizes);
        free(layer->residuals);
    }
    free(frame);
}

static bool allocate_layer(LayerFrame *layer, int index, const FrameStore *store)
{
    const StreamHeader *stream = store->stream;
    StrataImage shape = header_layer_shape(stream, index);
    size_t cells =
        (size_t)(round_up(shape.width, MB_SIZE) / CELL) * (size_t)(round_up(shape.height, MB_SIZE) / CELL);
    layer->cells = calloc(cells, sizeof *layer->cells);
    layer->sent = calloc(cells, sizeof *layer->sent);
    if (!layer->cells || !layer->sent || !buffer_alloc(&layer->picture, shape, FRAME_BORDER) ||
        !presenter_alloc(&layer->presenter, stream, index, store->narrows))
        return false;
    if ((store->encodes || store->analyze) &&
        !presenter_alloc(&layer->extra_presenter, stream, index, store->narrows))
        return false;
    if (store->encodes && (stream->tools & TOOL_WIENER)) {
        layer->stats = calloc(1, sizeof *layer->stats);
        return layer->stats;
    }
    if (!store->analyze)
        return true;
    layer->transform_sizes = calloc(cells, 4);
    layer->residuals = calloc(cells, 4 * sizeof *layer->residuals);
    return layer->transform_sizes && layer->residuals && buffer_alloc(&layer->prediction, shape, 0);
}

static Frame *allocate_frame(const FrameStore *store)
{
    Frame *frame = calloc(1, sizeof *frame + (size_t)store->layer_count * sizeof frame->layer[0]);
    if (!frame)
        return NULL;
    frame->stream = store->stream;
    for (int i = 0; i < store->layer_count; i++) {
        frame->layer_count += progress_init(&frame->layer[i].progress);
        if (frame->layer_count == i || !allocate_layer(&frame->layer[i], i, store)) {
            free_frame(frame);
            return NULL;
        }
    }
    return frame;
}

Frame *store_new_frame(FrameStore *store, int64_t number, bool key, FrameMarks marks)
{
    Frame *frame = store->all;
    while (frame && frame->holders)
        frame = frame->next;
    if (!frame) {
        frame = allocate_frame(store);
        if (!frame)
            return NULL;
        frame->next = store->all;
        store->all = frame;
    }
    frame->number = number;
    frame->first_frame = store->first_frame;
    frame->key = key;
    frame->marks = marks;
    frame->narrows = store->narrows;
    frame->traced = store->traces;
    frame->level = header_level(store->stream, number, key);
    frame->links = (FrameLinks){0};
    for (int i = 0; i < frame->layer_count; i++) {
        LayerFrame *layer = &frame->layer[i];
        progress_set(&layer->progress, 0);
        bool due = header_has_layer(store->stream, i, frame->level);
        layer->shown = (StrataLayerFrame){.repeated = !due, .left_out = due && !frame_has_layer(frame, i)};
        layer->external_type = 0;
        layer->blocks.size = layer->transforms.size = layer->levels.size = layer->trace.elements.size = 0;
    }
    return frame_hold(frame);
}

void store_keep(FrameStore *store, Frame *frame)
{
    assert(frame->level >= 0 && frame->level < MAX_LEVELS);
    Frame **kept = store->kept[frame->level];
    int oldest = (frame->level ? KEPT_PER_LEVEL : KEPT_AT_LEVEL_0) - 1;
    frame_release(kept[oldest]);
    for (int i = oldest; i > 0; i--)
        kept[i] = kept[i - 1];
    kept[0] = frame_hold(frame);
    if (frame->key || frame->marks.switch_point) {
        frame_release(store->last_switch);
        store->last_switch = frame_hold(frame);
    }
}

Frame *store_nearest(const FrameStore *store, int64_t number)
{
    if (store->last_switch && store->last_switch->number == number)
        return store->last_switch;
    Frame *nearest = NULL;
    int64_t least = INT64_MAX;
    for (int level = 0; level < MAX_LEVELS; level++) {
        for (int i = 0; i < KEPT_AT_LEVEL_0 && store->kept[level][i]; i++) {
            Frame *frame = store->kept[level][i];
            int64_t gap = 2 * llabs(frame->number - number) + (frame->number > number);
            if (gap < least) {
                least = gap;
                nearest = frame;
            }
        }
    }
    return nearest;
}

void store_restart(FrameStore *store, int64_t first_frame)
{
    for (int level = 0; level < MAX_LEVELS; level++)
        for (int i = 0; i < KEPT_AT_LEVEL_0; i++)
            frame_release(store->kept[level][i]);
    memset(store->kept, 0, sizeof store->kept);
    frame_release(store->last_switch);
    store->last_switch = NULL;
    store->first_frame = first_frame;
}

void store_free(FrameStore *store)
{
    while (store->all) {
        Frame *next = store->all->next;
        free_frame(store->all);
        store->all = next;
    }
}

Frame *frame_hold(Frame *frame)
{
    if (frame)
        frame->holders++;
    return frame;
}

void frame_release(Frame *frame)
{
    assert(!frame || frame->holders > 0);
    if (frame)
        frame->holders--;
}

bool frame_is_done(Frame *frame)
{
    for (int i = 0; i < frame->layer_count; i++)
        if (!progress_reached(&frame->layer[i].progress, PROGRESS_DONE))
            return false;
    return true;
}

void frame_wait(Frame *frame)
{
    for (int i = 0; i < frame->layer_count; i++)
        progress_wait(&frame->layer[i].progress, PROGRESS_DONE);
}

int frame_best_layer(const Frame *frame, int layer)
{
    while (layer >= 0 && !frame_has_layer(frame, layer))
        layer--;
    return layer;
}

PictureType frame_type(const Frame *frame, int layer)
{
    if (frame_refreshes(frame, layer))
        return PICTURE_I;
    for (int i = 0; i < frame->links.ref_count; i++)
        if (frame->links.distance[i] < 0)
            return PICTURE_B;
    return PICTURE_P;
}

int64_t strata_frame_number(const StrataFrame *frame)
{
    return frame ? (frame->first_frame + frame->number) / header_frame_step(frame->stream) : 0;
}

int64_t strata_frame_time(const StrataFrame *frame)
{
    return frame ? frame->time : 0;
}

int strata_frame_temporal_layer(const StrataFrame *frame)
{
    return frame ? header_temporal_layer(frame->stream, frame->level) : 0;
}

int strata_frame_layer_count(const StrataFrame *frame)
{
    return frame ? frame->layer_count : 0;
}

const StrataLayerFrame *strata_frame_layer(const StrataFrame *frame, int layer)
{
    return layer >= 0 && layer < strata_frame_layer_count(frame) ? &frame->layer[layer].shown : NULL;
}
