/* The pictures that the encoder has been sent, at the size of each layer, and what it has found out about
 * them. */
#ifndef ENCODER_SOURCE_H
#define ENCODER_SOURCE_H

#include "encoder/lookahead/estimate.h"
#include "encoder/rate_model.h"
#include "layers/frame.h"
#include "layers/originals.h"

typedef struct LayerPlan {
    int offset;     /* of the frame, from the layer's QP */
    int8_t *groups; /* of each quantisation group, from the frame's; in raster order */
    bool varies;    /* else those are not to be used */
    Vector motion;  /* the source's, at the layer's size */
} LayerPlan;

typedef struct Source {
    Originals originals;                 /* mirrored to whole macroblocks, with a THIN_BORDER at least */
    bool callers_own[STRATA_MAX_LAYERS]; /* that layer's picture is not the pyramid's */
    int64_t time, number;
    Targets targets;
    int8_t *qp_map; /* the caller's offset for each macroblock at the full size, in raster order */
    bool has_qp_map, key_asked;
    struct Source *previous, *next; /* in display order */

    /* Set when the look-ahead gets it. */
    Thumbnails thumbnails;
    int64_t shot;     /* the number of the shot's first frame; a flash is a shot of its own */
    int64_t last_key; /* may be its own number */
    bool cut, key;
    Vector motion; /* that most of the picture shares, towards the frame before; or zero */
    FrameMarks marks;
    int64_t earliest_reference;
    int interval; /* frames until a key frame or a switch point is due; 0 if none is */

    /* Set when its group of pictures is complete. */
    struct Source *coded_before, *coded_after;
    struct Source *references[2]; /* the nearest before and after it that are coded earlier, or NULL */
    Estimate estimate;            /* from those */
    int64_t cost;                 /* of its blocks together; 0 without an estimate */
    int *weights;                 /* of the estimate's blocks */

    /* Set when its coding starts. */
    LayerPlan plans[STRATA_MAX_LAYERS];
    int *wishes; /* room for making those */
    Outlook outlook;
    const Originals *coded; /* the originals, or a filtered copy */
    Frame *frame;           /* held until it has been given out */
    bool finished;          /* its packets are in the stream */
} Source;

static inline int qp_map_columns(const StreamHeader *stream)
{
    return round_up(stream->video.format.width, MB_SIZE) / MB_SIZE;
}

static inline int qp_map_rows(const StreamHeader *stream)
{
    return round_up(stream->video.format.height, MB_SIZE) / MB_SIZE;
}

/* Whether the layer has no recent frame to be predicted from. */
static inline bool source_starts_anew(const Source *source, int layer)
{
    return source->key || source->marks.switch_point || source->marks.refreshed >> layer & 1;
}

/* NULL when out of memory. */
Source *source_create(const Settings *settings);
/* `images` are as strata_encoder_send_layers takes them. */
void source_fill(Source *source, const Pyramids *pyramids, const Settings *settings,
                 const StrataImage *const images[]);
/* With all that follow it. */
void source_destroy_list(Source *source);

/* Gives pictures the margins that the coding needs. */
void source_pad(const Originals *originals, const StreamHeader *stream);

/* The level of the thumbnails on which cuts are looked for, and that on which propagation is estimated. */
int scene_watch_level(const Settings *settings);
int source_estimate_level(const Settings *settings);

/* Its dominant motion, continued to another frame. */
static inline Vector source_motion_to(const Source *source, const Source *other)
{
    int distance = (int)(source->number - other->number);
    return make_vector(source->motion.x * distance, source->motion.y * distance);
}

#endif
