#include "experiments/coding/measure.h"

#include "experiments/coding/command_metric.h"
#include "experiments/coding/crop.h"
#include "experiments/coding/encoder.h"
#include "experiments/coding/layer_meter.h"
#include "experiments/coding/layer_source.h"
#include "experiments/coding/range.h"
#include "experiments/jobs/sampling.h"
#include "os/text.h"
#include "sequences/convert.h"
#include "sequences/video_reader.h"
#include "sequences/video_writer.h"
#include "util/error.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct Pass {
    Task *task;
    const Measurement *measurement;
    StrataFormat format; /* of the layer */
    PixelFormat coded;
    int step;  /* frames of the clip per frame of the layer */
    Table log; /* of this layer */
    int log_row;
    VideoReader *source, *decoded;
    VideoReader *own; /* the layer's pictures, if they are not the pyramid's */
    LayerMeter meter;
    RangeEvidence range;
    Image limited; /* the decoded picture with its stretching undone; empty if there is none to undo */
    Image widened; /* and in the clip's format; empty if it was coded in that */
    VideoWriter *for_commands[METRIC_FILES]; /* each is NULL unless a [metric] reads it */
    Table of_commands;                       /* what those measured, with a row for each frame */
} Pass;

/* Frames are asked for in order. The log may have more: a key frame has every layer, wherever it falls. */
static const char *logged_bytes(Pass *pass, int64_t frame)
{
    while (table_number(&pass->log, pass->log_row, "frame") < (double)frame)
        pass->log_row++;
    return table_text(&pass->log, pass->log_row, "bytes");
}

/* All jobs have the same columns, also where one clip is grey and another is not. */
static void put_blank_colors(const Comparison *comparison, Table *frames)
{
    static const char *const planes[] = {"u", "v", "yuv"};
    for (int i = 0; metric_get(i); i++)
        for (int j = 0; comparison->metrics >> i & 1 && j < COUNT_OF(planes); j++)
            table_set(frames, arena_printf(frames->arena, "%s_%s", metric_get(i)->name, planes[j]), "");
}

static void put_frame(Pass *pass, int64_t frame)
{
    const Measurement *measurement = pass->measurement;
    Table *frames = measurement->frames;
    table_add_row(frames);
    table_set_number(frames, "layer", measurement->layer, 0);
    table_set(frames, "scale", layering_scale(frames->arena, measurement->layering, measurement->layer));
    table_set_number(frames, "frame", (double)frame, 0);
    table_set(frames, "bytes", logged_bytes(pass, frame));
    comparison_put_frame(&pass->meter.comparison, frames);
    if (pass->task->pixels.model == COLOR_GRAY)
        put_blank_colors(&pass->meter.comparison, frames);
    table_set_all(frames, &pass->of_commands, (int)(frame / pass->step));
}

/* One frame of the clip. */
typedef struct Pictures {
    const Image *source, *original, *decoded;
} Pictures;

typedef StrataStatus Visit(Pass *pass, int64_t frame, Pictures pictures, StrataError *error);

static StrataStatus weigh_range(Pass *pass, int64_t frame, Pictures pictures, StrataError *error)
{
    (void)frame, (void)error;
    range_weigh(&pass->range, pictures.original, pictures.decoded);
    return STRATA_OK;
}

/* In the original's range and format. */
static const Image *as_measured(Pass *pass, const Image *decoded)
{
    if (pass->limited.memory) {
        range_limit(&pass->limited, decoded);
        decoded = &pass->limited;
    }
    if (pass->widened.memory) {
        convert_samples(&pass->widened, decoded, STRATA_RANGE_LIMITED);
        decoded = &pass->widened;
    }
    return decoded;
}

static StrataStatus save_for_commands(Pass *pass, int64_t frame, Pictures pictures, StrataError *error)
{
    (void)frame;
    const Image *pair[2] = {pictures.original, as_measured(pass, pictures.decoded)};
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < METRIC_FILES; i++)
        if (pass->for_commands[i])
            status = video_writer_put_image(pass->for_commands[i], pair[i % 2], error);
    return status;
}

static StrataStatus measure_frame(Pass *pass, int64_t frame, Pictures pictures, StrataError *error)
{
    pictures.decoded = as_measured(pass, pictures.decoded);
    StrataStatus status =
        layer_meter_add(&pass->meter, pictures.source, pictures.original, pictures.decoded, error);
    if (pass->measurement->frames)
        put_frame(pass, frame);
    int64_t middle = pass->task->frame_count / 2;
    if (status == STRATA_OK && pass->measurement->crop && frame == middle - middle % pass->step)
        status = crop_save(pass->task, pass->measurement->crop, pictures.original, pictures.decoded, error);
    return status;
}

