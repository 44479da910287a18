#include "transcoder/h26x/scaled_input.h"

#include "layers/scale/method.h"

bool scaled_input_alloc(ScaledInput *scaled, const Accumulator *accumulator, const int *methods,
                        StrataCpu cpu)
{
    int width = accumulator->sum.width, height = accumulator->sum.height, halvings = accumulator->halvings;
    *scaled = (ScaledInput){.by_areas = true};
    for (int i = 0; i < halvings; i++) {
        scaled->by_areas &= method_get(methods[i])->cell > 0;
        if (!picture_alloc(&scaled->smaller[i], width >> (i + 1), height >> (i + 1), 0))
            return false;
    }
    int side = MACROBLOCK_SIDE << halvings;
    scaled->pyramid = scaled->by_areas ? picture_pyramid_create(side, side, halvings, methods, cpu)
                                       : picture_pyramid_create(width, height, halvings, methods, cpu);
    return scaled->pyramid && frame_store_alloc(&scaled->input, width, height, STRATA_CHROMA_420, cpu);
}

void scaled_input_free(ScaledInput *scaled)
{
    frame_store_free(&scaled->input);
    picture_pyramid_destroy(scaled->pyramid);
    for (int i = 0; i < MAX_HALVINGS; i++)
        picture_free(&scaled->smaller[i]);
}

static StrataPicture area_of(StrataPicture picture, int side, int column, int row)
{
    for (int plane = 0; plane < 3; plane++)
        picture.plane[plane] =
            sample_at(&picture, plane, column * side >> (plane > 0), row * side >> (plane > 0));
    picture.width = picture.height = side;
    return picture;
}

static void scale_changed_areas(const ScaledInput *scaled, const Accumulator *accumulator,
                                const StrataPicture *sizes)
{
    int halvings = accumulator->halvings;
    for (int row = 0; row < accumulator->sum.rows >> halvings; row++)
        for (int column = 0; column < accumulator->sum.columns >> halvings; column++) {
            if (scaled->filled && !accumulator_changes(accumulator, column, row))
                continue;
            StrataPicture areas[1 + MAX_HALVINGS];
            for (int i = 0; i <= halvings; i++)
                areas[i] = area_of(sizes[i], MACROBLOCK_SIDE << (halvings - i), column, row);
            picture_pyramid_build(scaled->pyramid, &areas[0], &areas[1]);
        }
}

StrataPicture scaled_input_update(ScaledInput *scaled, const Accumulator *accumulator)
{
    StrataPicture sizes[1 + MAX_HALVINGS] = {picture_of_image(&scaled->input.decoded.view)};
    if (accumulator->halvings == 0)
        return sizes[0];
    for (int i = 0; i < accumulator->halvings; i++)
        sizes[1 + i] = scaled->smaller[i].view;
    if (scaled->by_areas)
        scale_changed_areas(scaled, accumulator, sizes);
    else
        picture_pyramid_build(scaled->pyramid, &sizes[0], &sizes[1]);
    scaled->filled = true;
    return sizes[accumulator->halvings];
}
