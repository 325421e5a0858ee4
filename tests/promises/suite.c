#include "promises/cases.h"

char *dup_release(const char *name) {
  g_autofree char *scratch = test_dup_scratch();
  g_autoptr(TestRun) copied =
      test_spawn(TEST_SOURCE_ROOT "/tests/promises", "cp", "-R %s '%s'", name, scratch);
  assert_status(copied, 0);
  char *release = g_build_filename(scratch, name, NULL);
  g_autofree char *home = g_build_filename(release, "home", NULL);
  test_use_home(home);
  return release;
}

Suite *test_suite(void) {
  Suite *suite = suite_create("promises");
  add_command_tests(suite);
  add_stored_tests(suite);
  add_newer_tests(suite);
  return suite;
}
