#include "sequences/libav/pixels.h"

#include "util/arith.h"

#include <string.h>

enum {
    RUN = 1024, /* samples that are packed or unpacked at a time */
    NOT_PLAIN = AV_PIX_FMT_FLAG_PAL | AV_PIX_FMT_FLAG_BITSTREAM | AV_PIX_FMT_FLAG_HWACCEL |
                AV_PIX_FMT_FLAG_BAYER | AV_PIX_FMT_FLAG_FLOAT,
};

static bool is_xyz(enum AVPixelFormat layout)
{
    return layout == AV_PIX_FMT_XYZ12LE || layout == AV_PIX_FMT_XYZ12BE;
}

bool pixels_of_layout(enum AVPixelFormat layout, PixelFormat *pixels)
{
    const AVPixFmtDescriptor *about = av_pix_fmt_desc_get(layout);
    *pixels = (PixelFormat){
        .model = about->flags & AV_PIX_FMT_FLAG_RGB ? COLOR_RGB
                 : about->nb_components < 3         ? COLOR_GRAY
                                                    : COLOR_YUV,
        .shift_x = about->log2_chroma_w,
        .shift_y = about->log2_chroma_h,
        .depth = about->comp[0].depth,
        .alpha = about->nb_components % 2 == 0,
    };
    for (int i = 1; i < about->nb_components; i++)
        if (about->comp[i].depth != pixels->depth)
            return false;
    return !(about->flags & NOT_PLAIN) && !is_xyz(layout) && pixels->depth >= 8 && pixels->depth <= 16 &&
           pixels->shift_y <= 1;
}

enum AVPixelFormat pixels_nearest_layout(enum AVPixelFormat layout)
{
    PixelFormat pixels;
    if (pixels_of_layout(layout, &pixels))
        return layout;
    bool deep = pixels.depth > 8;
    if (layout == AV_PIX_FMT_PAL8)
        return AV_PIX_FMT_RGBA;
    if (pixels.model == COLOR_GRAY)
        return deep ? AV_PIX_FMT_GRAY16 : AV_PIX_FMT_GRAY8;
    if (pixels.model == COLOR_YUV && !is_xyz(layout))
        return deep ? AV_PIX_FMT_YUV444P16 : AV_PIX_FMT_YUV420P;
    if (pixels.alpha)
        return deep ? AV_PIX_FMT_RGBA64 : AV_PIX_FMT_RGBA;
    return deep ? AV_PIX_FMT_RGB48 : AV_PIX_FMT_RGB24;
}

/* Whether its samples lie as an Image's do. */
static bool is_planar(const AVPixFmtDescriptor *about, PixelFormat pixels)
{
    for (int i = 0; i < about->nb_components; i++)
        if (about->comp[i].step != pixel_format_sample_bytes(pixels) || about->comp[i].shift)
            return false;
    return !(about->flags & AV_PIX_FMT_FLAG_BE);
}

enum AVPixelFormat pixels_planar_layout(PixelFormat pixels)
{
    for (const AVPixFmtDescriptor *about = NULL; (about = av_pix_fmt_desc_next(about));) {
        PixelFormat held;
        if (pixels_of_layout(av_pix_fmt_desc_get_id(about), &held) && pixel_format_equal(held, pixels) &&
            is_planar(about, pixels))
            return av_pix_fmt_desc_get_id(about);
    }
    return AV_PIX_FMT_NONE;
}

static void unpack_row(const Image *image, const AVFrame *frame, int plane, int y)
{
    uint16_t run[RUN];
    for (int x = 0; x < image->plane[plane].width; x += RUN) {
        int count = min_int(RUN, image->plane[plane].width - x);
        av_read_image_line(run, (const uint8_t **)frame->data, frame->linesize,
                           av_pix_fmt_desc_get(frame->format), x, y, plane, count, 0);
        for (int i = 0; i < count; i++)
            image_set(image, plane, x + i, y, run[i]);
    }
}

static void pack_row(AVFrame *frame, const Image *image, int plane, int y)
{
    uint16_t run[RUN];
    for (int x = 0; x < image->plane[plane].width; x += RUN) {
        int count = min_int(RUN, image->plane[plane].width - x);
        for (int i = 0; i < count; i++)
            run[i] = (uint16_t)image_get(image, plane, x + i, y);
        av_write_image_line(run, frame->data, frame->linesize, av_pix_fmt_desc_get(frame->format), x, y,
                            plane, count);
    }
}

static Image view_of_planar(const AVFrame *frame, PixelFormat pixels)
{
    Image view = {.width = frame->width, .height = frame->height, .pixels = pixels};
    for (int plane = 0; plane < pixel_format_planes(pixels); plane++) {
        int index = av_pix_fmt_desc_get(frame->format)->comp[plane].plane;
        view.plane[plane] = image_plane_shape(frame->width, frame->height, pixels, plane);
        view.plane[plane].samples = frame->data[index];
        view.plane[plane].stride = frame->linesize[index];
    }
    return view;
}

bool pixels_view(const AVFrame *frame, Image *spare, Image *view)
{
    PixelFormat pixels;
    pixels_of_layout(frame->format, &pixels);
    if (is_planar(av_pix_fmt_desc_get(frame->format), pixels)) {
        *view = view_of_planar(frame, pixels);
        return true;
    }
    if (!spare->memory && !image_alloc(spare, frame->width, frame->height, pixels))
        return false;
    for (int plane = 0; plane < pixel_format_planes(pixels); plane++)
        for (int y = 0; y < spare->plane[plane].height; y++)
            unpack_row(spare, frame, plane, y);
    *view = *spare;
    view->memory = NULL;
    return true;
}

void pixels_fill(AVFrame *frame, const Image *image)
{
    if (is_planar(av_pix_fmt_desc_get(frame->format), image->pixels)) {
        Image view = view_of_planar(frame, image->pixels);
        image_copy(&view, image);
        return;
    }
    for (int i = 0; i < AV_NUM_DATA_POINTERS && frame->buf[i]; i++) /* packing only sets bits */
        memset(frame->buf[i]->data, 0, (size_t)frame->buf[i]->size);
    for (int plane = 0; plane < pixel_format_planes(image->pixels); plane++)
        for (int y = 0; y < image->plane[plane].height; y++)
            pack_row(frame, image, plane, y);
}
