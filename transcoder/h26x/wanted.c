#include "transcoder/h26x/wanted.h"

#include "layers/scale/method.h"

bool wanted_alloc(Wanted *wanted, const Backlog *backlog, const int *methods, StrataCpu cpu)
{
    int width = backlog->sum.width, height = backlog->sum.height, halvings = backlog->halvings;
    *wanted = (Wanted){.by_areas = true};
    for (int i = 0; i < halvings; i++) {
        wanted->by_areas &= method_get(methods[i])->cell > 0;
        if (!picture_alloc(&wanted->smaller[i], width >> (i + 1), height >> (i + 1), 0))
            return false;
    }
    int side = MACROBLOCK_SIDE << halvings;
    wanted->pyramid = wanted->by_areas ? pyramid_create(side, side, halvings, methods, cpu)
                                       : pyramid_create(width, height, halvings, methods, cpu);
    return wanted->pyramid && screen_alloc(&wanted->input, width, height, cpu);
}

void wanted_free(Wanted *wanted)
{
    screen_free(&wanted->input);
    pyramid_destroy(wanted->pyramid);
    for (int i = 0; i < MAX_HALVINGS; i++)
        picture_free(&wanted->smaller[i]);
}

static StrataPicture area_of(StrataPicture picture, int side, int column, int row)
{
    for (int plane = 0; plane < 3; plane++)
        picture.plane[plane] =
            sample_at(&picture, plane, column * side >> (plane > 0), row * side >> (plane > 0));
    picture.width = picture.height = side;
    return picture;
}

static void scale_changed_areas(const Wanted *wanted, const Backlog *backlog, const StrataPicture *sizes)
{
    int halvings = backlog->halvings;
    for (int row = 0; row < backlog->sum.rows >> halvings; row++)
        for (int column = 0; column < backlog->sum.columns >> halvings; column++) {
            if (wanted->filled && !backlog_changes(backlog, column, row))
                continue;
            StrataPicture areas[1 + MAX_HALVINGS];
            for (int i = 0; i <= halvings; i++)
                areas[i] = area_of(sizes[i], MACROBLOCK_SIDE << (halvings - i), column, row);
            pyramid_build(wanted->pyramid, &areas[0], &areas[1]);
        }
}

const StrataPicture *wanted_update(Wanted *wanted, const Backlog *backlog)
{
    if (backlog->halvings == 0)
        return &wanted->input.shown.view;
    StrataPicture sizes[1 + MAX_HALVINGS] = {wanted->input.shown.view};
    for (int i = 0; i < backlog->halvings; i++)
        sizes[1 + i] = wanted->smaller[i].view;
    if (wanted->by_areas)
        scale_changed_areas(wanted, backlog, sizes);
    else
        pyramid_build(wanted->pyramid, &sizes[0], &sizes[1]);
    wanted->filled = true;
    return &wanted->smaller[backlog->halvings - 1].view;
}
