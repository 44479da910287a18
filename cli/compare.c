/* strata compare: every metric of two clips, in their own depth and chroma format. */
#include "cli/commands.h"
#include "experiments/data/table_output.h"
#include "experiments/metrics/comparison.h"
#include "os/common_options.h"
#include "os/extension.h"
#include "os/program.h"
#include "os/progress_line.h"
#include "os/text.h"
#include "sequences/video_options.h"
#include "util/error.h"

#include "os/json.h"
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

typedef struct Compare {
    const char *paths[3]; /* up to a NULL */
    const char *log_path;
    VideoOptions video;
    bool json, quiet;

    VideoReader *readers[2];
    const VideoInfo *info[2];
    OutputFile *log;
    Comparison comparison;
} Compare;

/* Raw YUV that says nothing of itself is taken to be like the other clip, so that one is opened first. */
static StrataStatus open_clips(Compare *job, StrataError *error)
{
    int first = text_has_extension(job->paths[0], ".yuv") && !text_has_extension(job->paths[1], ".yuv");
    for (int i = first, opened = 0; opened < 2; i = !i, opened++) {
        StrataStatus status = video_reader_open(job->paths[i], &job->video, &job->readers[i], error);
        if (status != STRATA_OK)
            return status;
        job->info[i] = video_reader_info(job->readers[i]);
        job->video.likely_width = job->info[i]->format.width;
        job->video.likely_height = job->info[i]->format.height;
    }
    return STRATA_OK;
}

static StrataStatus check_alike(const VideoInfo *a, const VideoInfo *b, StrataError *error)
{
    if (a->format.width != b->format.width || a->format.height != b->format.height)
        return FAIL(error, STRATA_ERROR_INPUT, "%s is %dx%d, but %s is %dx%d", a->name, a->format.width,
                    a->format.height, b->name, b->format.width, b->format.height);
    if (!pixel_format_equal(a->pixels, b->pixels))
        return FAIL(error, STRATA_ERROR_INPUT, "%s is %s, but %s is %s; convert one of them", a->name,
                    pixel_format_describe(a->pixels).text, b->name, pixel_format_describe(b->pixels).text);
    Notices notices = program_notices();
    tags_report_unlike_colors(&a->format, a->name, &b->format, b->name, &notices);
    return STRATA_OK;
}

/* Reads on to the end of the `longer` one, so as to give both lengths. */
static StrataStatus refuse_lengths(const Compare *job, int longer, StrataError *error)
{
    int64_t common = job->comparison.frames, frames[2] = {common, common};
    StrataStatus status = STRATA_OK;
    for (const Image *image; status == STRATA_OK; frames[longer]++)
        status = video_reader_next_image(job->readers[longer], &image, error);
    if (status < 0)
        return status;
    return FAIL(error, STRATA_ERROR_INPUT,
                "%s has %" PRId64 " frame%s, but %s has %" PRId64 "; --frames %" PRId64
                " compares what both have",
                job->info[0]->name, frames[0], plural(frames[0]), job->info[1]->name, frames[1], common);
}

static StrataStatus log_frame(const Compare *job, StrataError *error)
{
    Arena arena = {0};
    Table row = {.arena = &arena};
    table_add_row(&row);
    table_set_number(&row, "frame", (double)(job->comparison.frames - 1), 0);
    comparison_put_frame(&job->comparison, &row);
    if (job->comparison.frames == 1)
        table_write_csv(job->log, &row);
    else
        table_write_csv_rows(job->log, &row, row.columns);
    StrataStatus status = arena_check(&arena, output_check(job->log, error), error);
    arena_free(&arena);
    return status;
}

static StrataStatus compare_frames(Compare *job, StrataError *error)
{
    Progress progress = progress_start(job->quiet);
    for (;;) {
        const Image *images[2];
        StrataStatus read[2];
        for (int i = 0; i < 2; i++)
            if ((read[i] = video_reader_next_image(job->readers[i], &images[i], error)) < 0)
                return read[i];
        if (read[0] != read[1])
            return refuse_lengths(job, read[0] == STRATA_END, error);
        if (read[0] == STRATA_END)
            return output_flush(job->log, error);

        StrataStatus status = comparison_add(&job->comparison, images[0], images[1], error);
        if (status == STRATA_OK && job->log)
            status = log_frame(job, error);
        if (status != STRATA_OK)
            return status;
        int64_t done = job->comparison.frames, expected = job->info[0]->frame_count;
        progress_update(&progress, done, expected ? (double)done / (double)expected : 0, 0);
    }
}

