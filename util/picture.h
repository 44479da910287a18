/* 8-bit 4:2:0 pictures that own their samples. */
#ifndef UTIL_PICTURE_H
#define UTIL_PICTURE_H

#include "util/planes.h"

enum {
    STANDARD_DEFINITION_LINES = 576, /* above these, an unstated matrix is taken for BT.709 */
};

typedef struct Picture {
    StrataPicture view;
    uint8_t *memory;
} Picture;

static inline int plane_width(const StrataPicture *picture, int plane)
{
    return plane ? (picture->width + 1) / 2 : picture->width;
}

static inline int plane_height(const StrataPicture *picture, int plane)
{
    return plane ? (picture->height + 1) / 2 : picture->height;
}

/* `x` and `y` count in samples of that plane. */
static inline uint8_t *sample_at(const StrataPicture *picture, int plane, int x, int y)
{
    return picture->plane[plane] + y * picture->stride[plane] + x;
}

/* Refuses a size beyond the limits for video, naming the limit. */
StrataStatus picture_check_size(int width, int height, StrataError *error);

/* As buffer_alloc. */
bool picture_alloc(Picture *picture, int width, int height, int border);
void picture_free(Picture *picture);

/* The visible samples; both have the same size. */
void picture_copy(const StrataPicture *to, const StrataPicture *from);

/* Views of the same samples. */
static inline StrataImage picture_as_image(const StrataPicture *picture)
{
    return (StrataImage){picture->width,
                         picture->height,
                         {picture->plane[0], picture->plane[1], picture->plane[2]},
                         {picture->stride[0], picture->stride[1], picture->stride[2]},
                         8,
                         STRATA_CHROMA_420};
}

static inline StrataPicture picture_of_image(const StrataImage *image)
{
    return (StrataPicture){image->width,
                           image->height,
                           {image->plane[0], image->plane[1], image->plane[2]},
                           {image->stride[0], image->stride[1], image->stride[2]}};
}

static inline double playing_seconds(const StrataFormat *format, int64_t frames)
{
    return (double)frames * format->rate_den / format->rate_num;
}

/* `step` is a power of two. */
static inline void divide_frame_rate(StrataFormat *format, int step)
{
    for (; step > 1; step /= 2)
        if (format->rate_num % 2 && format->rate_den <= UINT32_MAX / 2)
            format->rate_den *= 2;
        else if (format->rate_num > 1)
            format->rate_num /= 2;
}

#endif
