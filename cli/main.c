/* The `strata` command: finds the subcommand and runs it. */
#include "cli/commands.h"
#include "os/launch.h"
#include "os/program.h"
#include "os/text.h"
#include "util/arith.h"

#include <stdio.h>
#include <string.h>

typedef struct Command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *purpose;
} Command;

static const Command commands[] = {
    {"encode", command_encode, "code video in layers"},
    {"decode", command_decode, "decode one layer of a stream, or all"},
    {"extract", command_extract, "drop the upper layers of a stream, without decoding"},
    {"info", command_info, "describe a stream, or trace its blocks"},
    {"channel", command_channel, "drop packets, as a lossy network would"},
    {"scale", command_scale, "scale a picture or a clip by any method"},
    {"transcode", command_transcode, "scale a JPEG, H.261, H.263, MPEG-1 or MPEG-2 file in the DCT domain"},
    {"compare", command_compare, "measure PSNR and SSIM between two clips"},
    {"bdrate", command_bdrate, "compare two rate-distortion curves"},
    {"generate", command_generate, "make a test clip"},
    {"sequences", command_sequences, "list the classic test clips, or download one"},
    {"run", launch_sibling, "run a study and write its report"},
    {"view", launch_sibling, "see every layer, and why it looks as it does"},
};

static int print_help(void)
{
    printf("Usage: strata COMMAND [options]\n\nA layered video codec and its testbed.\n\n");
    for (int i = 0; i < COUNT_OF(commands); i++)
        printf("  %-11s %s\n", commands[i].name, commands[i].purpose);
    printf("\n`strata COMMAND --help` has the options and an example; `strata --version` the version.\n");
    return program_finish(STRATA_OK, NULL);
}

static int run_command(int argc, char **argv)
{
    Nearest nearest = {.word = argv[0]};
    for (int i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(argv[0], commands[i].name) == 0)
            return commands[i].run(argc, argv);
        nearest_offer(&nearest, commands[i].name);
    }
    if (nearest.name)
        program_say("unknown command '%s'; did you mean %s?", argv[0], nearest.name);
    else
        program_say("unknown command '%s'; see `strata --help`", argv[0]);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    program_start();
    if (argc < 2) {
        print_help();
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("strata %s\n", strata_version());
        return program_finish(STRATA_OK, NULL);
    }
    if (strcmp(argv[1], "help") == 0 || strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0)
        return argc == 2 ? print_help() : run_command(2, (char *[]){argv[2], "--help", NULL});
    return run_command(argc - 1, argv + 1);
}
