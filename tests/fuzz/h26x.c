#include "tests/fuzz/h26x.h"

#include "tests/fuzz/fuzz.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/h26x/reader.h"
#include "transcoder/h26x/syntax/start_codes.h"
#include "transcoder/h26x/transcoder.h"

enum {
    MAX_PICTURES = 4,      /* a few bytes can ask for a whole picture, and take milliseconds */
    MAX_SHOWN_WIDTH = 352, /* larger pictures are only parsed */
    TRANSCODED_ONE_IN = 8, /* it is ten times slower than the rest */
};

typedef struct Playback {
    Choices choices;
    int pictures;
    FrameStore store;
    H26xTranscoder *transcoder; /* may be NULL */
} Playback;

static void start(Playback *playback, const CodedPicture *picture)
{
    REQUIRE(frame_store_alloc(&playback->store, picture->width, picture->height, STRATA_CHROMA_420,
                              STRATA_CPU_AUTO));
    if (choose(&playback->choices, TRANSCODED_ONE_IN) != 0)
        return;
    H26xSettings settings = {picture->width, picture->height, .methods = (const int[]){0}};
    settings.factor_x = settings.factor_y = picture->width == MAX_SHOWN_WIDTH ? 2 : 1;
    settings.open_loop = choose(&playback->choices, 2);
    settings.bits_per_second = choose(&playback->choices, 2) * 32000;
    StrataError error = {0};
    fuzz_went_well(h26x_transcoder_create(&settings, &playback->transcoder, &error), &error);
}

static void play(Playback *playback, const CodedPicture *picture)
{
    REQUIRE(picture->duration > 0 && picture->time >= 0);
    bool first = playback->pictures++ == 0;
    if (picture->width > MAX_SHOWN_WIDTH)
        return;
    if (first)
        start(playback, picture);
    REQUIRE(picture->width == playback->store.decoded.view.width);
    frame_store_reconstruct(&playback->store, picture);
    H26xResult result;
    if (playback->transcoder)
        REQUIRE(h26x_transcode(playback->transcoder, picture, &result, NULL) == STRATA_OK);
}

void fuzz_h26x(Standard standard, const uint8_t *data, size_t size)
{
    Standard identified;
    h26x_identify(data, size, &identified);
    REQUIRE(h26x_usual_step(standard, data, size) > 0);

    Playback playback = {.choices = fuzz_choices(data, size)};
    Feed feed = {data, size, 1 + choose(&playback.choices, 500)};
    H26xReader *reader = h26x_reader_create(standard);
    REQUIRE(reader);
    StrataError error = {0};
    StrataStatus status = STRATA_OK;
    while (fuzz_went_well(status, &error) && status != STRATA_END && playback.pictures < MAX_PICTURES) {
        const CodedPicture *picture;
        status = h26x_reader_receive(reader, &picture, &error);
        if (status == STRATA_OK)
            play(&playback, picture);
        if (status == STRATA_AGAIN) {
            Chunk chunk = feed_next(&feed);
            status = h26x_reader_send(reader, chunk.bytes, chunk.size, &error);
        }
    }
    REQUIRE(h26x_reader_damage(reader)->pictures <= playback.pictures);
    h26x_transcoder_destroy(playback.transcoder);
    frame_store_free(&playback.store);
    h26x_reader_destroy(reader);
}
