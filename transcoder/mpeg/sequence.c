#include "transcoder/mpeg/sequence.h"

#include <math.h>

enum {
    ASPECT_SQUARE = 1,
    ASPECT_4_3,
    ASPECT_16_9,
    ASPECT_221_100,
    BUFFER_MS = 700, /* of a constant rate; vbv_delay can state 728 */
};

typedef struct Fraction {
    int num, den;
} Fraction;

/* H.262, Tables 8-11 to 8-14, and its 4:2:2 profile. */
typedef struct Level {
    StrataChroma chroma;
    int indication, width, height, frames, samples; /* of luma, each second */
    int bits_per_second, vbv_bits;
} Level;

static const Level levels[] = {
    {STRATA_CHROMA_420, 0x48, 720, 576, 30, 10368000, 15000000, 1835008},
    {STRATA_CHROMA_420, 0x46, 1440, 1152, 60, 47001600, 60000000, 7340032},
    {STRATA_CHROMA_420, 0x44, 1920, 1152, 60, 62668800, 80000000, 9781248},
    {STRATA_CHROMA_422, 0x85, 720, 608, 30, 11059200, 50000000, 9437184},
    {STRATA_CHROMA_422, 0x82, 1920, 1088, 60, 62668800, 300000000, 47185920},
};

static const Fraction display_aspects[] = {[ASPECT_4_3] = {4, 3}, {16, 9}, {221, 100}};

