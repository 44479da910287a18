#include "os/text.h"
#include "sequences/libav/base_recipes.h"
#include "sequences/libav/describe.h"
#include "sequences/libav/encoder.h"
#include "sequences/libav/pixels.h"
#include "util/error.h"
#include "util/picture.h"

#include <libavutil/avstring.h>
#include <libavutil/opt.h>

enum {
    QP_RANGE = 51, /* at 8 bits; a region of interest gives its offset as a share of this */
    QP_PER_BIT = 6,
    NO_KEY_INTERVAL = 1 << 24,
};

static StrataStatus find_recipe(const StrataBaseSetup *setup, const BaseRecipe **found, StrataError *error)
{
    char known[128] = "";
    for (int i = 0; (*found = base_recipe(i)); i++) {
        if (strcmp((*found)->codec, setup->codec) != 0)
            continue;
        bool is_asked = !setup->encoder[0] || strcmp((*found)->encoder, setup->encoder) == 0;
        if (is_asked && avcodec_find_encoder_by_name((*found)->encoder))
            return STRATA_OK;
        if (is_asked && setup->encoder[0])
            return FAIL(error, STRATA_ERROR_UNSUPPORTED, "this FFmpeg was built without %s", setup->encoder);
        text_append(known, sizeof known, "%s%s", known[0] ? " or " : "", (*found)->encoder);
    }
    if (setup->encoder[0])
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--base-encoder takes %s for --base %s, not '%s'", known,
                    setup->codec, setup->encoder);
    return FAIL(
        error, STRATA_ERROR_UNSUPPORTED,
        "this FFmpeg has no encoder for --base %s; install one that was built with %s, such as Debian's "
        "libavcodec-dev, or use --base h263",
        setup->codec, known);
}

static void set_bitrate(AVCodecContext *codec, int64_t bitrate, int buffer_ms)
{
    int64_t buffer = bitrate * buffer_ms / 1000;
    codec->bit_rate = codec->rc_max_rate = bitrate;
    codec->rc_buffer_size = (int)(buffer < INT_MAX ? buffer : INT_MAX);
}

static bool is_intra(const StrataBaseSetup *setup)
{
    return strcmp(setup->gop, "intra") == 0;
}

static void describe_base(AVCodecContext *codec, const StrataBaseSetup *setup)
{
    LibavTrack track = {.video = setup->video};
    StrataVideo *video = &track.video;
    video->tick_num = video->format.rate_den;
    video->tick_den = video->format.rate_num;
    video->format.interlace = STRATA_PROGRESSIVE;
    if (!video->matrix)
        video->matrix = tags_matrix_code_point(video->format.matrix);
    divide_frame_rate(&video->format, setup->frame_step);
    PixelFormat pixels = pixel_format_of_coded(video->depth, video->chroma);
    describe_to_encoder(codec, &track, pixels);
    codec->pix_fmt = pixels_planar_layout(pixels);
    codec->thread_count = 1;
    codec->gop_size = codec->keyint_min = is_intra(setup) ? 1 : NO_KEY_INTERVAL;
    set_bitrate(codec, setup->bitrate, setup->buffer_ms);
}

/* The encoder's own list takes what FFmpeg has no option of that encoder's for, but for its generic limits.
 */
static bool belongs_in_list(const AVCodecContext *codec, const BaseRecipe *recipe, const char *key)
{
    return recipe->own_options && !av_match_name(key, "maxrate,qmin,qmax") &&
           !av_opt_find(codec->priv_data, key, NULL, 0, 0);
}

/* Returns FFmpeg's code. */
static int sort_settings(const AVCodecContext *codec, const BaseRecipe *recipe, const AVDictionary *settings,
                         AVDictionary **options)
{
    AVBPrint list;
    av_bprint_init(&list, 0, AV_BPRINT_SIZE_UNLIMITED);
    int code = 0;
    for (const AVDictionaryEntry *entry = NULL;
         code >= 0 && (entry = av_dict_get(settings, "", entry, AV_DICT_IGNORE_SUFFIX));) {
        if (belongs_in_list(codec, recipe, entry->key))
            av_bprintf(&list, "%s%s=%s", list.len ? ":" : "", entry->key, entry->value);
        else
            code = av_dict_set(options, entry->key, entry->value, 0);
    }
    if (code >= 0 && list.len)
        code = av_dict_set(options, recipe->own_options, list.str, 0);
    av_bprint_finalize(&list, NULL);
    return code;
}

