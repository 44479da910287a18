#include "transcoder/mpeg/reader.h"

#include "transcoder/mpeg/conceal.h"
#include "transcoder/mpeg/unit_buffer.h"
#include "util/error.h"
#include "util/picture.h"

#include <stdlib.h>

struct MpegReader {
    MpegCodes *codes;
    UnitBuffer buffer;
    int lookahead;
    Outlook outlook;

    MpegSequence sequence;
    MpegGroup group; /* the last; its flags hold until the second I or P frame */
    int anchors;     /* how many I and P frames there are to predict from, up to 2 */
    int group_anchors;
    bool awaits_field, sequence_ended;
    int last_shown, anchor_reference; /* temporal references in this group; negative before it has one */
    MpegPicture picture;
    int64_t frames, last_damaged;
    StreamDamage damage;
};

MpegReader *mpeg_reader_create(void)
{
    MpegReader *reader = calloc(1, sizeof *reader);
    if (reader && (reader->codes = mpeg_codes_create()))
        return reader;
    free(reader);
    return NULL;
}

void mpeg_reader_destroy(MpegReader *reader)
{
    if (!reader)
        return;
    coded_picture_free(&reader->picture.coded);
    bytes_free(&reader->buffer.bytes);
    free(reader->codes);
    free(reader);
}

StrataStatus mpeg_reader_send(MpegReader *reader, const uint8_t *bytes, size_t size, StrataError *error)
{
    return unit_buffer_add(&reader->buffer, bytes, size) ? STRATA_OK : FAIL_MEMORY(error);
}

void mpeg_reader_look_ahead(MpegReader *reader, int frames)
{
    reader->lookahead = frames;
}

const StreamDamage *mpeg_reader_damage(const MpegReader *reader)
{
    return &reader->damage;
}

/* False until it has seen enough, or so much that it must do with that. */
static bool look_ahead(MpegReader *reader)
{
    Outlook *outlook = &reader->outlook;
    ByteSpan bytes = unit_buffer_pending(&reader->buffer);
    if (reader->lookahead &&
        !outlook_update(outlook, bytes, unit_buffer_offset_of(&reader->buffer, bytes.start),
                        reader->buffer.ended, reader->lookahead) &&
        bytes.end - bytes.start <= MAX_UNIT_SIZE)
        return false;
    ComingFrames *coming = &reader->picture.coming;
    coming->count = min_int(outlook->count, reader->lookahead);
    coming->are_all = outlook->ended;
    memcpy(coming->frames, outlook->frames, (size_t)coming->count * sizeof *coming->frames);
    return true;
}

static StrataStatus find_unit(MpegReader *reader, ByteSpan *unit)
{
    if (!unit_buffer_is_empty(&reader->buffer) && (reader->awaits_field || look_ahead(reader)) &&
        unit_buffer_find(&reader->buffer, unit))
        return STRATA_OK;
    return reader->buffer.ended ? STRATA_END : STRATA_AGAIN;
}

static bool same_shape(const MpegSequence *a, const MpegSequence *b)
{
    return a->width == b->width && a->height == b->height && a->chroma == b->chroma &&
           a->standard == b->standard && a->progressive == b->progressive;
}

static StrataStatus parse(MpegReader *reader, const MpegHeaders *headers, StrataError *error)
{
    const MpegSequence *sequence = &headers->sequence;
    CodedPicture *coded = &reader->picture.coded;
    int width = mpeg_coded_width(sequence), height = mpeg_coded_height(sequence);
    if (coded->width != width || coded->height != height || coded->chroma != sequence->chroma) {
        coded_picture_free(coded);
        if (!coded_picture_alloc(coded, width, height, sequence->chroma)) {
            coded_picture_free(coded);
            return FAIL_MEMORY(error);
        }
    }
    reader->picture.headers = *headers;
    coded->second_field = reader->awaits_field;
    mpeg_read_slices(reader->codes, headers, coded);
    return STRATA_OK;
}

static StrataStatus check_sequence(const MpegSequence *sequence, StrataError *error)
{
    return sequence->unsupported ? FAIL(error, STRATA_ERROR_UNSUPPORTED, "it uses %s, which is not supported",
                                        sequence->unsupported)
                                 : picture_check_size(sequence->width, sequence->height, error);
}

/* Whether its slices are. A lack of memory shows when the picture is read for good. */
static bool is_sound(MpegReader *reader, MpegHeaders headers)
{
    headers.damaged = false;
    return headers.has_picture && check_sequence(&headers.sequence, NULL) == STRATA_OK &&
           parse(reader, &headers, NULL) == STRATA_OK && !reader->picture.coded.damaged;
}

/* One wrong bit can ask for another size or for an extension. So such headers are not believed if the picture
 * is sound only without them. */
static void doubt_sequence(MpegReader *reader, ByteSpan unit, MpegHeaders *headers)
{
    if (!reader->sequence.width ||
        (same_shape(&headers->sequence, &reader->sequence) && !headers->sequence.unsupported))
        return;
    if (!headers->has_sequence) {
        headers->sequence = reader->sequence;
        return;
    }
    MpegHeaders without = mpeg_read_headers(unit, &reader->sequence, true);
    if (is_sound(reader, without) && !is_sound(reader, *headers))
        *headers = without;
}

static bool completes_frame(const MpegHeaders *first, const MpegHeaders *second)
{
    const MpegPictureHeader *a = &first->picture, *b = &second->picture;
    return second->has_picture && !second->has_sequence && !second->group.present && b->lines == !a->lines &&
           b->temporal_reference == a->temporal_reference && (a->type == PICTURE_B) == (b->type == PICTURE_B);
}

