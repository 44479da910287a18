/* A base of baseline H.263 by Strata's own coder: the system as it was published in 1997. H.263 leaves its
 * inverse DCT a tolerance, so this decoder, and no other, defines the pictures that the layers build on. */
#include "dsp/quantize.h"
#include "sequences/base/base_kind.h"
#include "transcoder/h26x/rate.h"
#include "transcoder/h26x/reader.h"
#include "transcoder/h26x/rules.h"
#include "util/error.h"
#include "util/picture.h"

#include <stdio.h>

typedef struct BaseWriter {
    H263Encoder encoder;
    ChannelRate rate;
    StrataFormat format;
    int frame_step;
    int64_t next_time; /* the earliest that the next picture may have, in ticks */
    BaseUnit unit;     /* not yet received, if it has bytes */
} BaseWriter;

static StrataStatus check_setup(const StrataBaseSetup *setup, StrataError *error)
{
    const StrataVideo *video = &setup->video;
    if (!h263_format_of(video->format.width, video->format.height))
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "the base layer would be %dx%d, but H.263 has only 128x96, 176x144, 352x288, 704x576 and "
                    "1408x1152; change --layers, scale the clip, or use --base h264",
                    video->format.width, video->format.height);
    if (video->depth != 8 || video->chroma != STRATA_CHROMA_420)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "H.263 has only 8-bit 4:2:0; leave out --depth and --chroma, or use --base hevc");
    if (setup->encoder[0] || setup->options[0])
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--base h263 is Strata's own coder, so it excludes --base-encoder and --base-options");
    return STRATA_OK;
}

static StrataStatus open_writer(StrataBaseSetup *setup, void **state, StrataError *error)
{
    StrataStatus status = check_setup(setup, error);
    if (status != STRATA_OK)
        return status;
    const StrataFormat *format = &setup->video.format;
    BaseWriter *writer = *state = calloc(1, sizeof *writer);
    if (!writer || !h263_encoder_alloc(&writer->encoder, format->width, format->height, setup->cpu))
        return FAIL_MEMORY(error);
    writer->format = *format;
    writer->frame_step = setup->frame_step;
    snprintf(setup->encoder, sizeof setup->encoder, "strata " STRATA_VERSION);
    return STRATA_OK;
}

/* Pictures are a tick apart at least, so above 29.97 frames a second the bare stream plays too slowly. */
static int64_t time_of(const BaseWriter *writer, int64_t frame, int64_t earliest)
{
    int64_t time = (int64_t)(playing_seconds(&writer->format, frame) / ticks_to_seconds(1) + 0.5);
    return time > earliest ? time : earliest;
}

static void code_at_bitrate(BaseWriter *writer, const StrataBaseSource *source, PicturePlan *plan,
                            const H263Source *picture)
{
    int64_t ticks = time_of(writer, source->frame + writer->frame_step, plan->time + 1) - plan->time;
    CodedPicture timing = {.duration = ticks < UINT8_MAX ? (int)ticks : UINT8_MAX};
    double bits = (double)source->bitrate * playing_seconds(&writer->format, writer->frame_step);
    writer->rate.bits_per_second = 1 + (int64_t)(bits / ticks_to_seconds(timing.duration));
    channel_rate_code(&writer->rate, &timing, plan, &writer->encoder, h263_choose_closed, picture);
    channel_rate_drain(&writer->rate, &timing);
}

/* H.263's step is twice its quantiser. At the same step it leaves more error than Strata, so it gets a finer.
 */
static int qscale_of(int qp)
{
    int step = quantizer_step(max_int(qp - 3, 0)) * QSCALE_ONE;
    return clamp_int(round_shift(step, 1 + STEP_FRACTION_BITS + COEFF_FRACTION_BITS), QSCALE_ONE, MAX_QSCALE);
}

