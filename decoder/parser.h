/* Finds the header and the sound packets in a run of bytes that may be cut, damaged or sent in any pieces. */
#ifndef DECODER_PARSER_H
#define DECODER_PARSER_H

#include "layers/stream/slice_header.h"

/* A run of packets whose frames are numbered from one start. Joined streams have several. */
typedef struct ParsedClip {
    int index;
    int64_t first_frame;          /* how many frames of the source the clips before it had */
    int64_t frames;               /* that it is known to have */
    int64_t last_frame;           /* of its last packet */
    int64_t first_time, end_time; /* likewise in ticks */
    bool has_tag;
    uint16_t tag;
    bool saw_end_marker;
    bool saw_header; /* again, since its last packet */
} ParsedClip;

struct StrataParser {
    Bytes buffer;
    size_t position;       /* in the buffer, of the first byte not yet dealt with */
    uint64_t dropped;      /* bytes that were before the buffer */
    uint64_t futile_bytes; /* checksummed for packets that were none */
    bool input_ended;
    bool lost;       /* among damaged bytes, where a packet must show the known tag to be worth waiting for */
    int layer_limit; /* a decoder's, whose frames are only those of its layers; or 0 */

    bool has_header;
    StreamHeader header;
    StrataStreamInfo info;
    Bytes header_bytes, extracted_header;

    StrataDamage damage;
    ParsedClip clip;
    Packet packet; /* the last one received */
    StrataPacket shown;
    FrameLinks links; /* the last that a packet had */
    int64_t links_frame;
};

/* The next receive gives the last packet again. */
void parser_unread(StrataParser *parser);

#endif
