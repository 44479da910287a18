#include "tests/support/toy_base.h"

#include "util/picture.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_HELD = 24,
    DROPPED_BITS = 0x07,
};

/* Pictures in rising order, each as a byte of flags and then its samples. */
typedef struct Shelf {
    int count;
    int64_t frame[MAX_HELD];
    uint8_t *bytes[MAX_HELD];
} Shelf;

typedef struct Toy {
    ToyHabits habits;
    int width, height;
    size_t size;
    uint8_t *coded_anchor, *decoded_anchor; /* the last pictures that are not disposable */
    Shelf sources, decoded;
} Toy;

static StrataImage view_of(const Toy *toy, uint8_t *bytes)
{
    int chroma_width = half_up(toy->width), luma = toy->width * toy->height;
    return (StrataImage){
        toy->width,
        toy->height,
        {bytes + 1, bytes + 1 + luma, bytes + 1 + luma + chroma_width * half_up(toy->height)},
        {toy->width, chroma_width, chroma_width},
        8,
        STRATA_CHROMA_420};
}

static uint8_t *shelve(const Toy *toy, Shelf *shelf, int64_t frame)
{
    int place = shelf->count++;
    for (; place && shelf->frame[place - 1] > frame; place--) {
        shelf->frame[place] = shelf->frame[place - 1];
        shelf->bytes[place] = shelf->bytes[place - 1];
    }
    shelf->frame[place] = frame;
    return shelf->bytes[place] = calloc(1, toy->size);
}

static void take_first(Shelf *shelf)
{
    free(shelf->bytes[0]);
    shelf->bytes[0] = NULL;
    shelf->count--;
    for (int i = 0; i < shelf->count; i++) {
        shelf->frame[i] = shelf->frame[i + 1];
        shelf->bytes[i] = shelf->bytes[i + 1];
    }
}

static StrataStatus open_toy(void *context, StrataBaseSetup *setup, StrataError *error)
{
    (void)error;
    Toy *toy = context;
    toy->width = setup->video.format.width;
    toy->height = setup->video.format.height;
    toy->size = 1 + (size_t)(toy->width * toy->height + 2 * half_up(toy->width) * half_up(toy->height));
    toy->coded_anchor = calloc(1, toy->size);
    toy->decoded_anchor = calloc(1, toy->size);
    snprintf(setup->codec, sizeof setup->codec, "toy");
    snprintf(setup->encoder, sizeof setup->encoder, "tests");
    setup->precoded = toy->habits.own_keyint;
    return STRATA_OK;
}

/* Its own inverse. `samples` is the picture, whether that is `to` or `from`. */
static void predict(const Toy *toy, uint8_t *anchor, const uint8_t *from, uint8_t *to, const uint8_t *samples)
{
    to[0] = from[0];
    for (size_t i = 1; i < toy->size; i++)
        to[i] = from[i] ^ (from[0] & STRATA_UNIT_KEY ? 0 : anchor[i]);
    if (!(from[0] & STRATA_UNIT_DISPOSABLE))
        memcpy(anchor, samples, toy->size);
}

static StrataStatus decode(void *context, int64_t frame, const uint8_t *bytes, size_t size,
                           StrataBaseSink *sink, StrataError *error)
{
    Toy *toy = context;
    if (bytes && size == toy->size) {
        uint8_t *picture = shelve(toy, &toy->decoded, frame);
        predict(toy, toy->decoded_anchor, bytes, picture, picture);
        for (size_t i = 1; i < size; i++)
            picture[i] = clamp_pixel(picture[i] + (DROPPED_BITS + 1) / 2 + toy->habits.bias);
    }
    StrataStatus status = STRATA_OK;
    while (status == STRATA_OK &&
           toy->decoded.count > (bytes ? (toy->habits.b_frames > 0) + toy->habits.delay : 0)) {
        StrataImage image = view_of(toy, toy->decoded.bytes[0]);
        status = strata_base_put_picture(sink, toy->decoded.frame[0], &image, error);
        take_first(&toy->decoded);
    }
    return status;
}

static StrataStatus code_source(Toy *toy, int index, StrataBaseSink *sink, StrataError *error)
{
    const uint8_t *source = toy->sources.bytes[index];
    int64_t frame = toy->sources.frame[index];
    uint8_t *unit = malloc(toy->size);
    predict(toy, toy->coded_anchor, source, unit, source);
    StrataStatus status = strata_base_put_unit(sink, frame, unit, toy->size, source[0], error);
    if (status == STRATA_OK)
        status = decode(toy, frame, unit, toy->size, sink, error);
    free(unit);
    return status;
}

static StrataStatus code_group(Toy *toy, StrataBaseSink *sink, StrataError *error)
{
    Shelf *sources = &toy->sources;
    StrataStatus status = sources->count ? code_source(toy, sources->count - 1, sink, error) : STRATA_OK;
    for (; sources->count; take_first(sources)) {
        sources->bytes[0][0] = STRATA_UNIT_DISPOSABLE;
        if (status == STRATA_OK && sources->count > 1)
            status = code_source(toy, 0, sink, error);
    }
    return status;
}

static StrataStatus encode(void *context, const StrataBaseSource *source, StrataBaseSink *sink,
                           StrataError *error)
{
    Toy *toy = context;
    int keyint = toy->habits.own_keyint;
    bool key = source && (keyint ? source->frame % keyint == 0 : source->key);
    StrataStatus status = key || !source ? code_group(toy, sink, error) : STRATA_OK;
    if (status != STRATA_OK || !source)
        return status == STRATA_OK ? decode(toy, 0, NULL, 0, sink, error) : status;
    uint8_t *kept = shelve(toy, &toy->sources, source->frame);
    StrataImage copy = view_of(toy, kept);
    kept[0] = key ? STRATA_UNIT_KEY : 0;
    for (int plane = 0; plane < 3; plane++)
        for (int y = 0; y < image_height(&copy, plane); y++)
            for (int x = 0; x < image_width(&copy, plane); x++)
                *image_at(&copy, plane, x, y) =
                    *image_at(&source->image, plane, x, y) & (uint8_t)~DROPPED_BITS;
    return key || toy->sources.count > toy->habits.b_frames ? code_group(toy, sink, error) : STRATA_OK;
}

static void close_toy(void *context)
{
    Toy *toy = context;
    while (toy->sources.count)
        take_first(&toy->sources);
    while (toy->decoded.count)
        take_first(&toy->decoded);
    free(toy->coded_anchor);
    free(toy->decoded_anchor);
    free(toy);
}

StrataBaseCodec toy_base(ToyHabits habits)
{
    Toy *toy = calloc(1, sizeof *toy);
    toy->habits = habits;
    return (StrataBaseCodec){toy, open_toy, encode, decode, close_toy};
}
