/* Scales a picture in its own format. Each plane, alpha too, is scaled by itself. */
#ifndef SEQUENCES_SCALE_IMAGE_H
#define SEQUENCES_SCALE_IMAGE_H

#include "layers/scale/scaler.h"
#include "sequences/image.h"

/* The size and the shape of a sample after scaling. */
StrataFormat scale_format(const ScaleSettings *settings, const StrataFormat *format);

/* `to` has the pixel format of `from`, and the scaled size or a smaller one to crop the result. */
StrataStatus scale_image(Scaler *scaler, const Image *from, const Image *to, StrataError *error);

#endif
