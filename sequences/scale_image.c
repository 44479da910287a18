#include "sequences/scale_image.h"

/* Doubles the ratio `num` : `den`, in the smallest numbers. */
static void double_ratio(uint32_t *num, uint32_t *den)
{
    if (*den % 2 == 0 || *num > INT32_MAX / 2)
        *den = (*den + 1) / 2;
    else
        *num *= 2;
}

StrataFormat scale_format(const ScaleSettings *settings, const StrataFormat *format)
{
    StrataFormat scaled = *format;
    scaled.width = scaled_length(format->width, settings->factor_x, settings->up);
    scaled.height = scaled_length(format->height, settings->factor_y, settings->up);

    int wider = settings->up ? settings->factor_y : settings->factor_x;
    int taller = settings->up ? settings->factor_x : settings->factor_y;
    for (; wider > taller; wider /= 2)
        double_ratio(&scaled.aspect_num, &scaled.aspect_den);
    for (; taller > wider; taller /= 2)
        double_ratio(&scaled.aspect_den, &scaled.aspect_num);
    return scaled;
}

static SamplePlane samples_of(const Image *image, int index)
{
    const ImagePlane *plane = &image->plane[index];
    return (SamplePlane){plane->samples, plane->width, plane->height, image->pixels.depth,
                         plane->stride / pixel_format_sample_bytes(image->pixels)};
}

StrataStatus scale_image(Scaler *scaler, const Image *from, const Image *to, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    for (int i = 0; i < pixel_format_planes(from->pixels) && status == STRATA_OK; i++) {
        SamplePlane in = samples_of(from, i), out = samples_of(to, i);
        status = scaler_run(scaler, &in, &out, error);
    }
    return status;
}
