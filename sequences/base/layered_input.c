#include "sequences/base/layered_input.h"

#include "os/text.h"
#include "sequences/base/base_kind.h"
#include "sequences/base/sample.h"
#include "sequences/container_input.h"
#include "util/error.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    HEAD_SIZE = 8,
    JUDGED_SAMPLES = 8,
};

typedef struct LayeredInput {
    InputFile *file; /* NULL until it is taken over */
    ContainerInput container;
    SampleReader reader;
    Bytes stream; /* of the last sample */
    size_t position;
    int64_t samples, plain, altered;
} LayeredInput;

static bool may_hold_layers(const char *name, const uint8_t *head, size_t size)
{
    static const char *const extensions[] = {".264", ".h264", ".265", ".h265", ".hevc", ".ts", ".m2ts"};
    StreamHeader header;
    size_t used;
    if (size < HEAD_SIZE || header_parse(head, 4, &header, &used, NULL) == STRATA_AGAIN)
        return false;
    for (int i = 0; i < COUNT_OF(extensions); i++)
        if (text_has_extension(name, extensions[i]))
            return true;
    return memcmp(head + 4, "ftyp", 4) == 0 || memcmp(head, "\x1A\x45\xDF\xA3", 4) == 0; /* MP4; Matroska */
}

/* STRATA_END after the last. */
static StrataStatus read_sample(LayeredInput *input, SampleVerdict *verdict, StrataError *error)
{
    LibavPacket packet;
    StrataStatus status = container_input_next(&input->container, &packet, error);
    if (status != STRATA_OK)
        return status;
    input->stream.size = input->position = 0;
    AccessUnit sample = {nal_syntax_of(input->container.track.codec), packet.bytes, packet.size};
    *verdict = sample_read(&input->reader, sample, &input->stream);
    input->samples++;
    input->plain += *verdict == SAMPLE_PLAIN;
    input->altered += *verdict == SAMPLE_ALTERED;
    return input->stream.failed ? FAIL_MEMORY(error) : STRATA_OK;
}

static void warn(InputFile *stream, const LayeredInput *input)
{
    char text[160] = "";
    if (input->plain)
        text_append(text, sizeof text, ", %" PRId64 " without the SEI of the layers", input->plain);
    if (input->altered)
        text_append(text, sizeof text, ", %" PRId64 " coded again or damaged", input->altered);
    char warning[200];
    snprintf(warning, sizeof warning, "it has %" PRId64 " pictures%s", input->samples, text);
    if (text[0])
        input_set_warning(stream, warning);
}

static StrataStatus read_stream(InputFile *stream, void *state, void *memory, size_t size, size_t *got,
                                StrataError *error)
{
    LayeredInput *input = state;
    SampleVerdict verdict;
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK && input->position == input->stream.size)
        status = read_sample(input, &verdict, error);
    if (status == STRATA_END)
        warn(stream, input);
    size_t left = status == STRATA_OK ? input->stream.size - input->position : 0;
    *got = size < left ? size : left;
    if (*got)
        memcpy(memory, input->stream.data + input->position, *got);
    input->position += *got;
    return status < 0 ? status : STRATA_OK;
}

static void close_input(void *state)
{
    LayeredInput *input = state;
    container_input_close(&input->container);
    input_close(input->file);
    sample_reader_free(&input->reader);
    bytes_free(&input->stream);
    free(input);
}

/* STRATA_END if the video is another codec's. */
static StrataStatus open_at_start(LayeredInput *input, InputFile **file, StrataError *error)
{
    sample_reader_free(&input->reader);
    *input = (LayeredInput){.container = input->container, .stream = input->stream};
    input->stream.size = 0;
    StrataStatus status = container_input_open(&input->container, file, error);
    if (status != STRATA_OK || !nal_syntax_of(input->container.track.codec))
        return status < 0 ? status : STRATA_END;
    return container_input_make_bare(&input->container, error);
}

/* Judges the file by its first samples, of which some may be damaged. If it is sound, it is left at its
 * start. */
static StrataStatus find_layers(LayeredInput *input, InputFile **file, SampleVerdict *verdict,
                                StrataError *error)
{
    StrataStatus status = open_at_start(input, file, error);
    if (status != STRATA_OK)
        return status;
    while (status == STRATA_OK && *verdict != SAMPLE_SOUND && input->plain + input->altered < JUDGED_SAMPLES)
        status = read_sample(input, verdict, error);
    if (status < 0 || *verdict == SAMPLE_SOUND)
        return status < 0 ? status : open_at_start(input, file, error);
    *verdict = input->altered                   ? SAMPLE_ALTERED
               : input->plain == input->samples ? SAMPLE_PLAIN
                                                : SAMPLE_DAMAGED;
    return STRATA_OK;
}

static StrataStatus refuse(const LayeredInput *input, SampleVerdict verdict, StrataError *error)
{
    static const char *const causes[] = {
        [SAMPLE_PLAIN] =
            "has no Strata layers; if it had, their SEI was stripped or the video was coded again",
        [SAMPLE_ALTERED] =
            "is not the base that its Strata layers were built on; it was coded again, or is damaged",
        [SAMPLE_DAMAGED] = "has no key frame with sound Strata layers",
    };
    return FAIL(error, STRATA_ERROR_INPUT, "%s: its %s video %s", input_name(input->container.file),
                base_kind_named(input->container.track.codec)->title, causes[verdict]);
}

StrataStatus layered_input_unwrap(InputFile **file, bool insist, StrataError *error)
{
    static const ByteSource source = {read_stream, close_input};
    const uint8_t *head;
    size_t size;
    StrataStatus status = input_peek(*file, HEAD_SIZE, &head, &size, error);
    if (status != STRATA_OK || !may_hold_layers(input_name(*file), head, size))
        return status;
    LayeredInput *input = calloc(1, sizeof *input);
    if (!input)
        return FAIL_MEMORY(error);
    SampleVerdict verdict = SAMPLE_PLAIN;
    status = find_layers(input, file, &verdict, error);
    if (status == STRATA_OK && verdict == SAMPLE_SOUND) {
        input->file = *file;
        *file = NULL;
        return input_from_source(input_name(input->file), &source, input, file, error);
    }
    if (status == STRATA_OK && (insist || verdict == SAMPLE_ALTERED))
        status = refuse(input, verdict, error);
    close_input(input);
    if (status < 0 && (insist || verdict == SAMPLE_ALTERED))
        return status;
    return input_size(*file) < 0 ? STRATA_OK : input_seek(*file, 0, error);
}

StrataStatus layered_input_open(const char *path, InputFile **input, StrataError *error)
{
    StrataStatus status = input_open(path, input, error);
    return status == STRATA_OK ? layered_input_unwrap(input, true, error) : status;
}
