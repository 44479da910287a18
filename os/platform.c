#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for wait4 and dladdr */

#include "os/platform.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

#ifdef __APPLE__

#include <mach-o/dyld.h>
#include <sys/sysctl.h>

#define MAXRSS_PER_MIB (1024 * 1024)

bool platform_executable(char path[PATH_MAX])
{
    char started_as[PATH_MAX];
    uint32_t size = sizeof started_as;
    return _NSGetExecutablePath(started_as, &size) == 0 && realpath(started_as, path);
}

void platform_processor_name(char *name, size_t size)
{
    if (sysctlbyname("machdep.cpu.brand_string", name, &(size_t){size}, NULL, 0) != 0)
        snprintf(name, size, "unknown");
}

void platform_end_with_parent(void)
{
}

#else

#include <sys/prctl.h>

#define MAXRSS_PER_MIB 1024

bool platform_executable(char path[PATH_MAX])
{
    return realpath("/proc/self/exe", path);
}

void platform_processor_name(char *name, size_t size)
{
    char line[256], model[sizeof line] = "unknown";
    FILE *file = fopen("/proc/cpuinfo", "r");
    if (file) {
        while (fgets(line, sizeof line, file) && sscanf(line, "model name : %255[^\n]", model) != 1)
            continue;
        fclose(file);
    }
    snprintf(name, size, "%s", model);
}

void platform_end_with_parent(void)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

#endif

static double seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec * 1e-6;
}

bool platform_library(char path[PATH_MAX])
{
    static const char here = 0;
    Dl_info place;
    const char *extension = dladdr(&here, &place) && place.dli_fname ? strrchr(place.dli_fname, '.') : NULL;
    return extension && strcmp(extension, ".so") == 0 && realpath(place.dli_fname, path);
}

pid_t platform_wait(pid_t process, int *result, double *cpu_seconds, double *peak_mib)
{
    struct rusage usage = {0};
    pid_t ended = wait4(process, result, 0, &usage);
    *cpu_seconds = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    *peak_mib = (double)usage.ru_maxrss / MAXRSS_PER_MIB;
    return ended;
}
