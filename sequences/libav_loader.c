#include "sequences/libav_loader.h"

#include "os/platform.h"
#include "os/text.h"
#include "util/arith.h"
#include "util/error.h"

#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#define MODULE "strata-libav.so"

/* From the folder of the program, or of the Python package: that itself, an installation, and the build
 * folder as its tests see it. */
static const char *const places[] = {"", "../lib/strata/", "../"};

static bool find_module(char path[PATH_MAX])
{
    if (!platform_library(path) && !platform_executable(path))
        return false;
    size_t folder = (size_t)(text_base_name(path) - path);
    for (int i = 0; i < COUNT_OF(places); i++) {
        path[folder] = '\0';
        text_append(path, PATH_MAX, "%s" MODULE, places[i]);
        if (access(path, F_OK) == 0)
            return true;
    }
    return false;
}

StrataStatus libav_load(const char *name, const Libav **libav, StrataError *error)
{
    static const char need[] = "this kind of file takes FFmpeg's libraries";
    char path[PATH_MAX];
    if (!find_module(path))
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "%s: %s, and " MODULE " is missing; `make deps all` builds it", name, need);
    void *module = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    *libav = module ? dlsym(module, "strata_libav") : NULL;
    if (!*libav)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED,
                    "%s: %s, which cannot be loaded (%s); install them, or build Strata again", name, need,
                    dlerror());
    if (strcmp((*libav)->version, STRATA_VERSION) != 0)
        return FAIL(error, STRATA_ERROR_UNSUPPORTED, "%s: %s is from Strata %s; install Strata again", name,
                    path, (*libav)->version);
    return STRATA_OK;
}

StrataStatus libav_blame(const char *name, StrataStatus status, StrataError *error)
{
    if (status < 0 && status != STRATA_ERROR_IO && error) {
        StrataError cause = *error;
        error_set(error, status, "%s: %s", name, cause.message);
    }
    return status;
}
