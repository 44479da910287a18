/* Copies the audio tracks of one file into another, in step with its video. */
#ifndef SEQUENCES_LIBAV_AUDIO_H
#define SEQUENCES_LIBAV_AUDIO_H

#include "sequences/libav/parts.h"

#include <libavformat/avformat.h>

/* Starts as all zero, and then copies nothing. */
typedef struct AudioCopy {
    LibavDemuxer *demuxer;
    AVFormatContext *from, *to;
    int *track_of; /* in the output, for each of the input; 0 if it is not copied */
    unsigned track_count;
    AVPacket *packet; /* the next to write, if it has data */
    double start;     /* in seconds of the input */
    bool ends_with_video;
} AudioCopy;

/* Adds the tracks to `to`, whose header is not yet written. Close the copy also when this fails. */
StrataStatus audio_open(AudioCopy *copy, const LibavAudio *audio, AVFormatContext *to, StrataError *error);
/* Writes all that comes before that time of the output. Returns FFmpeg's code. */
int audio_copy_until(AudioCopy *copy, double seconds);
void audio_close(AudioCopy *copy);

#endif
