#include "tests/fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

void fuzz_fail(const char *file, int line, const char *condition)
{
    fprintf(stderr, "%s:%d: not true: %s\n", file, line, condition);
    abort();
}

bool fuzz_went_well(StrataStatus status, const StrataError *error)
{
    REQUIRE(status >= 0 || (error->status == status && error->message[0]));
    return status >= 0;
}

const char *fuzz_file(const uint8_t *data, size_t size)
{
    static FILE *file;
    static char name[32];
    if (!file)
        file = tmpfile();
    REQUIRE(file);
    int descriptor = fileno(file);
    REQUIRE(pwrite(descriptor, data, size, 0) == (ssize_t)size && ftruncate(descriptor, (off_t)size) == 0);
    snprintf(name, sizeof name, "/dev/fd/%d", descriptor);
    return name;
}

uint32_t fuzz_digest(uint32_t digest, const StrataPicture *picture)
{
    for (int plane = 0; plane < 3; plane++) {
        int shift = plane > 0;
        uint8_t row[STRATA_MAX_SIDE];
        size_t width = (size_t)(picture->width + shift) >> shift;
        for (int y = 0; y < (picture->height + shift) >> shift; y++) {
            /* The sanitizers watch memcpy, but not zlib. */
            memcpy(row, picture->plane[plane] + y * picture->stride[plane], width);
            digest = (uint32_t)crc32_z(digest, row, width);
        }
    }
    return digest;
}

Choices fuzz_choices(const uint8_t *data, size_t size)
{
    return (Choices){(uint32_t)crc32_z(0, data, size)};
}

unsigned choose(Choices *choices, unsigned count)
{
    unsigned choice = choices->left % count;
    choices->left /= count;
    return choice;
}

Chunk feed_next(Feed *feed)
{
    if (!feed->left)
        return (Chunk){0};
    Chunk chunk = {feed->next, feed->left < feed->chunk_size ? feed->left : feed->chunk_size};
    feed->next += chunk.size;
    feed->left -= chunk.size;
    return chunk;
}
