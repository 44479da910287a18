/* Coded frames with all their layers, and the store that keeps them while later frames may refer to them.
 *
 * Only the thread that calls the API takes and releases frames, so the counts need no lock. */
#ifndef LAYERS_FRAME_H
#define LAYERS_FRAME_H

#include "layers/brightness.h"
#include "layers/entropy/contexts.h"
#include "layers/entropy/trace.h"
#include "layers/present.h"
#include "layers/stream/slice_header.h"
#include "util/picture_type.h"
#include "util/progress.h"

enum {
    FRAME_BORDER = 96, /* holds a whole block and the taps of its filter, so a vector may point anywhere */
    KEPT_PER_LEVEL = 2,
    KEPT_AT_LEVEL_0 = 3,
};

typedef struct LayerFrame {
    ImageBuffer picture;
    Cell *cells;
    uint64_t *sent; /* for each cell with a luma residual, the frequencies of its 8x8 DCT that have a level */
    Progress progress;
    Contexts contexts;         /* as they stood at the end */
    Wiener filter;             /* the one applied */
    Wiener proposed_filter;    /* by the encoder, for the frame that inherits from this one */
    WienerStats *stats;        /* what that proposal rests on */
    StrataImage original;      /* the encoder's */
    PictureType external_type; /* if another codec has given the picture; else 0 */
    StrataLayerFrame shown;
    Presenter presenter, extra_presenter; /* of the picture; of the original or the prediction */
    Trace trace;                          /* empty unless the frame is traced */
    ImageBuffer prediction;               /* this and the rest are for analysis only */
    Bytes blocks, transforms, levels;
    uint8_t *transform_sizes;
    StrataResidual *residuals;
} LayerFrame;

typedef struct StrataFrame {
    int64_t number;      /* in the source */
    int64_t first_frame; /* of its clip, where streams are joined; added to the number that callers see */
    int64_t time;
    uint16_t tag; /* of its stream */
    int level;
    bool key, traced, narrows;
    FrameMarks marks;
    FrameLinks links;
    Brightness brightness;
    const StreamHeader *stream;
    int layer_count;
    int holders;
    struct StrataFrame *next; /* in the store's list of all frames */
    LayerFrame layer[];
} Frame;

typedef struct FrameStore {
    const StreamHeader *stream;
    int layer_count;
    bool analyze, traces, encodes;
    bool narrows; /* callers get 8-bit 4:2:0 copies too */
    int64_t first_frame;
    Frame *all;
    Frame *kept[MAX_LEVELS][KEPT_AT_LEVEL_0]; /* newest first; NULL where empty */
    Frame *last_switch;                       /* kept too: the newest switch point or key frame */
} FrameStore;

/* A frame held once, with nothing coded yet; NULL when out of memory. */
Frame *store_new_frame(FrameStore *store, int64_t number, bool key, FrameMarks marks);
/* Makes it a reference, in place of the oldest of its level. Levels age apart from each other, so dropping
 * a temporal layer changes nothing for those that stay. */
void store_keep(FrameStore *store, Frame *frame);
/* The kept frame whose number is nearest, the earlier one of two; NULL if there is none. */
Frame *store_nearest(const FrameStore *store, int64_t number);
/* Drops all references, for a clip whose frames are numbered anew. */
void store_restart(FrameStore *store, int64_t first_frame);

void store_free(FrameStore *store);

/* Both take NULL. */
Frame *frame_hold(Frame *frame);
void frame_release(Frame *frame);

bool frame_is_done(Frame *frame);
void frame_wait(Frame *frame);

static inline bool frame_has_layer(const Frame *frame, int layer)
{
    return header_has_layer(frame->stream, layer, frame->level) && !(frame->marks.left_out >> layer & 1);
}

/* The highest layer up to `layer` that it has; -1 if there is none. */
int frame_best_layer(const Frame *frame, int layer);

/* Whether the layer is predicted from no other frame. */
static inline bool frame_refreshes(const Frame *frame, int layer)
{
    return frame->key || frame->marks.refreshed >> layer & 1;
}

static inline bool frame_has_base(const Frame *frame, int layer)
{
    return header_has_base(frame->stream, layer, frame->level, frame->key, frame->marks);
}

PictureType frame_type(const Frame *frame, int layer);

#endif
