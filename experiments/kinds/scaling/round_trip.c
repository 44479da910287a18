#include "experiments/kinds/scaling/round_trip.h"

#include "experiments/coding/command_method.h"
#include "layers/scale/method.h"
#include "sequences/scale_image.h"
#include "util/error.h"

#include <inttypes.h>

/* The methods are a list, of which the last serves any further halving. */
bool trip_settings(Arena *arena, Settings settings, const char *factor, ScaleSettings *scale)
{
    int by = strcmp(factor, ratio_names[RATIO_3_2]) == 0 ? SCALE_3_2 : (int)number_from_text(factor);
    *scale = (ScaleSettings){.factor_x = by, .factor_y = by};
    Strings names = settings_split(arena, settings_text(settings, "method", "merge"));
    bool known = names.count > 0;
    for (int i = 0; known && i < SCALE_MAX_STEPS; i++)
        known = (scale->methods[i] = method_find(names.item[i < names.count ? i : names.count - 1])) >= 0;
    return known;
}

static StrataStatus run_command(Task *task, const char *key, const char *input, const StrataFormat *format,
                                int64_t frames, VideoReader **result, StrataError *error)
{
    const char *output = task_scratch(task, "%s.y4m", key);
    StrataStatus status = command_method_run(task, key, input, output, format, frames, error);
    if (status == STRATA_OK)
        status = video_reader_open(output, NULL, result, error);
    if (status != STRATA_OK)
        return status;
    const VideoInfo *made = video_reader_info(*result);
    if (made->format.width == format->width && made->format.height == format->height &&
        made->frame_count == frames)
        return STRATA_OK;
    return FAIL(error, STRATA_ERROR_INPUT,
                "the method gave %" PRId64 " frames of %dx%d, not %" PRId64 " of %dx%d", made->frame_count,
                made->format.width, made->format.height, frames, format->width, format->height);
}

StrataStatus trip_open(RoundTrip *trip, Task *task, const char *clip, const StrataFormat *format,
                       int64_t frames, StrataError *error)
{
    ScaleSettings scale;
    trip_settings(task->arena, task->settings, settings_text(task->settings, "factors", "2"), &scale);
    StrataFormat small = scale_format(&scale, format);
    if (!image_alloc(&trip->small, small.width, small.height, PIXELS_YUV420) ||
        !image_alloc(&trip->back, format->width, format->height, PIXELS_YUV420))
        return FAIL_MEMORY(error);
    if (settings_find(task->settings, METHOD_NAME_KEY)) {
        StrataStatus status = run_command(task, METHOD_DOWN_KEY, clip, &small, frames, &trip->made[0], error);
        return status == STRATA_OK
                   ? run_command(task, METHOD_UP_KEY, task_scratch(task, METHOD_DOWN_KEY ".y4m"), format,
                                 frames, &trip->made[1], error)
                   : status;
    }
    StrataStatus status = scaler_create(&scale, &trip->down, error);
    scale.up = true;
    return status == STRATA_OK ? scaler_create(&scale, &trip->up, error) : status;
}

static StrataStatus take_next(VideoReader *reader, const Image *to, StrataError *error)
{
    const StrataPicture *picture;
    StrataStatus status = video_reader_next_picture(reader, &picture, error);
    if (status == STRATA_OK) {
        Image image = image_of_picture(picture);
        image_copy(to, &image);
    }
    return status;
}

StrataStatus trip_run(const RoundTrip *trip, const StrataPicture *picture, StrataError *error)
{
    Image source = image_of_picture(picture);
    StrataStatus status = trip->down ? scale_image(trip->down, &source, &trip->small, error)
                                     : take_next(trip->made[0], &trip->small, error);
    if (status != STRATA_OK)
        return status;
    return trip->up ? scale_image(trip->up, &trip->small, &trip->back, error)
                    : take_next(trip->made[1], &trip->back, error);
}

void trip_close(RoundTrip *trip)
{
    scaler_destroy(trip->down);
    scaler_destroy(trip->up);
    image_free(&trip->small);
    image_free(&trip->back);
    for (int i = 0; i < 2; i++)
        video_reader_close(trip->made[i]);
}
