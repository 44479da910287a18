/* The reader of MPEG-1 and MPEG-2, with the decoder at both sizes and the transcoder behind it. Whatever goes
 * in, every macroblock of the transcoder's stream must be sound. */
#include "tests/fuzz/fuzz.h"
#include "transcoder/core/frame_store.h"
#include "transcoder/mpeg/transcoder.h"

enum {
    MAX_PICTURES = 12,
    MAX_SHOWN_PIXELS = 128 * 128, /* a few bytes can ask for a whole picture, so it stops at a larger one */
    TRANSCODED_ONE_IN = 4,
};

typedef struct Playback {
    Choices choices;
    int pictures;
    bool stopped;
    FrameStore store;
    MpegTranscoder *transcoder; /* may be NULL */
    MpegReader *output;
} Playback;

static void start_transcoder(Playback *playback, MpegReader *reader)
{
    static const int factors[] = {1, 2, 8, SCALE_3_2};
    MpegSettings settings = {.scale.factor_x = factors[choose(&playback->choices, 4)], .measure = true};
    settings.scale.factor_y = factors[choose(&playback->choices, 4)];
    if (choose(&playback->choices, 4) == 0) {
        settings.width = 1 + (int)choose(&playback->choices, 20);
        settings.height = 1 + (int)choose(&playback->choices, 20);
    }
    settings.bits_per_second = choose(&playback->choices, 2) * 30000;
    mpeg_reader_look_ahead(reader, (int)choose(&playback->choices, MPEG_LOOKAHEAD));
    playback->transcoder = mpeg_transcoder_create(&settings);
    playback->output = mpeg_reader_create();
    REQUIRE(playback->transcoder && playback->output);
}

static void transcode(Playback *playback, const MpegPicture *picture)
{
    MpegResult result;
    StrataError error = {0};
    playback->stopped =
        !fuzz_went_well(mpeg_transcode(playback->transcoder, picture, &result, &error), &error);
    if (playback->stopped || !result.size)
        return;
    REQUIRE(mpeg_reader_send(playback->output, result.bytes, result.size, NULL) == STRATA_OK);
    StrataStatus status;
    while ((status = mpeg_reader_receive(playback->output, &picture, NULL)) == STRATA_OK)
        for (int i = 0; i < picture->coded.columns * picture->coded.rows; i++)
            REQUIRE(!picture->coded.macroblocks[i].lost);
    REQUIRE(status == STRATA_AGAIN && !mpeg_reader_damage(playback->output)->skipped_bytes);
}

static void play(Playback *playback, const MpegPicture *picture)
{
    const CodedPicture *coded = &picture->coded;
    REQUIRE(playback->pictures++ > 0 || picture->new_shape);
    playback->stopped = coded->width * coded->height > MAX_SHOWN_PIXELS;
    if (playback->stopped)
        return;
    if (picture->new_shape) {
        frame_store_free(&playback->store);
        REQUIRE((choose(&playback->choices, 2) ? frame_store_alloc_halved : frame_store_alloc)(
            &playback->store, coded->width, coded->height, coded->chroma, STRATA_CPU_AUTO));
    }
    REQUIRE(mpeg_video_of(&picture->headers.sequence).format.rate_num > 0);
    frame_store_reconstruct(&playback->store, coded);
    if (playback->transcoder)
        transcode(playback, picture);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Playback playback = {.choices = fuzz_choices(data, size)};
    MpegReader *reader = mpeg_reader_create();
    REQUIRE(reader);
    if (choose(&playback.choices, TRANSCODED_ONE_IN) == 0)
        start_transcoder(&playback, reader);
    Feed feed = {data, size, 1 + choose(&playback.choices, 500)};
    StrataError error = {0};
    StrataStatus status = STRATA_OK;
    while (fuzz_went_well(status, &error) && status != STRATA_END && !playback.stopped &&
           playback.pictures < MAX_PICTURES) {
        const MpegPicture *picture;
        status = mpeg_reader_receive(reader, &picture, &error);
        if (status == STRATA_OK)
            play(&playback, picture);
        if (status == STRATA_AGAIN) {
            Chunk chunk = feed_next(&feed);
            status = mpeg_reader_send(reader, chunk.bytes, chunk.size, &error);
        }
    }
    REQUIRE(mpeg_reader_damage(reader)->pictures <= playback.pictures);
    mpeg_transcoder_destroy(playback.transcoder);
    mpeg_reader_destroy(playback.output);
    frame_store_free(&playback.store);
    mpeg_reader_destroy(reader);
    return 0;
}
