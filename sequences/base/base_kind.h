/* What it takes to use a standard codec as the base layer. A new kind is one file, and one row of the table
 * in base_kind.c.
 *
 * A kind's state is made by `open`, and closed also when that fails. Receive until STRATA_AGAIN or STRATA_END
 * after each send, and keep what was sent until then. What a call gives is valid until the next. */
#ifndef SEQUENCES_BASE_BASE_KIND_H
#define SEQUENCES_BASE_BASE_KIND_H

#include <strata/external.h>

/* The bytes of one picture, as a bare stream has them. */
typedef struct BaseUnit {
    const uint8_t *bytes;
    size_t size;
    int64_t frame;
    unsigned flags; /* a set of StrataUnitFlag */
} BaseUnit;

typedef struct BaseEncoding {
    /* Names the encoder in the setup. */
    StrataStatus (*open)(StrataBaseSetup *setup, void **state, StrataError *error);
    StrataStatus (*send)(void *state, const StrataBaseSource *source, StrataError *error); /* NULL ends */
    StrataStatus (*receive)(void *state, BaseUnit *unit, StrataError *error);
    void (*close)(void *state);
} BaseEncoding;

typedef struct BaseDecoding {
    StrataStatus (*open)(const StrataBaseSetup *setup, void **state, StrataError *error);
    StrataStatus (*send)(void *state, const BaseUnit *unit, StrataError *error); /* NULL ends */
    /* `*frame` is that of the picture's unit. */
    StrataStatus (*receive)(void *state, StrataImage *image, int64_t *frame, StrataError *error);
    const char *(*fault)(const void *state); /* the first damage that was met, or NULL; it is no error */
    void (*close)(void *state);
} BaseDecoding;

typedef struct BaseKind {
    const char *name;      /* in --base, in a stream's header and in FFmpeg */
    const char *title;     /* for people */
    const char *extension; /* the usual one of a bare stream */
    const BaseEncoding *encoding;
    const BaseDecoding *decoding;
} BaseKind;

extern const BaseEncoding h263_encoding, libav_encoding;
extern const BaseDecoding h263_decoding, libav_decoding;

/* NULL if there is none of that name. */
const BaseKind *base_kind_named(const char *name);
/* That of the bare stream that a file's extension promises; NULL if it promises none. */
const BaseKind *base_kind_of_file(const char *path);

#endif
