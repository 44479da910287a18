#include "os/input_file.h"

#include "os/gzip.h"
#include "os/output_file.h"
#include "os/staging.h"
#include "os/text.h"
#include "util/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* A peek at a frame's header should not drag much of the frame through the buffer. */
    SMALL_READ = 4096,
};

struct InputFile {
    const ByteSource *source; /* NULL: read the descriptor */
    void *state;
    int descriptor;
    int64_t origin, size; /* of a plain file; standard input may start in the middle of one */
    bool ended;
    size_t start, end; /* of the bytes in `buffer` that are not yet taken */
    char warning[256];
    uint8_t buffer[INPUT_MAX_PEEK];
    char name[];
};

static InputFile *create(const char *name)
{
    size_t length = strlen(name) + 1;
    InputFile *input = calloc(1, sizeof *input + length);
    if (input) {
        input->size = input->descriptor = -1;
        memcpy(input->name, name, length);
    }
    return input;
}

StrataStatus input_from_source(const char *name, const ByteSource *source, void *state, InputFile **input,
                               StrataError *error)
{
    *input = create(name);
    if (!*input) {
        source->close(state);
        return FAIL_MEMORY(error);
    }
    (*input)->source = source;
    (*input)->state = state;
    return STRATA_OK;
}

StrataStatus input_from_descriptor(const char *name, int descriptor, InputFile **input, StrataError *error)
{
    *input = create(name);
    if (!*input) {
        close(descriptor);
        return FAIL_MEMORY(error);
    }
    (*input)->descriptor = descriptor;
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
        (*input)->origin = lseek(descriptor, 0, SEEK_CUR);
        (*input)->size = status.st_size - (*input)->origin;
    }
    return STRATA_OK;
}

typedef struct PackedInput {
    InputFile *file;
    Gzip *gzip;
} PackedInput;

static StrataStatus read_packed(InputFile *input, void *state, void *memory, size_t size, size_t *got,
                                StrataError *error)
{
    const PackedInput *packed = state;
    StrataStatus status;
    do {
        if (gzip_wants_bytes(packed->gzip)) {
            const uint8_t *bytes;
            size_t count;
            status = input_next_chunk(packed->file, &bytes, &count, error);
            if (status != STRATA_OK)
                return status;
            gzip_give(packed->gzip, bytes, count);
        }
        status = gzip_unpack(packed->gzip, memory, size, got, error);
    } while (status == STRATA_OK && !*got);
    if (gzip_warning(packed->gzip))
        input_set_warning(input, gzip_warning(packed->gzip));
    return status == STRATA_END ? STRATA_OK : input_blame(input, status, error);
}

static void close_packed(void *state)
{
    PackedInput *packed = state;
    gzip_destroy(packed->gzip);
    input_close(packed->file);
    free(packed);
}

/* If `*input` begins like gzip, replaces it by an input of its contents. */
static StrataStatus unpack_if_packed(InputFile **input, StrataError *error)
{
    static const ByteSource source = {read_packed, close_packed};
    const uint8_t *bytes;
    size_t size, length = strlen(GZIP_SIGNATURE);
    StrataStatus status = input_peek(*input, length, &bytes, &size, error);
    if (status != STRATA_OK || size < length || memcmp(bytes, GZIP_SIGNATURE, length) != 0)
        return status;
    PackedInput *packed = malloc(sizeof *packed);
    if (!packed || !(packed->gzip = gzip_create())) {
        free(packed);
        return FAIL_MEMORY(error);
    }
    packed->file = *input;
    return input_from_source(packed->file->name, &source, packed, input, error);
}

StrataStatus input_open(const char *path, InputFile **input, StrataError *error)
{
    *input = NULL;
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "standard input" : path;
    int descriptor = standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL(error, STRATA_ERROR_IO, "%s: cannot open it: %s", name, strerror(errno));
    StrataStatus status = input_from_descriptor(name, descriptor, input, error);
    /* Raw samples may begin like gzip by chance. */
    bool raw = text_has_extension(path, ".yuv") && !text_has_extension(path, ".gz");
    if (status == STRATA_OK && !raw)
        status = unpack_if_packed(input, error);
    if (status != STRATA_OK) {
        input_close(*input);
        *input = NULL;
    }
    return status;
}

StrataStatus input_reopen(int descriptor, InputFile **input, StrataError *error)
{
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    return input_open(path, input, error);
}

void input_close(InputFile *input)
{
    if (!input)
        return;
    if (input->source)
        input->source->close(input->state);
    else
        close(input->descriptor);
    free(input);
}

const char *input_name(const InputFile *input)
{
    return input->name;
}

int64_t input_size(const InputFile *input)
{
    return input->size;
}

double input_part_read(const InputFile *input)
{
    if (input->size <= 0)
        return 0;
    return (double)(lseek(input->descriptor, 0, SEEK_CUR) - input->origin) / (double)input->size;
}