static StrataStatus next_decoded(const Pass *pass, Image *image, StrataError *error)
{
    const StrataVideo coded = {.depth = pass->coded.depth, .chroma = pixel_format_chroma(pass->coded)};
    const StrataImage *read;
    StrataStatus status = video_reader_next_coded(pass->decoded, &coded, &read, error);
    if (status == STRATA_OK)
        *image = image_of_coded(read);
    return status;
}

static int64_t frames_due(const Pass *pass)
{
    return layering_frames(pass->measurement->layering, pass->measurement->layer, pass->task->frame_count);
}

static StrataStatus visit_frame(Pass *pass, int64_t frame, Visit *visit, StrataError *error)
{
    const Image *source, *own = NULL;
    Image decoded = {0};
    StrataStatus status = video_reader_next_image(pass->source, &source, error);
    if (status == STRATA_OK && pass->own)
        status = video_reader_next_image(pass->own, &own, error);
    if (status == STRATA_OK && frame % pass->step)
        return STRATA_OK;
    if (status == STRATA_OK)
        status = next_decoded(pass, &decoded, error);
    if (status == STRATA_END)
        return FAIL(error, STRATA_ERROR_INPUT, "the decoder gave %" PRId64 " frames of %" PRId64,
                    frame / pass->step, frames_due(pass));
    if (status != STRATA_OK)
        return status;

    const Image *original = own ? own : layer_original_make(&pass->meter.original, source);
    if (decoded.width != original->width || decoded.height != original->height)
        return FAIL(error, STRATA_ERROR_INPUT, "the decoder gave %dx%d, not %dx%d", decoded.width,
                    decoded.height, original->width, original->height);
    return visit(pass, frame, (Pictures){source, original, &decoded}, error);
}

/* An encoder that fell back to another format must not pass for one that has the format asked for. Some
 * decoders give neutral chroma for 4:0:0. */
static StrataStatus open_decoded(Pass *pass, StrataError *error)
{
    const char *path = pass->measurement->decoded;
    bool asked = !sampling_is_default(pass->coded);
    VideoOptions raw = {.likely_width = pass->format.width, .likely_height = pass->format.height};
    if (asked && text_has_extension(path, ".yuv"))
        raw.raw.pixels = pass->coded;
    StrataStatus status = video_reader_open(path, &raw, &pass->decoded, error);
    if (status != STRATA_OK || !asked)
        return status;
    PixelFormat given = video_reader_info(pass->decoded)->pixels;
    if (pass->coded.model == COLOR_GRAY ? given.depth == pass->coded.depth
                                        : pixel_format_equal(given, pass->coded))
        return STRATA_OK;
    return FAIL(error, STRATA_ERROR_INPUT, "the decoder gave %s, not the %s that depth and chroma ask for",
                pixel_format_describe(given).text, pixel_format_describe(pass->coded).text);
}

/* Reads the clip and the decoded file side by side. */
static StrataStatus visit_frames(Pass *pass, Visit *visit, StrataError *error)
{
    pass->source = pass->decoded = pass->own = NULL;
    int layer = pass->measurement->layer;
    StrataStatus status = video_reader_open(pass->task->clip, NULL, &pass->source, error);
    if (status == STRATA_OK && layering_has_own_pictures(pass->measurement->layering, layer))
        status = video_reader_open(layer_source_path(pass->task, layer), NULL, &pass->own, error);
    if (status == STRATA_OK)
        status = open_decoded(pass, error);
    for (int64_t frame = 0; status == STRATA_OK && frame < pass->task->frame_count; frame++)
        status = visit_frame(pass, frame, visit, error);
    if (status == STRATA_OK && next_decoded(pass, &(Image){0}, NULL) == STRATA_OK)
        status = FAIL(error, STRATA_ERROR_INPUT,
                      "the decoder gave more than the %" PRId64 " frames of the clip", frames_due(pass));
    video_reader_close(pass->source);
    video_reader_close(pass->decoded);
    video_reader_close(pass->own);
    return status;
}

static StrataStatus alloc_layer(const Pass *pass, Image *image, PixelFormat pixels, StrataError *error)
{
    return image_alloc(image, pass->format.width, pass->format.height, pixels) ? STRATA_OK
                                                                               : FAIL_MEMORY(error);
}

