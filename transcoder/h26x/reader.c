#include "transcoder/h26x/reader.h"

#include "transcoder/h26x/syntax/start_codes.h"
#include "util/error.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Twice what 16CIF takes with an escape for every coefficient. It bounds the memory for any input. */
    MAX_PICTURE_BITS = 8 << 24,
    START_CODE_BITS = 24, /* at most, with its number */
    /* A picture that has this much after its start code has its header whole, and is more than a header. */
    LOOK_AHEAD_BITS = 64,
};

struct H26xReader {
    Standard standard;
    const Syntax *syntax;
    CodeBook *codes;
    Bytes buffer;
    size_t position; /* all bits before it are done with */
    size_t searched; /* the picture at `position` does not end before this bit */
    bool ended;
    CodedPicture picture;
    int64_t count;
    StreamDamage damage;
};

/* One picture in the buffer, and what is known of the next. */
typedef struct Extent {
    StartCode start;
    size_t end;
    bool has_next;
    PictureHeader next;
} Extent;

H26xReader *h26x_reader_create(Standard standard)
{
    H26xReader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return NULL;
    reader->standard = standard;
    reader->syntax = syntax_of(standard);
    reader->codes = code_book_create();
    if (reader->codes)
        return reader;
    free(reader);
    return NULL;
}

void h26x_reader_destroy(H26xReader *reader)
{
    if (!reader)
        return;
    coded_picture_free(&reader->picture);
    bytes_free(&reader->buffer);
    free(reader->codes);
    free(reader);
}

StrataStatus h26x_reader_send(H26xReader *reader, const uint8_t *bytes, size_t size, StrataError *error)
{
    Bytes *buffer = &reader->buffer;
    reader->ended = !bytes;
    if (!bytes)
        return STRATA_OK;
    size_t done = reader->position / 8;
    if (done) {
        memmove(buffer->data, buffer->data + done, buffer->size - done);
        buffer->size -= done;
        reader->position -= 8 * done;
        reader->searched -= 8 * done;
    }
    bytes_append(buffer, bytes, size);
    return buffer->failed ? FAIL_MEMORY(error) : STRATA_OK;
}

/* ---- Cutting the stream into pictures ---- */

static void move_to(H26xReader *reader, size_t position)
{
    reader->position = position;
    if (reader->searched < position)
        reader->searched = position;
}

static void skip_to(H26xReader *reader, size_t position)
{
    if (!bits_exhausted(&(BitReader){reader->buffer.data, reader->position, position}))
        reader->damage.skipped_bytes += (position + 7) / 8 - reader->position / 8;
    move_to(reader, position);
}

/* Where a search must go on once more bytes have come, since a start code may be incomplete. */
static size_t resume_point(const H26xReader *reader)
{
    size_t end = 8 * reader->buffer.size;
    return end > reader->position + START_CODE_BITS ? end - START_CODE_BITS : reader->position;
}

static BitReader read_header(const H26xReader *reader, StartCode start, size_t end, PictureHeader *header)
{
    BitReader bits = {reader->buffer.data, start.body, end};
    *header = (PictureHeader){0};
    reader->syntax->read_header(&bits, header);
    return bits;
}

/* Some encoders close a stream with a picture header and the bits that fill its last byte. */
static bool is_closing_header(const H26xReader *reader, StartCode start)
{
    PictureHeader header;
    BitReader bits = read_header(reader, start, 8 * reader->buffer.size, &header);
    return reader->ended && !bits_overrun(&bits) && (bits.end - bits.position < 8 || bits_exhausted(&bits));
}

static StrataStatus find_extent(H26xReader *reader, Extent *extent)
{
    const uint8_t *data = reader->buffer.data;
    size_t end = 8 * reader->buffer.size;
    StartCode start = find_picture_start(reader->syntax, data, reader->position, end);
    if (start.at == NO_START) {
        skip_to(reader, reader->ended ? end : resume_point(reader));
        return reader->ended ? STRATA_END : STRATA_AGAIN;
    }
    skip_to(reader, start.at);
    if (is_closing_header(reader, start))
        return STRATA_END;

    size_t from = reader->searched > start.body ? reader->searched : start.body;
    StartCode next = find_picture_start(reader->syntax, data, from, end);
    *extent = (Extent){.start = start, .end = next.at == NO_START ? end : next.at};
    if (next.at == NO_START) {
        reader->searched = resume_point(reader);
        return reader->ended || end - start.at > MAX_PICTURE_BITS ? STRATA_OK : STRATA_AGAIN;
    }
    reader->searched = next.at;
    if (!reader->ended && end - next.body < LOOK_AHEAD_BITS)
        return STRATA_AGAIN;
    if (is_closing_header(reader, next)) {
        extent->end = end;
    } else {
        extent->has_next = true;
        read_header(reader, next, end, &extent->next);
    }
    return STRATA_OK;
}

/* ---- One picture ---- */