/* The recipe's, and over them the user's. */
static StrataStatus gather_settings(const StrataBaseSetup *setup, const BaseRecipe *recipe,
                                    AVDictionary **settings, StrataError *error)
{
    AVBPrint usual;
    av_bprint_init(&usual, 0, AV_BPRINT_SIZE_AUTOMATIC);
    recipe->configure(setup, &usual);
    if (av_dict_parse_string(settings, usual.str, "=", ":", 0) < 0)
        return FAIL_MEMORY(error);
    if (av_dict_parse_string(settings, setup->options, "=", ":", 0) < 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "--base-options takes KEY=VALUE, with colons between, not '%s'", setup->options);
    if (av_dict_get(*settings, "qp", NULL, 0)) /* FFmpeg would prefer the rate factor */
        av_dict_set(settings, "crf", NULL, 0);
    return STRATA_OK;
}

static StrataStatus open_codec(LibavEncoder *encoder, const StrataBaseSetup *setup, const BaseRecipe *recipe,
                               StrataError *error)
{
    AVDictionary *settings = NULL, *options = NULL;
    StrataStatus status = gather_settings(setup, recipe, &settings, error);
    int code = status == STRATA_OK ? sort_settings(encoder->codec, recipe, settings, &options) : 0;
    if (status == STRATA_OK && code >= 0)
        code = avcodec_open2(encoder->codec, NULL, &options);
    const AVDictionaryEntry *unknown = av_dict_get(options, "", NULL, AV_DICT_IGNORE_SUFFIX);
    if (status == STRATA_OK && code >= 0 && unknown)
        status = FAIL(error, STRATA_ERROR_ARGUMENT, "%s has no setting '%s'", recipe->encoder, unknown->key);
    av_dict_free(&settings);
    av_dict_free(&options);
    if (status != STRATA_OK || (code >= 0 && !(setup->options[0] && fault_text(&encoder->fault))))
        return status;
    char what[200];
    const StrataVideo *video = &setup->video;
    snprintf(what, sizeof what, "%s cannot code a base of %dx%d in %s%s", recipe->encoder,
             video->format.width, video->format.height,
             pixel_format_describe(pixel_format_of_coded(video->depth, video->chroma)).text,
             setup->options[0] ? " with these --base-options" : "");
    return fault_fail(&encoder->fault, code, STRATA_ERROR_UNSUPPORTED, what, error);
}

StrataStatus libav_base_encoder_open(StrataBaseSetup *setup, LibavEncoder **encoder, StrataError *error)
{
    const BaseRecipe *recipe;
    if (!encoder_alloc(encoder))
        return FAIL_MEMORY(error);
    StrataStatus status = find_recipe(setup, &recipe, error);
    if (status != STRATA_OK)
        return status;
    LibavEncoder *made = *encoder;
    made->codec = avcodec_alloc_context3(avcodec_find_encoder_by_name(recipe->encoder));
    if (!made->codec)
        return FAIL_MEMORY(error);
    made->codec->opaque = &made->fault;
    describe_base(made->codec, setup);
    made->base = (BaseControl){.takes_keys = recipe->takes_keys || is_intra(setup),
                               .takes_qp_offsets = recipe->takes_qp_offsets && !setup->bitrate,
                               .qp = setup->qp,
                               .buffer_ms = setup->buffer_ms};
    unsigned version = avcodec_version();
    snprintf(setup->encoder, sizeof setup->encoder, "%s Lavc%u.%u", recipe->encoder,
             AV_VERSION_MAJOR(version), AV_VERSION_MINOR(version));
    return open_codec(made, setup, recipe, error);
}

bool libav_base_encoder_takes_keys(const LibavEncoder *encoder)
{
    return encoder->base.takes_keys;
}

/* False when out of memory. */
static bool offset_qp(AVFrame *frame, int offset, int depth)
{
    AVRegionOfInterest whole = {.self_size = sizeof whole,
                                .bottom = frame->height,
                                .right = frame->width,
                                .qoffset = {offset, QP_RANGE + QP_PER_BIT * (depth - 8)}};
    AVFrameSideData *data = av_frame_new_side_data(frame, AV_FRAME_DATA_REGIONS_OF_INTEREST, sizeof whole);
    if (data)
        memcpy(data->data, &whole, sizeof whole);
    return data;
}

StrataStatus libav_base_encoder_send(LibavEncoder *encoder, const Image *image,
                                     const StrataBaseSource *source, StrataError *error)
{
    const BaseControl *control = &encoder->base;
    int offset = source->qp - control->qp + source->qp_offset;
    if (!encoder_fill_frame(encoder, image, source->frame) ||
        (control->takes_qp_offsets && !offset_qp(encoder->frame, offset, image->pixels.depth)))
        return FAIL_MEMORY(error);
    encoder->frame->pict_type = source->key && control->takes_keys ? AV_PICTURE_TYPE_I : AV_PICTURE_TYPE_NONE;
    if (encoder->codec->rc_max_rate && source->bitrate) /* only x264 follows a change */
        set_bitrate(encoder->codec, source->bitrate, control->buffer_ms);
    return encoder_check(encoder, avcodec_send_frame(encoder->codec, encoder->frame), error);
}
