/* Between FFmpeg's descriptions of video and the project's. Most differences between FFmpeg's versions end
 * here. */
#ifndef SEQUENCES_LIBAV_DESCRIBE_H
#define SEQUENCES_LIBAV_DESCRIBE_H

#include "sequences/libav/libav.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

LibavTrack describe_track(AVFormatContext *container, AVStream *stream);
LibavPacket describe_packet(const AVPacket *packet);
/* All but the image and the rate. */
LibavFrame describe_frame(const AVFrame *frame, const LibavTrack *track);

/* The other way. Those with a result are false when out of memory. */
bool describe_to_packet(AVPacket *native, const LibavPacket *packet);
void describe_to_encoder(AVCodecContext *encoder, const LibavTrack *track, PixelFormat pixels);
void describe_to_frame(AVFrame *frame, const AVCodecContext *encoder);
bool describe_to_stream(AVStream *stream, const LibavTrack *track);

#endif
