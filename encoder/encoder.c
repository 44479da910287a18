/* The encoder's front: takes pictures in display order, starts them in coding order, and gives the results
 * back. */
#include "encoder/control.h"
#include "encoder/external_base.h"
#include "encoder/frame_encoder.h"
#include "encoder/links.h"
#include "encoder/lookahead/lookahead.h"
#include "util/error.h"
#include "util/picture.h"

#include <inttypes.h>
#include <stdlib.h>

struct StrataEncoder {
    Settings settings;
    StrataStreamInfo info;
    Toolkit *kit;
    Pyramids pyramids;
    Workers *workers;
    FrameStore store;
    Control control;
    RateControl rates[STRATA_MAX_LAYERS];
    bool rate_controlled; /* the last frame started was */
    Lookahead *lookahead;
    Shots shots;
    BaseEncoder base;
    bool out_of_memory;       /* once set, every call fails */
    StrataError base_failure; /* likewise */

    /* One list in display order: a few sources that the look-ahead may still need, then those not yet
     * received. */
    Source *oldest, *queue, *newest;
    Source *spare;
    Frame *given;
    int64_t sent;
    int64_t last_time, end_time;
    uint16_t tag;
    bool input_ended, stream_ended;

    FrameEncoder *jobs[MAX_FRAMES_IN_FLIGHT]; /* a ring */
    int oldest_job, running_jobs;
    Frame *last_started; /* not held: the store keeps it */

    Bytes stream;
    bool stream_taken;
};

static StrataStatus create(const StrataVideo *video, const StrataOptions *options, bool narrows,
                           StrataEncoder **encoder, StrataError *error)
{
    Settings settings;
    StrataStatus status = settings_resolve(&settings, video, options, error);
    if (status != STRATA_OK)
        return status;
    StrataEncoder *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->settings = settings;
    StreamHeader *stream = &made->settings.stream;
    made->store = (FrameStore){
        .stream = stream, .layer_count = stream->coded_layers, .encodes = true, .narrows = narrows};
    header_describe(stream, &made->info);
    header_write(stream, &made->stream);
    control_init(&made->control, &made->settings, options);
    for (int layer = 0; layer < stream->coded_layers; layer++)
        rate_init(&made->rates[layer], &made->settings, layer);
    made->kit = (header_is_deep(stream) ? toolkit_create_deep : toolkit_create)(settings.cpu);
    made->workers = workers_create(settings.threads);
    made->lookahead = lookahead_create(&made->settings, &made->pyramids, made->workers);
    if (made->stream.failed || !made->lookahead || !made->kit || !made->workers ||
        !pyramids_alloc(&made->pyramids, stream, settings.cpu)) {
        strata_encoder_destroy(made);
        return FAIL_MEMORY(error);
    }
    *encoder = made;
    return STRATA_OK;
}

StrataStatus strata_encoder_create(const StrataFormat *format, const StrataOptions *options,
                                   StrataEncoder **encoder, StrataError *error)
{
    if (encoder)
        *encoder = NULL;
    if (!encoder || !format)
        return FAIL_NULL(error, encoder ? "format" : "encoder");
    return create(&(StrataVideo){.format = *format, .depth = 8, .chroma = STRATA_CHROMA_420}, options, true,
                  encoder, error);
}

StrataStatus strata_encoder_create_native(const StrataVideo *video, const StrataOptions *options,
                                          StrataEncoder **encoder, StrataError *error)
{
    if (encoder)
        *encoder = NULL;
    if (!encoder || !video)
        return FAIL_NULL(error, encoder ? "video" : "encoder");
    return create(video, options, false, encoder, error);
}

static bool has_failed(const StrataEncoder *encoder)
{
    return encoder->out_of_memory || encoder->stream.failed || encoder->base_failure.status;
}

static StrataStatus failure(const StrataEncoder *encoder, StrataError *error)
{
    if (encoder->base_failure.status)
        return FAIL(error, encoder->base_failure.status, "%s", encoder->base_failure.message);
    return has_failed(encoder) ? FAIL_MEMORY(error) : STRATA_OK;
}

const StrataStreamInfo *strata_encoder_info(const StrataEncoder *encoder)
{
    return encoder ? &encoder->info : NULL;
}

StrataStatus strata_encoder_trace_syntax(StrataEncoder *encoder, StrataError *error)
{
    if (!encoder)
        return FAIL_NULL(error, "encoder");
    if (encoder->sent)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a trace must be asked for before the first picture");
    encoder->store.traces = true;
    return STRATA_OK;
}

