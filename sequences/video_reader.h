/* Video from Y4M, raw YUV, PNG, numbered pictures, and containers; from files, pipes and gzip.
 *
 * Frames come in the file's own format, or in one of the codec's. Where the two are the same, a frame
 * goes from the system into the caller's view without a copy. */
#ifndef SEQUENCES_VIDEO_READER_H
#define SEQUENCES_VIDEO_READER_H

#include "sequences/video_info.h"

typedef struct VideoReader VideoReader;

/* "-" is standard input. `options` may be NULL. Every error message starts with the file's name. */
StrataStatus video_reader_open(const char *path, const VideoOptions *options, VideoReader **reader,
                               StrataError *error);
const VideoInfo *video_reader_info(const VideoReader *reader);

/* The next frame, valid until the next call; STRATA_END after the last. A clip without any is an error. */
StrataStatus video_reader_next_image(VideoReader *reader, const Image **image, StrataError *error);
/* Likewise, at the depth and chroma format of `coded`, which are the same in every call: usually the video of
 * an encoder's or decoder's info. It is converted in one step if need be, with a notice the first time. */
StrataStatus video_reader_next_coded(VideoReader *reader, const StrataVideo *coded, const StrataImage **image,
                                     StrataError *error);
/* Likewise, as 8-bit 4:2:0. */
StrataStatus video_reader_next_picture(VideoReader *reader, const StrataPicture **picture,
                                       StrataError *error);
/* When the last frame given is shown, from the first one's 0: in ticks if the rate is variable, else in
 * frames. After STRATA_END, when it ends. */
int64_t video_reader_time(const VideoReader *reader);

/* Where the sound of the frames given lies. */
typedef struct AudioSource {
    int descriptor; /* of the container, which is a plain file */
    int64_t start;  /* the time of the first frame given, in the ticks of its track */
    bool is_cut;    /* the frames may end before the file does */
} AudioSource;

/* Once a frame has been given. False if there is no audio, or with a notice if it does not fit the frames. */
bool video_reader_audio(const VideoReader *reader, AudioSource *audio);

/* Takes NULL. */
void video_reader_close(VideoReader *reader);

#endif
