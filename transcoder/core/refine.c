#include "transcoder/core/refine.h"

#include <limits.h>
#include <string.h>

enum {
    MAX_STEPS = 8,
    MEMORY_SIDE = 8, /* vectors are remembered by their components' last bits */
};

/* The search for one vector. */
typedef struct Refinement {
    const MotionSearch *search;
    int direction, height;
    Rows source, reference; /* where a vector of zero points */
    HalfPelVector predicted, low, high;
    HalfPelVector best;
    int difference, cost; /* of the best */
    uint64_t remembered;  /* a bit for each entry of `tried` that is set */
    HalfPelVector tried[MEMORY_SIDE * MEMORY_SIDE];
} Refinement;

/* The macroblock whose motion is sought. */
typedef struct Subject {
    const MotionSearch *search;
    Rows source;
    int column, row;
} Subject;

/* A choice without its bits. */
typedef struct Match {
    MacroblockMotion motion;
    int difference;
} Match;

/* For a vector from the lines `from` of the reference to the lines `to` of the macroblock. */
ALWAYS_INLINE void begin(Refinement *refinement, const Subject *subject, int direction, Lines from, Lines to)
{
    const MotionSearch *search = subject->search;
    const StrataImage *frame = search->compensation.frames[direction][0];
    bool field = to != LINES_FRAME;
    int height = MACROBLOCK_SIDE >> field, x = subject->column * MACROBLOCK_SIDE, y = subject->row * height;
    HalfPelVector limit = search->prices->limit[direction];
    HalfPelVector predicted = search->prices->predicted[direction][to == LINES_BOTTOM];
    refinement->search = search;
    refinement->direction = direction;
    refinement->height = height;
    refinement->source = rows_of_field(subject->source, to);
    refinement->reference = rows_from(plane_rows(frame, 0, from), x, y);
    refinement->predicted = field ? in_field_lines(predicted) : predicted;
    refinement->low = (HalfPelVector){-min_int(limit.x, 2 * x), -min_int(limit.y >> field, 2 * y)};
    refinement->high =
        (HalfPelVector){min_int(limit.x - 1, 2 * (frame->width - MACROBLOCK_SIDE - x)),
                        min_int((limit.y >> field) - 1, 2 * ((frame->height >> field) - height - y))};
    refinement->best = (HalfPelVector){0, 0};
    refinement->difference = refinement->cost = INT_MAX;
    refinement->remembered = 0;
}

static void try_vector(Refinement *refinement, HalfPelVector vector)
{
    vector.x = clamp_int(vector.x, refinement->low.x, refinement->high.x);
    vector.y = clamp_int(vector.y, refinement->low.y, refinement->high.y);
    int entry = (vector.x & (MEMORY_SIDE - 1)) + (vector.y & (MEMORY_SIDE - 1)) * MEMORY_SIDE;
    if (refinement->remembered >> entry & 1 && same_half_pel_vector(refinement->tried[entry], vector))
        return;
    refinement->remembered |= (uint64_t)1 << entry;
    refinement->tried[entry] = vector;

    const MotionSearch *search = refinement->search;
    Rows from = rows_from(refinement->reference, vector.x >> 1, vector.y >> 1);
    int difference =
        search->compensation.kernels->sad(refinement->source.at, refinement->source.stride, from.at,
                                          from.stride, refinement->height, half_pel_mode(vector));
    int cost = difference + search->lambda * vector_bits(search->prices, refinement->direction, vector,
                                                         refinement->predicted);
    if (cost < refinement->cost) {
        refinement->cost = cost;
        refinement->difference = difference;
        refinement->best = vector;
    }
}

static void descend(Refinement *refinement, int stride)
{
    for (int step = 0; step < MAX_STEPS; step++) {
        HalfPelVector center = refinement->best;
        try_vector(refinement, (HalfPelVector){center.x - stride, center.y});
        try_vector(refinement, (HalfPelVector){center.x + stride, center.y});
        try_vector(refinement, (HalfPelVector){center.x, center.y - stride});
        try_vector(refinement, (HalfPelVector){center.x, center.y + stride});
        if (same_half_pel_vector(center, refinement->best))
            break;
    }
}

static Match match_frame(const Subject *subject, int direction, const InheritedVector *inherited, int count)
{
    Refinement refinement;
    begin(&refinement, subject, direction, LINES_FRAME, LINES_FRAME);
    try_vector(&refinement, refinement.predicted);
    try_vector(&refinement, (HalfPelVector){0, 0});
    for (int i = 0; i < count; i++)
        try_vector(&refinement, inherited[i].vector);
    if (count) {
        try_vector(&refinement, mean_vector(inherited, count));
    } else if (subject->row > 0) {
        const Macroblock *above =
            coded_macroblock(subject->search->picture, subject->column, subject->row - 1);
        try_vector(&refinement, above->motion.vectors[direction][0]);
    }
    if (!count) /* nothing tells where to look */
        descend(&refinement, 2);
    descend(&refinement, 1);
    Match match = {{.direction = (uint8_t)direction}, refinement.difference};
    match.motion.vectors[direction][0] = refinement.best;
    return match;
}

