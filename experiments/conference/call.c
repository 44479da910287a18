#include "experiments/conference/call.h"

#include "os/input_file.h"
#include "sequences/video_reader.h"
#include "transcoder/h26x/rules.h"
#include "util/error.h"

#include <math.h>
#include <time.h>

/* Filters that make the clip last for the call, by playing it back and forth. */
static const char *fitting_filters(const Call *call)
{
    double seconds = settings_number(call->task->settings, "seconds", 0);
    if (seconds == 0)
        return "";
    long frames = lround(seconds / call->frame_seconds);
    return arena_printf(call->task->arena,
                        ",trim=end_frame=%ld,split[forth][copy];[copy]reverse[back];[forth][back]concat,"
                        "loop=-1:%ld,trim=end_frame=%ld",
                        frames, 2 * frames, frames);
}

static StrataStatus make_source(Call *call, StrataError *error)
{
    Task *task = call->task;
    const char *command = arena_printf(
        task->arena,
        "ffmpeg -nostdin -v error -i {clip} -vf fps={fps}:eof_action=pass,"
        "scale=352:288:flags=lanczos%s,settb=1/({fps}),setpts=N -r {fps} -pix_fmt yuv420p {source}",
        fitting_filters(call));
    VideoReader *reader = NULL;
    StrataStatus status = task_command(
        task, command, settings_with(task->arena, call->values, "clip", task->clip), NULL, error);
    if (status == STRATA_OK)
        status = video_reader_open(call->source, NULL, &reader, error);
    if (status == STRATA_OK)
        call->frame_count = (int)video_reader_info(reader)->frame_count;
    video_reader_close(reader);
    return status;
}

StrataStatus call_open(Call *call, Task *task, StrataError *error)
{
    Arena *arena = task->arena;
    int ticks = (int)lround(30 / settings_number(task->settings, "call-fps", 0));
    *call = (Call){
        .task = task,
        .source = task_scratch(task, "source.y4m"),
        .frame_seconds = ticks_to_seconds(ticks),
        .sender_kbps = settings_number(task->settings, "sender", 0),
        .load = settings_number(task->settings, "load", 0) / 100,
        .buffer_seconds = settings_number(task->settings, "buffer", 0) / 1000,
    };
    long keyint = lround(fmax(settings_number(task->settings, "key-seconds", 0) / call->frame_seconds, 1));
    call->values = settings_with(arena, call->values, "source", call->source);
    call->values = settings_with(arena, call->values, "fps",
                                 arena_printf(arena, "%d/%d", TICK_RATE_NUM, TICK_RATE_DEN * ticks));
    call->values = settings_with(arena, call->values, "keyint", arena_printf(arena, "%ld", keyint));
    call->values = settings_with(arena, call->values, "buffer", settings_text(task->settings, "buffer", ""));
    StrataStatus status = make_source(call, error);
    if (status != STRATA_OK)
        return status;
    call->uplink = arena_alloc(arena, (size_t)call->frame_count * sizeof *call->uplink);
    call->is_key = arena_alloc(arena, (size_t)call->frame_count * sizeof *call->is_key);
    return arena_check(arena, STRATA_OK, error);
}

void call_close(Call *call)
{
    bytes_free(&call->stream);
}

void call_send_up(const Call *call)
{
    Link link = {.steps = {&(RateStep){0, call->sender_kbps}, 1}};
    for (int frame = 0; frame < call->frame_count; frame++)
        call->uplink[frame].arrival =
            link_send(&link, frame * call->frame_seconds, call->uplink[frame].bytes);
}

Settings call_rate_values(const Call *call, double link_kbps)
{
    Arena *arena = call->task->arena;
    double bits = link_kbps * call->load * 1000;
    Settings values = settings_with(arena, call->values, "bits", arena_printf(arena, "%.0f", bits));
    return settings_with(arena, values, "buffer-bits",
                         arena_printf(arena, "%.0f", bits * call->buffer_seconds));
}

StrataStatus stream_load(const char *path, Bytes *stream, StrataError *error)
{
    InputFile *input;
    const uint8_t *bytes;
    size_t size;
    StrataStatus status = input_open(path, &input, error);
    while (status == STRATA_OK && (status = input_next_chunk(input, &bytes, &size, error)) == STRATA_OK &&
           size)
        bytes_append(stream, bytes, size);
    input_close(input);
    return stream->failed ? FAIL_MEMORY(error) : status;
}

double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
