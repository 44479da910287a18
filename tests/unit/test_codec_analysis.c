/* What the decoder tells about its blocks, and what the meter tells about its pictures. */
#include "sequences/image.h"
#include "tests/support/codec.h"
#include "tests/support/suite.h"
#include "util/arith.h"
#include "util/picture.h"

#include <math.h>

enum {
    WIDTH = 118,
    HEIGHT = 86,
    FRAMES = 9,
    PACKET_OVERHEAD = 20,      /* the envelope and the slice header, which belong to no block */
    FILTER_OVERHEAD = 11 * 12, /* a byte for each of the Wiener filter's weights */
};

typedef struct Survey {
    unsigned modes, transform_sizes, vector_counts; /* one bit for each that was seen */
    int largest_block;
    bool base_motion, between_samples;
    bool one_packet, filtered; /* given: for each layer of a frame */
} Survey;

static void survey_block(Survey *survey, const StrataBlock *block, int64_t frame, int layer)
{
    survey->modes |= 1U << block->mode;
    survey->vector_counts |= 1U << block->vector_count;
    survey->largest_block = max_int(survey->largest_block, max_int(block->width, block->height));
    survey->base_motion |= block->base_motion;
    bool from_below = block->mode == STRATA_MODE_TEXTURE || block->mode == STRATA_MODE_MIXED ||
                      block->mode == STRATA_MODE_BAND || block->base_motion;
    bool moves = block->mode == STRATA_MODE_TEMPORAL || block->mode == STRATA_MODE_MIXED;
    bool still = block->mode == STRATA_MODE_INTRA || block->mode == STRATA_MODE_TEXTURE;
    bool sound = (layer || !from_below) && !(block->vector_count ? still : moves) &&
                 !(block->skipped && block->coefficient_bits > 0);
    for (int i = 0; i < block->vector_count; i++) {
        survey->between_samples |= block->vector[i].x != floor(block->vector[i].x);
        sound &=
            block->vector[i].frame != frame && block->vector[i].frame >= 0 && block->vector[i].frame < FRAMES;
    }
    if (!sound)
        ck_abort_msg("frame %d, layer %d: the block at %d,%d contradicts itself", (int)frame, layer, block->x,
                     block->y);
}

static void assert_blocks_tile(const StrataLayerFrame *layer)
{
    uint8_t covered[HEIGHT][WIDTH] = {0};
    int width = layer->picture.width, height = layer->picture.height, once = 0;
    for (const StrataBlock *block = layer->blocks; block < layer->blocks + layer->block_count; block++)
        for (int y = block->y; y < min_int(block->y + block->height, height); y++)
            for (int x = block->x; x < min_int(block->x + block->width, width); x++)
                covered[y][x]++;
    for (int i = 0; i < width * height; i++)
        once += covered[i / width][i % width] == 1;
    ck_assert_int_eq(once, width * height);
}

static void survey_frame(const StrataFrame *frame, void *context)
{
    Survey *survey = context;
    for (int i = 0; i < strata_frame_layer_count(frame); i++) {
        const StrataLayerFrame *layer = strata_frame_layer(frame, i);
        assert_blocks_tile(layer);
        ck_assert_int_eq(layer->prediction.width, layer->picture.width);
        double bytes = 0;
        for (const StrataBlock *block = layer->blocks; block < layer->blocks + layer->block_count; block++) {
            survey_block(survey, block, strata_frame_number(frame), i);
            bytes += (block->mode_bits + block->motion_bits + block->coefficient_bits) / 8;
        }
        ck_assert_double_le(bytes, (double)layer->bytes);
        if (survey->one_packet)
            ck_assert_double_ge(bytes, 0.99 * (double)layer->bytes - PACKET_OVERHEAD -
                                           survey->filtered * FILTER_OVERHEAD);
        for (int y = 0; y < layer->picture.height / 4; y++)
            for (int x = 0; x < layer->picture.width / 4; x++)
                survey->transform_sizes |= layer->transform_sizes[y * layer->transform_stride + x];
    }
}

