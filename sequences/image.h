/* Pictures in a file's own format: any chroma layout and depth, with or without alpha.
 *
 * All are planar, also RGB, so that code which scales or measures planes needs no special cases. */
#ifndef SEQUENCES_IMAGE_H
#define SEQUENCES_IMAGE_H

#include <strata/base.h>

#define IMAGE_MAX_PLANES 4
#define IMAGE_MAX_PIXELS (1 << 28) /* of a still picture */

typedef enum ColorModel {
    COLOR_YUV,  /* Y, Cb, Cr */
    COLOR_GRAY, /* Y */
    COLOR_RGB,  /* R, G, B */
} ColorModel;

typedef struct PixelFormat {
    ColorModel model;
    int shift_x, shift_y; /* chroma is subsampled by these powers of two; 0 unless YUV */
    int depth;            /* 8 to 16; above 8 a sample is a uint16_t */
    bool alpha;           /* as the last plane */
} PixelFormat;

#define PIXELS_YUV420 ((PixelFormat){COLOR_YUV, 1, 1, 8, false})
#define PIXELS_RGB ((PixelFormat){COLOR_RGB, 0, 0, 8, false})

typedef struct PixelFormatName {
    char text[48];
} PixelFormatName;

bool pixel_format_equal(PixelFormat a, PixelFormat b);
/* A planar format as ffmpeg ("yuv422p10le", "gray") or Y4M ("422p10", "mono", "444alpha") names it. */
bool pixel_format_parse(const char *name, PixelFormat *pixels);
/* ffmpeg's, of the planar format, without the byte order: "yuv422p10". */
PixelFormatName pixel_format_name(PixelFormat pixels);
/* Of the library's images. */
PixelFormat pixel_format_of_coded(int depth, StrataChroma chroma);
/* The coarsest of the library's chroma formats that loses none of its colour samples. */
StrataChroma pixel_format_chroma(PixelFormat pixels);
extern const char *const chroma_format_names[STRATA_CHROMA_444 + 1]; /* as --chroma spells them */
/* For messages, such as "10-bit 4:2:2". */
PixelFormatName pixel_format_describe(PixelFormat pixels);

static inline int pixel_format_planes(PixelFormat pixels)
{
    return (pixels.model == COLOR_GRAY ? 1 : 3) + pixels.alpha;
}

static inline int pixel_format_sample_bytes(PixelFormat pixels)
{
    return pixels.depth > 8 ? 2 : 1;
}

typedef struct ImagePlane {
    uint8_t *samples;
    ptrdiff_t stride; /* in bytes */
    int width, height;
} ImagePlane;

typedef struct Image {
    int width, height;
    PixelFormat pixels;
    ImagePlane plane[IMAGE_MAX_PLANES];
    uint8_t *memory; /* NULL in a view */
} Image;

/* Refuses a size beyond the limit for still pictures, naming the limit. */
StrataStatus image_check_size(int width, int height, StrataError *error);

/* The size of a plane, with rows that follow each other closely and no samples. */
ImagePlane image_plane_shape(int width, int height, PixelFormat pixels, int plane);

/* Of one picture in a Y4M or raw file. */
size_t image_bytes(int width, int height, PixelFormat pixels);

/* `memory` is laid out as in a Y4M or raw file, and is not cleared. False when out of memory. */
bool image_alloc(Image *image, int width, int height, PixelFormat pixels);
void image_free(Image *image);

/* Both have the same size and format. */
void image_copy(const Image *to, const Image *from);

/* Likewise, but `padded` may be larger by one sample each way, which repeats the edge. */
void image_pad(const Image *padded, const Image *image);

/* Views of the same samples. The image is PIXELS_YUV420. */
Image image_of_picture(const StrataPicture *picture);
StrataPicture image_as_picture(const Image *image);

/* Likewise. The image is grey or has one of the library's chroma formats; its alpha is left out. */
Image image_of_coded(const StrataImage *coded);
StrataImage image_as_coded(const Image *image);

static inline uint8_t *image_row(const Image *image, int plane, int y)
{
    return image->plane[plane].samples + y * image->plane[plane].stride;
}

static inline int image_get(const Image *image, int plane, int x, int y)
{
    const void *row = image_row(image, plane, y);
    return image->pixels.depth > 8 ? ((const uint16_t *)row)[x] : ((const uint8_t *)row)[x];
}

static inline void image_set(const Image *image, int plane, int x, int y, int value)
{
    void *row = image_row(image, plane, y);
    if (image->pixels.depth > 8)
        ((uint16_t *)row)[x] = (uint16_t)value;
    else
        ((uint8_t *)row)[x] = (uint8_t)value;
}

#endif
