#include "cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("qss");
  add_method_cases(suite);
  add_fault_cases(suite);
  add_bound_cases(suite);
  add_threshold_cases(suite);
  return suite;
}
