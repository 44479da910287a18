/* Small files of the generated scene, made by the commands themselves. */
#ifndef TESTS_SUPPORT_CLIP_FILES_H
#define TESTS_SUPPORT_CLIP_FILES_H

/* Runs a subcommand, such as command_encode, on words parted by spaces. It must finish its work. */
void run_command(int (*command)(int argc, char **argv), const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Writes NAME.y4m, and codes it into NAME.stv with `options`. */
void make_clip_files(const char *name, const char *size, int frames, const char *options);

#endif
