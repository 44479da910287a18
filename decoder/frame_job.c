#include "decoder/frame_job.h"

#include "layers/external/adopt.h"

#include <stdlib.h>

FrameJob *frame_job_create(const Toolkit *kit, const FrameStore *store, const StrataDecoderSettings *settings)
{
    FrameJob *job = calloc(1, sizeof *job);
    if (!job)
        return NULL;
    job->layers = calloc((size_t)store->layer_count, sizeof *job->layers);
    bool allocated = job->layers;
    for (; allocated && job->layer_count < store->layer_count; job->layer_count++) {
        LayerTask *task = &job->layers[job->layer_count];
        task->task = (Task){.run = decode_layer, .argument = task};
        task->settings = settings;
        task->references = &job->references;
        allocated = slice_alloc(&task->slice, kit, store->stream, job->layer_count);
    }
    if (allocated)
        return job;
    frame_job_destroy(job);
    return NULL;
}

void frame_job_destroy(FrameJob *job)
{
    if (!job)
        return;
    for (int i = 0; i < job->layer_count; i++) {
        slice_free(&job->layers[i].slice);
        bytes_free(&job->layers[i].packets);
        bytes_free(&job->layers[i].payloads);
    }
    free(job->layers);
    free(job);
}

void frame_job_begin(FrameJob *job, int64_t number, bool key, FrameMarks marks)
{
    job->number = number;
    job->key = key;
    job->marks = marks;
    job->time = UNKNOWN_TIME;
    job->has_links = key;
    job->links = (FrameLinks){0};
    for (int i = 0; i < job->layer_count; i++) {
        LayerTask *task = &job->layers[i];
        task->packets.size = task->payloads.size = task->stream_bytes = 0;
        task->covered = task->next_superblock = 0;
        task->checksum = (ReceivedPacket){0};
    }
}

static int superblock_count(const Slice *slice)
{
    return slice->superblock_columns * slice->superblock_rows;
}

static StrataStatus add_checksum(LayerTask *task, const Packet *packet)
{
    if (packet->payload_size != CHECKSUM_SIZE || task->checksum.envelope.checksum)
        return STRATA_ERROR_INPUT;
    if (!bytes_reserve(&task->payloads, CHECKSUM_SIZE))
        return STRATA_ERROR_MEMORY;
    task->checksum = (ReceivedPacket){.envelope = *packet, .offset = task->payloads.size};
    bytes_append(&task->payloads, packet->payload, CHECKSUM_SIZE);
    return STRATA_OK;
}

static StrataStatus add_slice(FrameJob *job, const Packet *packet)
{
    LayerTask *task = &job->layers[packet->layer];
    const StreamHeader *stream = task->slice.stream;
    ReceivedPacket received = {.envelope = *packet, .offset = task->payloads.size};
    SliceHeader *header = &received.header;
    received.header_size = slice_header_parse(header, stream, packet);
    if (!(stream->tools & TOOL_SLICES))
        header->superblock_count = superblock_count(&task->slice);
    if (!received.header_size || packet->key != job->key || !header->superblock_count ||
        header->first_superblock < task->next_superblock ||
        header->first_superblock + header->superblock_count > superblock_count(&task->slice))
        return STRATA_ERROR_INPUT;
    if (slice_header_has_links(stream, packet)) {
        if (job->has_links && memcmp(&job->links, &header->links, sizeof job->links) != 0)
            return STRATA_ERROR_INPUT;
        job->links = header->links;
        job->has_links = true;
    }

    if (!bytes_reserve(&task->payloads, packet->payload_size) ||
        !bytes_reserve(&task->packets, sizeof received))
        return STRATA_ERROR_MEMORY;
    bytes_append(&task->payloads, packet->payload, packet->payload_size);
    bytes_append(&task->packets, &received, sizeof received);

    task->covered += header->superblock_count;
    task->next_superblock = header->first_superblock + header->superblock_count;
    return STRATA_OK;
}

