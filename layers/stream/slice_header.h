/* The fixed and Exp-Golomb codes at the start of each packet's payload, before its range-coded superblocks.
 */
#ifndef LAYERS_STREAM_SLICE_HEADER_H
#define LAYERS_STREAM_SLICE_HEADER_H

#include "layers/block.h"
#include "layers/entropy/trace.h"
#include "layers/filter/wiener_weights.h"
#include "layers/stream/header.h"
#include "layers/stream/packet.h"

/* What a frame depends on, the same in all its layers. A distance is this frame's number less the other's. */
typedef struct FrameLinks {
    int ref_count;
    int distance[MAX_REFS];
    int context_distance; /* the frame whose contexts and filter this one starts from; 0: the defaults */
} FrameLinks;

/* Weighted prediction (H.264, 8.4.2.3): how a reference is brightened, in the terms of the kernel `rescale`.
 * The scales are less one, so zeros change nothing. */
typedef struct Weights {
    int16_t scale, offset, chroma_scale;
} Weights;

typedef struct SliceHeader {
    FrameLinks links;
    int first_superblock, superblock_count; /* with TOOL_SLICES only */
    int qp, chroma_qp_offset;
    bool qp_deltas;   /* quantisation groups send their own QP */
    int vector_shift; /* vector differences are sent in units of 2^shift eighths of a sample */
    bool off_grid;    /* merge did not make this picture after all, so it does without the grid filters */
    Weights weights[MAX_REFS];
    Wiener filter_change; /* added to the inherited filter */
} SliceHeader;

enum {
    MAX_DISTANCE = 255,
    MAX_WEIGHT_FIELD = 1023, /* in size */
};

static inline bool packet_has_base(const StreamHeader *stream, const Packet *packet)
{
    return header_has_base(stream, packet->layer, header_level(stream, packet->frame, packet->key),
                           packet->key, packet->marks);
}

/* The packet that stands for this one's frame where its lowest layer is left out: that layer's, and empty. */
Packet left_out_notice(const StreamHeader *stream, const Packet *packet);

bool slice_header_has_links(const StreamHeader *stream, const Packet *packet);
/* Reads those alone. False if they are not sound. */
bool slice_header_parse_links(FrameLinks *links, const StreamHeader *stream, const Packet *packet);

void slice_header_write(const SliceHeader *header, const StreamHeader *stream, const Packet *packet,
                        Bytes *out);

/* The header's size in bytes, or 0 if it is not sound. */
size_t slice_header_parse(SliceHeader *header, const StreamHeader *stream, const Packet *packet);
/* Adds a sound packet's envelope and header to the trace, which is then ready for its range coder. */
void slice_header_trace(const StreamHeader *stream, const Packet *packet, Trace *trace);

#endif
