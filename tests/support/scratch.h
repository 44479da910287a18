/* An empty working folder for each test, so that tests can use short relative file names:
 *
 *     tcase_add_checked_fixture(tests, scratch_enter, scratch_leave); */
#ifndef TESTS_SUPPORT_SCRATCH_H
#define TESTS_SUPPORT_SCRATCH_H

#include <stddef.h>

void scratch_enter(void);
void scratch_leave(void);

void scratch_write(const char *name, const void *bytes, size_t size);
/* The whole file with a zero after it; the caller frees it. `size` may be NULL. */
char *scratch_read(const char *name, size_t *size);
/* Hidden files included. */
int scratch_file_count(void);

#endif
