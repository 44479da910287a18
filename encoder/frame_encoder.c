#include "encoder/frame_encoder.h"
#include "encoder/weights.h"

#include <stdlib.h>

FrameEncoder *frame_encoder_create(const Settings *settings, const Toolkit *kit, Workers *workers)
{
    int count = settings->stream.coded_layers;
    size_t size = sizeof(FrameEncoder) + (size_t)count * sizeof(LayerEncoder);
    FrameEncoder *job = aligned_alloc(alignof(FrameEncoder), size);
    if (!job)
        return NULL;
    memset(job, 0, size);
    job->layer_count = count;
    for (int i = 0; i < count; i++) {
        LayerEncoder *layer = &job->layers[i];
        layer->wavefront =
            (Wavefront){.owner = layer, .workers = workers, .task = &layer->task, .coder = &layer->coder};
        layer->settings = settings;
        layer->references = &job->references;
        layer->weights = job->weights;
        layer->coder.effort = &settings->effort[i];
        if (!slice_alloc(&layer->coder.slice, kit, &settings->stream, i) ||
            !wavefront_alloc(&layer->wavefront)) {
            frame_encoder_destroy(job);
            return NULL;
        }
    }
    return job;
}

void frame_encoder_destroy(FrameEncoder *job)
{
    for (int i = 0; job && i < job->layer_count; i++) {
        wavefront_free(&job->layers[i].wavefront);
        slice_free(&job->layers[i].coder.slice);
        bytes_free(&job->layers[i].coded);
        bytes_free(&job->layers[i].trace.elements);
        bytes_free(&job->layers[i].payload);
        bytes_free(&job->layers[i].packets);
    }
    free(job);
}

/* The light is the same at every size, so the smallest that can tell serves all layers. */
static void weigh_references(FrameEncoder *job)
{
    const Originals *originals = &job->source->originals;
    Frame *frame = job->source->frame;
    int layer = 0;
    while (layer < job->layer_count - 1 && !fills_regions(original_of(originals, frame->stream, layer)))
        layer++;
    frame->brightness =
        measure_brightness(job->layers[layer].coder.slice.kit, original_of(originals, frame->stream, layer));
    memset(job->weights, 0, sizeof job->weights);
    for (int i = 0; i < frame->links.ref_count; i++)
        job->weights[i] = fit_weights(&frame->brightness, &job->references.ref[i]->brightness);
}

static RateFrame rated_layer(const FrameEncoder *job, int layer)
{
    const Source *source = job->source;
    const Frame *frame = source->frame;
    return (RateFrame){.targets = &source->targets,
                       .frame = frame,
                       .offset = source->plans[layer].offset,
                       .anew = frame->stream->gop != GOP_INTRA && frame_has_layer(frame, layer) &&
                               (source_starts_anew(source, layer) || source->cut),
                       .cut = source->cut || !source->number,
                       .interval = source->interval,
                       .outlook = &source->outlook,
                       .below = layer ? &job->layers[layer - 1].rated.report : NULL};
}

void frame_encoder_start(FrameEncoder *job, Source *source, RateControl *rates)
{
    Frame *frame = source->frame;
    job->source = source;
    if (frame->stream->tools & TOOL_WEIGHTED_PREDICTION)
        weigh_references(job);
    for (int i = 0; i < job->layer_count; i++) {
        LayerEncoder *layer = &job->layers[i];
        layer->frame = frame;
        layer->rate = source->targets.rate_controlled ? &rates[i] : NULL;
        layer->alike = frame_refreshes(frame, i) ? NULL : job->alike;
        layer->previous = job->previous;
        layer->earlier = job->earlier;
        frame->layer[i].original = *original_of(&source->originals, frame->stream, i);
        layer->coder.source =
            source->callers_own[i] ? frame->layer[i].original : *original_of(source->coded, frame->stream, i);
        layer->rated = rated_layer(job, i);
        layer->coder.callers_own = source->callers_own[i];
        layer->coder.qp_offsets = source->plans[i].varies ? source->plans[i].groups : NULL;
        layer->coder.dominant_motion = source->plans[i].motion;
        layer_encoder_start(layer);
    }
}

bool frame_encoder_finish(FrameEncoder *job, Bytes *stream)
{
    frame_wait(job->source->frame);
    bool failed = false;
    for (int i = 0; i < job->layer_count; i++) {
        failed |= layer_encoder_failed(&job->layers[i]);
        bytes_append(stream, job->layers[i].packets.data, job->layers[i].packets.size);
    }
    references_release(&job->references);
    frame_release(job->alike);
    frame_release(job->previous);
    frame_release(job->earlier);
    job->source->finished = true;
    job->source = NULL;
    return !failed && !stream->failed;
}
