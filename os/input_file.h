/* Bytes from a file, a pipe, a gzip file or another program, with look-ahead.
 *
 * A file's kind is told by peeking, never by seeking, so whatever reads files also reads pipes. Large reads
 * go straight to the caller's memory. Every error message starts with the input's name. */
#ifndef OS_INPUT_FILE_H
#define OS_INPUT_FILE_H

#include <strata/base.h>

#define INPUT_MAX_PEEK (1 << 16)

typedef struct InputFile InputFile;

/* "-" is standard input. gzip is unpacked. */
StrataStatus input_open(const char *path, InputFile **input, StrataError *error);
/* A second reader of what input_descriptor() gives, which may be the nameless copy of a pipe. */
StrataStatus input_reopen(int descriptor, InputFile **input, StrataError *error);
/* Takes NULL. */
void input_close(InputFile *input);

/* For messages: the path, or "standard input". */
const char *input_name(const InputFile *input);
/* The length in bytes; -1 unless it is a plain file. */
int64_t input_size(const InputFile *input);
/* From 0 to 1, for a progress line; 0 unless it is a plain file. */
double input_part_read(const InputFile *input);
/* The descriptor of a plain file, or -1. */
int input_descriptor(const InputFile *input);
/* Something that went wrong without stopping the input, once its end has been met; else NULL. */
const char *input_warning(const InputFile *input);

/* Shows the next bytes without taking them: at least `wanted` (up to INPUT_MAX_PEEK), unless the input ends
 * first. They are valid until the next call. */
StrataStatus input_peek(InputFile *input, size_t wanted, const uint8_t **bytes, size_t *size,
                        StrataError *error);
/* Takes bytes that the last peek showed. */
void input_advance(InputFile *input, size_t size);
/* Takes whatever has arrived, waiting only if nothing has. At the end `*bytes` is NULL and `*size` 0. */
StrataStatus input_next_chunk(InputFile *input, const uint8_t **bytes, size_t *size, StrataError *error);
/* `*got` is below `size` only at the end. */
StrataStatus input_read(InputFile *input, void *memory, size_t size, size_t *got, StrataError *error);

/* Replaces an input that is not a plain file by a nameless temporary file with the rest of its bytes. */
StrataStatus input_spool(InputFile **input, StrataError *error);
/* Of a plain file: moves to `offset` bytes from the start. */
StrataStatus input_seek(InputFile *input, int64_t offset, StrataError *error);

/* Puts the name in front of the message of a failure, and passes `status` on. */
StrataStatus input_blame(const InputFile *input, StrataStatus status, StrataError *error);

/* ---- For the sources of bytes ---- */

typedef struct ByteSource {
    /* Like read(2): at least one byte, or none at the end. */
    StrataStatus (*read)(InputFile *input, void *state, void *memory, size_t size, size_t *got,
                         StrataError *error);
    void (*close)(void *state);
} ByteSource;

/* Takes over `state`, also when it fails. */
StrataStatus input_from_source(const char *name, const ByteSource *source, void *state, InputFile **input,
                               StrataError *error);
/* Takes over `descriptor`, also when it fails. */
StrataStatus input_from_descriptor(const char *name, int descriptor, InputFile **input, StrataError *error);
void input_set_warning(InputFile *input, const char *warning);

#endif
