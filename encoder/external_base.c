#include "encoder/external_base.h"

#include "encoder/cascade.h"
#include "encoder/options.h"
#include "layers/external/adopt.h"
#include "util/error.h"

#include <inttypes.h>

enum {
    USUAL_KEY_WEIGHT = 2 * 256, /* log2, in 256ths */
};

static StrataBaseSetup setup_of(const Settings *settings)
{
    StrataBaseSetup setup = base_setup_of(&settings->stream, settings->cpu);
    setup.gop = gop_names[settings->stream.gop];
    setup.preset = preset_names[settings->preset];
    setup.tune = tune_names[settings->tune];
    setup.options = settings->base_options;
    setup.qp = settings->targets.qp[0];
    setup.bitrate = settings->targets.bitrate[0];
    setup.buffer_ms = settings->targets.buffer_ms;
    setup.keyint = settings->keyint;
    setup.lookahead = settings->lookahead;
    setup.temporal_layers = settings->stream.temporal_layers - settings->stream.rate_shift[0];
    return setup;
}

StrataStatus base_encoder_open(BaseEncoder *base, Settings *settings, StrataError *error)
{
    StreamHeader *stream = &settings->stream;
    if (!base->sink.codec.encode)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the base codec's 'encode' is NULL");
    StrataBaseSetup setup = setup_of(settings);
    StrataStatus status = base_sink_open(&base->sink, stream, &setup, error);
    if (status != STRATA_OK)
        return status;
    if (!setup.codec[0])
        return FAIL(error, STRATA_ERROR_ARGUMENT, "the base codec has no name; its 'open' must give it one");
    extensions_name_base(&stream->extensions, setup.codec, setup.encoder);
    base->precoded = setup.precoded;
    if (base->precoded) {
        settings->keyint = 0;
        settings->scene_cuts = false;
    }
    (stream->video.depth > 8 ? compare_kernels_init_deep : compare_kernels_init)(&base->compare,
                                                                                 settings->cpu);
    base->settings = settings;
    return presenter_alloc(&base->presenter, stream, 0, false) ? STRATA_OK : FAIL_MEMORY(error);
}

void base_encoder_free(BaseEncoder *base)
{
    base_sink_free(&base->sink);
    presenter_free(&base->presenter);
}

StrataStatus base_encoder_check(const BaseEncoder *base, const Settings *settings, StrataError *error)
{
    const StreamHeader *stream = &settings->stream;
    bool has_details = stream->extensions.base_encoder[0] || settings->base_options[0];
    if (has_details && !header_is_external(stream, 0))
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--base-encoder and --base-options need another --base than strata");
    if (base->sink.has_codec || !header_is_external(stream, 0))
        return STRATA_OK;
    return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                "libstrata links no %s encoder; a program brings one with strata_encoder_set_base",
                stream->extensions.base_codec);
}

static bool has_base(const BaseEncoder *base, int64_t number, bool key)
{
    return base->settings &&
           header_has_layer(base->sink.stream, 0, header_level(base->sink.stream, number, key));
}

static StrataImage original_image(const BaseEncoder *base, const Source *source)
{
    StrataImage image;
    StrataPicture unused;
    const StreamHeader *stream = base->sink.stream;
    present(&base->presenter, stream, original_of(&source->originals, stream, 0), &image, &unused);
    return image;
}

static StrataStatus call_codec(BaseEncoder *base, const StrataBaseSource *source, StrataError *error)
{
    const StrataBaseCodec *codec = &base->sink.codec;
    return base_callback_result(codec->encode(codec->context, source, &base->sink, error), error);
}

static StrataStatus encode(BaseEncoder *base, const Source *source, bool key, StrataError *error)
{
    const Settings *settings = base->settings;
    int offset =
        key ? round_shift(cascade_fine_offset(settings, 0, 0, true, USUAL_KEY_WEIGHT), 8)
            : cascade_usual_offset(settings, 0, header_level(&settings->stream, source->number, false));
    StrataBaseSource given = {.image = original_image(base, source),
                              .frame = source->number,
                              .key = key,
                              .qp = source->targets.qp[0],
                              .bitrate = source->targets.bitrate[0],
                              .qp_offset = offset};
    return call_codec(base, &given, error);
}

StrataStatus base_encoder_plan(BaseEncoder *base, Source *source, StrataError *error)
{
    if (!base->precoded || !has_base(base, source->number, false))
        return STRATA_OK;
    StrataStatus status = encode(base, source, !source->number, error);
    const BaseFrame *coded = base_sink_find(&base->sink, source->number);
    source->key_asked = coded && coded->key;
    return status;
}

