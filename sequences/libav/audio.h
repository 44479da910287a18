/* Copies the audio tracks of one file into another, in step with its video. */
#ifndef SEQUENCES_LIBAV_AUDIO_H
#define SEQUENCES_LIBAV_AUDIO_H

#include "sequences/libav/parts.h"

#include <libavformat/avformat.h>

/* One of the input. Times are in its ticks. */
typedef struct AudioTrack {
    int index; /* in the output; 0 if it is not copied */
    bool started;
    int64_t last, end; /* of its last packet */
    int64_t offset;    /* undoes the clock's jumps so far */
} AudioTrack;

/* Starts as all zero, and then copies nothing. */
typedef struct AudioCopy {
    LibavDemuxer *demuxer;
    AVFormatContext *from, *to;
    AudioTrack *tracks;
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