static Fraction reduced(int num, int den)
{
    int divisor = num;
    for (int rest = den; rest;) {
        int next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    return divisor ? (Fraction){num / divisor, den / divisor} : (Fraction){0, 0};
}

static double value_of(Fraction fraction)
{
    return (double)fraction.num / fraction.den;
}

/* Table 6-4, and the codes that some encoders use for low rates. */
static Fraction frame_rate_of(const MpegSequence *sequence)
{
    static const Fraction rates[16] = {{25, 1}, {24000, 1001}, {24, 1}, {25, 1}, {30000, 1001}, {30, 1},
                                       {50, 1}, {60000, 1001}, {60, 1}, {15, 1}, {5, 1},        {10, 1},
                                       {12, 1}, {15, 1},       {25, 1}, {25, 1}};
    Fraction rate = rates[sequence->rate_code];
    return reduced(rate.num * (sequence->rate_more + 1), rate.den * (sequence->rate_fewer + 1));
}

/* The standard's ratio is that of the display rectangle. But DVDs state a pan-and-scan rectangle, and mean
 * the frame, so the rectangle counts only if it gives the frame one of the two usual shapes. */
static Fraction mpeg2_sample_aspect(const MpegSequence *sequence)
{
    Fraction shape = display_aspects[sequence->aspect_ratio];
    const MpegDisplay *display = &sequence->display;
    if (display->width && display->height) {
        Fraction sample = reduced(shape.num * display->height, shape.den * display->width);
        for (int usual = ASPECT_4_3; usual <= ASPECT_16_9; usual++)
            if (fabs(value_of(sample) * sequence->width / sequence->height -
                     value_of(display_aspects[usual])) < 1e-9)
                return sample;
    }
    return reduced(shape.num * sequence->height, shape.den * sequence->width);
}

/* 0:0 if the code has no meaning. */
static Fraction sample_aspect_of(const MpegSequence *sequence)
{
    /* MPEG-1 states a sample's height in 10000ths of its width. */
    static const int heights[16] = {0,    10000, 6735,  7031,  7615,  8055,  8437, 8935,
                                    9157, 9815,  10255, 10695, 10950, 11575, 12015};
    int code = sequence->aspect_ratio;
    if (sequence->standard == STANDARD_MPEG1 || code <= ASPECT_SQUARE)
        return heights[code] ? reduced(10000, heights[code]) : (Fraction){0, 0};
    return code <= ASPECT_221_100 ? mpeg2_sample_aspect(sequence) : (Fraction){0, 0};
}

static int stated(int code_point)
{
    return code_point == 2 ? 0 : code_point; /* H.273's "unspecified" */
}

StrataVideo mpeg_video_of(const MpegSequence *sequence)
{
    Fraction rate = frame_rate_of(sequence), aspect = sample_aspect_of(sequence);
    return (StrataVideo){
        .format = {.width = sequence->width,
                   .height = sequence->height,
                   .rate_num = (uint32_t)rate.num,
                   .rate_den = (uint32_t)rate.den,
                   .aspect_num = (uint32_t)aspect.num,
                   .aspect_den = (uint32_t)aspect.den,
                   .siting = sequence->standard == STANDARD_MPEG1 ? STRATA_SITING_CENTER : STRATA_SITING_LEFT,
                   .range = STRATA_RANGE_LIMITED},
        .depth = 8,
        .chroma = sequence->chroma,
        .primaries = stated(sequence->display.primaries),
        .transfer = stated(sequence->display.transfer),
        .matrix = stated(sequence->display.matrix),
        .tick_num = (uint32_t)rate.den,
        .tick_den = 2 * (uint32_t)rate.num,
    };
}

void mpeg_slow_down(StrataFormat *format, int num, int den)
{
    Fraction rate = reduced((int)format->rate_num * den, (int)format->rate_den * num);
    format->rate_num = (uint32_t)rate.num;
    format->rate_den = (uint32_t)rate.den;
}

static double sample_aspect_value(const MpegSequence *sequence)
{
    Fraction aspect = sample_aspect_of(sequence);
    return aspect.num ? value_of(aspect) : 1;
}

double mpeg_distortion(const MpegSequence *input, const FrameScaling *scaling, const MpegSequence *scaled)
{
    return sample_aspect_value(scaled) / sample_aspect_value(input) * scaling->across.small /
           scaling->across.large * scaling->down.large / scaling->down.small;
}

/* The input's code, unless another fits better. */
static void choose_aspect(const MpegSequence *input, const FrameScaling *scaling, MpegSequence *scaled)
{
    int own =
        input->standard == STANDARD_MPEG2 && input->aspect_ratio <= ASPECT_221_100 ? input->aspect_ratio : 0;
    int best = 0;
    double least = INFINITY;
    for (int code = ASPECT_SQUARE; code <= ASPECT_221_100; code++) {
        scaled->aspect_ratio = code;
        double misfit = fabs(log(mpeg_distortion(input, scaling, scaled))) - (code == own ? 0.01 : 0);
        if (misfit < least) {
            least = misfit;
            best = code;
        }
    }
    scaled->aspect_ratio = best;
}

/* A standard code for the rate, if the input's is none. */
static void choose_rate(const MpegSequence *input, MpegSequence *scaled)
{
    enum {
        LAST_CODE = 8,
        FEWER_LIMIT = 32
    };
    Fraction wanted = frame_rate_of(input);
    for (int i = 0; input->rate_code > LAST_CODE && i < LAST_CODE * FEWER_LIMIT; i++) {
        scaled->rate_code = 1 + i % LAST_CODE;
        scaled->rate_fewer = i / LAST_CODE;
        Fraction rate = frame_rate_of(scaled);
        if (rate.num == wanted.num && rate.den == wanted.den)
            return;
    }
}

static const Level *lowest_level(const MpegSequence *sequence, int64_t bits_per_second)
{
    const Level *found = NULL;
    double frames = value_of(frame_rate_of(sequence));
    double samples = frames * mpeg_coded_width(sequence) * mpeg_coded_height(sequence);
    for (const Level *level = levels; level < levels + COUNT_OF(levels); level++) {
        if (level->chroma != sequence->chroma)
            continue;
        found = level;
        if (sequence->width <= level->width && sequence->height <= level->height && frames <= level->frames &&
            samples <= level->samples && bits_per_second <= level->bits_per_second)
            break;
    }
    assert(found);
    return found;
}

int64_t mpeg_max_bits_per_second(StrataChroma chroma)
{
    return lowest_level(&(MpegSequence){.chroma = chroma}, INT64_MAX)->bits_per_second;
}

/* A player guesses the colours of a stream that states none from its size, so HDTV's must now be stated. */
static MpegDisplay scaled_display(const MpegSequence *input, const FrameScaling *scaling)
{
    enum {
        SDTV_LINES = 576,
        UNSPECIFIED_FORMAT = 5,
        BT709 = 1
    };
    MpegDisplay display = input->display;
    if (!display.width || !display.height || !display.present)
        display = (MpegDisplay){display.present,  display.has_colors, UNSPECIFIED_FORMAT, display.primaries,
                                display.transfer, display.matrix,     input->width,       input->height};
    display.width = clamp_int(display.width * scaling->width / input->width, 1, (1 << 14) - 1);
    display.height = clamp_int(display.height * scaling->height / input->height, 1, (1 << 14) - 1);
    if (!stated(display.matrix) && input->height > SDTV_LINES + 32 && scaling->height <= SDTV_LINES) {
        display.present = display.has_colors = true;
        display.primaries = stated(display.primaries) ? display.primaries : BT709;
        display.transfer = stated(display.transfer) ? display.transfer : BT709;
        display.matrix = BT709;
    }
    return display;
}

MpegSequence mpeg_scaled_sequence(const MpegSequence *input, const FrameScaling *scaling,
                                  int64_t bits_per_second)
{
    MpegSequence scaled = *input;
    scaled.standard = STANDARD_MPEG2;
    scaled.width = scaling->width;
    scaled.height = scaling->height;
    scaled.display = scaled_display(input, scaling);
    choose_aspect(input, scaling, &scaled);
    choose_rate(input, &scaled);
    /* Levels are chosen for the least squared error, which equal steps for all frequencies give. */
    memset(&scaled.matrices, FLAT_WEIGHT, sizeof scaled.matrices);
    scaled.matrices.weights[false][true][0] = 8; /* as it must be, though it is not used */

    const Level *level = lowest_level(&scaled, bits_per_second);
    int64_t rate = bits_per_second ? bits_per_second : level->bits_per_second;
    int64_t buffer = bits_per_second ? rate * BUFFER_MS / 1000 : level->vbv_bits;
    scaled.profile_and_level = level->indication;
    scaled.bit_rate = (int)((rate + BIT_RATE_UNIT - 1) / BIT_RATE_UNIT);
    scaled.vbv_size = clamp_int((int)(buffer / VBV_SIZE_UNIT), 1, level->vbv_bits / VBV_SIZE_UNIT);
    return scaled;
}

bool mpeg_same_sequence(const MpegSequence *a, const MpegSequence *b)
{
    const MpegDisplay *c = &a->display, *d = &b->display;
    return a->width == b->width && a->height == b->height && a->aspect_ratio == b->aspect_ratio &&
           a->rate_code == b->rate_code && a->rate_more == b->rate_more && a->rate_fewer == b->rate_fewer &&
           a->progressive == b->progressive && a->low_delay == b->low_delay && a->chroma == b->chroma &&
           c->present == d->present && c->primaries == d->primaries && c->transfer == d->transfer &&
           c->matrix == d->matrix && c->width == d->width && c->height == d->height;
}