static Survey survey_stream(const char *options)
{
    Clip clip = clip_make(CONTENT_SCENE, WIDTH, HEIGHT, FRAMES);
    Run *encoded = run_encoder(&clip, "layers=2 %s", options);
    Survey survey = {.one_packet = !strstr(options, "packet-size"),
                     .filtered = !strstr(options, "wiener=off")};
    Run *decoded = run_decoder(
        &encoded->stream, (Playback){.settings.analyze = true, .inspect = survey_frame, .context = &survey});
    assert_decoded_exactly(decoded, encoded);
    run_free(decoded);
    run_free(encoded);
    clip_free(&clip);
    return survey;
}

static unsigned modes_up_to(StrataMode last)
{
    return (2U << last) - 1;
}

START_TEST(every_mode_is_used_where_it_is_allowed)
{
    Survey all = survey_stream("qp=22,27 preset=slow gop=random-access");
    ck_assert_uint_eq(all.modes, modes_up_to(STRATA_MODE_BAND));
    ck_assert_uint_eq(all.vector_counts, 7);
    ck_assert_uint_eq(all.transform_sizes & (4 | 8 | 16), 4 | 8 | 16);
    ck_assert(all.base_motion && all.between_samples && all.largest_block > 16);
}
END_TEST

START_TEST(what_is_switched_off_is_not_used)
{
    Survey simulcast = survey_stream("inter-layer=off transform=4x4");
    ck_assert_uint_eq(simulcast.modes, modes_up_to(STRATA_MODE_TEMPORAL));
    ck_assert_uint_eq(simulcast.transform_sizes, 4);
    ck_assert(!simulcast.base_motion);

    Survey plain = survey_stream("inter-layer=texture transform=8x8 max-block=16 subpel=off base-motion=off "
                                 "temporal-motion=off bi-prediction=off wiener=off");
    ck_assert_uint_eq(plain.modes, modes_up_to(STRATA_MODE_TEXTURE));
    ck_assert_uint_eq(plain.transform_sizes, 8);
    ck_assert_uint_eq(plain.vector_counts, 3);
    ck_assert_int_eq(plain.largest_block, 16);
    ck_assert(!plain.base_motion);
    ck_assert(!plain.between_samples);

    ck_assert_uint_eq(survey_stream("gop=intra packet-size=200").vector_counts, 1);
}
END_TEST

static bool skip_the_top_of_frame_3(const StrataPacket *packet, void *context)
{
    (void)context;
    return packet->frame != 3 || packet->layer != 1;
}

