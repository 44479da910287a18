#include "python/native/native.h"

#include "cli/scale_options.h"
#include "experiments/live/control_file.h"
#include "experiments/metrics/comparison.h"
#include "experiments/study/clip_keys.h"
#include "os/text.h"
#include "sequences/base/base_stream.h"
#include "sequences/base/layered_input.h"
#include "sequences/base/standard_base.h"
#include "sequences/scale_image.h"
#include "util/bytes.h"
#include "util/error.h"

#include <stdlib.h>
#include <string.h>

StrataStatus native_reader_open(const char *path, const char *keys, NoticeTaker *take, VideoReader **reader,
                                StrataError *error)
{
    Arena arena = {0};
    Settings settings = settings_read(&arena, keys);
    StrataStatus status = arena_check(&arena, STRATA_OK, error);
    for (const Setting *key = settings.item; status == STRATA_OK && key < settings.item + settings.count;
         key++)
        if (clip_key_expects(key))
            status = FAIL(error, STRATA_ERROR_ARGUMENT, "%s takes %s, not '%s'", key->name,
                          clip_key_expects(key), key->value);
    VideoOptions options = clip_keys_read(settings);
    options.notices.take = take;
    arena_free(&arena);
    return status == STRATA_OK ? video_reader_open(path, &options, reader, error) : status;
}

const StrataVideo *native_reader_video(const VideoReader *reader)
{
    return &video_reader_info(reader)->video;
}

StrataStatus native_reader_next(VideoReader *reader, const StrataVideo *wanted, const StrataImage **image,
                                int64_t *time, StrataError *error)
{
    StrataStatus status = video_reader_next_coded(reader, wanted, image, error);
    *time = video_reader_time(reader);
    return status;
}

void native_reader_close(VideoReader *reader)
{
    video_reader_close(reader);
}

StrataStatus native_input_open(const char *path, InputFile **input, StrataError *error)
{
    return layered_input_open(path, input, error);
}

StrataStatus native_input_next(InputFile *input, const uint8_t **bytes, size_t *size, StrataError *error)
{
    return input_next_chunk(input, bytes, size, error);
}

void native_input_close(InputFile *input)
{
    input_close(input);
}

static StrataStatus read_memory(InputFile *input, void *state, void *memory, size_t size, size_t *got,
                                StrataError *error)
{
    (void)input, (void)error;
    Cursor *rest = state;
    *got = (size_t)(rest->end - rest->next) < size ? (size_t)(rest->end - rest->next) : size;
    if (*got)
        memcpy(memory, cursor_skip(rest, *got), *got);
    return STRATA_OK;
}

static void leave_memory(void *state)
{
    (void)state;
}

static StrataStatus open_memory(Cursor *bytes, InputFile **input, StrataError *error)
{
    static const ByteSource source = {read_memory, leave_memory};
    return input_from_source("the stream", &source, bytes, input, error);
}

StrataStatus native_settle_cut(const StrataStreamInfo *info, Cut *cut, StrataError *error)
{
    InputFile *named = NULL;
    Cursor nothing = {0};
    StrataStatus status = open_memory(&nothing, &named, error);
    if (status == STRATA_OK)
        status = cut_settle(cut, named, info, error);
    input_close(named);
    return status;
}

StrataStatus native_lower_cut(const uint8_t *stream, size_t size, double kbps, Cut *cut, StrataError *error)
{
    InputFile *input = NULL;
    Cursor bytes = {stream, stream + size, false};
    StrataStatus status = open_memory(&bytes, &input, error);
    if (status == STRATA_OK)
        status = cut_lower_to_bitrate(cut, input, kbps, error);
    input_close(input);
    return status;
}

StrataStatus native_attach_base(StrataEncoder *encoder, const char *stream, StrataError *error)
{
    return stream ? base_stream_attach(encoder, &(BaseStreamPlan){stream, .may_be_longer = true}, error)
                  : standard_base_attach(encoder, error);
}

StrataStatus native_decoder_create(const StrataDecoderSettings *settings, StrataDecoder **decoder,
                                   StrataError *error)
{
    return standard_decoder_create(settings, decoder, error);
}

struct NativeControl {
    Arena arena;
    ControlFile file;
};

StrataStatus native_control_open(const char *path, NativeControl **control, StrataError *error)
{
    NativeControl *made = *control = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    return control_file_load(&made->arena, arena_printf(&made->arena, "%s", path), &made->file, error);
}

StrataStatus native_control_apply(NativeControl *control, int64_t frame, StrataEncoder *encoder,
                                  StrataError *error)
{
    return control_file_apply(&control->file, frame, encoder, error);
}

void native_control_close(NativeControl *control)
{
    if (control)
        arena_free(&control->arena);
    free(control);
}

bool native_parse_rate(const char *text, StrataFormat *format)
{
    return text_parse_rate(text, &format->rate_num, &format->rate_den);
}

static StrataStatus read_scaling(const NativeScaling *scaling, ScaleOptions *scale, StrataError *error)
{
    scale_options_init(scale);
    scale->settings.up = scaling->up;
    StrataStatus status =
        option_factors(&(Option){.name = "factor", .target = scale}, scaling->factor, error);
    if (status == STRATA_OK)
        status = option_methods(&(Option){.name = "method", .target = scale}, scaling->method, error);
    return status == STRATA_OK ? scale_options_finish(scale, error) : status;
}

StrataStatus native_scale(const NativeScaling *scaling, const StrataImage *from, StrataImage *to,
                          StrataError *error)
{
    ScaleOptions scale;
    StrataStatus status = read_scaling(scaling, &scale, error);
    if (status != STRATA_OK)
        return status;
    if (!to->plane[0]) {
        to->width = scaled_length(from->width, scale.settings.factor_x, scaling->up);
        to->height = scaled_length(from->height, scale.settings.factor_y, scaling->up);
        return image_check_size(to->width, to->height, error);
    }
    Scaler *scaler = NULL;
    Image source = image_of_coded(from), result = image_of_coded(to);
    status = scaler_create(&scale.settings, &scaler, error);
    if (status == STRATA_OK)
        status = scale_image(scaler, &source, &result, error);
    scaler_destroy(scaler);
    return status;
}

StrataStatus native_measure(const char *metric, const StrataImage *reference, const StrataImage *test,
                            double *value, StrataError *error)
{
    Comparison comparison = {0};
    Image pair[2] = {image_of_coded(reference), image_of_coded(test)};
    StrataStatus status = comparison_parse_metrics(metric, &comparison.metrics, error);
    if (status == STRATA_OK)
        status = comparison_add(&comparison, &pair[0], &pair[1], error);
    if (status == STRATA_OK)
        *value = comparison_mean(&comparison, __builtin_ctz(comparison.metrics), 0);
    return status;
}

StrataStatus native_bd_compare(const RateCurve *anchor, const RateCurve *test, bool cubic, BdResult *result,
                               StrataError *error)
{
    return bd_compare(anchor, test, cubic ? INTERPOLATION_CUBIC : INTERPOLATION_PCHIP, result, error);
}
