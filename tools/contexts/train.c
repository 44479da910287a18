/* Prints layers/entropy/defaults.c: where the adaptive probabilities end up on the given clips.
 *
 * The table is part of the stream format. Run this when trying out a change of the syntax. Contexts start
 * from the present table, so a second and third run still improve the rarely used ones. */
#include "layers/frame.h"
#include "sequences/video_reader.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Tally {
    double sum[DEFAULT_SETS][CONTEXT_COUNT], weight[DEFAULT_SETS][CONTEXT_COUNT];
} Tally;

static StrataError error;

static StrataStatus must(StrataStatus status)
{
    if (status < 0) {
        fprintf(stderr, "train-contexts: %s\n", error.message);
        exit(1);
    }
    return status;
}

static void tally_frame(Tally *tally, const Frame *frame)
{
    for (int layer = 0; layer < frame->layer_count; layer++) {
        int set = default_set(frame->key, layer > 0);
        Contexts defaults;
        contexts_reset(&defaults, set);
        Context start[CONTEXT_COUNT], end[CONTEXT_COUNT];
        memcpy(start, &defaults, sizeof start);
        memcpy(end, &frame->layer[layer].contexts, sizeof end);
        for (int i = 0; i < CONTEXT_COUNT; i++) {
            if (end[i].slow == start[i].slow)
                continue;
            tally->sum[set][i] += end[i].fast;
            tally->weight[set][i]++;
        }
    }
}

static void tally_clip(Tally *tally, const char *path, const StrataOptions *options)
{
    VideoReader *reader;
    StrataEncoder *encoder;
    must(video_reader_open(path, &(VideoOptions){.frames = 33}, &reader, &error));
    must(strata_encoder_create(&video_reader_info(reader)->picture_format, options, &encoder, &error));
    for (bool more = true; more;) {
        const StrataPicture *picture;
        const StrataFrame *frame;
        more = must(video_reader_next_picture(reader, &picture, &error)) == STRATA_OK;
        must(strata_encoder_send(encoder, more ? picture : NULL, &error));
        while (must(strata_encoder_receive(encoder, &frame, &error)) == STRATA_OK)
            tally_frame(tally, frame);
    }
    strata_encoder_destroy(encoder);
    video_reader_close(reader);
}

static void print_table(const Tally *tally)
{
    puts("/* Made by `make contexts`. */\n#include \"layers/entropy/contexts.h\"\n");
    puts("// clang-format off\nconst int8_t default_leanings[DEFAULT_SETS][CONTEXT_COUNT] = {");
    for (int set = 0; set < DEFAULT_SETS; set++) {
        int column = printf("    {");
        for (int i = 0; i < CONTEXT_COUNT; i++) {
            double weight = tally->weight[set][i];
            int leaning = weight > 0 ? (int)lround(tally->sum[set][i] / weight / 128) - 128 : 0;
            if (column > 104)
                column = printf("\n     ") - 1;
            column += printf("%d,", clamp_int(leaning, -126, 126));
        }
        puts("},");
    }
    puts("};\n// clang-format on");
}

int main(int count, char **paths)
{
    /* Every transform gets its turn, so that none is at a disadvantage in a comparison. */
    static const char *const trials[][2] = {
        {"22", "adaptive"}, {"25", "8x8"}, {"28", "4x4"}, {"31", "adaptive"}, {"35", "8x8"}};
    static Tally tally;
    StrataOptions *options = strata_options_create();
    if (count < 2 || !options) {
        fputs("usage: train-contexts CLIP...\n", stderr);
        strata_options_destroy(options);
        return 2;
    }
    must(strata_options_set(options, "keyint", "16", &error));
    must(strata_options_set(options, "partitions", "on", &error));
    for (int trial = 0; trial < COUNT_OF(trials); trial++) {
        must(strata_options_set(options, "qp", trials[trial][0], &error));
        must(strata_options_set(options, "transform", trials[trial][1], &error));
        for (int i = 1; i < count; i++)
            tally_clip(&tally, paths[i], options);
    }
    print_table(&tally);
    strata_options_destroy(options);
    return 0;
}
