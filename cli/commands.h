/* The subcommands. Each has a file of its own and a row in main.c, and returns the exit status.
 * `argv[0]` is the subcommand's name. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

int command_encode(int argc, char **argv);
int command_decode(int argc, char **argv);
int command_extract(int argc, char **argv);
int command_info(int argc, char **argv);
int command_channel(int argc, char **argv);
int command_compare(int argc, char **argv);
int command_bdrate(int argc, char **argv);
int command_generate(int argc, char **argv);
int command_sequences(int argc, char **argv);
int command_scale(int argc, char **argv);
int command_transcode(int argc, char **argv);

#endif
