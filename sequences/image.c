#include "sequences/image.h"

#include "util/error.h"
#include "util/picture.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "deep samples are read and written as they lie in memory");

enum {
    VECTOR_SLACK = 64, /* a vector load may run this far past the last sample */
};

ImagePlane image_plane_shape(int width, int height, PixelFormat pixels, int plane)
{
    if (pixels.model == COLOR_YUV && (plane == 1 || plane == 2)) {
        width = ((width - 1) >> pixels.shift_x) + 1;
        height = ((height - 1) >> pixels.shift_y) + 1;
    }
    return (ImagePlane){
        .stride = (ptrdiff_t)width * pixel_format_sample_bytes(pixels), .width = width, .height = height};
}

StrataStatus image_check_size(int width, int height, StrataError *error)
{
    if (width < 1 || height < 1)
        return picture_check_size(width, height, error);
    if ((int64_t)width * height > IMAGE_MAX_PIXELS)
        return FAIL(error, STRATA_ERROR_LIMIT, "a picture of %dx%d is over the limit of %d pixels", width,
                    height, IMAGE_MAX_PIXELS);
    return STRATA_OK;
}

size_t image_bytes(int width, int height, PixelFormat pixels)
{
    size_t bytes = 0;
    for (int plane = 0; plane < pixel_format_planes(pixels); plane++) {
        ImagePlane shape = image_plane_shape(width, height, pixels, plane);
        bytes += (size_t)(shape.stride * shape.height);
    }
    return bytes;
}

bool image_alloc(Image *image, int width, int height, PixelFormat pixels)
{
    *image = (Image){.width = width, .height = height, .pixels = pixels};
    uint8_t *next = image->memory = malloc(image_bytes(width, height, pixels) + VECTOR_SLACK);
    if (!next)
        return false;
    for (int plane = 0; plane < pixel_format_planes(pixels); plane++) {
        image->plane[plane] = image_plane_shape(width, height, pixels, plane);
        image->plane[plane].samples = next;
        next = image_row(image, plane, image->plane[plane].height);
    }
    return true;
}

void image_free(Image *image)
{
    free(image->memory);
    *image = (Image){0};
}

void image_copy(const Image *to, const Image *from)
{
    for (int plane = 0; plane < pixel_format_planes(to->pixels); plane++) {
        size_t size = (size_t)to->plane[plane].width * (size_t)pixel_format_sample_bytes(to->pixels);
        for (int y = 0; y < to->plane[plane].height; y++)
            memcpy(image_row(to, plane, y), image_row(from, plane, y), size);
    }
}

Image image_of_picture(const StrataPicture *picture)
{
    StrataImage coded = picture_as_image(picture);
    return image_of_coded(&coded);
}

StrataPicture image_as_picture(const Image *image)
{
    StrataImage coded = image_as_coded(image);
    return picture_of_image(&coded);
}

Image image_of_coded(const StrataImage *coded)
{
    Image image = {coded->width, coded->height, .pixels = pixel_format_of_coded(coded->depth, coded->chroma)};
    for (int plane = 0; plane < plane_count(coded); plane++)
        image.plane[plane] = (ImagePlane){coded->plane[plane], coded->stride[plane],
                                          image_width(coded, plane), image_height(coded, plane)};
    return image;
}

StrataImage image_as_coded(const Image *image)
{
    StrataImage coded = {image->width, image->height, .depth = image->pixels.depth,
                         .chroma = pixel_format_chroma(image->pixels)};
    for (int plane = 0; plane < plane_count(&coded); plane++) {
        coded.plane[plane] = image->plane[plane].samples;
        coded.stride[plane] = image->plane[plane].stride;
    }
    return coded;
}

void image_pad(const Image *padded, const Image *image)
{
    for (int plane = 0; plane < pixel_format_planes(image->pixels); plane++)
        for (int y = 0; y < padded->plane[plane].height; y++) {
            int width = image->plane[plane].width, from = min_int(y, image->plane[plane].height - 1);
            memcpy(image_row(padded, plane, y), image_row(image, plane, from),
                   (size_t)width * (size_t)pixel_format_sample_bytes(image->pixels));
            image_set(padded, plane, padded->plane[plane].width - 1, y,
                      image_get(image, plane, width - 1, from));
        }
}
