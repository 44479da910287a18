/* `strata extract --trace`: a stream through the library's forwarder. */
#ifndef CLI_EXTRACT_TRACE_H
#define CLI_EXTRACT_TRACE_H

#include "os/input_file.h"
#include "sequences/stream_output.h"

#include <strata/forwarder.h>

typedef struct TraceSettings {
    const char *path; /* NULL for a channel without a limit */
    StrataForwarderSettings forwarder;
    bool quiet;
} TraceSettings;

/* `packet` is the first that the parser has given. The caller ends the output. */
StrataStatus extract_by_trace(const TraceSettings *settings, InputFile *input, StrataParser *parser,
                              const StrataPacket *packet, StreamOutput *output, StrataError *error);

#endif
