/* Where coded or decoded frames go: the pictures of the chosen layers, the log and the summary. */
#ifndef CLI_FRAME_SINK_H
#define CLI_FRAME_SINK_H

#include "experiments/totals.h"
#include "sequences/video_writer.h"

/* The paths may be NULL. */
typedef struct SinkSettings {
    const char *pictures;
    bool every_layer; /* `pictures` has a %d for the layer; otherwise only the top layer is written */
    const char *log, *trace;
    const char *inputs[STRATA_MAX_SPATIAL_LAYERS + 3]; /* up to a NULL; no output may replace one */
} SinkSettings;

#define TRACE_OPTION(settings)                                  \
    OPTION_TEXT("trace-syntax", "FILE.csv", &(settings)->trace, \
                "every syntax element, with its value and bits; encode and decode write the same")

/* Starts as all zero. */
typedef struct FrameSink {
    const StrataStreamInfo *stream;
    StrataVideo video;
    int layer_count;
    VideoWriter *writer[STRATA_MAX_LAYERS];
    OutputFile *log, *trace;
    Summary summary;
    double seconds; /* that the frames so far play for */
} FrameSink;

/* What can be refused before any work is done. `other_output` may be NULL. */
StrataStatus sink_check_settings(const SinkSettings *settings, const char *other_output, StrataError *error);

/* `video` has the full size and frame rate. `stream` is NULL unless the frames are Strata's. Both `settings`
 * and `stream` must outlive the sink's last frame. Close it also when this fails. */
StrataStatus sink_open(FrameSink *sink, const SinkSettings *settings, const StrataVideo *video,
                       const StrataStreamInfo *stream, int layer_count, StrataError *error);

/* `image` is NULL if it is not to be written. */
StrataStatus sink_put_layer(FrameSink *sink, const StrataImage *image, const FrameRecord *record,
                            StrataError *error);
/* All its layers, but those that only repeat a picture. `meter` has just measured the frame, or is NULL. */
StrataStatus sink_put_frame(FrameSink *sink, const StrataFrame *frame, const StrataMeter *meter,
                            StrataError *error);

static inline int64_t sink_frames(const FrameSink *sink)
{
    return sink->summary.layer[sink->layer_count - 1].frames;
}

/* Once all frames are in: when the last one ends, as strata_frame_time counts. */
void sink_end_at(FrameSink *sink, int64_t time);

/* With `stream`, which may be NULL. A signal leaves all of the files old, or all new. */
StrataStatus sink_commit(FrameSink *sink, OutputFile *stream, StrataError *error);
void sink_close(FrameSink *sink);

#endif
