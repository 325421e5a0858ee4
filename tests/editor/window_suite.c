#include "editor/cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("window");
  add_window_editing_tests(suite);
  add_window_simulating_tests(suite);
  add_window_live_tests(suite);
  add_window_newer_tests(suite);
  return suite;
}
