/* The stream header: everything that stays the same from the first frame to the last. */
#ifndef LAYERS_STREAM_HEADER_H
#define LAYERS_STREAM_HEADER_H

#include "dsp/quantize.h"
#include "layers/scale/ratio.h"
#include "layers/stream/extensions.h"
#include "layers/stream/packet.h"
#include "util/bytes.h"
#include "util/planes.h"

#include <strata/strata.h>

enum {
    FORMAT_VERSION = 2,          /* the newest */
    RELEASED_FORMAT_VERSION = 1, /* up to here, no format may change */
    MAX_HEADER_SIZE = 256,
    MAX_LEVELS = 5,
    MAX_CHROMA_QP_OFFSET = 12, /* in size */
};

typedef enum Gop {
    GOP_LOW_DELAY,
    GOP_RANDOM_ACCESS,
    GOP_INTRA,
    GOP_COUNT,
} Gop;

/* Each offers what the one before does, and more. */
typedef enum InterLayer {
    INTER_LAYER_OFF,
    INTER_LAYER_TEXTURE,
    INTER_LAYER_BAND,
    INTER_LAYER_ALL, /* adds the mean of texture and temporal prediction */
    INTER_LAYER_COUNT,
} InterLayer;

typedef enum TransformMode {
    TRANSFORM_MODE_8X8,
    TRANSFORM_MODE_4X4,
    TRANSFORM_MODE_ADAPTIVE,
    TRANSFORM_MODE_COUNT,
} TransformMode;

/* Coding tools that change how a stream is decoded. */
typedef enum Tool {
    TOOL_DEBLOCK = 1 << 0,
    TOOL_WIENER = 1 << 1,
    TOOL_BASE_MOTION = 1 << 2,
    TOOL_TEMPORAL_MOTION = 1 << 3,
    TOOL_BI_PREDICTION = 1 << 4,   /* a part may take the mean of two temporal predictions */
    TOOL_SHARED_CONTEXTS = 1 << 5, /* parsing draws on earlier frames and on the layer below */
    TOOL_SLICES = 1 << 6,          /* a layer of a frame may take several packets */
    TOOL_CHECKSUMS = 1 << 7,       /* each layer of each frame ends with a checksum of its picture */
    TOOL_BLOCK_QP = 1 << 8,        /* the QP may change from one quantisation group to the next */
    TOOL_DEPENDENT_QUANTIZATION = 1 << 9,
    TOOL_HIGH_PRECISION = 1 << 10,  /* 8-bit video is coded with deep samples too */
    TOOL_TRANSFORM_TYPES = 1 << 11, /* adaptive transforms may take other bases than the DCT */
    TOOL_OPTICAL_FLOW = 1 << 12,    /* refines the mean of a past and a future prediction */
    TOOL_WEIGHTED_PREDICTION = 1 << 13,
    TOOL_BAND_SWITCH = 1 << 14,  /* each superblock may do without band correction */
    TOOL_OVERLAP = 1 << 15,      /* motion reaches a little into the neighbouring cells */
    TOOL_K_SVC = 1 << 16,        /* a layer has a base only where it is refreshed */
    TOOL_AFFINE = 1 << 17,       /* a vector may have a slope */
    TOOL_GRID_FILTERS = 1 << 18, /* motion in a layer that merge made allows for its blocks */
    TOOL_LEVEL_BIAS = 1 << 19,   /* a level stands for a little more than its multiple of the step */
    TOOLS_OF_FORMAT_1 = (1 << 7) - 1,
    TOOLS_KNOWN = (1 << 20) - 1,
} Tool;

/* The spellings of the enumerations above, each list ending in NULL. */
extern const char *const gop_names[], *const inter_layer_names[], *const transform_mode_names[];

