#include "transcoder/core/inherit.h"

#include <limits.h>
#include <stdlib.h>

bool inheritance_alloc(Inheritance *inheritance, int width, int height, AxisRatio across, AxisRatio down)
{
    *inheritance = (Inheritance){across, down, width / MACROBLOCK_SIDE, height / MACROBLOCK_SIDE, {NULL}};
    for (int direction = 0; direction < 2; direction++)
        inheritance->sources[direction] =
            calloc((size_t)inheritance->columns * (size_t)inheritance->rows, sizeof(SourceVectors));
    return inheritance->sources[0] && inheritance->sources[1];
}

void inheritance_free(Inheritance *inheritance)
{
    free(inheritance->sources[0]);
    free(inheritance->sources[1]);
}

static InheritedVector inherit(const Inheritance *inheritance, HalfPelVector vector, Lines from, Lines to)
{
    int down = from == LINES_FRAME ? vector.y : 2 * (vector.y + from - to);
    return (InheritedVector){
        {divide_rounding(vector.x * inheritance->across.small, inheritance->across.large),
         divide_rounding(down * inheritance->down.small, inheritance->down.large)},
        from,
        to};
}

static void take_from_frame(const Inheritance *inheritance, const CodedPicture *picture, int direction)
{
    for (int i = 0; i < picture->columns * picture->rows; i++) {
        const Macroblock *macroblock = &picture->macroblocks[i];
        const MacroblockMotion *motion = &macroblock->motion;
        SourceVectors *source = &inheritance->sources[direction][i];
        bool fields = motion->partition == PARTITION_FIELDS;
        source->count = macroblock->intra || !motion_uses(motion, direction) ? 0 : motion_parts(motion);
        for (int part = 0; part < source->count; part++)
            source->part[part] = inherit(inheritance, motion->vectors[direction][part],
                                         fields ? motion->field_select[direction][part] : LINES_FRAME,
                                         fields ? part : LINES_FRAME);
    }
}

/* A field's macroblock covers two of the frame. */
static void take_from_field(const Inheritance *inheritance, const CodedPicture *picture, int direction)
{
    for (int row = 0; row < inheritance->rows; row++)
        for (int column = 0; column < inheritance->columns; column++) {
            const Macroblock *macroblock = coded_macroblock(picture, column, row / 2);
            const MacroblockMotion *motion = &macroblock->motion;
            SourceVectors *source = &inheritance->sources[direction][row * inheritance->columns + column];
            int part = row % motion_parts(motion);
            Lines from = motion->field_select[direction][part];
            bool within_frame = picture->second_field && picture->type != PICTURE_B && from != picture->lines;
            if (!picture->second_field)
                source->count = 0;
            if (!macroblock->intra && motion_uses(motion, direction) && !within_frame)
                source->part[source->count++] =
                    inherit(inheritance, motion->vectors[direction][part], from, picture->lines);
        }
}

void inheritance_take(const Inheritance *inheritance, const CodedPicture *picture)
{
    for (int direction = 0; direction <= (picture->type == PICTURE_B); direction++)
        (picture->lines == LINES_FRAME ? take_from_frame : take_from_field)(inheritance, picture, direction);
}

/* The input's macroblocks, along one axis, whose middles lie under one of the output. */
typedef struct SourceSpan {
    int first, last, step;
} SourceSpan;

static SourceSpan span_under(AxisRatio ratio, int place, int count)
{
    int start = (place * MACROBLOCK_SIDE + ratio.cropped) * ratio.large, unit = MACROBLOCK_SIDE * ratio.small;
    int first = min_int((start + unit / 2) / unit, count - 1);
    int last = clamp_int((start + MACROBLOCK_SIDE * ratio.large + unit / 2) / unit - 1, first, count - 1);
    return (SourceSpan){first, last, (last - first) / SOURCES_PER_AXIS + 1};
}

int inherited_vectors(const Inheritance *inheritance, int column, int row, int direction,
                      InheritedVector vectors[MAX_INHERITED])
{
    SourceSpan across = span_under(inheritance->across, column, inheritance->columns);
    SourceSpan down = span_under(inheritance->down, row, inheritance->rows);
    int count = 0;
    for (int y = down.first; y <= down.last; y += down.step)
        for (int x = across.first; x <= across.last; x += across.step) {
            const SourceVectors *source = &inheritance->sources[direction][y * inheritance->columns + x];
            vectors[count] = source->part[0];
            vectors[count + 1] = source->part[1];
            count += source->count;
        }
    return count;
}

HalfPelVector mean_vector(const InheritedVector *vectors, int count)
{
    assert(count > 0);
    HalfPelVector sum = {0, 0};
    for (int i = 0; i < count; i++) {
        sum.x += vectors[i].vector.x;
        sum.y += vectors[i].vector.y;
    }
    return (HalfPelVector){divide_rounding(sum.x, count), divide_rounding(sum.y, count)};
}

HalfPelVector median_vector(const InheritedVector *vectors, int count)
{
    assert(count > 0);
    int best = 0, least = INT_MAX;
    for (int i = 0; i < count; i++) {
        int distance = 0;
        for (int j = 0; j < count; j++)
            distance += abs(vectors[i].vector.x - vectors[j].vector.x) +
                        abs(vectors[i].vector.y - vectors[j].vector.y);
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    return vectors[best].vector;
}
