#include "experiments/coding/kernel_check.h"

#include "experiments/coding/coder.h"
#include "experiments/coding/command_method.h"
#include "experiments/coding/encoder.h"
#include "experiments/data/files.h"
#include "sequences/generator.h"
#include "util/arith.h"
#include "util/error.h"

#include <fcntl.h>
#include <unistd.h>

#define FOLDER ".kernel-check"

/* Enough for the largest block, for intra, P and B frames, and for every layer to have some detail. */
enum {
    WIDTH = 96,
    HEIGHT = 80,
    FRAMES = 3,
};

/* NULL if it cannot be coded. */
static const char *stream_checksum(Task *task, const char *cpu)
{
    const char *stream = task_scratch(task, "%s.stv", cpu);
    StrataError ignored;
    return coder_encode_layered(task, settings_with(task->arena, task->settings, "cpu", cpu), stream, NULL,
                                &ignored) == STRATA_OK
               ? checksum_file(task->arena, stream)
               : NULL;
}

static bool kernels_differ(Task *task)
{
    const char *line =
        "{program} generate scene -o {output} --size {width}x{height} --frames {frames} --quiet";
    task->clip = task_scratch(task, "clip.y4m");
    Settings values = task_placeholders(task->arena, task->settings, &task->format, FRAMES);
    if (task_command(task, line, settings_with(task->arena, values, "output", task->clip), NULL, NULL) !=
        STRATA_OK)
        return false;
    const char *plain = stream_checksum(task, "c"), *vector = plain ? stream_checksum(task, "auto") : NULL;
    return vector && strcmp(plain, vector) != 0;
}

StrataStatus kernel_check(const Plan *plan, const Job *job, StrataError *error)
{
    if (!encoder_of(job->settings)->layered || settings_is(job->settings, "cpu", "c"))
        return STRATA_OK;
    Arena arena = {0};
    const char *folder = path_from(&arena, plan->folder, FOLDER);
    Task task = {&arena, job->settings, plan->runner, .format = generator_format(WIDTH, HEIGHT),
                 .frame_count = FRAMES};
    static const char *const of_the_clip[] = {"layer-source", METHOD_NAME_KEY, "base-stream", "control"};
    for (int i = 0; i < COUNT_OF(of_the_clip); i++)
        task.settings = settings_without(&arena, task.settings, of_the_clip[i]);
    task.log = open("/dev/null", O_WRONLY | O_CLOEXEC);
    StrataStatus status = folder_make(folder, error);
    if (status == STRATA_OK && (task.scratch = path_absolute(&arena, folder)) && kernels_differ(&task))
        status =
            FAIL(error, STRATA_ERROR_INPUT,
                 "in '%s': the C kernels of %s and its vector kernels give different streams, and only the "
                 "latter would be measured; make them agree, or measure the former with cpu = c",
                 job->config->name, settings_text(job->settings, "program", ""));
    if (task.log >= 0)
        close(task.log);
    folder_remove_matching(&arena, plan->folder, FOLDER);
    arena_free(&arena);
    return status;
}
