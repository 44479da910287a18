/* Finds the header and the sound packets in a run of bytes that may be cut, damaged or sent in any pieces. */
#ifndef DECODER_PARSER_H
#define DECODER_PARSER_H

#include "layers/stream/header.h"
#include "layers/stream/packet.h"

struct StrataParser {
    Bytes buffer;
    size_t position;       /* in the buffer, of the first byte not yet dealt with */
    uint64_t dropped;      /* bytes that were before the buffer */
    uint64_t futile_bytes; /* checksummed for packets that were none */
    bool input_ended, saw_end_marker;

    bool has_header;
    StreamHeader header;
    StrataStreamInfo info;
    Bytes header_bytes, extracted_header;

    StrataDamage damage;
    Packet packet; /* the last one received */
    StrataPacket shown;
};

/* The next receive gives the last packet again. */
void parser_unread(StrataParser *parser);

#endif
