/* Rows that several commands have in their tables, so that they are spelled and explained alike. */
#ifndef CLI_COMMON_SHARED_OPTIONS_H
#define CLI_COMMON_SHARED_OPTIONS_H

#include "cli/common/args.h"
#include "sequences/video_reader.h"

#define MAX_FRAME_NUMBER 1e12
#define MAX_THREADS_OPTION 256

/* Their target is a VideoOptions. */
OptionParser option_size, option_fps, option_pixel_format;
/* Its target is a ChannelSettings. */
OptionParser option_loss;

/* `video` points to a VideoOptions that starts as `{.notices = program_notices()}`. */
#define VIDEO_INPUT_OPTIONS(video)                                                              \
    OPTION("size", "WxH", option_size, video,                                                   \
           "the size of raw YUV, or qcif, cif, scif, 720p... (default: from the file's name)"), \
        OPTION("fps", "RATE", option_fps, video,                                                \
               "frames a second, such as 25 or 30000/1001 (default: the file's own, or 30)"),   \
        OPTION("pixel-format", "NAME", option_pixel_format, video,                              \
               "the layout of raw YUV, such as yuv422p10le or gray (default yuv420p)"),         \
        OPTION_NUMBER("seek", "N", option_int64, &(video)->seek, 0, MAX_FRAME_NUMBER,           \
                      "pass over the first N frames"),                                          \
        OPTION_NUMBER("frames", "N", option_int64, &(video)->frames, 1, MAX_FRAME_NUMBER,       \
                      "use at most N frames")

/* They point to an int, where 0 is one thread per processor, and to a StrataCpu. */
#define SPEED_OPTIONS(threads, cpu)                                           \
    OPTION_INT("threads", "N", threads, 0, MAX_THREADS_OPTION,                \
               "changes speed, never output (default 0: one per processor)"), \
        OPTION_CHOICE("cpu", "auto|c", cpu, "c turns the vector kernels off; the output is the same")

/* For a command with nothing to speed up, which takes the flags so that scripts can pass them to all. */
#define IDLE_SPEED_OPTIONS                                                                               \
    OPTION_INT("threads", "N", &(int){0}, 0, MAX_THREADS_OPTION, "makes no difference to this command"), \
        OPTION_CHOICE("cpu", "auto|c", &(int){0}, "makes no difference to this command")

// clang-format off
#define QUIET_OPTION(to) \
    {.name = "quiet", .letter = 'q', .parse = option_flag, .target = (to), .help = "no progress line and no summary"}
// clang-format on

#endif