StrataStatus strata_encoder_set_base(StrataEncoder *encoder, const StrataBaseCodec *codec, StrataError *error)
{
    bool started = encoder && (encoder->sent || encoder->input_ended || encoder->stream_taken);
    StrataStatus status = base_sink_set_codec(encoder ? &encoder->base.sink : NULL, codec, started, error);
    if (!encoder || status != STRATA_OK)
        return status;
    StreamHeader *stream = &encoder->settings.stream;
    encoder->stream.size = 0;
    if (base_encoder_open(&encoder->base, &encoder->settings, &encoder->base_failure) == STRATA_OK &&
        !header_write(stream, &encoder->stream))
        error_set(&encoder->base_failure, STRATA_ERROR_LIMIT, "the header has no room for the base's names");
    header_describe(stream, &encoder->info);
    return failure(encoder, error);
}

StrataStatus strata_encoder_control(StrataEncoder *encoder, const char *name, const char *value,
                                    StrataError *error)
{
    if (!encoder || !name || !value)
        return FAIL_NULL(error, !encoder ? "encoder" : !name ? "name" : "value");
    return control_set(&encoder->control, name, value, error);
}

StrataStatus strata_encoder_set_qp_map(StrataEncoder *encoder, const int8_t *offsets, ptrdiff_t stride,
                                       StrataError *error)
{
    return encoder ? control_set_qp_map(&encoder->control, offsets, stride, error)
                   : FAIL_NULL(error, "encoder");
}

/* Takes back what the last call lent out. */
static void reclaim(StrataEncoder *encoder)
{
    if (encoder->stream_taken)
        encoder->stream.size = 0;
    encoder->stream_taken = false;
    if (!encoder->given)
        return;
    int64_t first_needed = encoder->given->number + 1 - lookahead_history(&encoder->settings);
    frame_release(encoder->given);
    encoder->given = NULL;
    while (encoder->oldest->number < first_needed) {
        Source *source = encoder->oldest;
        encoder->oldest = source->next;
        encoder->oldest->previous = NULL;
        source->next = encoder->spare;
        encoder->spare = source;
    }
}

static void finish_oldest_job(StrataEncoder *encoder)
{
    encoder->out_of_memory |= !frame_encoder_finish(encoder->jobs[encoder->oldest_job], &encoder->stream);
    encoder->oldest_job = (encoder->oldest_job + 1) % workers_depth(encoder->workers);
    encoder->running_jobs--;
}

/* A frame at a fixed QP does not wait for whole references, so none of them may still be coded again. */
static void make_room_for(StrataEncoder *encoder, const Source *source)
{
    bool leaves_rate_control = encoder->rate_controlled && !source->targets.rate_controlled;
    while (encoder->running_jobs >= (leaves_rate_control ? 1 : workers_depth(encoder->workers)))
        finish_oldest_job(encoder);
    encoder->rate_controlled = source->targets.rate_controlled;
}

static void start_frame(StrataEncoder *encoder)
{
    const Settings *settings = &encoder->settings;
    make_room_for(encoder, lookahead_peek(encoder->lookahead));
    int index = (encoder->oldest_job + encoder->running_jobs) % workers_depth(encoder->workers);
    FrameEncoder **slot = &encoder->jobs[index];
    if (!*slot)
        *slot = frame_encoder_create(settings, encoder->kit, encoder->workers);
    FrameEncoder *job = *slot;
    Source *source = job ? lookahead_take(encoder->lookahead, index) : NULL;
    Frame *frame =
        source ? store_new_frame(&encoder->store, source->number, source->key, source->marks) : NULL;
    if (!frame) {
        encoder->out_of_memory = true;
        return;
    }
    source->frame = frame;
    *shot_of(&encoder->shots, source->number) = source->shot;
    job->alike = choose_links(settings, &encoder->store, &encoder->shots, source->earliest_reference, frame,
                              &job->references);
    frame->time = source->time;
    frame->tag = encoder->tag;
    base_encoder_take(&encoder->base, source, &job->layers[0].packets);
    job->earlier = frame_hold(store_nearest(&encoder->store, frame->number - 1));
    job->previous = frame_hold(encoder->last_started);
    store_keep(&encoder->store, frame);
    encoder->last_started = frame;
    encoder->running_jobs++;
    frame_encoder_start(job, source, encoder->rates);
}