static StrataStatus find_range(Pass *pass, StrataError *error)
{
    StrataStatus status = visit_frames(pass, weigh_range, error);
    if (status != STRATA_OK || !range_was_stretched(pass->range))
        return status;
    dprintf(pass->task->log,
            "The decoded samples are in the full range, and are measured in the limited one.\n");
    return alloc_layer(pass, &pass->limited, pass->coded, error);
}

/* The commands get the very pictures that the other metrics do. */
static StrataStatus measure_by_commands(Pass *pass, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    bool wanted = false;
    for (int i = 0; status == STRATA_OK && i < METRIC_FILES; i++)
        if (command_metrics_read(pass->task, command_metric_files[i])) {
            wanted = true;
            status = video_writer_open(command_metric_path(pass->task, i), NULL, &pass->format,
                                       &pass->for_commands[i], error);
        }
    if (status == STRATA_OK && wanted)
        status = visit_frames(pass, save_for_commands, error);
    for (int i = 0; i < METRIC_FILES; i++) {
        if (status == STRATA_OK)
            status = video_writer_commit(pass->for_commands[i], error);
        video_writer_close(pass->for_commands[i]);
    }
    return status == STRATA_OK
               ? command_metrics_run(pass->task, &pass->format, frames_due(pass), &pass->of_commands, error)
               : status;
}

static void put_means(const Pass *pass, Table *means)
{
    layer_meter_put_means(&pass->meter, means);
    for (int i = 0; i < pass->of_commands.columns.count; i++) {
        const char *column = pass->of_commands.columns.item[i];
        table_set(means, column, arena_printf(means->arena, "%.9g", table_mean(&pass->of_commands, column)));
    }
}

StrataStatus measure_layer(Task *task, const Measurement *measurement, StrataError *error)
{
    Pass pass = {.task = task,
                 .measurement = measurement,
                 .format = layering_format(measurement->layering, measurement->layer, &task->format),
                 .coded = sampling_of_job(task->settings),
                 .step = measurement->layering->frame_steps[measurement->layer]};
    if (measurement->log)
        pass.log =
            table_where(measurement->log, "layer", arena_printf(task->arena, "%d", measurement->layer));
    StrataStatus status = layer_meter_open(&pass.meter, task->settings, &task->format, task->pixels,
                                           measurement->layering, measurement->layer, error);
    if (status == STRATA_OK && !pixel_format_equal(pass.coded, task->pixels))
        status = alloc_layer(&pass, &pass.widened, task->pixels, error);
    if (status == STRATA_OK && !encoder_of(task->settings)->layered)
        status = find_range(&pass, error);
    if (status == STRATA_OK)
        status = measure_by_commands(&pass, error);
    if (status == STRATA_OK)
        status = visit_frames(&pass, measure_frame, error);
    if (status == STRATA_OK)
        put_means(&pass, measurement->means);
    image_free(&pass.limited);
    image_free(&pass.widened);
    layer_meter_close(&pass.meter);
    return status;
}

StrataStatus measure_write_original(const Task *task, const Layering *layering, int layer, const char *path,
                                    StrataError *error)
{
    LayerOriginal original = {0};
    VideoReader *reader = NULL;
    VideoWriter *writer = NULL;
    StrataFormat format = layering_format(layering, layer, &task->format);
    bool own =
        layering_has_own_pictures(layering, layer); /* they need no scaling, as the top layer's do not */
    StrataStatus status =
        layer_original_open(&original, own ? &format : &task->format, sampling_of_job(task->settings),
                            layering, own ? layering->total - 1 : layer, error);
    if (status == STRATA_OK)
        status = video_reader_open(own ? layer_source_path(task, layer) : task->clip, NULL, &reader, error);
    if (status == STRATA_OK)
        status = video_writer_open(path, NULL, &format, &writer, error);
    const Image *source;
    for (int64_t frame = 0;
         status == STRATA_OK && (status = video_reader_next_image(reader, &source, error)) == STRATA_OK;
         frame++)
        if (frame % layering->frame_steps[layer] == 0)
            status = video_writer_put_image(writer, layer_original_make(&original, source), error);
    if (status == STRATA_END)
        status = video_writer_commit(writer, error);
    video_writer_close(writer);
    video_reader_close(reader);
    layer_original_close(&original);
    return status;
}
