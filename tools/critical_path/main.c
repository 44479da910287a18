/* Prints what share of the encoder's work lies on its critical path, which bounds the gain from threads. It
 * needs only one processor.
 *
 * Usage: critical-path CLIP [OPTION=VALUE...] */
#include "sequences/video_reader.h"
#include "tools/critical_path/timeline.h"

#include <stdio.h>
#include <stdlib.h>
#include <strata/strata.h>
#include <string.h>

static StrataError error;

static StrataStatus must(StrataStatus status)
{
    if (status < 0) {
        fprintf(stderr, "critical-path: %s\n", error.message);
        exit(1);
    }
    return status;
}

static void measure(const char *path, const StrataOptions *options, bool waits)
{
    VideoReader *reader;
    StrataEncoder *encoder;
    must(video_reader_open(path, &(VideoOptions){0}, &reader, &error));
    must(strata_encoder_create(&video_reader_info(reader)->picture_format, options, &encoder, &error));
    timeline_resume();
    timeline_wait();
    const Timeline before = timeline_pause();
    Timeline after = before;
    for (bool more = true; more;) {
        const StrataPicture *picture;
        const StrataFrame *frame;
        const uint8_t *bytes;
        more = must(video_reader_next_picture(reader, &picture, &error)) == STRATA_OK;
        timeline_resume();
        must(strata_encoder_send(encoder, more ? picture : NULL, &error));
        if (waits)
            timeline_wait();
        while (must(strata_encoder_receive(encoder, &frame, &error)) == STRATA_OK)
            strata_encoder_take_bytes(encoder, &bytes);
        after = timeline_pause();
    }
    double work = after.work - before.work, path_length = after.end - before.end;
    printf("%-22s %8.3f s %12.3f s %7.1f%% %7.1fx\n", waits ? "one frame at a time" : "frames overlap", work,
           path_length, 100 * path_length / work, work / path_length);
    strata_encoder_destroy(encoder);
    video_reader_close(reader);
}

int main(int argc, char **argv)
{
    StrataOptions *options = strata_options_create();
    bool usable = options && argc >= 2;
    if (usable)
        must(strata_options_set(options, "overlap-frames", "on", &error));
    for (int i = 2; usable && i < argc; i++) {
        char *value = strchr(argv[i], '=');
        usable = value;
        if (value) {
            *value++ = 0;
            must(strata_options_set(options, argv[i], value, &error));
        }
    }
    if (!usable) {
        fputs("Usage: critical-path CLIP [OPTION=VALUE...]\n", stderr);
        strata_options_destroy(options);
        return 2;
    }
    printf("%-22s %10s %14s %8s %8s\n", "", "work", "critical path", "share", "allows");
    measure(argv[1], options, false);
    measure(argv[1], options, true);
    strata_options_destroy(options);
    return 0;
}
