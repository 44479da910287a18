#include "sequences/container_input.h"

#include "sequences/cadence.h"
#include "sequences/libav_loader.h"

static StrataStatus read_file(void *file, uint8_t *bytes, size_t size, size_t *got, StrataError *error)
{
    return input_read(file, bytes, size, got, error);
}

static StrataStatus seek_file(void *file, int64_t offset, StrataError *error)
{
    return input_seek(file, offset, error);
}

LibavFile container_input_file(InputFile *file)
{
    return (LibavFile){file, .read = read_file, .seek = seek_file, .size = input_size(file)};
}

static StrataStatus open_at_start(ContainerInput *input, StrataError *error)
{
    const char *name = input_name(input->file);
    LibavFile file = container_input_file(input->file);
    container_input_close(input);
    StrataStatus status = input_seek(input->file, 0, error);
    if (status == STRATA_OK)
        status = input->libav->demuxer_open(&file, name, &input->demuxer, &input->track, error);
    return libav_blame(name, status, error);
}

StrataStatus container_input_open(ContainerInput *input, InputFile **file, StrataError *error)
{
    StrataStatus status = libav_load(input_name(*file), &input->libav, error);
    if (status == STRATA_OK)
        status = input_spool(file, error);
    input->file = *file;
    return status == STRATA_OK ? open_at_start(input, error) : status;
}

void container_input_close(ContainerInput *input)
{
    if (input->demuxer)
        input->libav->demuxer_close(input->demuxer);
    input->demuxer = NULL;
}

StrataStatus container_input_make_bare(ContainerInput *input, StrataError *error)
{
    return libav_blame(input_name(input->file), input->libav->demuxer_make_bare(input->demuxer, error),
                       error);
}

StrataStatus container_input_next(ContainerInput *input, LibavPacket *packet, StrataError *error)
{
    return libav_blame(input_name(input->file), input->libav->demuxer_read(input->demuxer, packet, error),
                       error);
}

/* One kind of time, which is of use only if every frame has it. */
typedef struct Clock {
    Cadence cadence;
    bool incomplete;
} Clock;

static void add_time(Clock *clock, const ContainerInput *input, int64_t time, int64_t duration)
{
    clock->incomplete |= time == LIBAV_NO_TIME;
    if (!clock->incomplete)
        cadence_add(&clock->cadence, tags_seconds(&input->track.video, time),
                    tags_seconds(&input->track.video, duration));
}

StrataStatus container_input_measure(ContainerInput *input, int64_t first, int64_t count, StrataError *error)
{
    if (!input->track.timed)
        return STRATA_OK;
    /* AVI may give only the times of decoding, and only these have no gaps where a stream was cut in mid-GOP.
     */
    bool cut = input->track.cut_anywhere;
    Clock display = {.cadence = {.first = first, .count = count}}, decoding = display, *best = &display;
    int64_t frames = 0;
    LibavPacket packet;
    StrataStatus status = STRATA_OK;
    while (!best->incomplete && cadence_wants_more(&best->cadence) &&
           (status = container_input_next(input, &packet, error)) == STRATA_OK) {
        if (packet.hidden)
            continue;
        frames++;
        add_time(&display, input, packet.time, packet.duration);
        add_time(&decoding, input, packet.decoding_time, packet.duration);
        best = display.incomplete || (cut && !decoding.incomplete) ? &decoding : &display;
    }
    if (status >= 0)
        status = open_at_start(input, error);
    if (status == STRATA_OK && !best->incomplete) {
        input->variable_rate = cadence_settle(&best->cadence, &input->track.video.format);
        input->frame_count = cut ? 0 : frames; /* the first few may not decode */
    }
    return status;
}
