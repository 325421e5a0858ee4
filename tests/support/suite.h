/* What every test program includes. The shared main runs test_suite() with private XDG folders.
 * TEST_SOURCE_ROOT and TEST_BUILD_ROOT are the paths of the checkout and of the build folder. */
#pragma once

#include <check.h>
#include <stdbool.h>
#include <string.h>

/* Each test program defines this. */
Suite *test_suite(void);

/* Makes a case and adds it to the suite. CK_RUN_CASE=NAME in the environment runs it alone. */
TCase *test_case_new(Suite *suite, const char *name);

/* If not, notes that its tests are left out. They are then not added, so that none counts as
 * passed. */
bool test_is_installed(const char *program);

/* Runs a test once for each element of an array, with _i as the index. */
#define test_add_each(tcase, test, array)                                                          \
  tcase_add_loop_test(tcase, test, 0, (int)(sizeof(array) / sizeof((array)[0])))

#define TEST_EXAMPLE(name) TEST_SOURCE_ROOT "/data/examples/" name ".saltus"

/* An empty part would be in any text, so it fails. */
#define assert_contains(text, part)                                                                \
  ck_assert_msg(*(part) && strstr(text, part), "\"%s\" is not in:\n%.2000s", part, text)
