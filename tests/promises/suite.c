#include "promises/cases.h"

static void set_folder(const char *variable, const char *release, const char *name) {
  g_autofree char *folder = g_build_filename(release, "home", name, NULL);
  g_setenv(variable, folder, TRUE);
}

char *dup_release(const char *name) {
  g_autofree char *scratch = test_dup_scratch();
  g_autoptr(TestRun) copied =
      test_spawn(TEST_SOURCE_ROOT "/tests/promises", "cp", "-R %s '%s'", name, scratch);
  assert_status(copied, 0);
  char *release = g_build_filename(scratch, name, NULL);
  set_folder("XDG_CONFIG_HOME", release, "config");
  set_folder("XDG_DATA_HOME", release, "data");
  set_folder("XDG_STATE_HOME", release, "state");
  return release;
}

Suite *test_suite(void) {
  Suite *suite = suite_create("promises");
  add_command_tests(suite);
  add_stored_tests(suite);
  add_newer_tests(suite);
  return suite;
}