static bool can_start_frame(StrataEncoder *encoder)
{
    const Source *next = has_failed(encoder) ? NULL : lookahead_peek(encoder->lookahead);
    return next && base_encoder_poll(&encoder->base, next, &encoder->base_failure) == STRATA_OK;
}

/* At the end of the clip all that the look-ahead holds is ready at once. Those frames are started only as the
 * earlier ones are received, so that they do not all take memory together. */
static void start_last_frames(StrataEncoder *encoder)
{
    while (can_start_frame(encoder) &&
           (!encoder->queue->frame || encoder->running_jobs < workers_depth(encoder->workers)))
        start_frame(encoder);
}

/* Streams differ in their first picture or their settings, or hardly at all; and the same input must give the
 * same bytes. Never 0, which stands for none. */
static uint16_t stream_tag(const Settings *settings, const Source *first)
{
    uint32_t pictured = image_checksum(&first->originals.size[0].view);
    return (uint16_t)(1 + checksum_of(settings_checksum(settings), &pictured, sizeof pictured) % UINT16_MAX);
}

static void add_picture(StrataEncoder *encoder, const StrataImage *const images[], int64_t time)
{
    Source *source = encoder->spare ? encoder->spare : source_create(&encoder->settings);
    if (!source) {
        encoder->out_of_memory = true;
        return;
    }
    encoder->spare = source->next;
    source->number = encoder->sent++;
    source->frame = NULL;
    source->finished = source->key_asked = false;
    source->next = NULL;
    source->time = encoder->last_time = time;
    control_instruct(&encoder->control, source);
    source_fill(source, &encoder->pyramids, &encoder->settings, images);
    if (!source->number)
        encoder->tag = stream_tag(&encoder->settings, source);

    source->previous = encoder->newest;
    *(encoder->newest ? &encoder->newest->next : &encoder->oldest) = source;
    encoder->newest = source;
    if (!encoder->queue)
        encoder->queue = source;
    if (base_encoder_plan(&encoder->base, source, &encoder->base_failure) != STRATA_OK)
        return;
    lookahead_add(encoder->lookahead, source);
    switching_plan(&encoder->control.switching, &encoder->settings, source);
    base_encoder_send(&encoder->base, source, &encoder->base_failure);
    while (can_start_frame(encoder))
        start_frame(encoder);
}

static StrataStatus check_image(const StrataEncoder *encoder, const StrataImage *image, int64_t time,
                                StrataError *error)
{
    const StrataFormat *format = &encoder->settings.stream.video.format;
    if (encoder->input_ended)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "a picture was sent after the end of the clip");
    if (image->width != format->width || image->height != format->height)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the picture is %dx%d, but the clip is %dx%d", image->width,
                    image->height, format->width, format->height);
    if (time < (encoder->sent ? encoder->last_time + 1 : 0) || time >= MAX_PACKET_NUMBER)
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "frame %" PRId64 " has the time %" PRId64 "; times must rise, from 0 to below 2^42",
                    encoder->sent, time);
    return planes_check(image, error);
}

/* When the frame after the last one sent would come at the mean rate. */
static int64_t next_time(const StrataEncoder *encoder)
{
    int64_t ticks = header_ticks(&encoder->settings.stream, 1),
            next = encoder->last_time + (ticks ? ticks : 1);
    return !encoder->sent ? 0 : next < MAX_PACKET_NUMBER ? next : MAX_PACKET_NUMBER;
}

static void end_input(StrataEncoder *encoder, int64_t time)
{
    bool is_stated =
        encoder->settings.stream.packets.timed && time > encoder->last_time && time <= MAX_PACKET_NUMBER;
    encoder->input_ended = true;
    encoder->end_time = is_stated ? time : next_time(encoder);
    lookahead_end(encoder->lookahead);
    if (!has_failed(encoder))
        base_encoder_send(&encoder->base, NULL, &encoder->base_failure);
    start_last_frames(encoder);
}

static StrataStatus check_lower_images(const StreamHeader *stream, const StrataImage *const images[],
                                       int count, StrataError *error)
{
    if (count != stream->spatial_layers || !images[count - 1])
        return FAIL(error, STRATA_ERROR_ARGUMENT, "it takes %d images, of which the last is not NULL",
                    stream->spatial_layers);
    StrataStatus status = STRATA_OK;
    for (int layer = 0; status == STRATA_OK && layer < count - 1; layer++) {
        const StrataImage *image = images[layer], shape = header_layer_shape(stream, layer);
        if (image && (image->width != shape.width || image->height != shape.height))
            return FAIL(error, STRATA_ERROR_ARGUMENT, "the picture is %dx%d, but layer %d is %dx%d",
                        image->width, image->height, layer, shape.width, shape.height);
        status = image ? planes_check(image, error) : STRATA_OK;
    }
    return status;
}

