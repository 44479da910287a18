/* strata bdrate: the mean difference in rate and in quality between two curves. */
#include "cli/commands.h"
#include "experiments/metrics/curve_file.h"
#include "os/common_options.h"
#include "os/json.h"
#include "os/program.h"
#include "util/error.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct BdRate {
    const char *paths[2], *columns[2];
    const char *picks[2], *where; /* the rows of each curve, and of both */
    Interpolation interpolation;
    bool json, guessed;
} BdRate;

static void print_json(const BdRate *job, const BdResult *result)
{
    Json json = {0};
    json_open_object(&json, NULL, JSON_ONE_LINE);
    json_number(&json, "bd_rate", result->rate, 6);
    json_number(&json, "bd_psnr", result->quality, 6);
    json_number(&json, "overlap", result->overlap, 4);
    json_number(&json, "overlap_from", result->low, 4);
    json_number(&json, "overlap_to", result->high, 4);
    json_string(&json, "interpolation", job->interpolation == INTERPOLATION_CUBIC ? "cubic" : "pchip");
    json_string(&json, "quality", job->columns[1]);
    json_close(&json);
}

static void print_result(const BdRate *job, const BdResult *result)
{
    if (result->overlap < BD_SMALL_OVERLAP)
        program_say("warning: the curves overlap only from %g to %g, which is %.0f%% of their range",
                    result->low, result->high, 100 * result->overlap);
    if (result->swings)
        program_say(
            "warning: the single cubic swings between the points; --interpolation pchip gives %+.4f %%",
            result->piecewise_rate);
    if (isnan(result->quality))
        program_say("warning: the rates do not overlap, so there is no BD-PSNR");
    if (job->json) {
        print_json(job, result);
        return;
    }
    char mark[64] = "";
    if (result->overlap < BD_SMALL_OVERLAP)
        snprintf(mark, sizeof mark, "  (on an overlap of only %.0f%%)", 100 * result->overlap);
    printf("BD-rate  %+.4f %%%s\n", result->rate, mark);
    if (!isnan(result->quality))
        printf("BD-PSNR  %+.4f dB%s\n", result->quality, mark);
    if (job->guessed)
        program_say("the quality is %s; --quality-column chooses another", job->columns[1]);
}

static bool has_column(Arena *arena, const Text *text, const char *name)
{
    return csv_parse(arena, text, (Strings){&name, 1}, &(Csv){0}, NULL) == STRATA_OK;
}

/* A pick that is no COLUMN=VALUE of this file is a configuration's name, which may well have an equals sign.
 */
static Strings terms_of(const BdRate *job, Arena *arena, const Text *text, const char *pick)
{
    Strings terms = where_split(arena, job->where), own = where_split(arena, pick);
    size_t length = strcspn(pick, "=");
    if (*pick && !(pick[length] && has_column(arena, text, arena_trimmed(arena, pick, length))) &&
        has_column(arena, text, "config"))
        own = strings_split(arena, arena_printf(arena, "config=%s", pick), "");
    for (int i = 0; i < own.count; i++)
        LIST_ADD(arena, &terms, own.item[i]);
    return terms;
}

static StrataStatus read_curves(BdRate *job, Arena *arena, RateCurve curves[2], StrataError *error)
{
    if (!job->paths[1] && !(*job->picks[0] && *job->picks[1]))
        return FAIL(error, STRATA_ERROR_ARGUMENT,
                    "TEST.csv is missing; with one file, give --anchor and --test");
    Text text = {"", "", false};
    StrataStatus status = STRATA_OK;
    for (int i = 0; status == STRATA_OK && i < 2; i++) {
        if (job->paths[i] && (status = text_load(arena, job->paths[i], &text, error)) != STRATA_OK)
            return status;
        if (!job->columns[1]) {
            job->guessed = !has_column(arena, &text, "psnr") && has_column(arena, &text, "psnr_yuv");
            job->columns[1] = job->guessed ? "psnr_yuv" : "psnr";
        }
        PointQuery query = {{job->columns[0], job->columns[1]},
                            terms_of(job, arena, &text, job->picks[i]),
                            program_notices()};
        status = curve_parse(arena, &text, &query, &curves[i], error);
        if (*job->picks[i])
            curves[i].name = arena_printf(arena, "%s, %s", text.name, job->picks[i]);
    }
    return status;
}

static StrataStatus compare_curves(BdRate *job, Arena *arena, StrataError *error)
{
    RateCurve curves[2];
    BdResult result;
    StrataStatus status = read_curves(job, arena, curves, error);
    if (status == STRATA_OK)
        status = bd_compare(&curves[0], &curves[1], job->interpolation, &result, error);
    if (status == STRATA_OK)
        print_result(job, &result);
    return status;
}

int command_bdrate(int argc, char **argv)
{
    BdRate job = {.columns = {"kbps"}, .picks = {"", ""}, .where = ""};
    const Option options[] = {
        OPERAND("ANCHOR.csv", &job.paths[0],
                "the curve to compare with: a row for each of four or more points"),
        OPTION(NULL, "TEST.csv", option_text, &job.paths[1],
               "the other (default: the same file); a negative BD-rate means that it needs fewer bits"),
        OPTION_TEXT("anchor", "ROWS", &job.picks[0],
                    "the anchor's rows: COLUMN=VALUE[,...], or a configuration in a study's results.csv"),
        OPTION_TEXT("test", "ROWS", &job.picks[1], "likewise, the other curve's"),
        OPTION_TEXT("where", "COLUMN=VALUE[,...]", &job.where, "for both curves, only such rows"),
        OPTION_FLAG("json", &job.json, "print one JSON object"),
        OPTION_CHOICE("interpolation", "pchip|cubic", &job.interpolation,
                      "piecewise cubic Hermite (the default), or the classic single cubic"),
        OPTION_TEXT("rate-column", "NAME", &job.columns[0], "default kbps"),
        OPTION_TEXT("quality-column", "NAME", &job.columns[1], "default psnr, or else psnr_yuv"),
        IDLE_SPEED_OPTIONS,
        {0},
    };
    Usage usage = {
        "strata bdrate", "Gives the BD-rate and BD-PSNR of one rate-distortion curve against another.",
        "anchor.csv test.csv --json\nresults.csv --anchor x264 --test Strata --where clip=ice,scale=full",
        options};
    int exit_status;
    if (!args_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    Arena arena = {0};
    StrataError error;
    StrataStatus status = compare_curves(&job, &arena, &error);
    arena_free(&arena);
    return program_finish(status, &error);
}
