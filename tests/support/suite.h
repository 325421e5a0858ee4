/* What every test program includes. The shared main runs test_suite() with private XDG folders.
 * TEST_SOURCE_ROOT and TEST_BUILD_ROOT are the paths of the checkout and of the build folder. */
#pragma once

#include <check.h>
#include <string.h>

/* Each test program defines this. */
Suite *test_suite(void);

/* Makes a case and adds it to the suite. CK_RUN_CASE=NAME in the environment runs it alone. */
TCase *test_case_new(Suite *suite, const char *name);

/* Runs a test once for each element of an array, with _i as the index. */
#define test_add_each(tcase, test, array)                                                          \
  tcase_add_loop_test(tcase, test, 0, (int)(sizeof(array) / sizeof((array)[0])))

#define assert_contains(text, part)                                                                \
  ck_assert_msg(strstr(text, part) != NULL, "\"%s\" is not in:\n%.2000s", part, text)