static StrataStatus refuse(const char *options, StrataError *error)
{
    return FAIL(error, STRATA_ERROR_UNSUPPORTED, "it uses %s; only baseline H.263 is supported", options);
}

/* One wrong bit can ask for an annex or another size, so that is believed only if the next header agrees, or
 * if there is nothing else to go by. */
static StrataStatus check_header(const H26xReader *reader, const PictureHeader *header, const Extent *extent,
                                 StrataError *error)
{
    const CodedPicture *picture = &reader->picture;
    if (header->unsupported[0] && (extent->has_next ? extent->next.unsupported[0] : reader->count == 0))
        return refuse(header->unsupported, error);
    if (reader->count && header->width && header->width != picture->width &&
        extent->next.width == header->width)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "its size changes from %dx%d to %dx%d at picture %" PRId64 "; cut the stream there",
                    picture->width, picture->height, header->width, header->height, reader->count);
    return STRATA_OK;
}

/* From after the picture header. False if any segment is damaged. */
static bool read_segments(const H26xReader *reader, Parser *parser, size_t end)
{
    bool valid = true;
    StartCode segment = {.body = parser->bits.position};
    for (int previous = -1; segment.at != NO_START;) {
        StartCode next = find_start_code(reader->syntax, reader->buffer.data, segment.body, end);
        parser->bits = (BitReader){reader->buffer.data, segment.body, next.at == NO_START ? end : next.at};
        if (segment.group == 0 && previous >= 0) /* the closing header */
            break;
        /* Groups out of order are those of a picture that has lost its start code, or have a wrong number. */
        valid &= reader->syntax->read_group(parser, segment.group) && segment.group > previous;
        previous = segment.group;
        segment = next;
    }
    return valid;
}

static StrataStatus read_picture(H26xReader *reader, const Extent *extent, const PictureHeader *header,
                                 BitReader bits, StrataError *error)
{
    CodedPicture *picture = &reader->picture;
    coded_picture_clear(picture);
    picture->standard = reader->standard;
    picture->quant = header->quant;
    picture->bytes = extent->end / 8 - extent->start.at / 8;
    picture->last = reader->ended && !extent->has_next;
    picture->time += picture->duration;
    picture->duration = extent->has_next
                            ? temporal_step(reader->syntax, header->reference, extent->next.reference)
                            : max_int(picture->duration, 1);

    Parser parser = {reader->codes, picture, bits, .intra_picture = header->intra, .quant = header->quant};
    bool valid = !bits_overrun(&bits) && read_segments(reader, &parser, extent->end) &&
                 header->width == picture->width && !header->unsupported[0];
    /* Some encoders use this part of the annex without saying so. Damage hardly imitates it twice and
     * cleanly. */
    if (valid && parser.four_vector_macroblocks > 1)
        return refuse("four vectors in a macroblock, from Annex F (advanced prediction)", error);
    picture->damaged = !valid || parser.four_vector_macroblocks > 0;
    return STRATA_OK;
}

static StrataStatus read_with_size(H26xReader *reader, const PictureHeader *size, const Extent *extent,
                                   const PictureHeader *header, BitReader bits, StrataError *error)
{
    coded_picture_free(&reader->picture);
    if (!coded_picture_alloc(&reader->picture, size->width, size->height, STRATA_CHROMA_420))
        return FAIL_MEMORY(error);
    return read_picture(reader, extent, header, bits, error);
}

/* It sets the size of all. If it is damaged and the next header disagrees, that one is believed. */
static StrataStatus read_first_picture(H26xReader *reader, const Extent *extent, const PictureHeader *header,
                                       BitReader bits, StrataError *error)
{
    const PictureHeader *next = &extent->next;
    StrataStatus status = read_with_size(reader, header->width ? header : next, extent, header, bits, error);
    if (status == STRATA_OK && reader->picture.damaged && next->width && next->width != reader->picture.width)
        status = read_with_size(reader, next, extent, header, bits, error);
    return status;
}

StrataStatus h26x_reader_receive(H26xReader *reader, const CodedPicture **picture, StrataError *error)
{
    *picture = NULL;
    Extent extent;
    PictureHeader header;
    BitReader bits;
    for (;;) {
        StrataStatus status = find_extent(reader, &extent);
        if (status != STRATA_OK)
            return status;
        bits = read_header(reader, extent.start, extent.end, &header);
        status = check_header(reader, &header, &extent, error);
        if (status != STRATA_OK)
            return status;
        if (reader->count || header.width || extent.next.width)
            break;
        skip_to(reader, extent.end); /* no size is known yet */
    }
    StrataStatus status =
        (reader->count ? read_picture : read_first_picture)(reader, &extent, &header, bits, error);
    move_to(reader, extent.end);
    if (status != STRATA_OK)
        return status;
    if (reader->picture.damaged && reader->damage.pictures++ == 0)
        reader->damage.first_picture = reader->count;
    reader->count++;
    *picture = &reader->picture;
    return STRATA_OK;
}

const StreamDamage *h26x_reader_damage(const H26xReader *reader)
{
    return &reader->damage;
}
