/* Prints the initial probabilities of the newest format: where the adaptive probabilities end up on the given
 * clips.
 *
 * The table is part of the stream format. Run this when trying out a change of the syntax. Contexts start
 * from the present table, so a second and third run still improve the rarely used ones. Without clips it
 * prints the present table. */
#include "layers/frame.h"
#include "sequences/video_reader.h"

#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_WIDTH = 104,
};

typedef struct Tally {
    double sum[INITIAL_SETS][CONTEXT_COUNT], weight[INITIAL_SETS][CONTEXT_COUNT];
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

static void list_initial(int set, Context list[CONTEXT_COUNT])
{
    Contexts initial;
    contexts_reset(&initial, FORMAT_VERSION, set);
    memcpy(list, &initial, sizeof initial);
}

static void tally_frame(Tally *tally, const Frame *frame)
{
    for (int layer = 0; layer < frame->layer_count; layer++) {
        int set = initial_set(frame->stream->tools & TOOL_DEPENDENT_QUANTIZATION, frame->key, layer > 0);
        Context start[CONTEXT_COUNT], end[CONTEXT_COUNT];
        list_initial(set, start);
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

/* A field of a structure of contexts: an array of up to five dimensions, or none. */
typedef struct Field {
    const char *name;
    size_t offset;
    size_t size[7]; /* of the whole, of one entry of it, and so on down to a context or a structure of them */
} Field;

/* NOLINTBEGIN(bugprone-macro-parentheses): the name of a member cannot be in parentheses */
#define SIZE(type, member) sizeof((type *)0)->member
#define SIZES_0(type, member) SIZE(type, member)
#define SIZES_1(type, member) SIZE(type, member), SIZES_0(type, member[0])
#define SIZES_2(type, member) SIZE(type, member), SIZES_1(type, member[0])
#define SIZES_3(type, member) SIZE(type, member), SIZES_2(type, member[0])
#define SIZES_4(type, member) SIZE(type, member), SIZES_3(type, member[0])
#define SIZES_5(type, member) SIZE(type, member), SIZES_4(type, member[0])
/* NOLINTEND(bugprone-macro-parentheses) */
#define FIELD_OF(type, name, dimensions)   \
    {                                      \
#name, offsetof(type, name),       \
        {                                  \
            SIZES_##dimensions(type, name) \
        }                                  \
    }
#define FIELD(name, dimensions) FIELD_OF(Contexts, name, dimensions)

static const Field fields[] = {
    FIELD(split, 3),
    FIELD(skip, 3),
    FIELD(intra, 1),
    FIELD(intra_quarters, 0),
    FIELD(mpm_flag, 1),
    FIELD(mpm_index, 1),
    FIELD(chroma_mode, 1),
    FIELD(partition, 3),
    FIELD(merged, 2),
    FIELD(merge_index, 3),
    FIELD(uses_base, 1),
    FIELD(bi_predicted, 2),
    FIELD(ref, 2),
    FIELD(mvp_index, 0),
    FIELD(vector_size, 2),
    FIELD(has_residual, 3),
    FIELD(mb_coded, 3),
    FIELD(transform_16, 2),
    FIELD(luma_coded, 3),
    FIELD(chroma_coded, 5),
    FIELD(transform_split, 2),
    FIELD(block_coded, 3),
    FIELD(luma, 2),
    FIELD(chroma, 2),
    FIELD(predictor_flag, 2),
    FIELD(no_band, 0),
    FIELD(affine, 1),
    FIELD(slope_changes, 1),
    FIELD(slope_size, 1),
    FIELD(qp_delta, 1),
    FIELD(basis, 4),
    FIELD(untransformed, 2),
    {0},
};

static const Field coefficient_fields[] = {
    FIELD_OF(CoefficientContexts, last, 1),
    FIELD_OF(CoefficientContexts, nonzero, 2),
    FIELD_OF(CoefficientContexts, above, 3),
    FIELD_OF(CoefficientContexts, last_above, 1),
    FIELD_OF(CoefficientContexts, odd_nonzero, 2),
    FIELD_OF(CoefficientContexts, odd_above, 3),
    {0},
};

static bool lists_every_context(void)
{
    size_t size = 0;
    for (const Field *field = fields; field->name; field++)
        size += field->size[0];
    return size == sizeof(Contexts);
}

typedef struct Printer {
    int probability[CONTEXT_COUNT];
    int column;
} Printer;

static void put(Printer *printer, const char *text)
{
    if (printer->column + (int)strlen(text) > LINE_WIDTH)
        printer->column = printf("\n            ") - 1;
    printer->column += printf("%s", text);
}

static bool is_even(const Printer *printer, size_t offset, size_t size)
{
    for (size_t i = offset / sizeof(Context); i < (offset + size) / sizeof(Context); i++)
        if (printer->probability[i] != EVEN_ODDS)
            return false;
    return true;
}

static void print_fields(Printer *printer, const Field *list, size_t offset);

/* Even odds at the end of an array are left out. */
static void print_entry(Printer *printer, size_t offset, const size_t *size)
{
    if (size[0] == sizeof(Context) && !size[1]) {
        char text[16];
        snprintf(text, sizeof text, "{%d}", printer->probability[offset / sizeof(Context)]);
        put(printer, text);
        return;
    }
    put(printer, "{");
    if (!size[1])
        print_fields(printer, coefficient_fields, offset);
    for (size_t at = 0; size[1] && (!at || !is_even(printer, offset + at, size[0] - at)); at += size[1]) {
        printer->column += at ? printf(",") : 0;
        print_entry(printer, offset + at, size + 1);
    }
    printer->column += printf("}");
}

static void print_fields(Printer *printer, const Field *list, size_t offset)
{
    for (const Field *field = list; field->name; field++) {
        if (field != list && is_even(printer, offset + field->offset, field->size[0]))
            continue;
        printer->column = printf("\n%*s.%s = ", list == fields ? 8 : 10, "", field->name) - 1;
        print_entry(printer, offset + field->offset, field->size);
        printer->column += printf(",");
    }
}

/* A context that no clip used keeps its value. */
static void measure_set(const Tally *tally, int set, int probability[CONTEXT_COUNT])
{
    Context present[CONTEXT_COUNT];
    list_initial(set, present);
    for (int i = 0; i < CONTEXT_COUNT; i++) {
        double mean =
            tally->weight[set][i] > 0 ? tally->sum[set][i] / tally->weight[set][i] : present[i].fast;
        probability[i] = clamp_int((int)lround(mean / 128), 2, 254);
    }
}

static void print_table(const Tally *tally)
{
    static const char *const sets[] = {"no key frame, no base", "no key frame, a base", "key frame, no base",
                                       "key frame, a base"};
    printf("/* The initial probabilities of format %d, made by `make contexts`. */\n"
           "#include \"layers/entropy/contexts.h\"\n\n"
           "#pragma GCC diagnostic ignored \"-Wmissing-field-initializers\"\n\n"
           "// clang-format off\nconst Contexts initial_v%d[INITIAL_SETS] = {\n",
           FORMAT_VERSION, FORMAT_VERSION);
    for (int set = 0; set < INITIAL_SETS; set++) {
        static Printer printer;
        measure_set(tally, set, printer.probability);
        printf("    { /* %s%s */", sets[set % COUNT_OF(sets)],
               set < COUNT_OF(sets) ? "" : "; dependent quantisation");
        print_fields(&printer, fields, 0);
        puts("\n    },");
    }
    puts("};\n// clang-format on");
}

int main(int count, char **paths)
{
    /* Every transform gets its turn, so that none is at a disadvantage in a comparison. */
    static const char *const trials[][3] = {{"23", "adaptive", "medium"}, {"27", "8x8", "fast"},
                                            {"28", "4x4", "fast"},        {"31", "adaptive", "medium"},
                                            {"25", "adaptive", "slow"},   {"33", "adaptive", "slow"}};
    static Tally tally;
    StrataOptions *options = strata_options_create();
    if (!options || !lists_every_context()) {
        fputs(options ? "train-contexts: a field of Contexts is missing from the list in train.c\n"
                      : "train-contexts: out of memory\n",
              stderr);
        strata_options_destroy(options);
        return 1;
    }
    must(strata_options_set(options, "threads", "1", &error));
    must(strata_options_set(options, "keyint", "16", &error));
    must(strata_options_set(options, "partitions", "on", &error));
    for (int trial = 0; trial < COUNT_OF(trials); trial++) {
        must(strata_options_set(options, "qp", trials[trial][0], &error));
        must(strata_options_set(options, "transform", trials[trial][1], &error));
        must(strata_options_set(options, "preset", trials[trial][2], &error));
        for (int i = 1; i < count; i++)
            tally_clip(&tally, paths[i], options);
    }
    print_table(&tally);
    strata_options_destroy(options);
    return 0;
}
