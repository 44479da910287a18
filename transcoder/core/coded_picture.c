#include "transcoder/core/coded_picture.h"

#include <stdlib.h>
#include <string.h>

static size_t macroblock_count(const CodedPicture *picture)
{
    return (size_t)picture->columns * (size_t)picture->rows;
}

bool coded_picture_alloc(CodedPicture *picture, int width, int height, StrataChroma chroma)
{
    assert(width % MACROBLOCK_SIDE == 0 && height % MACROBLOCK_SIDE == 0);
    *picture = (CodedPicture){.chroma = chroma,
                              .width = width,
                              .height = height,
                              .columns = width / MACROBLOCK_SIDE,
                              .rows = height / MACROBLOCK_SIDE,
                              .type = PICTURE_P,
                              .lines = LINES_FRAME};
    size_t blocks = macroblock_count(picture) * (size_t)blocks_in_macroblock(chroma);
    picture->macroblocks = calloc(macroblock_count(picture), sizeof(Macroblock));
    picture->blocks = aligned_alloc(sizeof(CoeffBlock), blocks * sizeof(CoeffBlock));
    return picture->macroblocks && picture->blocks;
}

void coded_picture_free(CodedPicture *picture)
{
    free(picture->macroblocks);
    free(picture->blocks);
    *picture = (CodedPicture){0};
}

void coded_picture_clear(const CodedPicture *picture)
{
    memset(picture->macroblocks, 0, macroblock_count(picture) * sizeof(Macroblock));
}

bool coded_picture_is_intra(const CodedPicture *picture)
{
    for (size_t i = 0; i < macroblock_count(picture); i++)
        if (!picture->macroblocks[i].intra)
            return false;
    return true;
}
