#include "transcoder/mpeg/unit.h"

#include "transcoder/mpeg/conceal.h"
#include "transcoder/mpeg/syntax/read_slice.h"

enum {
    NO_HEADER = -1,
    /* Damage is noticed only some way after it, so this many macroblocks before that are given up too. */
    DISTRUSTED_MACROBLOCKS = 2,
};

/* What lies between one start code and the next. */
typedef struct Segment {
    int code;
    BitReader bits;
    ByteSpan bytes; /* with the start code */
} Segment;

/* Takes the first out of `rest`, which begins at a start code and is not empty. */
static Segment take_segment(ByteSpan *rest)
{
    const uint8_t *start = rest->start, *body = start + START_CODE_SIZE;
    rest->start = mpeg_find_start_code(body, rest->end);
    return (Segment){body[-1], {body, 0, 8 * (size_t)(rest->start - body)}, {start, rest->start}};
}

/* Of several, those that follow the first without a gap. */
static void add_user_data(ByteSpan *data, ByteSpan more)
{
    if (!data->start)
        *data = more;
    else if (data->end == more.start)
        data->end = more.end;
}

/* Takes a sequence header and what belongs to it out of `rest`. */
static bool read_sequence(ByteSpan *rest, MpegSequence *sequence)
{
    Segment segment = take_segment(rest);
    bool valid = mpeg_read_sequence_header(&segment.bits, sequence);
    while (rest->start < rest->end &&
           (rest->start[3] == START_EXTENSION || rest->start[3] == START_USER_DATA)) {
        segment = take_segment(rest);
        valid = valid &&
                (segment.code == START_USER_DATA || mpeg_read_sequence_extension(&segment.bits, sequence));
    }
    return valid;
}

/* Any segment after the sequence's. `owner` is the header before it. False if it is not valid. */
static bool read_header(MpegHeaders *headers, Segment segment, int *owner)
{
    if (segment.code == START_GROUP || segment.code == START_PICTURE)
        *owner = segment.code;
    if (segment.code == START_GROUP)
        return mpeg_read_group_header(&segment.bits, &headers->group);
    if (segment.code == START_PICTURE)
        return headers->has_picture =
                   mpeg_read_picture_header(&segment.bits, &headers->sequence, &headers->picture);
    if (segment.code == START_USER_DATA)
        add_user_data(*owner == START_PICTURE ? &headers->picture_data : &headers->group_data, segment.bytes);
    if (segment.code == START_EXTENSION && headers->has_picture)
        return headers->has_picture =
                   mpeg_read_picture_extension(&segment.bits, &headers->sequence, &headers->picture);
    return segment.code == START_USER_DATA || segment.code == START_EXTENSION ||
           segment.code == START_SEQUENCE_END;
}

MpegHeaders mpeg_read_headers(ByteSpan unit, const MpegSequence *sequence, bool keeps_sequence)
{
    MpegHeaders headers = {.sequence = *sequence};
    for (int owner = NO_HEADER;
         unit.start < unit.end && !(owner == START_PICTURE && mpeg_is_slice(unit.start[3]));) {
        if (unit.start[3] != START_SEQUENCE) {
            headers.damaged |= !read_header(&headers, take_segment(&unit), &owner);
            continue;
        }
        MpegSequence read;
        bool believed = read_sequence(&unit, &read) && !keeps_sequence;
        headers.damaged |= !believed;
        headers.has_sequence |= believed;
        if (believed)
            headers.sequence = read;
    }
    headers.has_picture =
        headers.has_picture && mpeg_picture_header_is_whole(&headers.sequence, &headers.picture);
    headers.slices = unit;
    return headers;
}

static int mean_quant(const CodedPicture *picture)
{
    int sum = 0, count = 0;
    for (int i = 0; i < picture->columns * picture->rows; i++) {
        sum += picture->macroblocks[i].step;
        count += picture->macroblocks[i].step > 0;
    }
    return count ? (sum + count) / (2 * count) : 0;
}

void mpeg_read_slices(const MpegCodes *codes, const MpegHeaders *headers, CodedPicture *picture)
{
    mpeg_shape_picture(picture, &headers->sequence, &headers->picture);
    SliceParser parser = {codes, &headers->sequence, &headers->picture, picture, .first = 0};
    int reached = 0, total = picture->columns * picture->rows;
    bool valid = !headers->damaged, in_order = true;
    for (ByteSpan rest = headers->slices; rest.start < rest.end;) {
        Segment segment = take_segment(&rest);
        /* Slices after a whole picture are of one that has lost its start code. */
        if (!mpeg_is_slice(segment.code) || (reached == total && in_order)) {
            valid &= segment.code == START_SEQUENCE_END || segment.code == START_USER_DATA;
            continue;
        }
        parser.bits = segment.bits;
        bool sound = mpeg_read_slice(&parser, segment.code);
        int end = sound ? parser.end : max_int(parser.end - DISTRUSTED_MACROBLOCKS, parser.first);
        mpeg_lose_macroblocks(picture, reached, parser.first);
        mpeg_lose_macroblocks(picture, end, parser.end);
        in_order &= parser.first == reached;
        reached = max_int(reached, parser.end);
        valid &= sound && in_order;
    }
    mpeg_lose_macroblocks(picture, reached, total);
    picture->damaged = !valid || reached < total;
    picture->quant = mean_quant(picture);
    if (picture->damaged)
        mpeg_conceal_lost(picture);
}
