/* Takes a small stream through the public decoder. */
#ifndef TESTS_CONFORMANCE_PLAY_H
#define TESTS_CONFORMANCE_PLAY_H

#include <strata/strata.h>

#include <stdio.h>

typedef struct Stream {
    const char *path;
    size_t size;
    uint8_t bytes[1 << 16];
} Stream;

typedef bool FrameVisitor(const Stream *stream, const StrataFrame *frame);

/* False, after saying why, if the stream is unreadable or damaged, or a visit fails. */
bool play_stream(const char *path, const StrataDecoderSettings *settings, FrameVisitor *visit);

#endif