int input_descriptor(const InputFile *input)
{
    return input->size < 0 ? -1 : input->descriptor;
}

const char *input_warning(const InputFile *input)
{
    return input->warning[0] ? input->warning : NULL;
}

void input_set_warning(InputFile *input, const char *warning)
{
    snprintf(input->warning, sizeof input->warning, "%s", warning);
}

StrataStatus input_blame(const InputFile *input, StrataStatus status, StrataError *error)
{
    if (status < 0 && error) {
        StrataError cause = *error;
        error_set(error, status, "%s: %s", input->name, cause.message);
    }
    return status;
}

static StrataStatus read_descriptor(const InputFile *input, void *memory, size_t size, size_t *got,
                                    StrataError *error)
{
    ssize_t count;
    do
        count = read(input->descriptor, memory, size);
    while (count < 0 && errno == EINTR);
    if (count < 0)
        return FAIL(error, STRATA_ERROR_IO, "%s: cannot read it: %s", input->name, strerror(errno));
    *got = (size_t)count;
    return STRATA_OK;
}

/* Adds the number of bytes read to `*total`. */
static StrataStatus read_once(InputFile *input, void *memory, size_t size, size_t *total, StrataError *error)
{
    size_t got = 0;
    StrataStatus status = input->source ? input->source->read(input, input->state, memory, size, &got, error)
                                        : read_descriptor(input, memory, size, &got, error);
    input->ended = status == STRATA_OK && got == 0;
    *total += got;
    return status;
}

/* Buffers `wanted` bytes, asking for up to `room` in all. */
static StrataStatus fill(InputFile *input, size_t wanted, size_t room, StrataError *error)
{
    if (input->end - input->start >= wanted)
        return STRATA_OK;
    memmove(input->buffer, input->buffer + input->start, input->end - input->start);
    input->end -= input->start;
    input->start = 0;
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK && input->end < wanted && !input->ended)
        status = read_once(input, input->buffer + input->end, room - input->end, &input->end, error);
    return status;
}

StrataStatus input_peek(InputFile *input, size_t wanted, const uint8_t **bytes, size_t *size,
                        StrataError *error)
{
    StrataStatus status = fill(input, wanted, wanted < SMALL_READ ? SMALL_READ : INPUT_MAX_PEEK, error);
    *bytes = input->buffer + input->start;
    *size = input->end - input->start;
    return status;
}

void input_advance(InputFile *input, size_t size)
{
    input->start += size;
}

StrataStatus input_next_chunk(InputFile *input, const uint8_t **bytes, size_t *size, StrataError *error)
{
    StrataStatus status = fill(input, 1, INPUT_MAX_PEEK, error);
    *size = input->end - input->start;
    *bytes = *size ? input->buffer + input->start : NULL;
    input->start = input->end;
    return status;
}

StrataStatus input_read(InputFile *input, void *memory, size_t size, size_t *got, StrataError *error)
{
    StrataStatus status = size < SMALL_READ ? fill(input, size, SMALL_READ, error) : STRATA_OK;
    size_t buffered = input->end - input->start;
    *got = buffered < size ? buffered : size;
    memcpy(memory, input->buffer + input->start, *got);
    input->start += *got;
    while (status == STRATA_OK && *got < size && !input->ended)
        status = read_once(input, (uint8_t *)memory + *got, size - *got, got, error);
    return status;
}

StrataStatus input_seek(InputFile *input, int64_t offset, StrataError *error)
{
    if (lseek(input_descriptor(input), input->origin + offset, SEEK_SET) < 0)
        return FAIL(error, STRATA_ERROR_IO, "%s: cannot seek in it: %s", input->name, strerror(errno));
    input->start = input->end = 0;
    input->ended = false;
    return STRATA_OK;
}

static StrataStatus copy_rest(InputFile *input, int descriptor, StrataError *error)
{
    const uint8_t *bytes;
    size_t size;
    StrataStatus status;
    while ((status = input_next_chunk(input, &bytes, &size, error)) == STRATA_OK && bytes)
        if (!descriptor_write(descriptor, bytes, size))
            break;
    if (status == STRATA_OK && (bytes || lseek(descriptor, 0, SEEK_SET) < 0))
        return FAIL(error, STRATA_ERROR_IO, "%s: cannot copy it to a temporary file: %s", input->name,
                    strerror(errno));
    return status;
}

StrataStatus input_spool(InputFile **input, StrataError *error)
{
    if ((*input)->size >= 0)
        return STRATA_OK;
    int descriptor;
    StrataStatus status = staging_open_nameless(&descriptor, error);
    if (status != STRATA_OK)
        return status;
    status = copy_rest(*input, descriptor, error);
    if (status != STRATA_OK) {
        close(descriptor);
        return status;
    }
    InputFile *copy;
    status = input_from_descriptor((*input)->name, descriptor, &copy, error);
    if (status == STRATA_OK) {
        input_set_warning(copy, (*input)->warning);
        input_close(*input);
        *input = copy;
    }
    return status;
}
