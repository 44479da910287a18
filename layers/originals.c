#include "layers/originals.h"

#include "util/convert.h"

bool originals_alloc(Originals *originals, const StreamHeader *stream, int border)
{
    *originals = (Originals){0};
    for (int layer = 0; layer < stream->spatial_layers; layer++)
        if (!buffer_alloc(&originals->size[header_steps_down(stream, layer)],
                          header_layer_shape(stream, layer), border))
            return false;
    return true;
}

void originals_free(Originals *originals)
{
    for (int i = 0; i < STRATA_MAX_SPATIAL_LAYERS; i++)
        buffer_free(&originals->size[i]);
}

bool pyramids_alloc(Pyramids *pyramids, const StreamHeader *stream, StrataCpu cpu)
{
    int count = stream->spatial_layers - 1;
    StrataImage full = header_layer_shape(stream, count);
    *pyramids = (Pyramids){0};
    for (int plane = 0; plane < min_int(plane_count(&full), 2); plane++) {
        PyramidStep steps[STRATA_MAX_SPATIAL_LAYERS];
        for (int layer = 0; layer < count; layer++) {
            StrataImage shape = header_layer_shape(stream, layer);
            steps[count - 1 - layer] = (PyramidStep){.method = stream->method[layer],
                                                     .ratio = stream->ratio[layer],
                                                     .width = image_width(&shape, plane),
                                                     .height = image_height(&shape, plane)};
        }
        pyramids->of[plane] = pyramid_create(image_width(&full, plane), image_height(&full, plane), count,
                                             steps, header_is_deep(stream), cpu);
        if (!pyramids->of[plane])
            return false;
    }
    return true;
}

void pyramids_free(Pyramids *pyramids)
{
    for (int i = 0; i < COUNT_OF(pyramids->of); i++)
        pyramid_destroy(pyramids->of[i]);
    *pyramids = (Pyramids){0};
}

/* Each row starts with its 8-bit samples. They are taken from the end, so none is overwritten unread. */
static void widen_in_place(const StrataImage *image)
{
    for (int plane = 0; plane < plane_count(image); plane++) {
        for (int y = 0; y < image_height(image, plane); y++) {
            uint8_t *row = image_at(image, plane, 0, y);
            for (int x = image_width(image, plane) - 1; x >= 0; x--)
                put_sample(row, x, row[x] << (image->depth - 8), true);
        }
    }
}

/* First to the stream's depth, so that the original is one that a decoder could give. */
static void take_source(const StrataImage *inner, const StreamHeader *stream, const StrataImage *source)
{
    StrataImage at_depth = *inner;
    at_depth.depth = stream->video.depth;
    convert_image(&at_depth, source, stream->video.format.range);
    if (at_depth.depth == 8 && inner->depth > 8)
        widen_in_place(inner);
    else if (at_depth.depth != inner->depth)
        convert_image(inner, &at_depth, STRATA_RANGE_LIMITED); /* a plain shift, whatever the range */
}

void originals_replace(const Originals *originals, const StreamHeader *stream, int layer,
                       const StrataImage *image)
{
    take_source(original_of(originals, stream, layer), stream, image);
}

void originals_fill(const Originals *originals, const Pyramids *pyramids, const StreamHeader *stream,
                    const StrataImage *source)
{
    take_source(&originals->size[0].view, stream, source);
    originals_scale_down(originals, pyramids);
}

void originals_scale_down(const Originals *originals, const Pyramids *pyramids)
{
    const StrataImage *full = &originals->size[0].view;
    for (int plane = 0; plane < plane_count(full); plane++) {
        uint8_t *smaller[STRATA_MAX_SPATIAL_LAYERS];
        ptrdiff_t strides[STRATA_MAX_SPATIAL_LAYERS];
        for (int i = 1; i < STRATA_MAX_SPATIAL_LAYERS; i++) {
            smaller[i - 1] = originals->size[i].view.plane[plane];
            strides[i - 1] = originals->size[i].view.stride[plane];
        }
        pyramid_build(pyramids->of[plane > 0], full->plane[plane], full->stride[plane], smaller, strides);
    }
}