typedef struct StreamHeader {
    int version;
    StrataVideo video; /* at the size and frame rate of the source */
    int spatial_layers, coded_layers;
    int kept_layers; /* fewer than coded_layers after extraction */
    int levels;      /* of the frame hierarchy, which repeats every 2^(levels - 1) frames */
    int temporal_layers, kept_temporal_layers;
    Gop gop;
    InterLayer inter_layer;
    int superblock_log2;
    unsigned tools;
    int method[STRATA_MAX_LAYERS];     /* how each layer below the full size was made */
    Ratio ratio[STRATA_MAX_LAYERS];    /* and how much smaller it is than the next */
    int rate_shift[STRATA_MAX_LAYERS]; /* how many of the highest temporal layers each layer lacks */
    TransformMode transform[STRATA_MAX_LAYERS];
    int chroma_qp_offset[STRATA_MAX_LAYERS]; /* format 1 has it in each slice header instead */
    Extensions extensions;
    PacketFormat packets; /* follows from the rest, once the header has been written or parsed */
} StreamHeader;

/* What a header means that stores none. */
Extensions header_default_extensions(const StreamHeader *header);

/* False if it is too long, which takes the longest of every name and number together. */
bool header_write(StreamHeader *header, Bytes *out);

/* STRATA_AGAIN if `size` bytes are too few; else `*used` is the header's size. */
StrataStatus header_parse(const uint8_t *data, size_t size, StreamHeader *header, size_t *used,
                          StrataError *error);

/* Copies a sound header with other counts of kept layers. Extensions that this version ignores survive. */
void header_copy_extracted(const uint8_t *data, size_t size, int layers, int temporal_layers, Bytes *out);

void header_describe(const StreamHeader *header, StrataStreamInfo *info);

/* Leaves out the frames that the lowest `layers` do not have. */
void header_limit_frame_rate(StreamHeader *header, int layers);

/* How many times the source is scaled down to make this layer. */
static inline int header_steps_down(const StreamHeader *header, int layer)
{
    return layer < header->spatial_layers ? header->spatial_layers - 1 - layer : 0;
}

/* The size and format of a layer inside the codec, where 10 bits are kept as 12; without planes. */
StrataImage header_layer_shape(const StreamHeader *header, int layer);

static inline bool header_is_deep(const StreamHeader *header)
{
    return header->video.depth > 8 || (header->tools & TOOL_HIGH_PRECISION);
}

static inline int header_min_qp(const StreamHeader *header)
{
    return header->video.depth > 8 ? MIN_DEEP_QP : 0;
}

/* Whether the layer is coded by another codec. */
static inline bool header_is_external(const StreamHeader *header, int layer)
{
    return !layer && header->extensions.base_codec[0];
}

/* Of a packet: well above what noise costs at the lowest QP. */
size_t header_max_payload(const StreamHeader *header);

/* Whether another layer is predicted from this one, in most frames. */
static inline bool header_serves_above(const StreamHeader *header, int layer)
{
    return header->inter_layer != INTER_LAYER_OFF && !(header->tools & TOOL_K_SVC) &&
           layer + 1 < header->coded_layers;
}

static inline int header_period(const StreamHeader *header)
{
    return 1 << (header->levels - 1);
}

/* Source frames per frame shown. */
static inline int header_frame_step(const StreamHeader *header)
{
    return 1 << (header->temporal_layers - header->kept_temporal_layers);
}

/* A frame's place in the hierarchy: 0 for every period's first frame and for key frames, highest for odd
 * frames. It follows from the number alone, so dropping a temporal layer always halves the rate evenly. */
int header_level(const StreamHeader *header, int64_t frame, bool key);

/* The highest levels are a temporal layer each; all others share layer 0. */
int header_temporal_layer(const StreamHeader *header, int level);

/* A layer at a lower frame rate skips the frames of the highest temporal layers. */
static inline bool header_has_layer(const StreamHeader *header, int layer, int level)
{
    return header_temporal_layer(header, level) < header->temporal_layers - header->rate_shift[layer];
}

/* Whether a layer of such a frame is predicted from the layer below. */
bool header_has_base(const StreamHeader *header, int layer, int level, bool key, FrameMarks marks);

/* How many ticks that many frames of the source take at the mean rate; frames, if the video has no ticks. */
int64_t header_ticks(const StreamHeader *header, int64_t frames);

#endif
