/* Each tests/unit/test_*.c defines test_suite(), and gets its main() from suite.c. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <strata/base.h>
#include <string.h>

Suite *test_suite(void);

/* For a call that was handed `&error`, a StrataError in scope. */
#define ASSERT_OK(call) ck_assert_msg((call) == STRATA_OK, "%s: %s", #call, error.message)

#define ASSERT_HAS(text, part)                                                      \
    do {                                                                            \
        const char *whole = (text);                                                 \
        ck_assert_msg(strstr(whole, part), "\"%s\" is not in \"%s\"", part, whole); \
    } while (0)

#endif
