/* What POSIX has no call for, on Linux and macOS. mk/platform.mk has what differs in linking. */
#ifndef OS_PLATFORM_H
#define OS_PLATFORM_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

/* The running program's file, as an absolute path without links. False if the system does not tell. */
bool platform_executable(char path[PATH_MAX]);

/* Likewise, the shared library that this code is in. False if it is in a program. */
bool platform_library(char path[PATH_MAX]);

/* The processor's model, or "unknown". */
void platform_processor_name(char *name, size_t size);

/* Has SIGTERM sent to this process when its parent ends, however it ends. macOS cannot, and does nothing. */
void platform_end_with_parent(void);

/* As waitpid without options, and tells what the child and its own children used: user and system time
 * together, and the resident memory of the largest. */
pid_t platform_wait(pid_t process, int *result, double *cpu_seconds, double *peak_mib);

#endif