static StrataStatus send_source(void *state, const StrataBaseSource *source, StrataError *error)
{
    BaseWriter *writer = state;
    if (!source)
        return STRATA_OK;
    H263Encoder *encoder = &writer->encoder;
    StrataPicture original = picture_of_image(&source->image);
    H263Source picture = {.original = &original};
    PicturePlan plan = {.time = time_of(writer, source->frame, writer->next_time), .intra = source->key};
    if (source->bitrate) {
        code_at_bitrate(writer, source, &plan, &picture);
    } else {
        plan.qscale = qscale_of(source->qp + source->qp_offset);
        h263_encoder_try(encoder, &plan, h263_choose_closed, &picture);
        h263_encoder_fit(encoder, &plan, h263_choose_closed, &picture);
    }
    h263_encoder_accept(encoder);
    writer->next_time = plan.time + 1;
    const Bytes *bytes = &encoder->writer.bits.bytes;
    writer->unit = (BaseUnit){bytes->data, bytes->size, source->frame, source->key ? STRATA_UNIT_KEY : 0};
    return bytes->failed ? FAIL_MEMORY(error) : STRATA_OK;
}

static StrataStatus receive_unit(void *state, BaseUnit *unit, StrataError *error)
{
    (void)error;
    BaseWriter *writer = state;
    *unit = writer->unit;
    writer->unit.bytes = NULL;
    return unit->bytes ? STRATA_OK : STRATA_AGAIN;
}

static void close_writer(void *state)
{
    BaseWriter *writer = state;
    h263_encoder_free(&writer->encoder);
    free(writer);
}

const BaseEncoding h263_encoding = {open_writer, send_source, receive_unit, close_writer};

typedef struct BaseReader {
    FrameStore store; /* has the size of the first picture */
    StrataCpu cpu;
    const StrataImage *picture; /* not yet received, or NULL */
    int64_t frame;
    StrataError fault;
} BaseReader;

static StrataStatus open_reader(const StrataBaseSetup *setup, void **state, StrataError *error)
{
    BaseReader *reader = *state = calloc(1, sizeof *reader);
    if (!reader)
        return FAIL_MEMORY(error);
    reader->cpu = setup->cpu;
    return STRATA_OK;
}

static StrataStatus reconstruct(BaseReader *reader, const CodedPicture *picture, StrataError *error)
{
    FrameStore *store = &reader->store;
    if (!store->decoded.memory &&
        !frame_store_alloc(store, picture->width, picture->height, STRATA_CHROMA_420, reader->cpu))
        return FAIL_MEMORY(error);
    if (picture->width != store->decoded.view.width)
        return FAIL(error, STRATA_ERROR_INPUT, "its size changes");
    reader->picture = frame_store_reconstruct(store, picture);
    return picture->damaged ? FAIL(error, STRATA_ERROR_INPUT, "a picture is damaged") : STRATA_OK;
}

/* A parser gives a picture once it sees the next, or the end. So each unit is a stream of its own. */
static StrataStatus parse_unit(BaseReader *reader, const BaseUnit *unit, StrataError *error)
{
    H26xReader *parser = h26x_reader_create(STANDARD_H263);
    const CodedPicture *picture;
    StrataStatus status =
        parser ? h26x_reader_send(parser, unit->bytes, unit->size, error) : FAIL_MEMORY(error);
    if (status == STRATA_OK)
        status = h26x_reader_send(parser, NULL, 0, error);
    if (status == STRATA_OK)
        status = h26x_reader_receive(parser, &picture, error);
    if (status == STRATA_OK)
        status = reconstruct(reader, picture, error);
    h26x_reader_destroy(parser);
    return status;
}

static StrataStatus send_unit(void *state, const BaseUnit *unit, StrataError *error)
{
    BaseReader *reader = state;
    if (!unit)
        return STRATA_OK;
    StrataError cause;
    StrataStatus status = parse_unit(reader, unit, &cause);
    reader->frame = unit->frame;
    if (status < 0 && !reader->fault.status)
        reader->fault = cause;
    return status == STRATA_ERROR_MEMORY ? FAIL_MEMORY(error) : STRATA_OK;
}

static StrataStatus receive_picture(void *state, StrataImage *image, int64_t *frame, StrataError *error)
{
    (void)error;
    BaseReader *reader = state;
    if (!reader->picture)
        return STRATA_AGAIN;
    *image = *reader->picture;
    *frame = reader->frame;
    reader->picture = NULL;
    return STRATA_OK;
}

static const char *first_fault(const void *state)
{
    const BaseReader *reader = state;
    return reader->fault.status ? reader->fault.message : NULL;
}

static void close_reader(void *state)
{
    BaseReader *reader = state;
    frame_store_free(&reader->store);
    free(reader);
}

const BaseDecoding h263_decoding = {open_reader, send_unit, receive_picture, first_fault, close_reader};