START_TEST(concealed_blocks_tile_the_picture_too)
{
    Clip clip = clip_make(CONTENT_SCENE, WIDTH, HEIGHT, 5);
    Run *encoded = run_encoder(&clip, "layers=2");
    Bytes lossy = filter_packets(encoded, skip_the_top_of_frame_3, NULL);
    Survey survey = {0};
    run_free(run_decoder(&lossy,
                         (Playback){.settings.analyze = true, .inspect = survey_frame, .context = &survey}));
    ck_assert(survey.modes & 1U << STRATA_MODE_CONCEALED);
    bytes_free(&lossy);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

/* The orthonormal basis functions, from their definitions. */
static double basis_at(StrataBasis basis, int side, int frequency, int place)
{
    if (basis == STRATA_BASIS_IDENTITY)
        return frequency == place;
    if (basis == STRATA_BASIS_DCT)
        return sqrt((frequency ? 2.0 : 1.0) / side) * cos(M_PI * frequency * (2 * place + 1) / (2 * side));
    place = basis == STRATA_BASIS_FLIPPED_DST ? side - 1 - place : place;
    return sqrt(4.0 / (2 * side + 1)) * sin(M_PI * (2 * frequency + 1) * (place + 1) / (2 * side + 1));
}

static double residual_at(const StrataTransformBlock *block, const int16_t *levels, int x, int y)
{
    double sum = 0;
    for (int i = 0; i < block->side * block->side; i++)
        if (levels[i])
            sum += (levels[i] * block->step + copysign(block->bias, levels[i])) *
                   basis_at(block->across, block->side, i % block->side, x) *
                   basis_at(block->down, block->side, i / block->side, y);
    return sum;
}

typedef struct Rebuilding {
    double worst; /* difference from the decoder's picture, at 8 bits */
    double residual_sum;
    unsigned sides, planes;
} Rebuilding;

static void rebuild_block(Rebuilding *found, const StrataLayerFrame *layer, const StrataTransformBlock *block)
{
    Image picture = image_of_coded(&layer->image), prediction = image_of_coded(&layer->prediction_image);
    const ImagePlane *plane = &picture.plane[block->plane];
    double scale = 1 << (layer->image.depth - 8), peak = (1 << layer->image.depth) - 1;
    for (int y = block->y; y < min_int(block->y + block->side, plane->height); y++)
        for (int x = block->x; x < min_int(block->x + block->side, plane->width); x++) {
            double residual =
                residual_at(block, layer->levels + block->first_level, x - block->x, y - block->y);
            double sample = fmin(fmax(image_get(&prediction, block->plane, x, y) + residual, 0), peak);
            found->worst = fmax(found->worst, fabs(sample - image_get(&picture, block->plane, x, y)) / scale);
            found->residual_sum += fabs(residual);
        }
    found->sides |= (unsigned)block->side;
    found->planes |= 1U << block->plane;
}

static void rebuild_frame(const StrataFrame *frame, void *context)
{
    for (int i = 0; i < strata_frame_layer_count(frame); i++) {
        const StrataLayerFrame *layer = strata_frame_layer(frame, i);
        for (size_t block = 0; block < layer->transform_count; block++)
            rebuild_block(context, layer, &layer->transforms[block]);
    }
}

static const char *const level_options[] = {"", "preset=slow gop=random-access", "depth=10 chroma=422"};

START_TEST(the_levels_and_the_prediction_make_the_picture)
{
    Clip clip = clip_make(CONTENT_SCENE, WIDTH, HEIGHT, 3);
    Run *encoded = run_encoder(&clip, "layers=2 deblock=off wiener=off %s", level_options[_i]);
    Rebuilding found = {0};
    run_free(run_decoder(&encoded->stream,
                         (Playback){.settings.analyze = true, .inspect = rebuild_frame, .context = &found}));
    ck_assert_double_lt(found.worst, 1.5);
    ck_assert_double_gt(found.residual_sum, WIDTH * HEIGHT);
    ck_assert_uint_eq(found.sides & (4 | 8 | 16), 4 | 8 | 16);
    ck_assert_uint_eq(found.planes, 7);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

typedef struct Tally {
    const Clip *source;
    double psnr[FRAMES];
} Tally;

static void measure_top_layer(const StrataFrame *frame, void *context)
{
    Tally *tally = context;
    const StrataPicture *source = &tally->source->pictures[strata_frame_number(frame)];
    const StrataPicture *decoded = &strata_frame_layer(frame, strata_frame_layer_count(frame) - 1)->picture;
    double squares = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            squares += pow(*sample_at(source, 0, x, y) - *sample_at(decoded, 0, x, y), 2);
    tally->psnr[strata_frame_number(frame)] = 10 * log10(255.0 * 255 * WIDTH * HEIGHT / squares);
}

START_TEST(the_meter_follows_the_definition_on_both_sides)
{
    Clip clip = clip_make(CONTENT_SCENE, WIDTH, HEIGHT, 3);
    Run *encoded = run_encoder(&clip, "method=truncate,lanczos");
    Tally tally = {.source = &clip};
    Run *decoded = run_decoder(&encoded->stream,
                               (Playback){.source = &clip, .inspect = measure_top_layer, .context = &tally});
    for (int frame = 0; frame < clip.frame_count; frame++) {
        ck_assert_double_eq_tol(encoded->frames[frame].layer[2].psnr, tally.psnr[frame], 1e-9);
        for (int i = 0; i < 3; i++)
            ck_assert_double_eq(decoded->frames[frame].layer[i].psnr, encoded->frames[frame].layer[i].psnr);
    }
    run_free(decoded);
    run_free(encoded);
    clip_free(&clip);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("codec_analysis");
    TCase *tests = tcase_create("codec_analysis");
    tcase_add_test(tests, every_mode_is_used_where_it_is_allowed);
    tcase_add_test(tests, what_is_switched_off_is_not_used);
    tcase_add_test(tests, concealed_blocks_tile_the_picture_too);
    tcase_add_loop_test(tests, the_levels_and_the_prediction_make_the_picture, 0, COUNT_OF(level_options));
    tcase_add_test(tests, the_meter_follows_the_definition_on_both_sides);
    suite_add_tcase(suite, tests);
    return suite;
}
