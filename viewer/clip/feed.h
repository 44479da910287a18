/* Frames in display order from the bytes of a stream: through the lossy channel, the decoder and the meter.
 */
#ifndef VIEWER_CLIP_FEED_H
#define VIEWER_CLIP_FEED_H

#include "experiments/channel.h"
#include "experiments/frame_log.h"
#include "viewer/clip/source.h"
#include "viewer/clip/tape.h"

typedef struct FeedPlan {
    const StrataStreamInfo *info;
    const ChannelSettings *channel;
    StrataDecoderSettings decoder;
    SourceReader *source; /* its file is NULL if there is nothing to measure against */
    Cue cue;              /* where the bytes start */
    int64_t renumbering;  /* added to the frames' numbers, for a stream made from part of a clip */
    Tape *tape;           /* is shown every packet; may be NULL */
} FeedPlan;

/* All zero is a closed feed. */
typedef struct Feed {
    FeedPlan plan;
    InputFile *input;
    StrataParser *parser;
    Channel channel;
    bool header_sent;
    StrataDecoder *decoder;
    StrataMeter *meter;

    const StrataFrame *frame; /* the latest; NULL before the first */
    int64_t next;             /* one past its number */

    /* From feed_measure: */
    const StrataPicture *source; /* NULL where there is none */
    FrameRecord record[STRATA_MAX_LAYERS];
} Feed;

/* Takes over `input`. Close the feed also when this fails. */
StrataStatus feed_open(Feed *feed, InputFile *input, const FeedPlan *plan, StrataError *error);
void feed_close(Feed *feed);

/* STRATA_END after the last frame. */
StrataStatus feed_advance(Feed *feed, StrataError *error);
/* Once for a frame, and only if it is of interest. */
StrataStatus feed_measure(Feed *feed, StrataError *error);

/* Whether any layer of the latest frame was concealed. */
bool feed_concealed(const Feed *feed);

#endif
