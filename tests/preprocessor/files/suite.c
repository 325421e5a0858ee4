#include "cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("files");
  add_name_tests(suite);
  add_fault_tests(suite);
  return suite;
}
