#include "cases.h"

void test_export(const char *folder, const char *arguments) {
  g_autoptr(TestRun) run = test_saltus(folder, "fmu %s", arguments);
  assert_status(run, 0);
}

Suite *test_suite(void) {
  Suite *suite = suite_create("fmi");
  add_bag_cases(suite);
  add_import_cases(suite);
  add_controlled_cases(suite);
  add_ssp_cases(suite);
  add_bad_input_cases(suite);
  add_export_cases(suite);
  add_split_cases(suite);
  add_outside_cases(suite);
  return suite;
}
