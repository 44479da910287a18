/* Between FFmpeg's pixel layouts and Images. */
#ifndef SEQUENCES_LIBAV_PIXELS_H
#define SEQUENCES_LIBAV_PIXELS_H

#include "sequences/image.h"

#include <libavutil/frame.h>
#include <libavutil/pixdesc.h>

/* The format that holds a layout's samples unchanged. False if there is none, as for a palette. */
bool pixels_of_layout(enum AVPixelFormat layout, PixelFormat *pixels);
/* The layout itself if it has such a format, else the one to convert it to. */
enum AVPixelFormat pixels_nearest_layout(enum AVPixelFormat layout);

/* The planar layout of grey or YUV samples; AV_PIX_FMT_NONE if there is none. */
enum AVPixelFormat pixels_planar_layout(PixelFormat pixels);

/* A view of the frame if it is planar, else of `spare`, which is allocated when first needed. False when out
 * of memory. */
bool pixels_view(const AVFrame *frame, Image *spare, Image *view);
/* The frame's layout holds the image's format. */
void pixels_fill(AVFrame *frame, const Image *image);

#endif