/* Of the second field that should have come. */
static MpegHeaders missing_field(const MpegHeaders *first)
{
    MpegHeaders headers = {.sequence = first->sequence, .picture = first->picture, .has_picture = true};
    headers.picture.lines = !first->picture.lines;
    return headers;
}

/* Whether whole frames are missing, by the temporal references in the order of display. Editing leaves gaps
 * at the ends of a group, and a stream of low delay may skip frames, so those do not count. */
static bool follows_gap(MpegReader *reader, const MpegHeaders *headers)
{
    int shown = headers->picture.temporal_reference, before = reader->last_shown;
    if (headers->picture.type != PICTURE_B) {
        shown = headers->has_sequence || headers->group.present ? -1 : reader->anchor_reference;
        reader->anchor_reference = headers->picture.temporal_reference;
    }
    reader->last_shown = shown;
    return before >= 0 && shown > before + 1 && !headers->sequence.low_delay;
}

/* Notes what the frame does to the references. False if it cannot be decoded for want of them. */
static bool begin_frame(MpegReader *reader, const MpegHeaders *headers)
{
    if (headers->group.present) {
        reader->group = headers->group;
        reader->group_anchors = 0;
    }
    if (headers->picture.type == PICTURE_B)
        return reader->anchors == 2 || (reader->anchors == 1 && reader->group.closed);
    reader->picture.new_shape = reader->anchors == 0;
    reader->picture.drops_leading = reader->anchors == 0 && !reader->group.closed;
    reader->anchors = min_int(reader->anchors + 1, 2);
    reader->group_anchors = min_int(reader->group_anchors + 1, 2);
    return true;
}

static void count_damage(MpegReader *reader)
{
    if (reader->last_damaged == reader->frames)
        return;
    if (reader->damage.pictures++ == 0)
        reader->damage.first_picture = reader->frames - 1;
    reader->last_damaged = reader->frames;
}

static StrataStatus read_picture(MpegReader *reader, const MpegHeaders *headers, size_t bytes,
                                 StrataError *error)
{
    StrataStatus status = parse(reader, headers, error);
    if (status != STRATA_OK)
        return status;
    CodedPicture *coded = &reader->picture.coded;
    bool leading = coded->type == PICTURE_B && reader->group_anchors < 2;
    coded->backward_only = leading && (reader->group.closed || reader->group.broken_link);
    if (coded->type == PICTURE_B && (reader->anchors < 2 || (leading && reader->group.broken_link)))
        mpeg_predict_backward_only(coded);
    coded->damaged |= reader->picture.new_shape && coded->type == PICTURE_P; /* it has no reference */
    if (!coded->second_field)
        coded->damaged |= follows_gap(reader, headers);
    coded->bytes = bytes;
    reader->frames += !coded->second_field;
    if (coded->damaged)
        count_damage(reader);
    reader->awaits_field = coded->lines != LINES_FRAME && !coded->second_field;
    return STRATA_OK;
}

/* STRATA_AGAIN if it gives no picture. */
static StrataStatus read_unit(MpegReader *reader, ByteSpan unit, StrataError *error)
{
    MpegHeaders headers = mpeg_read_headers(unit, &reader->sequence, false);
    if (reader->awaits_field && !completes_frame(&reader->picture.headers, &headers)) {
        unit_buffer_keep(&reader->buffer);
        headers = missing_field(&reader->picture.headers);
        return read_picture(reader, &headers, 0, error);
    }
    unit_buffer_pass(&reader->buffer);
    headers.group.broken_link |= reader->sequence_ended; /* as where streams are joined */
    reader->sequence_ended =
        unit.start < unit.end && memcmp(unit.end - START_CODE_SIZE, mpeg_end_code, START_CODE_SIZE) == 0;
    if (!headers.sequence.width)
        return STRATA_AGAIN;
    /* What a stream that begins in mid-picture has before its first header is no damage. */
    headers.damaged &= reader->sequence.width != 0;
    doubt_sequence(reader, unit, &headers);
    StrataStatus status = check_sequence(&headers.sequence, error);
    if (status != STRATA_OK)
        return status;
    if (!same_shape(&headers.sequence, &reader->sequence))
        reader->anchors = 0;
    reader->sequence = headers.sequence;
    size_t bytes = (size_t)(unit.end - unit.start);
    reader->picture.offset = unit_buffer_offset_of(&reader->buffer, headers.slices.start);
    if (!headers.has_picture) {
        reader->damage.skipped_bytes += headers.damaged || headers.slices.start < unit.end ? bytes : 0;
        return STRATA_AGAIN;
    }
    return reader->awaits_field || begin_frame(reader, &headers)
               ? read_picture(reader, &headers, bytes, error)
               : STRATA_AGAIN;
}

StrataStatus mpeg_reader_receive(MpegReader *reader, const MpegPicture **picture, StrataError *error)
{
    reader->picture.new_shape = reader->picture.drops_leading = false;
    ByteSpan unit;
    StrataStatus status;
    while ((status = find_unit(reader, &unit)) == STRATA_OK &&
           (status = read_unit(reader, unit, error)) == STRATA_AGAIN)
        continue;
    if (status == STRATA_END && reader->awaits_field) {
        MpegHeaders headers = missing_field(&reader->picture.headers);
        status = read_picture(reader, &headers, 0, error);
    }
    *picture = status == STRATA_OK ? &reader->picture : NULL;
    return status;
}
