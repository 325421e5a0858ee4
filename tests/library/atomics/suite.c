#include "sketch.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("atomics");
  add_queueing_tests(suite);
  add_petri_tests(suite);
  add_signal_tests(suite);
  return suite;
}
