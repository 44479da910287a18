#include "transcoder/h26x/scaled_input.h"

#include "layers/scale/method.h"

bool scaled_input_alloc(ScaledInput *scaled, const Accumulator *accumulator, const int *methods,
                        StrataCpu cpu)
{
    int width = accumulator->sum.width, height = accumulator->sum.height, halvings = accumulator->halvings;
    *scaled =
        (ScaledInput){.by_areas = true, .merges_once = halvings == 1 && methods[0] == method_find("merge")};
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

static void merge_macroblock(const ScaledInput *scaled, int column, int row)
{
    StrataImage half = picture_as_image(&scaled->smaller[0].view);
    MacroblockPixels from =
        pixels_in_frame(&scaled->input.decoded.view, LINES_FRAME, 2 * MACROBLOCK_SIDE, column, row);
    MacroblockPixels to = pixels_in_frame(&half, LINES_FRAME, MACROBLOCK_SIDE, column, row);
    for (int block = 0; block < MACROBLOCK_BLOCKS; block++) {
        BlockPlace place = block_place(block);
        halve_cell(&scaled->input.kernels,
                   rows_from(from.plane[place.plane], place.x * MACROBLOCK_SIDE, place.y * MACROBLOCK_SIDE),
                   block_pixels(&to, block, false, STRATA_CHROMA_420));
    }
}

static void scale_area(const ScaledInput *scaled, const StrataPicture *sizes, int halvings, int column,
                       int row)
{
    StrataPicture areas[1 + MAX_HALVINGS];
    for (int i = 0; i <= halvings; i++)
        areas[i] = area_of(sizes[i], MACROBLOCK_SIDE << (halvings - i), column, row);
    picture_pyramid_build(scaled->pyramid, &areas[0], &areas[1]);
}

static void scale_changed_areas(const ScaledInput *scaled, const Accumulator *accumulator,
                                const StrataPicture *sizes)
{
    int halvings = accumulator->halvings;
    for (int row = 0; row < accumulator->sum.rows >> halvings; row++)
        for (int column = 0; column < accumulator->sum.columns >> halvings; column++) {
            if (scaled->filled && !accumulator_changes(accumulator, column, row))
                continue;
            if (scaled->merges_once)
                merge_macroblock(scaled, column, row);
            else
                scale_area(scaled, sizes, halvings, column, row);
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
