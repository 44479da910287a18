/* strata info: what a stream holds. Only --blocks and --syntax decode it. */
#include "cli/commands.h"
#include "cli/info_print.h"
#include "experiments/block_log.h"
#include "os/common_options.h"
#include "os/extension.h"
#include "os/program.h"
#include "os/progress_line.h"
#include "sequences/base/layered_input.h"
#include "sequences/base/standard_base.h"
#include "util/error.h"

#include <stdlib.h>
#include <string.h>

typedef struct Info {
    const char *path, *blocks_path;
    StrataDecoderSettings settings;
    bool json, syntax;

    InputFile *input;
    OutputFile *blocks;
    StrataParser *parser;
    StreamSurvey survey;
    SyntaxSums *sums; /* NULL without --syntax */
    bool concealed;
} Info;

static StrataStatus take_frames(Info *job, StrataDecoder *decoder, StrataError *error)
{
    Progress progress = progress_start(false);
    int64_t frames = 0;
    const StrataFrame *frame;
    StrataStatus status;
    while ((status = stream_next_frame(job->input, decoder, &frame, error)) == STRATA_OK) {
        if (job->sums)
            syntax_sums_add(job->sums, frame);
        if (job->blocks)
            block_log_write(job->blocks, frame);
        if (job->blocks && (status = output_check(job->blocks, error)) != STRATA_OK)
            break;
        progress_update(&progress, ++frames, input_part_read(job->input), 0);
    }
    progress_clear();
    if (status != STRATA_END)
        return status;
    if (job->sums)
        syntax_sums_sort(job->sums);
    return job->blocks ? output_flush(job->blocks, error) : STRATA_OK;
}

static StrataStatus decode_stream(Info *job, StrataError *error)
{
    StrataDecoder *decoder = NULL;
    job->settings.analyze = job->blocks_path;
    StrataStatus status = input_seek(job->input, 0, error);
    if (status == STRATA_OK && job->blocks_path)
        status =
            output_open_as(".csv", job->blocks_path, (const char *[]){job->path, NULL}, &job->blocks, error);
    if (job->blocks)
        block_log_write_header(job->blocks);
    if (status == STRATA_OK)
        status = standard_decoder_create(&job->settings, &decoder, error);
    if (status == STRATA_OK && job->syntax) {
        job->sums = calloc(1, sizeof *job->sums);
        status = job->sums ? strata_decoder_trace_syntax(decoder, error) : FAIL_MEMORY(error);
    }
    if (status == STRATA_OK)
        status = take_frames(job, decoder, error);
    if (status == STRATA_OK)
        job->concealed = stream_report_damage(job->input, strata_decoder_damage(decoder));
    strata_decoder_destroy(decoder);
    return status;
}

static StrataStatus describe(Info *job, StrataError *error)
{
    bool blocks_on_stdout = job->blocks_path && strcmp(job->blocks_path, "-") == 0;
    if (blocks_on_stdout && (job->json || job->syntax))
        return FAIL(error, STRATA_ERROR_ARGUMENT, "--%s and --blocks cannot both have standard output",
                    job->json ? "json" : "syntax");
    bool decodes = job->blocks_path || job->syntax;
    StrataStatus status = layered_input_open(job->path, &job->input, error);
    if (status == STRATA_OK && decodes)
        status = input_spool(&job->input, error);
    if (status == STRATA_OK)
        status = strata_parser_create(&job->parser, error);
    if (status == STRATA_OK)
        status = stream_survey(job->input, job->parser, &job->survey, error);
    if (status == STRATA_OK && decodes)
        status = decode_stream(job, error);
    if (status != STRATA_OK)
        return status;

    if (job->json)
        info_print_json(strata_parser_info(job->parser), &job->survey, job->sums,
                        strata_parser_damage(job->parser));
    else if (!blocks_on_stdout)
        info_print_text(strata_parser_info(job->parser), &job->survey, job->sums);
    if (!decodes)
        stream_report_damage(job->input, strata_parser_damage(job->parser));
    status = program_flush(error);
    return status == STRATA_OK ? output_commit(job->blocks, error) : status;
}

int command_info(int argc, char **argv)
{
    Info job = {0};
    const Option options[] = {
        OPERAND("IN.stv", &job.path, "the stream, also in MP4 or Matroska, or - for standard input"),
        OPTION_FLAG("json", &job.json, "print JSON"),
        OPTION_TEXT(
            "blocks", "FILE.csv", &job.blocks_path,
            "decode the stream, and write a row for each block: its place, mode, vectors, QP and bits"),
        OPTION_FLAG("syntax", &job.syntax, "decode the stream, and sum its bits by syntax element"),
        SPEED_OPTIONS(&job.settings.threads, &job.settings.cpu),
        {0},
    };
    Usage usage = {"strata info", "Describes a stream, with the bitrate of every part that can be extracted.",
                   "clip.stv\nclip.stv --json --blocks blocks.csv", options};
    int exit_status;
    if (!args_parse(&usage, argc, argv, &exit_status))
        return exit_status;
    StrataError error;
    exit_status = program_finish(describe(&job, &error), &error);
    strata_parser_destroy(job.parser);
    free(job.sums);
    output_close(job.blocks);
    input_close(job.input);
    return exit_status == EXIT_OK && job.concealed ? EXIT_CONCEALED : exit_status;
}
