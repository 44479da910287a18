#include "transcoder/mpeg/outlook.h"

#include "transcoder/mpeg/syntax/slice.h"

enum {
    MOST_SLICES = 1 << 16, /* that count for a frame's quantiser */
};

static StrataInterlace interlace_of(const MpegPictureHeader *header)
{
    if (header->progressive_frame)
        return STRATA_PROGRESSIVE;
    return mpeg_top_field_first(header) ? STRATA_TOP_FIELD_FIRST : STRATA_BOTTOM_FIELD_FIRST;
}

static void note_picture(Outlook *outlook, ByteSpan bytes, uint64_t slice_offset)
{
    MpegHeaders headers = mpeg_read_headers(bytes, &outlook->sequence, false);
    const MpegPictureHeader *header = &headers.picture;
    outlook->sequence = headers.sequence;
    if (!headers.has_picture || !headers.sequence.width)
        return;
    bool is_field = header->lines != LINES_FRAME, is_second = is_field && outlook->awaits_field;
    outlook->awaits_field = is_field && !is_second;
    outlook->nonlinear_steps = header->nonlinear_steps;
    if (!is_second)
        outlook->frames[outlook->count++] =
            (ComingFrame){.offset = slice_offset,
                          .type = header->type,
                          .fields = mpeg_fields_shown(&headers.sequence, header),
                          .interlace = interlace_of(header)};
}

/* `at` is its start code, and the byte after that is there. */
static void note_slice(Outlook *outlook, const uint8_t *at, size_t size)
{
    if (!outlook->count)
        return;
    ComingFrame *frame = &outlook->frames[outlook->count - 1];
    if (frame->slices < MOST_SLICES) {
        frame->bytes += size;
        frame->step_sum += mpeg_step_of_code(at[START_CODE_SIZE] >> 3, outlook->nonlinear_steps);
        frame->slices++;
    }
}

static void forget_before(Outlook *outlook, uint64_t offset)
{
    int past = 0;
    while (past < outlook->count && outlook->frames[past].offset < offset)
        past++;
    outlook->count -= past;
    memmove(outlook->frames, outlook->frames + past, (size_t)outlook->count * sizeof *outlook->frames);
    if (outlook->scanned < offset)
        outlook->scanned = offset;
    outlook->in_headers &= outlook->headers >= offset;
}

bool outlook_update(Outlook *outlook, ByteSpan bytes, uint64_t offset, bool is_all, int wanted)
{
    assert(wanted <= MAX_OUTLOOK);
    forget_before(outlook, offset);
    const uint8_t *at = mpeg_find_start_code(bytes.start + (outlook->scanned - offset), bytes.end);
    for (const uint8_t *next; outlook->count <= wanted && at < bytes.end; at = next) {
        uint64_t here = outlook->scanned = offset + (uint64_t)(at - bytes.start);
        next = mpeg_find_start_code(at + START_CODE_SIZE, bytes.end);
        if (next == bytes.end && !is_all)
            return false;
        bool is_slice = mpeg_is_slice(at[3]) && next > at + START_CODE_SIZE;
        if (is_slice && outlook->in_headers)
            note_picture(outlook, (ByteSpan){bytes.start + (outlook->headers - offset), at}, here);
        if (is_slice)
            note_slice(outlook, at, (size_t)(next - at));
        else if (!outlook->in_headers)
            outlook->headers = here;
        outlook->in_headers = !is_slice;
        outlook->scanned = here + (uint64_t)(next - at);
    }
    outlook->ended = is_all && outlook->count <= wanted;
    return outlook->count > wanted || is_all;
}