StrataStatus strata_encoder_send_layers(StrataEncoder *encoder, const StrataImage *const images[], int count,
                                        int64_t time, StrataError *error)
{
    if (!encoder || !images)
        return FAIL_NULL(error, encoder ? "images" : "encoder");
    if (!encoder->settings.stream.packets.timed)
        time = next_time(encoder);
    StrataStatus status = check_lower_images(&encoder->settings.stream, images, count, error);
    if (status == STRATA_OK)
        status = check_image(encoder, images[count - 1], time, error);
    if (status == STRATA_OK)
        status = base_encoder_check(&encoder->base, &encoder->settings, error);
    if (status != STRATA_OK)
        return status;
    reclaim(encoder);
    if (!has_failed(encoder))
        add_picture(encoder, images, time);
    return failure(encoder, error);
}

StrataStatus strata_encoder_send_image(StrataEncoder *encoder, const StrataImage *image, int64_t time,
                                       StrataError *error)
{
    if (!encoder)
        return FAIL_NULL(error, "encoder");
    if (image) {
        const StrataImage *images[STRATA_MAX_SPATIAL_LAYERS] = {0};
        int count = encoder->settings.stream.spatial_layers;
        images[count - 1] = image;
        return strata_encoder_send_layers(encoder, images, count, time, error);
    }
    reclaim(encoder);
    if (!encoder->input_ended)
        end_input(encoder, time);
    return failure(encoder, error);
}

StrataStatus strata_encoder_send(StrataEncoder *encoder, const StrataPicture *picture, StrataError *error)
{
    if (!encoder)
        return FAIL_NULL(error, "encoder");
    StrataImage image = picture ? picture_as_image(picture) : (StrataImage){0};
    return strata_encoder_send_image(encoder, picture ? &image : NULL, next_time(encoder), error);
}

StrataStatus strata_encoder_receive(StrataEncoder *encoder, const StrataFrame **frame, StrataError *error)
{
    if (!encoder || !frame)
        return FAIL_NULL(error, encoder ? "frame" : "encoder");
    reclaim(encoder);
    start_last_frames(encoder);
    Source *next = encoder->queue;
    bool waits = encoder->input_ended || !encoder->settings.overlaps_frames;
    while (encoder->running_jobs &&
           ((waits && !next->finished) || frame_is_done(encoder->jobs[encoder->oldest_job]->source->frame)))
        finish_oldest_job(encoder);
    if (!next && encoder->input_ended && !encoder->stream_ended) {
        packet_write(
            &encoder->settings.stream.packets,
            &(Packet){.frame = encoder->sent, .time = encoder->end_time, .tag = encoder->tag, .end = true},
            &encoder->stream);
        encoder->stream_ended = true;
    }
    if (has_failed(encoder))
        return failure(encoder, error);
    if (!next || !next->finished)
        return encoder->stream_ended ? STRATA_END : STRATA_AGAIN;
    encoder->queue = next->next;
    *frame = encoder->given = next->frame;
    return STRATA_OK;
}

size_t strata_encoder_take_bytes(StrataEncoder *encoder, const uint8_t **bytes)
{
    if (!encoder || !bytes)
        return 0;
    if (encoder->stream_taken)
        encoder->stream.size = 0;
    encoder->stream_taken = true;
    *bytes = encoder->stream.data;
    return encoder->stream.size;
}

void strata_encoder_destroy(StrataEncoder *encoder)
{
    if (!encoder)
        return;
    workers_destroy(encoder->workers);
    for (int i = 0; i < MAX_FRAMES_IN_FLIGHT; i++)
        frame_encoder_destroy(encoder->jobs[i]);
    lookahead_destroy(encoder->lookahead);
    control_free(&encoder->control);
    base_encoder_free(&encoder->base);
    source_destroy_list(encoder->oldest);
    source_destroy_list(encoder->spare);
    store_free(&encoder->store);
    pyramids_free(&encoder->pyramids);
    bytes_free(&encoder->stream);
    free(encoder->kit);
    free(encoder);
}
