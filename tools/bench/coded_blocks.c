#include "tools/bench/coded_blocks.h"

#include "layers/arith.h"
#include "layers/error.h"
#include "layers/picture.h"
#include "sequences/generator.h"
#include "sequences/video_reader.h"
#include "tests/support/random.h"
#include "tools/bench/bench.h"

#include <stdlib.h>
#include <string.h>

enum {
    SEARCH_RANGE = 15,
    BORDER = 32,
};

/* Keeps each macroblock offered to it with the same chance. */
typedef struct Reservoir {
    CoeffBlock (*quads)[4];
    int offered;
    Random random;
} Reservoir;

typedef struct Coder {
    ResidualKernels kernels;
    Picture pictures[2]; /* reconstructions, by turns */
    Reservoir dense, coded;
} Coder;

static void offer(Reservoir *reservoir, const CoeffBlock quad[4])
{
    int place = reservoir->offered < SAMPLED_QUADS ? reservoir->offered
                                                   : random_int(&reservoir->random, 0, reservoir->offered);
    if (place < SAMPLED_QUADS)
        memcpy(reservoir->quads[place], quad, sizeof reservoir->quads[place]);
    reservoir->offered++;
}

/* A short clip fills the rest by repetition. */
static void fill_up(Reservoir *reservoir)
{
    for (int i = reservoir->offered; i < SAMPLED_QUADS; i++)
        memcpy(reservoir->quads[i], reservoir->quads[i - reservoir->offered], sizeof reservoir->quads[i]);
}

static const uint8_t *best_match(const StrataPicture *source, const StrataPicture *reference, int left,
                                 int top)
{
    const uint8_t *best = NULL;
    int lowest = INT32_MAX;
    for (int dy = -SEARCH_RANGE; dy <= SEARCH_RANGE; dy++)
        for (int dx = -SEARCH_RANGE; dx <= SEARCH_RANGE; dx++) {
            int cost = 4 * (abs(dx) + abs(dy));
            for (int y = top; y < top + 16 && cost < lowest; y++)
                for (int x = left; x < left + 16; x++)
                    cost += abs(*sample_at(source, 0, x, y) - *sample_at(reference, 0, x + dx, y + dy));
            if (cost < lowest) {
                lowest = cost;
                best = sample_at(reference, 0, left + dx, top + dy);
            }
        }
    return best;
}

/* True if anything is left. */
static bool quantise(CoeffBlock *block)
{
    const int quant = CODED_QUANT << COEFF_FRACTION_BITS;
    bool any = false;
    for (int i = 0; i < COUNT_OF(block->at); i++) {
        int level = block->at[i] / (2 * quant);
        block->at[i] = (int16_t)((2 * level + (level > 0) - (level < 0)) * quant);
        any |= level != 0;
    }
    return any;
}

static void code_macroblock(Coder *coder, const StrataPicture *source, int frame, int left, int top)
{
    static const uint8_t black[8];
    const StrataPicture *reference = &coder->pictures[frame % 2].view,
                        *result = &coder->pictures[1 - frame % 2].view;
    const uint8_t *match =
        best_match(source, reference, left, top); /* black at first, which makes intra blocks */
    ptrdiff_t stride = result->stride[0];
    for (int y = 0; y < 16; y++)
        memcpy(sample_at(result, 0, left, top + y), match + y * stride, 16);

    CoeffBlock dense[4], coded[4];
    bool any = false;
    for (int i = 0; i < 4; i++) {
        int x = left + i % 2 * 8, y = top + i / 2 * 8;
        coder->kernels.forward8(sample_at(source, 0, x, y), source->stride[0], black, 0, dense[i].at);
        coder->kernels.forward8(sample_at(source, 0, x, y), source->stride[0], sample_at(result, 0, x, y),
                                stride, coded[i].at);
        any |= quantise(&coded[i]);
        coder->kernels.inverse_add[TRANSFORM_8](coded[i].at, sample_at(result, 0, x, y), stride);
    }
    offer(&coder->dense, dense);
    if (any)
        offer(&coder->coded, coded);
}

static void code_frame(Coder *coder, const StrataPicture *source, int frame)
{
    for (int i = 0; frame == 0 && i < 2; i++)
        bench_require(picture_alloc(&coder->pictures[i], source->width, source->height, BORDER)
                          ? STRATA_OK
                          : STRATA_ERROR_MEMORY,
                      NULL);
    for (int top = 0; top + 16 <= source->height; top += 16)
        for (int left = 0; left + 16 <= source->width; left += 16)
            code_macroblock(coder, source, frame, left, top);
}

static void code_clip(Coder *coder, const char *path)
{
    StrataError error;
    Generator *generator = NULL;
    VideoReader *reader = NULL;
    bench_require(path && *path ? video_reader_open(path, NULL, &reader, &error)
                                : generator_create("scene", 352, 288, &generator, &error),
                  &error);
    for (int frame = 0; frame < CODED_FRAMES; frame++) {
        const StrataPicture *source = generator ? generator_draw(generator, frame) : NULL;
        StrataStatus status = reader ? video_reader_next_picture(reader, &source, &error) : STRATA_OK;
        bench_require(status, &error);
        if (status == STRATA_END || !source)
            break;
        code_frame(coder, source, frame);
    }
    video_reader_close(reader);
    generator_destroy(generator);
    if (!coder->coded.offered)
        bench_require(FAIL(&error, STRATA_ERROR_INPUT, "%s: no macroblock has anything to code", path),
                      &error);
}

const CodedBlocks *coded_blocks(void)
{
    static CodedBlocks blocks;
    static bool made;
    if (made)
        return &blocks;
    made = true;

    Coder coder = {.dense.quads = blocks.dense, .coded.quads = blocks.coded};
    residual_kernels_init(&coder.kernels, STRATA_CPU_AUTO);
    code_clip(&coder, getenv("BENCH_CLIP"));
    picture_free(&coder.pictures[0]);
    picture_free(&coder.pictures[1]);
    fill_up(&coder.dense);
    fill_up(&coder.coded);
    for (int i = 0; i < SAMPLED_QUADS * 256; i++)
        blocks.zero_share += (blocks.coded[i / 256][i / 64 % 4].at[i % 64] == 0) / (SAMPLED_QUADS * 256.0);
    return &blocks;
}
