#include "editor/cases.h"

#include <glib.h>

Suite *test_suite(void) {
  Suite *suite = suite_create("editor");
  g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  add_command_tests(suite);
  add_random_edit_tests(suite);
  add_running_tests(suite);
  add_scene_tests(suite);
  add_store_tests(suite);
  return suite;
}
