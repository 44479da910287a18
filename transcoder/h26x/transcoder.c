#include "transcoder/h26x/transcoder.h"

#include "transcoder/h26x/open_loop.h"
#include "transcoder/h26x/rate.h"
#include "transcoder/h26x/scaled_input.h"
#include "util/error.h"

#include <assert.h>
#include <stdlib.h>

enum {
    DEFAULT_QUANT = 10,                           /* until a picture of the input states one */
    LONGEST_GAP = (1 << H263_REFERENCE_BITS) - 1, /* in ticks, that a temporal reference can tell */
};

struct H26xTranscoder {
    H26xSettings settings;
    Accumulator accumulator;
    ScaledInput scaled; /* the open loop has none unless it measures */
    OpenLoop open_loop;
    H263Encoder encoder;
    ChannelRate rate;
    StrataPicture decoded, original; /* of the last result */
    int input_quant;
    bool started;
    int64_t limited_pictures;
};

static bool factor_fits(const H26xSettings *settings, int factor)
{
    return h263_format_of(settings->width / factor, settings->height / factor) != 0;
}

static StrataStatus check_factors(const H26xSettings *settings, StrataError *error)
{
    static const char *const lists[] = {"1", "1 or 2", "1, 2 or 4", "1, 2, 4 or 8"};
    if (settings->factor_x == settings->factor_y && factor_fits(settings, settings->factor_x))
        return STRATA_OK;
    int most = 0;
    while (most < MAX_HALVINGS && factor_fits(settings, 2 << most))
        most++;
    return FAIL(error, STRATA_ERROR_ARGUMENT,
                "%dx%d would become %dx%d, which is not a size of H.263; use --factor %s", settings->width,
                settings->height, settings->width / settings->factor_x, settings->height / settings->factor_y,
                lists[most]);
}

static bool needs_pixels(const H26xSettings *settings)
{
    return !settings->open_loop || settings->measure;
}

static bool alloc_parts(H26xTranscoder *transcoder)
{
    const H26xSettings *settings = &transcoder->settings;
    int width = settings->width, height = settings->height,
        halvings = floor_log2((uint32_t)settings->factor_x);
    if (!accumulator_alloc(&transcoder->accumulator, width, height, halvings, settings->open_loop) ||
        !h263_encoder_alloc(&transcoder->encoder, width >> halvings, height >> halvings, settings->cpu))
        return false;
    if (settings->open_loop &&
        !open_loop_alloc(&transcoder->open_loop, &transcoder->accumulator, settings->methods, settings->cpu))
        return false;
    return !needs_pixels(settings) || scaled_input_alloc(&transcoder->scaled, &transcoder->accumulator,
                                                         settings->methods, settings->cpu);
}

StrataStatus h26x_transcoder_create(const H26xSettings *settings, H26xTranscoder **transcoder,
                                    StrataError *error)
{
    *transcoder = NULL;
    StrataStatus status = check_factors(settings, error);
    if (status != STRATA_OK)
        return status;
    H26xTranscoder *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->settings = *settings;
    made->rate.bits_per_second = settings->bits_per_second;
    made->input_quant = DEFAULT_QUANT;
    if (!alloc_parts(made)) {
        h26x_transcoder_destroy(made);
        return FAIL_MEMORY(error);
    }
    *transcoder = made;
    return STRATA_OK;
}

void h26x_transcoder_destroy(H26xTranscoder *transcoder)
{
    if (!transcoder)
        return;
    accumulator_free(&transcoder->accumulator);
    open_loop_free(&transcoder->open_loop);
    h263_encoder_free(&transcoder->encoder);
    scaled_input_free(&transcoder->scaled);
    free(transcoder);
}

void h26x_transcoder_set_rate(H26xTranscoder *transcoder, int64_t bits_per_second)
{
    assert(transcoder->rate.bits_per_second > 0);
    transcoder->rate.bits_per_second = bits_per_second;
}

int64_t h26x_transcoder_limited_pictures(const H26xTranscoder *transcoder)
{
    return transcoder->limited_pictures;
}

static bool must_drop(const H26xTranscoder *transcoder, const CodedPicture *picture)
{
    int64_t gap_to_next = picture->time + picture->duration - transcoder->encoder.writer.picture.time;
    return transcoder->started && transcoder->rate.bits_per_second && gap_to_next <= LONGEST_GAP &&
           channel_rate_is_full(&transcoder->rate, picture);
}

static void code_picture(H26xTranscoder *transcoder, const CodedPicture *picture, H26xResult *result)
{
    const H26xSettings *settings = &transcoder->settings;
    H263Encoder *encoder = &transcoder->encoder;
    if (needs_pixels(settings))
        transcoder->original = scaled_input_update(&transcoder->scaled, &transcoder->accumulator);
    PicturePlan plan = {.time = picture->time, .intra = !transcoder->started};

    H263Source closed_loop = {&transcoder->original, &transcoder->accumulator};
    ChooseMacroblock *choose = h263_choose_closed;
    const void *loop = &closed_loop;
    if (settings->open_loop) {
        open_loop_scale(&transcoder->open_loop);
        plan.intra |= coded_picture_is_intra(&transcoder->accumulator.sum);
        choose = open_loop_choose;
        loop = &transcoder->open_loop;
    }

    if (transcoder->rate.bits_per_second) {
        channel_rate_code(&transcoder->rate, picture, &plan, encoder, choose, loop);
    } else {
        plan.qscale = QSCALE_ONE * (settings->quant ? settings->quant : transcoder->input_quant);
        h263_encoder_try(encoder, &plan, choose, loop);
        h263_encoder_fit(encoder, &plan, choose, loop);
    }
    transcoder->limited_pictures += plan.limited;
    h263_encoder_accept(encoder);
    accumulator_clear(&transcoder->accumulator);
    transcoder->started = true;
    transcoder->decoded = picture_of_image(&encoder->store.decoded.view);
    *result = (H26xResult){
        .bytes = encoder->writer.bits.bytes.data,
        .size = encoder->writer.bits.bytes.size,
        .stuffing_bytes = (size_t)plan.stuffing_bits / 8,
        .intra = plan.intra,
        .quant = encoder->writer.picture.quant,
        .decoded = &transcoder->decoded,
        .original = needs_pixels(settings) ? &transcoder->original : NULL,
    };
}

void h26x_transcoder_pass(H26xTranscoder *transcoder, const CodedPicture *picture)
{
    if (picture->quant)
        transcoder->input_quant = picture->quant;
    if (needs_pixels(&transcoder->settings))
        frame_store_reconstruct(&transcoder->scaled.input, picture);
    accumulator_add(&transcoder->accumulator, picture);
}

StrataStatus h26x_transcode(H26xTranscoder *transcoder, const CodedPicture *picture, H26xResult *result,
                            StrataError *error)
{
    *result = (H26xResult){0};
    h26x_transcoder_pass(transcoder, picture);
    if (!must_drop(transcoder, picture))
        code_picture(transcoder, picture, result);
    channel_rate_drain(&transcoder->rate, picture);
    return transcoder->encoder.writer.bits.bytes.failed ? FAIL_MEMORY(error) : STRATA_OK;
}
