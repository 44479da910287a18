#include "transcoder/mpeg/conceal.h"

void mpeg_lose_macroblocks(const CodedPicture *picture, int first, int end)
{
    for (int i = first; i < end; i++)
        picture->macroblocks[i] = (Macroblock){.lost = true};
}

/* A second field has the first, which is nearer in time than any other. */
static MacroblockMotion no_motion(const CodedPicture *picture)
{
    bool from_first_field = picture->second_field && picture->type != PICTURE_B;
    return (MacroblockMotion){.field_select = {{(picture->lines == LINES_BOTTOM) != from_first_field}}};
}

static const Macroblock *sound_neighbour(const CodedPicture *picture, int column, int row)
{
    for (int y = row - 1; y <= row + 1; y += 2)
        if (y >= 0 && y < picture->rows && !coded_macroblock(picture, column, y)->lost)
            return coded_macroblock(picture, column, y);
    return NULL;
}

void mpeg_conceal_lost(const CodedPicture *picture)
{
    for (int row = 0; row < picture->rows; row++)
        for (int column = 0; column < picture->columns; column++) {
            Macroblock *macroblock = coded_macroblock(picture, column, row);
            if (!macroblock->lost)
                continue;
            const Macroblock *neighbour = sound_neighbour(picture, column, row);
            macroblock->motion = neighbour ? neighbour->motion : no_motion(picture);
        }
}

void mpeg_predict_backward_only(const CodedPicture *picture)
{
    for (int i = 0; i < picture->columns * picture->rows; i++) {
        MacroblockMotion *motion = &picture->macroblocks[i].motion;
        if (motion->direction == DIRECTION_FORWARD)
            *motion = (MacroblockMotion){.field_select = {{0}, {picture->lines == LINES_BOTTOM}}};
        motion->direction = DIRECTION_BACKWARD;
    }
}
