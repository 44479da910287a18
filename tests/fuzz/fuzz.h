/* What the libFuzzer targets share. Each fuzz_NAME.c is a program; docs/building.md says how to run them.
 *
 * A target hands any bytes to one parser, uses the result as the commands do, and checks what the parser's
 * header promises. The sanitizers see to the rest. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <strata/base.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))

_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* Whether `status` is no failure. A failure must come with its message. */
bool fuzz_went_well(StrataStatus status, const StrataError *error);

/* The name of a temporary file that holds these bytes until the next call. */
const char *fuzz_file(const uint8_t *data, size_t size);

/* Reads every sample, so that the sanitizers look at them all. */
uint32_t fuzz_digest(uint32_t digest, const StrataPicture *picture);

/* Settings for a run. They follow from all of the input, which so stays a file that the commands read. */
typedef struct Choices {
    uint32_t left;
} Choices;

Choices fuzz_choices(const uint8_t *data, size_t size);
/* From 0 to `count` - 1. */
unsigned choose(Choices *choices, unsigned count);

/* An input that arrives in pieces, as from a pipe. */
typedef struct Feed {
    const uint8_t *next;
    size_t left, chunk_size;
} Feed;

typedef struct Chunk {
    const uint8_t *bytes; /* NULL at the end */
    size_t size;
} Chunk;

Chunk feed_next(Feed *feed);

#endif
