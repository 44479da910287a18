/* Where a Strata stream goes, in the form that the file's name asks for: as it is, as a video file that any
 * player shows the base of, or as that base alone. */
#ifndef SEQUENCES_STREAM_OUTPUT_H
#define SEQUENCES_STREAM_OUTPUT_H

#include "sequences/base/layered_output.h"

typedef enum StreamForm {
    FORM_STREAM,
    FORM_CONTAINER,
    FORM_BARE_BASE,
} StreamForm;

/* Starts as all zero. */
typedef struct StreamOutput {
    StreamForm form;
    OutputFile *file;
    StrataParser *parser; /* for the other forms than the stream's own */
    LayeredOutput container;
    uint64_t written; /* without what a container adds */
} StreamOutput;

/* The form for a stream with that base. A base that cannot have the form is refused, but Strata's own goes
 * into a file of any name. */
StrataStatus stream_output_form(const char *path, const char *base_codec, StreamForm *form,
                                StrataError *error);

/* `inputs` is as in output_open. `source` gives a container its audio, and may be NULL. Close the output also
 * when this fails. */
StrataStatus stream_output_open(StreamOutput *output, StreamForm form, const char *path,
                                const char *const inputs[], const VideoReader *source, StrataError *error);
/* Hands the bytes on at once, as the reader of a pipe may be waiting for them. */
StrataStatus stream_output_write(StreamOutput *output, const uint8_t *bytes, size_t size, StrataError *error);
/* Completes the file, for the caller to commit. */
StrataStatus stream_output_end(StreamOutput *output, StrataError *error);
void stream_output_close(StreamOutput *output);

#endif