/* The vector between two fields that moves a frame by `displacement`. */
static HalfPelVector between_fields(HalfPelVector displacement, Lines from, Lines to)
{
    return (HalfPelVector){displacement.x, displacement.y / 2 - from + to};
}

/* `whole` is the best vector for the frame. */
static Match match_fields(const Subject *subject, int direction, const InheritedVector *inherited, int count,
                          HalfPelVector whole)
{
    Match match = {{.direction = (uint8_t)direction, .partition = PARTITION_FIELDS}, 0};
    for (Lines to = LINES_TOP; to <= LINES_BOTTOM; to++) {
        Refinement refinements[2];
        for (Lines from = LINES_TOP; from <= LINES_BOTTOM; from++) {
            begin(&refinements[from], subject, direction, from, to);
            try_vector(&refinements[from], refinements[from].predicted);
            try_vector(&refinements[from], between_fields(whole, from, to));
        }
        for (int i = 0; i < count; i++)
            if (inherited[i].to == to)
                try_vector(&refinements[inherited[i].from],
                           between_fields(inherited[i].vector, inherited[i].from, to));
        bool from = refinements[LINES_BOTTOM].cost < refinements[LINES_TOP].cost;
        descend(&refinements[from], 1);
        match.motion.field_select[direction][to] = from;
        match.motion.vectors[direction][to] = refinements[from].best;
        match.difference += refinements[from].difference;
    }
    return match;
}

static MotionChoice priced(const MotionSearch *search, const MacroblockMotion *motion, int difference)
{
    Macroblock macroblock = {.motion = *motion};
    return (MotionChoice){*motion, difference + search->lambda * search->prices->header_bits(
                                                                     search->prices->writer, &macroblock)};
}

MotionChoice weigh_motion(const MotionSearch *search, Rows source, int column, int row,
                          const MacroblockMotion *motion)
{
    MacroblockBuffer buffer;
    MacroblockPixels prediction = pixels_in_buffer(&buffer);
    predict_macroblock_luma(&search->compensation, motion, column, row, &prediction);
    return priced(search, motion,
                  search->compensation.kernels->sad(source.at, source.stride, buffer.luma, MACROBLOCK_SIDE,
                                                    MACROBLOCK_SIDE, 0));
}

static void keep_cheaper(MotionChoice *best, MotionChoice other)
{
    if (other.cost < best->cost)
        *best = other;
}

static MacroblockMotion both_ways(MacroblockMotion forward, const MacroblockMotion *backward)
{
    forward.direction = DIRECTION_BOTH;
    memcpy(forward.vectors[1], backward->vectors[1], sizeof forward.vectors[1]);
    memcpy(forward.field_select[1], backward->field_select[1], sizeof forward.field_select[1]);
    return forward;
}

MotionChoice refine_motion(const MotionSearch *search, Rows source, int column, int row)
{
    Subject subject = {search, source, column, row};
    int directions = 1 + (search->picture->type == PICTURE_B), partitions = 1 + search->picture->interlaced;
    int first = search->picture->backward_only ? DIRECTION_BACKWARD : DIRECTION_FORWARD;
    Match matches[2][2]; /* by partition and direction */
    MotionChoice best = {.cost = INT_MAX};
    for (int direction = first; direction < directions; direction++) {
        InheritedVector inherited[MAX_INHERITED];
        int count = search->inheritance
                        ? inherited_vectors(search->inheritance, column, row, direction, inherited)
                        : 0;
        Match *whole = &matches[PARTITION_WHOLE][direction];
        *whole = match_frame(&subject, direction, inherited, count);
        if (partitions > 1)
            matches[PARTITION_FIELDS][direction] =
                match_fields(&subject, direction, inherited, count, whole->motion.vectors[direction][0]);
    }
    for (int partition = 0; partition < partitions; partition++) {
        const Match *match = matches[partition];
        for (int direction = first; direction < directions; direction++)
            keep_cheaper(&best, priced(search, &match[direction].motion, match[direction].difference));
        if (directions - first > 1) {
            MacroblockMotion both = both_ways(match[0].motion, &match[1].motion);
            keep_cheaper(&best, weigh_motion(search, source, column, row, &both));
        }
    }
    return best;
}
