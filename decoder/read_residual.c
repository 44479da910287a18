#include "decoder/read.h"

ALWAYS_INLINE int read_last(RangeDecoder *coder, CoefficientContexts *contexts, TransformSize size)
{
    int bits = last_group_bits(size), node = 1;
    for (int i = 0; i < bits; i++)
        node = 2 * node + read_bit(coder, &contexts->last[node - 1]);
    int group = node - (1 << bits);
    return min_int(last_group_start(group) + read_bypass(coder, last_offset_bits(group)),
                   transform_samples(size) - 1);
}

/* `traced` is a constant, so that the loop is compiled once without the trace. */
ALWAYS_INLINE void read_scanned(Reader *reader, CoefficientContexts *contexts, TransformSize size,
                                int16_t *levels, bool dependent, bool traced)
{
    /* A local copy stays in registers. */
    RangeDecoder coder = reader->coder;
    coder.trace = traced ? coder.trace : NULL;
    const int most = reader->slice->extra_bits ? INT16_MAX >> dependent : MAX_LEVEL;
    const ScanStep *steps = reader->slice->kit->scan[size].step;
    Neighbourhood neighbourhood;
    neighbourhood_clear(&neighbourhood, size);
    if (size == TRANSFORM_8)
        memset(levels, 0, UNIT_SAMPLES * sizeof *levels);
    else
        memset(levels, 0, (size_t)transform_samples(size) * sizeof *levels);

    int last = end_element(&coder, "last", read_last(&coder, contexts, size));
    for (int i = last, state = 0; i >= 0; i--) {
        ScanStep step = steps[i];
        int near = neighbourhood.at[step.place], magnitude = 1;
        bool odd = state_is_odd(state);
        if (i < last && !read_flag(&coder, "nonzero", nonzero_context(contexts, step, near, odd))) {
            state = dependent ? next_state(state, 0) : 0;
            continue;
        }
        while (magnitude <= LEVEL_BINS &&
               read_decision(&coder, above_context(contexts, step, near, odd, i == last, magnitude)))
            magnitude++;
        if (magnitude > LEVEL_BINS)
            magnitude = min_int(magnitude + read_escape(&coder, escape_order(near)), most);
        neighbourhood_add(&neighbourhood, step, end_element(&coder, "magnitude", magnitude));
        state = dependent ? next_state(state, magnitude) : 0;
        int level = (magnitude << dependent) - odd,
            negative = end_element(&coder, "sign", read_bypass(&coder, 1));
        levels[step.position] = (int16_t)(level - 2 * level * negative);
    }
    reader->coder = coder;
}

static void read_levels(Reader *reader, const MbContexts *near, int unit, TransformSize size, BasisPair bases,
                        int16_t *levels)
{
    const Slice *slice = reader->slice;
    CoefficientContexts *contexts = coefficient_contexts(near->all, near->kind, unit, size, bases);
    bool dependent = is_dependent(slice, plane_qp(slice, slice->qp, unit_plane(unit)), unit_plane(unit));
    if (reader->coder.trace)
        read_scanned(reader, contexts, size, levels, dependent, true);
    else if (dependent)
        read_scanned(reader, contexts, size, levels, true, false);
    else
        read_scanned(reader, contexts, size, levels, false, false);
}

static BasisPair read_bases(RangeDecoder *coder, const MbContexts *near, int unit, TransformSize size)
{
    if (!bases_are_sent(near, unit, size))
        return (BasisPair){0};
    int across = read_index(coder, "basis", basis_contexts(near, size, -1), BASIS_COUNT - 1);
    return (BasisPair){
        (uint8_t)across,
        (uint8_t)read_index(coder, "basis", basis_contexts(near, size, across), BASIS_COUNT - 1)};
}

static void read_unit(Reader *reader, const MbContexts *near, MbResidual *mb, int unit)
{
    RangeDecoder *coder = &reader->coder;
    if (!read_flag(coder, "unit_coded", unit_context(near, mb, unit)))
        return;
    TransformSize size = near->mode == TRANSFORM_MODE_4X4 ? TRANSFORM_4 : TRANSFORM_8;
    while (near->mode == TRANSFORM_MODE_ADAPTIVE && size > smallest_transform(unit) &&
           read_flag(coder, "transform_split", transform_split_context(near, unit, size)))
        size--;
    mb->transform[unit] = (uint8_t)size;
    mb->bases[unit] = read_bases(coder, near, unit, size);

    int count = blocks_per_unit(size);
    unsigned coded = 0;
    for (int i = 0; i < count; i++) {
        bool must_be_coded = i == count - 1 && !coded;
        coded |= (unsigned)(must_be_coded ||
                            read_flag(coder, "block_coded", small_block_context(near, unit, size, coded, i)))
                 << i;
    }
    mb->coded[unit] = (uint16_t)coded;
    for (; coded; coded &= coded - 1)
        read_levels(reader, near, unit, size, mb->bases[unit],
                    &mb->levels[unit * UNIT_SAMPLES + __builtin_ctz(coded) * transform_samples(size)]);
}

void read_residual(Reader *reader, const Block *block, int x, int y, MbResidual *mb)
{
    Slice *slice = reader->slice;
    trace_move(reader->coder.trace, x, y);
    memset(mb->coded, 0, sizeof mb->coded);
    if (mb_flag_is_sent(block) && !read_flag(&reader->coder, "mb_coded", mb_flag_context(slice, block, x, y)))
        return;
    int delta = 0;
    if (slice_needs_qp(slice, x, y))
        delta = end_element(&reader->coder, "qp_delta",
                            read_difference(&reader->coder, slice->contexts.qp_delta));
    mb->qp = slice_take_qp(slice, x, y, delta);
    MbContexts near = mb_contexts(slice, block, x, y);
    int unit = 0;
    if (mb_allows_16(slice, block) && read_flag(&reader->coder, "transform_16", near.transform_16)) {
        mb->transform[0] = TRANSFORM_16;
        mb->coded[0] = 1;
        mb->bases[0] = read_bases(&reader->coder, &near, 0, TRANSFORM_16);
        read_levels(reader, &near, 0, TRANSFORM_16, mb->bases[0], mb->levels);
        unit = LUMA_UNITS;
    }
    for (; unit < slice->unit_count; unit++)
        read_unit(reader, &near, mb, unit);
    slice_note_residual(slice, x, y, mb);
}