StrataStatus base_encoder_send(BaseEncoder *base, const Source *source, StrataError *error)
{
    base->ended = !source;
    base->sources += !base->ended;
    if (!source)
        return base->settings ? call_codec(base, NULL, error) : STRATA_OK;
    return !base->precoded && has_base(base, source->number, source->key)
               ? encode(base, source, source->key, error)
               : STRATA_OK;
}

/* The first unit in decoding order that `own` needs and the stream lacks; NULL if there is none. */
static BaseFrame *first_unwritten(const BaseEncoder *base, const BaseFrame *own)
{
    BaseFrame *first = NULL;
    for (BaseFrame *frame = base->sink.frames; frame; frame = frame->next)
        if (frame->has_unit && !frame->stream_bytes && frame->order <= (first ? first : own)->order)
            first = frame;
    return first;
}

/* A unit's note is made from its picture and its source. NULL if the frame has none before it that lacks one.
 */
static const BaseFrame *find_incomplete(const BaseEncoder *base, const BaseFrame *own)
{
    const BaseFrame *frame = base->sink.frames;
    while (frame && !(frame->has_unit && frame->order <= own->order &&
                      (!frame->has_picture || frame->number >= base->sources)))
        frame = frame->next;
    return frame;
}

StrataStatus base_encoder_poll(const BaseEncoder *base, const Source *source, StrataError *error)
{
    if (!has_base(base, source->number, source->key))
        return STRATA_OK;
    const BaseFrame *own = base_sink_find(&base->sink, source->number);
    bool has_unit = own && own->has_unit;
    const BaseFrame *incomplete = has_unit ? find_incomplete(base, own) : NULL;
    if (has_unit && !incomplete)
        return STRATA_OK;
    if (!base->ended)
        return STRATA_AGAIN;
    if (incomplete && incomplete->number >= base->sources)
        return FAIL(error, STRATA_ERROR_INPUT,
                    "the base cannot end after %" PRId64 " frames, since its frame %" PRId64
                    " is coded before frame %" PRId64,
                    base->sources, incomplete->number, source->number);
    return FAIL(error, STRATA_ERROR_INPUT, "the base codec gave no %s for frame %" PRId64,
                has_unit ? "picture" : "unit", has_unit ? incomplete->number : source->number);
}

/* The QP whose step goes with the picture's mean squared error. That serves for any codec, on any scale. */
static int equivalent_qp(const BaseEncoder *base, const Source *source, const StrataImage *decoded)
{
    StrataImage original = original_image(base, source);
    uint64_t error = 0;
    for (int y = 0; y < original.height; y++)
        error +=
            base->compare.row_sse(image_at(&original, 0, 0, y), image_at(decoded, 0, 0, y), original.width);
    int fraction_bits = 2 * (COEFF_FRACTION_BITS + STEP_FRACTION_BITS - (original.depth - 8));
    uint64_t mean = (error << 8) / (uint64_t)(original.width * original.height) << fraction_bits >> 8;
    int step = square_root((int64_t)mean * 16), qp = header_min_qp(base->sink.stream);
    while (qp < MAX_QP && quantizer_step(qp) < step)
        qp++;
    return qp;
}

static void write_unit(BaseEncoder *base, BaseFrame *frame, const Source *source, uint16_t tag,
                       Bytes *packets)
{
    frame->note.qp = equivalent_qp(base, source, &frame->picture.view);
    frame->note.check = frame->check;
    frame->key &= source->key;
    Packet envelope = {.frame = frame->number,
                       .time = source->time,
                       .tag = tag,
                       .key = frame->key,
                       .payload = frame->unit.data,
                       .payload_size = frame->unit.size};
    size_t before = packets->size;
    base_packets_write(&base->sink.stream->packets, envelope, frame->note,
                       (size_t)base->settings->packet_size, packets);
    frame->stream_bytes = packets->size - before;
}

/* NULL if it has left the list. */
static const Source *find_source(const Source *source, int64_t number)
{
    while (source && source->number != number)
        source = source->number < number ? source->next : source->previous;
    return source;
}

void base_encoder_take(BaseEncoder *base, const Source *source, Bytes *packets)
{
    if (!has_base(base, source->number, source->key))
        return;
    BaseFrame *own = base_sink_find(&base->sink, source->number);
    packets->size = 0;
    for (BaseFrame *due; !packets->failed && (due = first_unwritten(base, own));) {
        const Source *its_source = find_source(source, due->number);
        if (its_source && has_base(base, due->number, its_source->key))
            write_unit(base, due, its_source, source->frame->tag, packets);
        else
            base_sink_drop(&base->sink, due); /* the codec was never asked for it */
    }
    external_hand_over(source->frame, own);
    base_sink_drop(&base->sink, own);
}
