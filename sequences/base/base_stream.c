/* A bare stream has no times, so a unit's frame is known only once its picture comes out of the decoder.
 * Until then the unit waits here. */
#include "sequences/base/base_stream.h"

#include "os/text.h"
#include "sequences/base/bare_unit.h"
#include "sequences/container_input.h"
#include "util/arith.h"
#include "util/error.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_WAITING = 64,
    NOT_SHOWN = -1,
};

typedef struct WaitingUnit {
    Bytes room;
    BaseUnit unit; /* its frame is NOT_SHOWN at first */
} WaitingUnit;

typedef struct BaseStream {
    BaseStreamPlan plan;
    InputFile *file;
    ContainerInput input;
    const BaseKind *kind;
    void *decoder;
    int width, height, frame_step; /* of the layer */

    int64_t length;                   /* in units */
    int64_t read, given, shown;       /* units; those handed on; pictures */
    int64_t used;                     /* by the source's frames so far */
    WaitingUnit waiting[MAX_WAITING]; /* a ring */
} BaseStream;

static StrataStatus refuse_length(const BaseStream *stream, int64_t needed, bool at_least, StrataError *error)
{
    return FAIL(error, STRATA_ERROR_INPUT,
                "%s: it has %" PRId64 " frame%s, but the base layer has %s%" PRId64 "; see --frames",
                input_name(stream->file), stream->length, plural(stream->length), at_least ? "at least " : "",
                needed);
}

static StrataStatus check_length(const BaseStream *stream, int64_t needed, StrataError *error)
{
    bool fits = stream->length == needed || (stream->length > needed && stream->plan.may_be_longer);
    return fits ? STRATA_OK : refuse_length(stream, needed, false, error);
}

/* Leaves the input at its start. */
static StrataStatus count_units(BaseStream *stream, StrataError *error)
{
    LibavPacket packet;
    StrataStatus status;
    while ((status = container_input_next(&stream->input, &packet, error)) == STRATA_OK)
        stream->length++;
    if (status == STRATA_END)
        status = container_input_open(&stream->input, &stream->file, error);
    int64_t frames = stream->plan.source_frames;
    return status == STRATA_OK && frames
               ? check_length(stream, (frames + stream->frame_step - 1) / stream->frame_step, error)
               : status;
}

static StrataStatus find_kind(BaseStream *stream, StrataBaseSetup *setup, StrataError *error)
{
    const char *name = input_name(stream->file), *codec = stream->input.track.codec;
    stream->kind = base_kind_named(codec);
    if (!stream->kind)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "%s: its video is %s, but a base is H.263, H.264, HEVC or AV1", name, codec);
    if (setup->codec[0] && strcmp(setup->codec, codec) != 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "%s: it is %s, not the %s of --base", name, codec,
                    setup->codec);
    if (setup->encoder[0] || setup->options[0])
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--base-stream is coded already, so it excludes --base-encoder and --base-options");
    snprintf(setup->codec, sizeof setup->codec, "%s", codec);
    snprintf(setup->encoder, sizeof setup->encoder, "--base-stream");
    setup->precoded = true;
    return STRATA_OK;
}

static StrataStatus open_stream(void *context, StrataBaseSetup *setup, StrataError *error)
{
    BaseStream *stream = context;
    stream->width = setup->video.format.width;
    stream->height = setup->video.format.height;
    stream->frame_step = setup->frame_step;
    StrataStatus status = input_open(stream->plan.path, &stream->file, error);
    if (status == STRATA_OK)
        status = container_input_open(&stream->input, &stream->file, error);
    if (status == STRATA_OK)
        status = find_kind(stream, setup, error);
    if (status == STRATA_OK)
        status = count_units(stream, error);
    if (status == STRATA_OK)
        status = container_input_make_bare(&stream->input, error);
    return status == STRATA_OK ? stream->kind->decoding->open(setup, &stream->decoder, error) : status;
}

/* An odd size may have been rounded up, since H.264 and HEVC have none. */
static bool side_fits(int side, int wanted)
{
    return side == wanted || side == round_up(wanted, 2);
}

static StrataStatus show_picture(BaseStream *stream, const StrataImage *image, int64_t index,
                                 StrataBaseSink *sink, StrataError *error)
{
    if (!side_fits(image->width, stream->width) || !side_fits(image->height, stream->height))
        return FAIL(error, STRATA_ERROR_INPUT,
                    "%s: it is %dx%d, but the base layer is %dx%d; see --layers and --ratio",
                    input_name(stream->file), image->width, image->height, stream->width, stream->height);
    if (index < stream->given || index >= stream->read)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED, "%s: it has several pictures in one packet",
                    input_name(stream->file));
    int64_t frame = stream->waiting[index % MAX_WAITING].unit.frame = stream->shown++ * stream->frame_step;
    return strata_base_put_picture(sink, frame, image, error);
}