static void print_json(const Compare *job, const Table *means)
{
    Json json = {0};
    json_open_object(&json, NULL, JSON_ONE_LINE);
    json_integer(&json, "frames", job->comparison.frames);
    json_integer(&json, "width", job->info[0]->format.width);
    json_integer(&json, "height", job->info[0]->format.height);
    json_integer(&json, "depth", job->info[0]->pixels.depth);
    for (int i = 0; i < means->columns.count; i++) {
        const char *cell = table_cell(means, 0, i), *point = strchr(cell, '.');
        json_number(&json, means->columns.item[i], number_from_text(cell),
                    point ? (int)strlen(point + 1) : 0);
    }
    json_close(&json);
}

static void print_row(const Table *means, Strings planes, const Metric *metric, bool pooled)
{
    for (int i = 0; i < planes.count; i++) {
        const char *column =
            arena_printf(means->arena, "%s_%s%s", metric->name, planes.item[i], pooled ? "_pooled" : "");
        if (strings_find(means->columns, column) < 0)
            return;
        if (i == 0)
            printf("%-12s%-8s", metric->title, pooled ? "pooled" : "mean");
        printf(" %10s%s", table_text(means, 0, column), i + 1 == planes.count ? "\n" : "");
    }
}

static void print_table(const Compare *job, const Table *means)
{
    const VideoInfo *info = job->info[0];
    Strings planes = {0};
    for (const char *letter = comparison_planes(info->pixels); *letter; letter++)
        LIST_ADD(means->arena, &planes, arena_printf(means->arena, "%c", *letter));
    if (info->pixels.model == COLOR_YUV)
        LIST_ADD(means->arena, &planes, "yuv");

    printf("%" PRId64 " frame%s of %dx%d, %s\n%20s", job->comparison.frames, plural(job->comparison.frames),
           info->format.width, info->format.height, pixel_format_describe(info->pixels).text, "");
    for (int i = 0; i < planes.count; i++)
        printf(" %10s", planes.item[i]);
    printf("\n");
    for (int i = 0; metric_get(i); i++) {
        print_row(means, planes, metric_get(i), false);
        print_row(means, planes, metric_get(i), true);
    }
}

static StrataStatus print_means(const Compare *job, StrataError *error)
{
    Arena arena = {0};
    Table means = {.arena = &arena};
    table_add_row(&means);
    comparison_put_means(&job->comparison, &means);
    progress_clear();
    if (!arena.failed)
        (job->json ? print_json : print_table)(job, &means);
    StrataStatus status = arena_check(&arena, STRATA_OK, error);
    arena_free(&arena);
    return status;
}

static StrataStatus compare(Compare *job, StrataError *error)
{
    bool log_is_printed = job->log_path && strcmp(job->log_path, "-") == 0;
    if (strcmp(job->paths[0], "-") == 0 && strcmp(job->paths[1], "-") == 0)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "only one of the clips can be standard input");
    if (log_is_printed && job->json)
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--json and --log - would share standard output");
    StrataStatus status = open_clips(job, error);
    if (status == STRATA_OK)
        status = check_alike(job->info[0], job->info[1], error);
    if (status == STRATA_OK && job->log_path)
        status = output_open_as(".csv", job->log_path, job->paths, &job->log, error);
    if (status == STRATA_OK)
        status = compare_frames(job, error);
    if (status == STRATA_OK && !log_is_printed)
        status = print_means(job, error);
    if (status == STRATA_OK)
        status = program_flush(error);
    if (status == STRATA_OK)
        status = output_commit(job->log, error);
    output_close(job->log);
    video_reader_close(job->readers[0]);
    video_reader_close(job->readers[1]);
    return status;
}

static StrataStatus option_metrics(const Option *option, const char *value, StrataError *error)
{
    return comparison_parse_metrics(value, option->target, error);
}

int command_compare(int argc, char **argv)
{
    Compare job = {.video.notices = program_notices(), .comparison.metrics = ALL_METRICS};
    const Option options[] = {
        OPERAND("A", &job.paths[0], "the reference: a clip or a picture, or - for standard input"),
        OPERAND("B", &job.paths[1], "the other, of the same size, length and pixel format"),
        OPTION_TEXT("log", "FILE.csv", &job.log_path, "the figures of every frame"),
        OPTION_FLAG("json", &job.json, "print one JSON object"),
        OPTION("metrics", "NAME[,NAME...]", option_metrics, &job.comparison.metrics,
               "measure only these, such as psnr (default: all)"),
        QUIET_OPTION(&job.quiet),
        IDLE_SPEED_OPTIONS,
        HEADING("Both inputs"),
        VIDEO_INPUT_OPTIONS(&job.video),
        {0},
    };
    Usage usage = {"strata compare",
                   "Measures PSNR, SSIM and MS-SSIM between two clips. Identical planes count as 100 dB.",
                   "source.y4m decoded.y4m --log frames.csv", options};
    int exit_status;
    if (!args_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    StrataError error;
    return program_finish(compare(&job, &error), &error);
}
