#include "support/scratch.h"
#include "support/suite.h"

#include <stdlib.h>

TCase *test_case_new(Suite *suite, const char *name) {
  TCase *tcase = tcase_create(name);
  suite_add_tcase(suite, tcase);
  return tcase;
}

static void set_folder(const char *variable, const char *root, const char *name) {
  g_autofree char *folder = g_build_filename(root, name, NULL);
  g_mkdir_with_parents(folder, 0700);
  g_setenv(variable, folder, TRUE);
}

int main(void) {
  const char *scratch = test_scratch_begin();
  /* All suites share one cache, so that each generated simulator is compiled once. */
  set_folder("XDG_CACHE_HOME", TEST_BUILD_ROOT, "tests/cache");
  set_folder("XDG_CONFIG_HOME", scratch, "config");
  set_folder("XDG_DATA_HOME", scratch, "data");
  set_folder("XDG_STATE_HOME", scratch, "state");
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