/* NULL ends the stream. */
static StrataStatus decode(BaseStream *stream, const BaseUnit *unit, StrataBaseSink *sink, StrataError *error)
{
    const BaseDecoding *decoding = stream->kind->decoding;
    StrataImage image;
    int64_t index;
    StrataStatus status = decoding->send(stream->decoder, unit, error);
    while (status == STRATA_OK &&
           (status = decoding->receive(stream->decoder, &image, &index, error)) == STRATA_OK)
        status = show_picture(stream, &image, index, sink, error);
    /* Decoders differ in how they conceal. */
    if (status >= 0 && decoding->fault(stream->decoder))
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it cannot be built on: %s", input_name(stream->file),
                    decoding->fault(stream->decoder));
    return status < 0 ? status : STRATA_OK;
}

/* STRATA_END once the decoder has given all. */
static StrataStatus read_unit(BaseStream *stream, StrataBaseSink *sink, StrataError *error)
{
    LibavPacket packet;
    StrataStatus status = container_input_next(&stream->input, &packet, error);
    if (status == STRATA_END)
        return (status = decode(stream, NULL, sink, error)) == STRATA_OK ? STRATA_END : status;
    if (status != STRATA_OK)
        return status;
    WaitingUnit *waiting = &stream->waiting[stream->read % MAX_WAITING];
    if (!bare_unit_of(stream->kind, &packet, NAL_LAYERS, &waiting->room, &waiting->unit))
        return FAIL_MEMORY(error);
    if (!stream->read && !packet.key)
        return FAIL(error, STRATA_ERROR_INPUT, "%s: it does not start with a key frame",
                    input_name(stream->file));
    if (nal_syntax_of(stream->kind->name) == NAL_HEVC) /* it may have sub-layers */
        waiting->unit.flags &= ~(unsigned)STRATA_UNIT_DISPOSABLE;
    BaseUnit numbered = waiting->unit;
    numbered.frame = stream->read++;
    waiting->unit.frame = NOT_SHOWN;
    return decode(stream, &numbered, sink, error);
}

static StrataStatus give_units(BaseStream *stream, StrataBaseSink *sink, StrataError *error)
{
    StrataStatus status = STRATA_OK;
    for (; status == STRATA_OK && stream->given < stream->read; stream->given++) {
        const BaseUnit *unit = &stream->waiting[stream->given % MAX_WAITING].unit;
        if (unit->frame == NOT_SHOWN)
            break;
        status = strata_base_put_unit(sink, unit->frame, unit->bytes, unit->size, unit->flags, error);
    }
    return status;
}

static bool has_given(const BaseStream *stream, int64_t frame)
{
    for (int64_t i = stream->given; i < stream->read; i++)
        if (stream->waiting[i % MAX_WAITING].unit.frame == frame)
            return false;
    return frame < stream->shown * stream->frame_step;
}

static StrataStatus encode(void *context, const StrataBaseSource *source, StrataBaseSink *sink,
                           StrataError *error)
{
    BaseStream *stream = context;
    if (!source)
        return check_length(stream, stream->used, error);
    if (++stream->used > stream->length)
        return refuse_length(stream, stream->used, true, error);
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK && !has_given(stream, source->frame) &&
           stream->read - stream->given < MAX_WAITING) {
        status = read_unit(stream, sink, error);
        if (status >= 0 && give_units(stream, sink, error) != STRATA_OK)
            return error->status;
    }
    if (status >= 0 && !has_given(stream, source->frame))
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "%s: its packet %" PRId64
                    " gives no picture; a base must be whole frames from a closed GOP on",
                    input_name(stream->file), stream->given);
    return status;
}

static void close_stream(void *context)
{
    BaseStream *stream = context;
    if (stream->decoder)
        stream->kind->decoding->close(stream->decoder);
    for (int i = 0; i < MAX_WAITING; i++)
        bytes_free(&stream->waiting[i].room);
    container_input_close(&stream->input);
    input_close(stream->file);
    free(stream);
}

StrataStatus base_stream_attach(StrataEncoder *encoder, const BaseStreamPlan *plan, StrataError *error)
{
    BaseStream *stream = calloc(1, sizeof *stream);
    if (!stream)
        return FAIL_MEMORY(error);
    stream->plan = *plan;
    StrataBaseCodec codec = {stream, .open = open_stream, .encode = encode, .close = close_stream};
    return strata_encoder_set_base(encoder, &codec, error);
}