StrataStatus frame_job_add_packet(FrameJob *job, const Packet *packet, size_t stream_bytes)
{
    LayerTask *task = &job->layers[packet->layer];
    const StreamHeader *stream = task->slice.stream;
    if (!header_has_layer(stream, packet->layer, header_level(stream, job->number, job->key)) ||
        !marks_equal(packet->marks, job->marks))
        return STRATA_ERROR_INPUT;
    StrataStatus status;
    if (job->marks.left_out >> packet->layer & 1)
        status = packet->payload_size ? STRATA_ERROR_INPUT : STRATA_OK;
    else
        status = packet->checksum ? add_checksum(task, packet) : add_slice(job, packet);
    if (status == STRATA_OK) {
        task->stream_bytes += stream_bytes;
        job->time = packet->time;
    }
    return status;
}

/* A missing reference is replaced by the nearest frame there is. False if packets that use the links cannot
 * be parsed. */
static bool find_references(FrameJob *job, const FrameStore *store)
{
    FrameLinks *links = &job->frame->links;
    job->previous = frame_hold(store_nearest(store, job->number - 1));
    if (!job->previous)
        return job->key;
    *links = job->links;
    if (!job->has_links)
        *links = (FrameLinks){
            .ref_count = 1,
            .distance = {clamp_int((int)(job->number - job->previous->number), 1, MAX_DISTANCE)}};
    for (int i = 0; i < links->ref_count; i++)
        job->references.ref[i] = frame_hold(store_nearest(store, job->number - links->distance[i]));
    if (!links->context_distance)
        return job->has_links;
    Frame *source = store_nearest(store, job->number - links->context_distance);
    job->references.context_source = frame_hold(source);
    return source->number == job->number - links->context_distance;
}

/* What steers the parsing above an external base is estimated from the references' pictures too. */
static bool has_sound_references(const FrameJob *job)
{
    const Frame *frame = job->frame;
    for (int i = 0; header_is_external(frame->stream, 0) && i < frame->links.ref_count; i++) {
        const Frame *ref = job->references.ref[i];
        if (ref->layer[0].shown.concealed || ref->number != frame->number - frame->links.distance[i])
            return false;
    }
    return true;
}

/* `linked` is what find_references gave. The layers below have been settled. */
static bool can_parse(const FrameJob *job, int layer, bool linked)
{
    const Frame *frame = job->frame, *source = job->references.context_source;
    bool rests_on_base = (frame->stream->tools & TOOL_SHARED_CONTEXTS) && frame_has_base(frame, layer);
    if (rests_on_base && frame->layer[layer - 1].shown.concealed)
        return false;
    if (frame_refreshes(frame, layer))
        return true;
    return linked && (!source || (frame_has_layer(source, layer) && !source->layer[layer].shown.concealed)) &&
           (!rests_on_base || has_sound_references(job));
}

bool frame_job_start(FrameJob *job, const BaseFrame *base, FrameStore *store, Workers *workers)
{
    Frame *frame = job->frame = store_new_frame(store, job->number, job->key, job->marks);
    if (!frame)
        return false;
    frame->time = base ? base->time : job->time;
    bool linked = find_references(job, store);
    for (int i = 0; i < job->layer_count; i++) {
        LayerTask *task = &job->layers[i];
        if (!can_parse(job, i, linked)) {
            task->packets.size = 0;
            task->covered = 0;
        }
        frame->layer[i].shown.concealed =
            frame_has_layer(frame, i) && task->covered < superblock_count(&task->slice);
        frame->layer[i].shown.bytes = task->stream_bytes;
        if (!i && base && frame_has_layer(frame, 0))
            external_hand_over(frame, base);
        task->frame = frame;
        task->previous = job->previous;
        workers_add(workers, &task->task);
    }
    store_keep(store, frame);
    return true;
}

void frame_job_finish(FrameJob *job)
{
    if (!job || !job->frame)
        return;
    frame_wait(job->frame);
    references_release(&job->references);
    frame_release(job->previous);
    frame_release(job->frame);
    job->frame = job->previous = NULL;
}
