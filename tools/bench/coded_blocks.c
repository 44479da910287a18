#include "tools/bench/coded_blocks.h"

#include "sequences/generator.h"
#include "sequences/video_reader.h"
#include "tools/bench/bench.h"

#include <stdlib.h>

typedef struct Source {
    Generator *generator;
    VideoReader *reader;
    int frame;
} Source;

static StrataStatus next_picture(void *context, const StrataPicture **picture, StrataError *error)
{
    Source *source = context;
    if (source->frame++ == CODED_FRAMES)
        return STRATA_END;
    if (source->reader)
        return video_reader_next_picture(source->reader, picture, error);
    *picture = generator_draw(source->generator, source->frame - 1);
    return STRATA_OK;
}

const CodedBlocks *coded_blocks(void)
{
    static CodedBlocks blocks;
    static bool made;
    if (made)
        return &blocks;
    made = true;

    const char *path = getenv("BENCH_CLIP");
    Source source = {0};
    StrataError error;
    bench_require(path && *path ? video_reader_open(path, NULL, &source.reader, &error)
                                : generator_create("scene", 352, 288, &source.generator, &error),
                  &error);
    bench_require(sample_blocks(next_picture, &source, &blocks, &error), &error);
    video_reader_close(source.reader);
    generator_destroy(source.generator);
    return &blocks;
}
