/* Pulling packets or frames out of an input, where the library wants bytes pushed in. */
#ifndef SEQUENCES_STREAM_INPUT_H
#define SEQUENCES_STREAM_INPUT_H

#include "os/input_file.h"
#include "os/notice.h"

#include <strata/strata.h>

/* Both give STRATA_END after the last, and put the input's name in front of an error. */
StrataStatus stream_next_packet(InputFile *input, StrataParser *parser, const StrataPacket **packet,
                                StrataError *error);
StrataStatus stream_next_frame(InputFile *input, StrataDecoder *decoder, const StrataFrame **frame,
                               StrataError *error);
/* Likewise, but a stream without any frame is an error. */
StrataStatus stream_first_frame(InputFile *input, StrataDecoder *decoder, const StrataFrame **frame,
                                StrataError *error);

/* Frames of the stream per frame of `layer`. */
int stream_layer_step(const StrataStreamInfo *info, int layer);
/* How many temporal layers `layer` has. */
int stream_temporal_layers(const StrataStreamInfo *info, int layer);
/* In frames a second, of the temporal layers up to `temporal`. */
double stream_frame_rate(const StrataStreamInfo *info, int temporal);
/* Of a frame's or packet's time. */
double stream_seconds(const StrataStreamInfo *info, int64_t time);

/* What the packets of a stream add up to. */
typedef struct StreamSurvey {
    uint64_t bytes[STRATA_MAX_LAYERS][STRATA_MAX_TEMPORAL_LAYERS];
    uint64_t end_marker_bytes;
    int64_t packets, key_frames, switch_points;
    int64_t frames; /* that a decoder gives */
    double seconds;
} StreamSurvey;

/* Reads the input to its end. */
StrataStatus stream_survey(InputFile *input, StrataParser *parser, StreamSurvey *survey, StrataError *error);

/* The packets of the lowest `layers` and `temporal_layers`. */
uint64_t survey_bytes(const StreamSurvey *survey, int layers, int temporal_layers);

/* Refuses a `--flag K` that asks for more than the `count` layers that the stream has. */
StrataStatus stream_check_layer(const InputFile *input, const char *flag, int layer, int count,
                                StrataError *error);

/* Says what was wrong, or left unread. False, and silent, if nothing was. */
bool stream_describe_damage(const InputFile *input, const StrataDamage *damage, const Notices *notices);
/* Likewise, on standard error. */
bool stream_report_damage(const InputFile *input, const StrataDamage *damage);

#endif
