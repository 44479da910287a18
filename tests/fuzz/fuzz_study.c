/* A study file: read, unfolded, and checked by its kind of study. No job is run. */
#include "experiments/kinds/kind.h"
#include "experiments/run/study_file.h"
#include "sequences/generator.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_PLANNED = 4, /* the others of a sweep take the same paths */
};

/* Planning asks the programs that a study names for their versions. So that it starts none, it must find
 * none: there is no search path, the runner's folder is no folder, and no name may have a slash. */
static void plan_configs(const Study *study)
{
    if (strchr(study->text.content, '/'))
        return;
    REQUIRE(unsetenv("PATH") == 0);
    Arena *arena = study->arena;
    Clip clip = {"clip.y4m", "clip", .own = PIXELS_YUV420, .pixels = PIXELS_YUV420,
                 .format = generator_format(704, 576)};
    Plan plan = {study,
                 "/dev/null/runner",
                 "/dev/null",
                 "/dev/null",
                 .arena = arena,
                 .clip = &clip,
                 .programs.arena = arena,
                 .imported.arena = arena};
    plan.notes = arena_alloc(arena, (size_t)study->configs.count * sizeof *plan.notes);
    for (int i = 0; plan.notes && i < study->configs.count && i < MAX_PLANNED; i++) {
        StrataError error = {0};
        fuzz_went_well(study->kind->plan(&plan, &study->configs.item[i], &error), &error);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    StrataError error = {0};
    Text text;
    Study study;
    if (fuzz_went_well(text_decode(&arena, "fuzz.ini", data, size, &text, &error), &error) &&
        fuzz_went_well(study_parse(&arena, &text, (Settings){0}, &study, &error), &error)) {
        REQUIRE(study.kind && study.configs.count <= STUDY_MAX_JOBS);
        plan_configs(&study);
    }
    arena_free(&arena);
    return 0;
}
