/* What `strata transcode` shares with the transcoder of each kind of file. A new kind is one function, and
 * one row of the table in transcode.c. */
#ifndef CLI_TRANSCODE_H
#define CLI_TRANSCODE_H

#include "cli/scale_options.h"
#include "os/input_file.h"
#include "os/program.h"
#include "sequences/video_info.h"

#include <inttypes.h>

/* An option that was not given is zero. Those of another kind of file have been refused. */
typedef struct Transcode {
    const char *path, *output;
    ScaleOptions scale; /* with a method for every halving */
    int threads;
    StrataCpu cpu;
    bool quiet;

    struct {
        int quality;
        bool strip;
    } still;

    struct {
        int quant;
        double kbps; /* never together with `quant` */
        bool open_loop;
        VideoOptions size; /* only its width and height */
        const char *log;
    } video;

    InputFile *input;
    bool damaged; /* set by the kind, once it has said how */
} Transcode;

/* The kinds. Each reads `job->input` from its start, and may replace it; writes the output; and prints its
 * summary. */
StrataStatus transcode_jpeg(Transcode *job, StrataError *error);
StrataStatus transcode_h26x(Transcode *job, StrataError *error);
StrataStatus transcode_mpeg(Transcode *job, StrataError *error);

/* For the summary of a video: says so if the stuffing is worth a word. */
static inline void transcode_report_stuffing(uint64_t stuffing_bytes, uint64_t bytes)
{
    if (stuffing_bytes > bytes / 100)
        program_say("%" PRIu64 " bytes are stuffing, where the pictures could not fill the channel",
                    stuffing_bytes);
}

#endif
