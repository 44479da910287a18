/* From a file's own format to the codec's 8-bit 4:2:0, and to RGB for PNG. Alpha is dropped. */
#ifndef SEQUENCES_CONVERT_H
#define SEQUENCES_CONVERT_H

#include "sequences/image.h"

/* What a clip's format becomes when its pictures go through convert_to_420. */
StrataFormat convert_420_format(const StrataFormat *format, PixelFormat pixels);

/* In both, the pictures have the same size and `format` describes `from`. */
void convert_to_420(const StrataPicture *to, const Image *from, const StrataFormat *format);
/* `to` is PIXELS_RGB, and `from` is YUV or grey. */
void convert_to_rgb(const Image *to, const Image *from, const StrataFormat *format);

#endif
