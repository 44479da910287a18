#include "layers/stand_in.h"

#include "layers/predict/upsampler.h"
#include "layers/rows.h"
#include "util/convert.h"

static void copy_picture(const Slice *slice, LayerFrame *from)
{
    progress_wait(&from->progress, PROGRESS_DONE);
    StrataImage whole = slice->own->picture.view;
    whole.width = slice->width;
    whole.height = slice->height;
    convert_image(&whole, &from->picture.view, STRATA_RANGE_UNSTATED);
}

static void scale_up(const Slice *slice, LayerFrame *below)
{
    const StreamHeader *stream = slice->stream;
    Upsample *upsample =
        upsampler_get(stream->extensions.upsampler[slice->layer])->by[stream->ratio[slice->layer - 1]];
    progress_wait(&below->progress, PROGRESS_DONE);
    for (int plane = 0; plane < end_plane(slice->planes); plane++)
        for (int y = 0; y < slice->height; y += MB_SIZE)
            for (int x = 0; x < slice->width; x += STRIP)
                upsample(slice->kit, &slice->own->picture.view, &below->picture.view, plane,
                         (Area){x, y, min_int(STRIP, slice->width - x), MB_SIZE});
}

static void fill_with_grey(const Slice *slice)
{
    const StrataImage *view = &slice->own->picture.view;
    for (int plane = 0; plane < end_plane(slice->planes); plane++)
        for (int y = 0; y < slice->height >> shift_y(view, plane); y++)
            fill_samples(image_at(view, plane, 0, y), slice->width >> shift_x(view, plane),
                         128 << slice->extra_bits, sample_log2(view));
}

void stand_in(Slice *slice, Frame *earlier)
{
    LayerFrame *own = slice->own;
    bool has_lower = frame_best_layer(slice->frame, slice->layer) >= 0;
    if (has_lower && slice_upsamples(slice))
        scale_up(slice, own - 1);
    else if (has_lower)
        copy_picture(slice, own - 1);
    else if (earlier)
        copy_picture(slice, &earlier->layer[slice->layer]);
    else
        fill_with_grey(slice);
    for (int plane = 0; plane < end_plane(slice->planes); plane++)
        extend_plane(&own->picture.view, plane, 0, slice->height, FRAME_BORDER);

    /* No sound stream refers to such a layer, but after a loss it may stand in for one. */
    for (int i = 0; i < slice->cell_stride * (slice->height / CELL); i++)
        own->cells[i] = (Cell){.motion = MOTION_NONE, .size_log2 = MB_LOG2};
    own->filter = own->proposed_filter = (Wiener){0};
    contexts_reset(&slice->contexts, slice->stream->version, 0);
}
