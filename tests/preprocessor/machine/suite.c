#include "cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("machines");
  add_verifier_tests(suite);
  add_running_tests(suite);
  return suite;
}
