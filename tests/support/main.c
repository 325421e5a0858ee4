#include "support/scratch.h"
#include "support/suite.h"

#include <stdlib.h>

TCase *test_case_new(Suite *suite, const char *name) {
  TCase *tcase = tcase_create(name);
  suite_add_tcase(suite, tcase);
  return tcase;
}

bool test_is_installed(const char *program) {
  g_autofree char *path = g_find_program_in_path(program);
  if (!path)
    g_printerr("%s is not installed, so its tests are left out\n", program);
  return path != NULL;
}

int main(void) {
  test_use_home(test_scratch_begin());
  /* All suites share one cache, so that each generated simulator is compiled once. */
  g_setenv("XDG_CACHE_HOME", TEST_BUILD_ROOT "/tests/cache", TRUE);
  /* Tests expect English, whatever the developer speaks. */
  g_setenv("LC_ALL", "C.UTF-8", TRUE);
  g_unsetenv("LANGUAGE");
  /* Only there to catch a hang: a test may compile C on a busy machine. */
  g_setenv("CK_DEFAULT_TIMEOUT", "120", FALSE);

  SRunner *runner = srunner_create(test_suite());
  srunner_run_all(runner, CK_ENV);
  int failed = srunner_ntests_failed(runner);
  srunner_free(runner);
  test_scratch_end();
  return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
